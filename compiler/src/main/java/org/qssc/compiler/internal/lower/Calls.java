package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.ir.UserFunction;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Term;
import org.qssc.internal.model.ModelInfo;
import org.qssc.internal.model.Role;
import org.qssc.internal.model.ValueType;
import org.qssc.internal.util.NearMiss;

/**
 * Lowers calls: of the model's own functions, of operators such as der and pre, and of the built-in
 * packages.
 */
final class Calls {
  private static final Map<String, Intrinsic> PACKAGE_FUNCTIONS =
      Map.ofEntries(
          Map.entry("random", Intrinsic.RANDOM),
          Map.entry("uniform", Intrinsic.UNIFORM),
          Map.entry("normal", Intrinsic.NORMAL),
          Map.entry("exponential", Intrinsic.EXPONENTIAL),
          Map.entry("getRandomValue", Intrinsic.RANDOM_VALUE),
          Map.entry("getRandomMarkedValue", Intrinsic.RANDOM_MARKED_VALUE),
          Map.entry("rand", Intrinsic.RAND),
          Map.entry("rand_seed", Intrinsic.RAND_SEED),
          Map.entry("rand_int", Intrinsic.RAND_INT),
          Map.entry("torus", Intrinsic.TORUS),
          Map.entry("smallWorld", Intrinsic.SMALL_WORLD),
          Map.entry("randomRegular", Intrinsic.RANDOM_REGULAR),
          Map.entry("erdosRenyi", Intrinsic.ERDOS_RENYI),
          Map.entry("readEdges", Intrinsic.READ_EDGES),
          Map.entry("nodes", Intrinsic.NODES),
          Map.entry("degree", Intrinsic.DEGREE),
          Map.entry("neighbor", Intrinsic.NEIGHBOR),
          Map.entry("weight", Intrinsic.WEIGHT));

  private static final List<String> OPERATORS =
      List.of(
          "der",
          "pre",
          "edge",
          "change",
          "sample",
          "occurs",
          "whiteNoise",
          "initial",
          "terminal",
          "noEvent",
          "smooth",
          "homotopy");

  private final Lowering lowering;
  private int draws;

  Calls(Lowering lowering) {
    this.lowering = lowering;
  }

  Tensor lower(Term.Call call, Scope scope) {
    Namespace.Found found = scope.namespace().find(call.function());
    if (found.definition() != null) {
      return invoke(call, scope).value(0);
    }
    String name = Library.shortName(found.path());
    Library.Scalar scalar = Library.function(name);
    Intrinsic intrinsic = PACKAGE_FUNCTIONS.get(name);
    if (scalar == null
        && intrinsic == null
        && !OPERATORS.contains(name)
        && !ArrayFunctions.NAMES.contains(name)) {
      throw unknown(call, name, scope);
    }
    if (!call.named().isEmpty() && !name.equals("homotopy")) {
      throw new Refusal(call.site(), name + " takes its arguments by position");
    }
    if (scalar != null) {
      return elementwise(scalar, arguments(call, scalar.arity(), scope), call.site());
    }
    if (intrinsic != null) {
      return Tensor.of(packageCall(intrinsic, call, scope));
    }
    return OPERATORS.contains(name)
        ? operator(name, call, scope)
        : new ArrayFunctions(lowering.expressions, call, scope).lower(name);
  }

  /** A call of one of the model's own functions. */
  Invocation invoke(Term.Call call, Scope scope) {
    Namespace definition = scope.namespace().find(call.function()).definition();
    if (definition == null || !definition.definition.kind.equals("function")) {
      throw new Refusal(
          call.site(),
          definition == null
              ? call.function() + " is not one of the model's functions, which this place needs"
              : call.function() + " is a " + definition.definition.kind + ", not a function");
    }
    UserFunction function = lowering.functions.function(definition);
    if (function.draws) {
      requireDrawable(call, scope);
    }
    Map<String, Tensor> named = new LinkedHashMap<>();
    call.named().forEach((name, term) -> named.put(name, lowering.expressions.lower(term, scope)));
    return new Invocation(
        function,
        Lists.map(call.arguments(), term -> lowering.expressions.lower(term, scope)),
        named,
        function.draws ? ++draws : 0,
        call.site());
  }

