package org.qssc.compiler.internal.lower;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Assignments;
import org.qssc.compiler.internal.ir.Differential;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Tangents;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.ir.UserFunction;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.util.NearMiss;

/** A call of a user's function, with its arguments matched to the inputs. */
final class Invocation {
  private final UserFunction function;
  private final Map<Variable, Tensor> arguments = new HashMap<>();
  private final int serial;

  /** A binding takes a whole array from one call. */
  boolean isBinding;

  private final int site;

  /**
   * The sizes over which a function of scalars is applied element by element, if it was given
   * arrays.
   */
  private List<Expr> across = List.of();

  private @Nullable List<Expr> whole;

  /** Calls with different serial numbers are never merged. */
  Invocation(
      UserFunction function,
      List<Tensor> positional,
      Map<String, Tensor> named,
      int serial,
      int site) {
    this.function = function;
    this.serial = serial;
    this.site = site;
    List<String> names = Lists.map(function.inputs, input -> input.name);
    if (positional.size() > names.size()) {
      throw new Refusal(
          site,
          function.name
              + " takes at most "
              + names.size()
              + " arguments, not "
              + positional.size());
    }
    for (int k = 0; k < positional.size(); k++) {
      bind(function.inputs.get(k), positional.get(k));
    }
    named.forEach(
        (name, value) -> {
          if (names.indexOf(name) < positional.size()) {
            throw new Refusal(
                site,
                names.contains(name)
                    ? "the input " + name + " is given twice"
                    : function.name + " has no input " + name + NearMiss.suggest(name, names));
          }
          bind(function.inputs.get(names.indexOf(name)), value);
        });
    for (Variable input : function.variables.stream().filter(function.inputs::contains).toList()) {
      Tensor byDefault = input.value;
      if (!arguments.containsKey(input)) {
        if (byDefault == null) {
          throw new Refusal(site, function.name + " needs a value for its input " + input.name);
        }
        bind(
            input,
            new Tensor(
                byDefault.type(),
                Lists.map(byDefault.sizes(), this::outside),
                position -> outside(Exprs.withFreshIndices(byDefault.at(position)))));
      }
    }
  }

  private void bind(Variable input, Tensor value) {
    Types.require(input.type, value, site);
    if (value.rank() > input.rank()) {
      Tensor extra =
          new Tensor(
              value.type(), value.sizes().subList(0, value.rank() - input.rank()), value.element());
      across =
          across.isEmpty()
              ? extra.sizes()
              : Assignments.commonSizes(
                  new Tensor(value.type(), across, value.element()), extra, site);
    } else if (value.rank() != input.rank()) {
      throw new Refusal(
          site,
          "the input "
              + input.name
              + " of "
              + function.name
              + " is "
              + Assignments.describe(input.whole(site))
              + ", but this gives it "
              + Assignments.describe(value));
    }
    arguments.put(
        input,
        input.type == ValueType.INTEGER ? value.map(ValueType.INTEGER, Exprs::whole) : value);
  }

  /** An expression of the function's inputs, in terms of the arguments. */
  private Expr outside(Expr inner) {
    return inner.rewrite(
        expr -> {
          Tensor argument =
              expr.op == Op.REF || expr.op == Op.SIZE ? arguments.get(expr.variable()) : null;
          if (argument != null && argument.rank() == expr.variable().rank()) {
            return expr.op == Op.SIZE
                ? argument.sizes().get((int) expr.value)
                : argument.at(expr.operands);
          }
          if (argument != null) {
            throw new Refusal(
                site,
                "a default or size of "
                    + function.name
                    + " reads "
                    + expr.variable().name
                    + ", so the call cannot be made element by element; use a loop");
          }
          if (expr.op == Op.SIZE && function.outputs.contains(expr.variable())) {
            return outside(expr.variable().sizes.get((int) expr.value));
          }
          Tensor settled =
              expr.op == Op.REF || expr.op == Op.SIZE
                  ? function.settled.get(expr.variable())
                  : null;
          if (settled != null) {
            return outside(
                expr.op == Op.SIZE
                    ? settled.sizes().get((int) expr.value)
                    : settled.at(expr.operands));
          }
          if ((expr.op == Op.REF || expr.op == Op.SIZE)
              && function.variables.contains(expr.variable())) {
            throw new Refusal(
                site,
                "the sizes and defaults of "
                    + function.name
                    + " must follow from its inputs, not from "
                    + expr.variable().name);
          }
          return expr;
        });
  }

