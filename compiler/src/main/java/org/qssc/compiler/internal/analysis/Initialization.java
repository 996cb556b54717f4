package org.qssc.compiler.internal.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.DependencyOrder;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.report.Log;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.model.FamilyKind;
import org.qssc.internal.model.Role;
import org.qssc.internal.model.Sources;
import org.qssc.internal.model.VariableInfo;

/**
 * Puts the initial algorithms, the initial equations and the bindings that wait for them into one
 * order.
 */
final class Initialization {
  private static final int MAX_SIZE = 100_000;

  private final FlatModel model;
  private final Inliner inliner;
  private final List<DependencyOrder.Piece> pieces = new ArrayList<>();

  private Initialization(FlatModel model) {
    this.model = model;
    inliner = new Inliner(model, MAX_SIZE);
  }

  static void order(FlatModel model, Log log) {
    if (!model.initialization.isEmpty()
        || !model.initialEquations.isEmpty()
        || !model.initialChecks.isEmpty()) {
      Initialization initialization = new Initialization(model);
      log.attempt(() -> initialization.order(log));
      log.stopIfErrors();
    }
  }

  private void order(Log log) {
    pieces.add(
        new DependencyOrder.Piece(
            Stmt.map(model.initialization, this::atStart), List.of(), false, Sources.NOWHERE));
    List<Equation> equations =
        Lists.map(model.initialEquations, equation -> equation.map(this::withoutAlgebraics));
    refuseReadingInitialClauses(equations);
    Set<Expr> differentiated = new HashSet<>();
    model.initialEquations.forEach(
        equation ->
            Matching.references(equation, expr -> expr.op == Op.DER)
                .forEach(expr -> differentiated.add(expr.operand(0))));
    @Nullable Expr[] unknowns =
        Matching.match(
            equations,
            equation -> {
              List<Expr> free =
                  new ArrayList<>(Matching.references(equation, Initialization::isFree));
              // der(x) = 0 is about x, whatever else the derivative reads.
              free.sort(
                  Comparator.comparing(
                      unknown ->
                          !unknown.equals(equation.left()) && !differentiated.contains(unknown)));
              return free;
            });
    Set<Expr> defined = new HashSet<>();
    for (int k = 0; k < unknowns.length; k++) {
      Equation equation = equations.get(k);
      Expr unknown = unknowns[k];
      log.attempt(() -> addEquation(equation, unknown, defined));
    }
    addLateValues();
    model.initialization =
        Lists.concat(DependencyOrder.sorted(pieces), Stmt.map(model.initialChecks, this::atStart));
  }

  private void refuseReadingInitialClauses(List<Equation> equations) {
    Set<Variable> late = new HashSet<>();
    for (Family clause : model.families(FamilyKind.CLAUSE)) {
      for (int k = 0; k < clause.values.size(); k++) {
        if (clause.values.get(k).contains(expr -> expr.refersTo(model.initial))) {
          Stmt.targets(clause.bodies.get(clause.branches.get(k)))
              .forEach(target -> late.add(target.variable()));
        }
      }
    }
    for (Equation equation : late.isEmpty() ? List.<Equation>of() : equations) {
      Expr read =
          equation
              .right()
              .find(expr -> expr.isRef(Role.DISCRETE) && late.contains(expr.variable()));
      if (read != null) {
        throw new Refusal(
            equation.site(),
            "this initial equation reads "
                + read.variable().name
                + ", which 'when initial()' assigns only afterwards; give it that value in the initial section, and drop initial() from the clause");
      }
    }
  }

  private static boolean isFree(Expr expr) {
    return expr.op == Op.REF && expr.variable().role != Role.CONSTANT && !expr.variable().fixed;
  }

  private void addEquation(Equation equation, @Nullable Expr unknown, Set<Expr> defined) {
    if (unknown == null) {
      throw new Refusal(
          equation.site(),
          "this initial equation has no unknown; it can set a state or discrete variable without fixed = true, or a parameter with fixed = false");
    }
    if (equation.domain().guard().is(1) && !unknown.reads(Expr.INDEX) && !defined.add(unknown)) {
      throw new Refusal(
          equation.site(), unknown.variable().name + " has two initial equations; remove one");
    }
    unknown.variable().flags |= VariableInfo.INITIALIZED;
    Stmt assignment =
        new Stmt.Assign(unknown, atStart(Matching.solve(equation, unknown)), Stmt.Store.DIRECT);
    pieces.add(
        new DependencyOrder.Piece(
            equation.domain().each(List.of(assignment)), List.of(), true, equation.site()));
  }

  /**
   * A binding or start value that reads a parameter which initialization assigns is evaluated again
   * after it.
   */
  private void addLateValues() {
    Set<Variable> late = new HashSet<>();
    for (Variable variable : model.variables) {
      Tensor value = variable.value;
      Predicate<Expr> isLate =
          expr ->
              expr.isRef(Role.PARAMETER)
                  && (expr.variable().has(VariableInfo.INITIALIZED)
                      || late.contains(expr.variable()));
      if (variable.sizes.stream().anyMatch(size -> size.contains(isLate))) {
        throw new Refusal(
            variable.site,
            "the size of "
                + variable.name
                + " depends on a parameter that the initial section assigns; give that a binding instead");
      }
      if (value != null
          && variable.role != Role.ALGEBRAIC
          && !variable.has(VariableInfo.INITIALIZED)
          && value.sample().contains(isLate)) {
        late.add(variable);
        pieces.add(
            new DependencyOrder.Piece(
                Procedures.firstValue(variable), List.of(), true, variable.site));
      }
    }
  }

  private Expr withoutAlgebraics(Expr expr) {
    return inliner.inline(
        inliner
            .inline(expr)
            .rewrite(
                part ->
                    part.op == Op.PRE ? part.operand(0) : part.op == Op.HELD ? Exprs.ZERO : part));
  }

  private Expr atStart(Expr expr) {
    Expr plain = withoutAlgebraics(expr).rewrite(part -> part.op == Op.SAMPLE ? Exprs.FALSE : part);
    Expr left =
        plain.find(
            part ->
                part.isRef(Role.ALGEBRAIC)
                    || part.op == Op.DER
                    || (part.op == Op.REF && part.variable().twin != null));
    if (left != null) {
      throw new Refusal(
          left.site,
          "the initial section cannot read "
              + Matching.element(left).variable().name
              + " here, since several equations define that array or it is part of a loop; write its expression out");
    }
    return plain;
  }
}