  private Refusal unknown(Term.Call call, String name, Scope scope) {
    String advice =
        switch (name) {
          case "reinit", "assert", "terminate" -> name + " is a statement and has no value";
          case "delay", "spatialDistribution" ->
              name + " is not supported; model it as a chain of first-order states";
          case "save", "file.save" ->
              "file.save is not supported; list the variable in MMO_Output or --vars, with --rows events for a row at each event";
          case "Clock", "previous", "hold", "subSample", "superSample" ->
              "clocked equations are not supported; use 'when sample(start, interval)' and pre()";
          default ->
              "there is no function "
                  + call.function()
                  + NearMiss.suggest(
                      name,
                      Stream.of(
                              scope.namespace().visibleNames(),
                              Library.NAMES,
                              OPERATORS,
                              ArrayFunctions.NAMES,
                              new TreeSet<>(PACKAGE_FUNCTIONS.keySet()))
                          .flatMap(Collection::stream)
                          .toList());
        };
    return new Refusal(call.site(), advice);
  }

  List<Tensor> arguments(Term.Call call, int count, Scope scope) {
    requireCount(call, count, count);
    return Lists.map(call.arguments(), term -> lowering.expressions.lower(term, scope));
  }

  static void requireCount(Term.Call call, int least, int most) {
    int given = call.arguments().size();
    if (given < least || given > most) {
      throw new Refusal(
          call.site(),
          call.function()
              + " takes "
              + (given < least && least < most ? "at least " : least < most ? "at most " : "")
              + (given < least ? least : most)
              + " arguments, not "
              + given);
    }
  }

  static Tensor elementwise(Library.Scalar scalar, List<Tensor> arguments, int site) {
    Tensor shape = arguments.get(0);
    for (Tensor argument : arguments) {
      shape = Operators.broadcast(shape, Types.number(argument, site), site, (a, b) -> a);
    }
    Function<List<Expr>, Expr> element =
        position ->
            scalar
                .apply()
                .apply(
                    Lists.map(
                        arguments,
                        argument -> argument.rank() == 0 ? argument.at() : argument.at(position)),
                    site);
    return shape.rank() == 0
        ? Tensor.of(element.apply(List.of()))
        : new Tensor(
            scalar
                .apply()
                .apply(
                    Lists.map(arguments, argument -> Operators.placeholder(argument.type())), site)
                .type,
            shape.sizes(),
            element);
  }

  private Expr packageCall(Intrinsic intrinsic, Term.Call call, Scope scope) {
    int parameters = intrinsic.descriptor.indexOf(')') - 1;
    boolean takesSite =
        intrinsic != Intrinsic.READ_EDGES && intrinsic.descriptor.charAt(parameters) == 'I';
    List<Expr> operands = new ArrayList<>();
    for (Tensor argument : arguments(call, takesSite ? parameters - 1 : parameters, scope)) {
      operands.add(
          Types.scalar(
              Types.require(
                  intrinsic == Intrinsic.READ_EDGES ? ValueType.STRING : ValueType.REAL,
                  argument,
                  call.site()),
              call.site()));
    }
    if (intrinsic.makesGraph()
        && scope.place() != Scope.Place.DECLARATION
        && scope.place() != Scope.Place.INITIAL) {
      throw new Refusal(
          call.site(),
          "a graph is made before the start; write 'parameter Integer g = "
              + call.function()
              + "(...)' and use g here");
    }
    if (intrinsic.draws()) {
      requireDrawable(call, scope);
    }
    return Expr.of(
        Op.RUNTIME,
        intrinsic.descriptor.endsWith("I") ? ValueType.INTEGER : ValueType.REAL,
        intrinsic,
        intrinsic.draws() ? ++draws : 0,
        call.site(),
        operands);
  }

  private void requireDrawable(Term.Call call, Scope scope) {
    if (scope.place().isContinuous()) {
      throw new Refusal(
          call.site(),
          call.function()
              + " draws a random number, which has no meaning in an equation or condition; draw in a when-clause or the initial algorithm, or use whiteNoise(k)");
    }
    lowering.model.flags |= ModelInfo.DRAWS;
  }

  private Tensor operator(String name, Term.Call call, Scope scope) {
    int site = call.site();
    switch (name) {
      case "noEvent" -> {
        Tensor value = arguments(call, 1, scope).get(0);
        return value.map(
            value.type(),
            expr -> expr.isConstant() ? expr : Expr.of(Op.NO_EVENT, expr.type, site, expr));
      }
      case "smooth" -> {
        return arguments(call, 2, scope).get(1);
      }
      case "homotopy" -> {
        Term actual = call.named().get("actual");
        return actual != null
            ? lowering.expressions.lower(actual, scope)
            : arguments(call, 2 - call.named().size(), scope).get(0);
      }
      default -> {
        if (scope.place() == Scope.Place.FUNCTION || scope.place() == Scope.Place.DECLARATION) {
          throw new Refusal(
              site,
              name
                  + "() cannot stand in a "
                  + (scope.place() == Scope.Place.FUNCTION
                      ? "function; pass its value as an input"
                      : "declaration's value; use an initial equation"));
        }
        return timeOperator(name, call, scope);
      }
    }
  }