  int outputs() {
    return function.outputs.size();
  }

  boolean isElementwise() {
    return !across.isEmpty();
  }

  private Variable output(int position) {
    if (position >= outputs() || function.outputs.get(position).name.isEmpty()) {
      throw new Refusal(
          site,
          function.name
              + " has "
              + Math.min(position, outputs())
              + " outputs, but "
              + (position + 1)
              + " are needed here");
    }
    return function.outputs.get(position);
  }

  /** An output, for which each element makes the call anew. */
  Tensor value(int position) {
    Variable output = output(position);
    Expr formula = function.formulas.get(output);
    if (formula != null
        && across.isEmpty()
        && !(function.rough && anyArgumentMakesEvents())
        && function.sizeChecks.stream().allMatch(check -> outside(check).isConstant())) {
      return Tensor.of(withSlope(outside(Exprs.withFreshIndices(formula))));
    }
    if (function.draws && output.rank() > 0) {
      throw new Refusal(
          site,
          function.name
              + " draws random numbers, so assign its array to a variable before using it");
    }
    if (serial != 0 && output.rank() > 0 && !isBinding) {
      throw new Refusal(
          site,
          function.name
              + " may keep state in C, so assign its array to a variable in an algorithm before using it; or declare it a pure function");
    }
    return new Tensor(
        output.type,
        Lists.concat(across, Lists.map(output.sizes, this::outside)),
        subscripts ->
            Expr.of(
                Op.CALL,
                output.type,
                function,
                position + (double) serial * UserFunction.MAX_OUTPUTS,
                site,
                Lists.concat(
                    across.isEmpty() ? operands() : operands(subscripts.subList(0, across.size())),
                    Lists.from(subscripts, across.size()))));
  }

  /** Inside the noEvent of a formula, it would lose them. */
  private boolean anyArgumentMakesEvents() {
    return arguments.values().stream().anyMatch(argument -> argument.sample().makesEvents());
  }

  private Expr withSlope(Expr value) {
    Differential inTime = Differential.inTime(new Tangents());
    List<Tensor> given =
        Lists.map(function.inputs, input -> Objects.requireNonNull(arguments.get(input)));
    for (UserFunction.Derivative derivative : function.derivatives) {
      if (given.stream().anyMatch(argument -> argument.sample().mayBeContinuous())
          && derivative.steady().stream().allMatch(k -> inTime.of(given.get(k).sample()).is(0))) {
        List<Tensor> slopes =
            Lists.map(derivative.moving(), k -> given.get(k).map(ValueType.REAL, inTime::of));
        return Expr.of(
            Op.SLOPED,
            ValueType.REAL,
            site,
            value,
            new Invocation(
                    derivative.function(), Lists.concat(given, slopes), Map.of(), serial, site)
                .value(0)
                .at());
      }
    }
    return value;
  }

  Tensor value(String output) {
    return value(Lists.map(function.outputs, variable -> variable.name).indexOf(output));
  }

  /** The call as a number, where only its asserts matter. */
  Expr effect() {
    if (isElementwise() || outputs() == 0 || function.outputs.get(0).rank() > 0) {
      throw new Refusal(
          site,
          "give the result of this call a variable; only a function without one, or with a scalar, can stand alone here");
    }
    return call();
  }

  /** The call for a {@code Stmt.With}. */
  Expr call() {
    return Expr.of(
        Op.CALL,
        ValueType.REAL,
        function,
        (double) serial * UserFunction.MAX_OUTPUTS,
        site,
        operands());
  }

  /** An output as the body of a {@code Stmt.With} reads it. */
  Tensor result(int position) {
    Variable output = output(position);
    return new Tensor(
        output.type,
        Lists.map(output.sizes, this::outside),
        subscripts -> Expr.of(Op.RESULT, output.type, output, 0, site, subscripts));
  }

  /** All outputs share them, so that they are seen to come from one call. */
  private List<Expr> operands() {
    if (whole == null) {
      whole = operands(List.of());
    }
    return whole;
  }

  private List<Expr> operands(List<Expr> element) {
    return Lists.map(
        function.inputs,
        input -> {
          Tensor argument = Objects.requireNonNull(arguments.get(input));
          return argument.rank() > input.rank()
              ? Exprs.argument(
                  new Tensor(
                      argument.type(),
                      Lists.from(argument.sizes(), element.size()),
                      rest -> argument.at(Lists.concat(element, rest))),
                  site)
              : Exprs.argument(argument, site);
        });
  }
}
