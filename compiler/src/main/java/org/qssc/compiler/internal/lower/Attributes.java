package org.qssc.compiler.internal.lower;

import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.flatten.Declaration;
import org.qssc.compiler.internal.ir.Assignments;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Term;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.meta.VariableInfo;

/** Lowers the attributes of one declaration, other than its start value. */
final class Attributes {
  /** The position of StateSelect.default among its literals. */
  private static final int NEUTRAL = 3;

  private final ModelDraft model;
  private final Declaration declaration;
  private final Shape shape;
  private final Variable.Signature signature;
  private final @Nullable Tensor fixed;

  Attributes(ModelDraft model, Declaration declaration, Shape shape, Variable.Signature signature) {
    this.model = model;
    this.declaration = declaration;
    this.shape = shape;
    this.signature = signature;
    fixed = shape.attribute("fixed", ValueType.BOOLEAN, signature.sizes());
  }

  Variable.Attributes read(double preset) {
    Tensor choice = shape.attribute("stateSelect", ValueType.INTEGER, signature.sizes());
    double select = choice == null ? NEUTRAL : defaults(choice).max().orElse(NEUTRAL);
    return new Variable.Attributes(
        declaration.attributes().get("unit") instanceof Term.Text unit ? unit.value() : "",
        declaration.description(),
        declaration.isSettled() || signature.type() != ValueType.REAL ? 1 : nominal(),
        fixed == null ? declaration.isSettled() : defaults(fixed).allMatch(value -> value == 1),
        Double.isNaN(select) ? 0 : (int) select - NEUTRAL,
        preset,
        declaration.startLevel());
  }

  private DoubleStream defaults(Tensor value) {
    Expr sample = value.sample();
    List<List<Expr>> positions =
        sample.reads(Expr.INDEX)
            ? model.withDefaultSizes(value).positions(Assignments.MAX_UNROLLED)
            : null;
    return (positions == null ? List.of(sample) : Lists.map(positions, value::at))
        .stream().mapToDouble(model.defaults::byDefault);
  }

  /** With every parameter at its default; of several elements, the least. */
  private double nominal() {
    Tensor value = shape.attribute("nominal", ValueType.REAL, signature.sizes());
    double least = value == null ? 1 : defaults(value).map(Math::abs).min().orElse(1);
    if (least > 0 && Double.isFinite(least)) {
      return least;
    }
    if (signature.role() != Role.STATE || declaration.is(Declaration.NESTED)) {
      return 1;
    }
    throw new Refusal(
        Objects.requireNonNull(declaration.attributes().get("nominal")).site(),
        "nominal must be a number other than 0 that follows from constants and parameters");
  }

  /**
   * Where an equation defines the variable, or only some elements are fixed, fixed = true is an
   * initial equation.
   */
  void addStartConditions(Variable variable) {
    if (fixed == null || variable.has(VariableInfo.HIDDEN)) {
      return;
    }
    List<Loop> loops = Loop.over(variable.shape(), variable.site);
    Expr element = fixed.at(Loop.indices(loops));
    boolean all = variable.attributes.fixed();
    boolean none = !all && defaults(fixed).allMatch(value -> value == 0);
    if (all || none) {
      model.assume(loops, all ? element : Exprs.not(element), variable.site);
    }
    if (none || (variable.role == Role.ALGEBRAIC ? variable.has(VariableInfo.STEPWISE) : all)) {
      return;
    }
    Equation start =
        new Equation(
            Domain.SINGLE.inside(loops).where(all ? Exprs.TRUE : element),
            Exprs.ref(variable, Loop.indices(loops), variable.site),
            variable.value == null
                ? Exprs.constant(variable.type, 0)
                : variable.value.at(Loop.indices(loops)),
            variable.site);
    List<List<Expr>> positions =
        all ? null : variable.whole(variable.site).positions(Assignments.MAX_UNROLLED);
    if (positions == null) {
      model.initialEquations.add(start);
      return;
    }
    for (List<Expr> position : positions) {
      Equation one = start.map(side -> start.domain().at(side, position));
      if (!fixed.at(position).is(0)) {
        model.initialEquations.add(
            new Equation(
                Domain.SINGLE.where(fixed.at(position)), one.left(), one.right(), one.site()));
      }
    }
  }

  /** A parameter's bounds are checked before the start, and a variable's as the run goes. */
  void addBounds(Variable variable) {
    if (!variable.type.isNumber() || variable.has(VariableInfo.HIDDEN)) {
      return;
    }
    Tensor min = shape.attribute("min", variable.type, signature.sizes());
    Tensor max = shape.attribute("max", variable.type, signature.sizes());
    if (min == null && max == null) {
      return;
    }
    List<Loop> loops = Loop.over(variable.shape(), variable.site);
    Expr element = Exprs.ref(variable, Loop.indices(loops), variable.site);
    Expr check =
        Exprs.runtime(
            Intrinsic.BOUND,
            variable.site,
            element,
            min == null ? Exprs.real(-Double.MAX_VALUE) : min.at(Loop.indices(loops)),
            max == null ? Exprs.real(Double.MAX_VALUE) : max.at(Loop.indices(loops)),
            Exprs.integer(model.number(variable)),
            offset(loops));
    Domain domain = Domain.SINGLE.inside(loops);
    if (declaration.isSettled()) {
      model.initialChecks.addAll(domain.each(List.of(new Stmt.Evaluate(check))));
    } else {
      Variable hidden =
          model.add(
              Variable.hidden(
                  "the bounds of " + variable.name,
                  Role.ALGEBRAIC,
                  ValueType.REAL,
                  variable.shape(),
                  variable.site));
      model.bounds.add(
          new Equation(
              domain, Exprs.ref(hidden, Loop.indices(loops), variable.site), check, variable.site));
    }
  }

  static Expr offset(List<Loop> loops) {
    Expr offset = Exprs.ZERO;
    for (Loop loop : loops) {
      offset =
          Exprs.add(
              Exprs.times(offset, loop.to()), Exprs.subtract(Exprs.index(loop.index()), Exprs.ONE));
    }
    return offset;
  }
}