  private Tensor timeOperator(String name, Term.Call call, Scope scope) {
    int site = call.site();
    return switch (name) {
      case "der" -> derivative(variable(call, scope), site);
      case "pre" -> previous(variable(call, scope), site);
      case "edge", "change" -> {
        Tensor now = variable(call, scope);
        boolean edge = name.equals("edge");
        yield Operators.pairwise(
            edge ? Types.require(ValueType.BOOLEAN, now, site) : now,
            previous(now, site),
            site,
            (a, b) ->
                edge ? Exprs.and(a, Exprs.not(b)) : Exprs.not(Exprs.binary(Op.EQUAL, a, b, site)));
      }
      case "initial", "terminal" -> {
        requireCount(call, 0, 0);
        lowering.model.flags |= name.equals("initial") ? ModelInfo.USES_INITIAL : 0;
        yield scope.place() == Scope.Place.INITIAL
            ? Tensor.of(name.equals("initial") ? Exprs.TRUE : Exprs.FALSE)
            : (name.equals("initial") ? lowering.model.initial : lowering.model.terminal)
                .whole(site);
      }
      case "sample" ->
          Tensor.of(
              source(
                  Op.SAMPLE,
                  2,
                  call,
                  scope,
                  scope.place().isContinuous(),
                  "in a when-condition or an equation"));
      case "occurs" ->
          Tensor.of(
              source(
                  Op.OCCURS,
                  1,
                  call,
                  scope,
                  scope.place() == Scope.Place.CONDITION,
                  "in a when-condition: when occurs(rate) then"));
      default ->
          Tensor.of(
              source(
                  Op.NOISE,
                  1,
                  call,
                  scope,
                  scope.place() == Scope.Place.EQUATION,
                  "in a derivative's equation"));
    };
  }

  private Expr source(
      Op op, int count, Term.Call call, Scope scope, boolean allowed, String where) {
    if (!allowed) {
      throw new Refusal(call.site(), call.function() + " can only stand " + where);
    }
    requireCount(call, count, count);
    List<Expr> operands =
        Lists.map(
            call.arguments(),
            term ->
                lowering.expressions.number(
                    term, op == Op.OCCURS ? scope.at(Scope.Place.ALGORITHM) : scope));
    if (op != Op.OCCURS && !operands.stream().allMatch(Expr::isStatic)) {
      throw new Refusal(
          call.site(),
          "the arguments of "
              + call.function()
              + " may read only parameters, constants and loop indices");
    }
    return Expr.of(
        op,
        op == Op.NOISE ? ValueType.REAL : ValueType.BOOLEAN,
        null,
        op == Op.OCCURS ? ++draws : 0,
        call.site(),
        op == Op.NOISE ? Lists.map(operands, Exprs::whole) : operands);
  }

  private Tensor variable(Term.Call call, Scope scope) {
    Tensor value = arguments(call, 1, scope).get(0);
    if (!(call.arguments().get(0) instanceof Term.Name)
        || (value.sample().op != Op.REF && !value.sample().isConstant())) {
      throw new Refusal(
          call.site(),
          call.function()
              + " takes a variable, not an expression; give the expression a variable of its own"
              + (call.function().equals("der")
                  ? ", as in v = der(x), or differentiate by hand"
                  : ""));
    }
    return value;
  }

  private static Tensor derivative(Tensor state, int site) {
    if (!state.sample().isRef(Role.STATE)) {
      throw new Refusal(
          site,
          "der takes a continuous Real variable, not a parameter, a constant or a discrete variable");
    }
    return state.map(ValueType.REAL, element -> Expr.of(Op.DER, ValueType.REAL, site, element));
  }

  private Tensor previous(Tensor variable, int site) {
    lowering.model.flags |= ModelInfo.USES_PRE;
    return variable.map(
        variable.type(),
        element -> element.isStatic() ? element : Expr.of(Op.PRE, element.type, site, element));
  }
}
