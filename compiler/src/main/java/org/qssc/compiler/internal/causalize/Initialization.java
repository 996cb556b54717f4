package org.qssc.compiler.internal.causalize;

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
import org.qssc.compiler.internal.ir.Inliner;
import org.qssc.compiler.internal.ir.Linear;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.ir.Variables;
import org.qssc.compiler.internal.report.Log;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.code.Frame;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.Sources;

/**
 * Puts the initial algorithms, the initial equations and the bindings that wait for them into one
 * order.
 */
final class Initialization {
  private static final int MAX_SIZE = 100_000;

  /** The code, and the variables that initial equations define. */
  record Start(List<Stmt> code, Set<Variable> defined) {}

  private final FlatModel.InitialSection section;
  private final Variables variables;
  private final List<Family> families;
  private final Set<Variable> solvedFor = new HashSet<>();
  private final List<Stmt> code = new ArrayList<>();
  private final Inliner inliner;
  private final List<DependencyOrder.Piece> pieces = new ArrayList<>();

  private Initialization(FlatModel.InitialSection section, Causality.Solution solution) {
    this.section = section;
    variables = solution.variables();
    families = solution.families();
    inliner =
        new Inliner(
            Lists.only(
                Family.Solved.class,
                Lists.map(families, family -> family.map(Initialization::withoutNoise))),
            MAX_SIZE);
  }

  static Start order(FlatModel.InitialSection section, Causality.Solution solution, Log log) {
    if (section.isEmpty()) {
      return new Start(List.of(), Set.of());
    }
    Initialization initialization = new Initialization(section, solution);
    log.attempt(() -> initialization.order(log));
    log.stopIfErrors();
    return new Start(initialization.code, initialization.solvedFor);
  }

  /** Noise in a wrong place is refused by the next stage. */
  private static Expr withoutNoise(Expr expr) {
    if (!expr.reads(Expr.NOISE)) {
      return expr;
    }
    Linear linear = Linear.split(expr, part -> part.op == Op.NOISE, atom -> atom);
    return linear != null
        ? linear.rest()
        : expr.rewrite(part -> part.op == Op.NOISE ? Exprs.ZERO : part);
  }

  private boolean isInitialized(Variable variable) {
    return variables.isInitialized(variable) || solvedFor.contains(variable);
  }

  private void order(Log log) {
    pieces.add(
        new DependencyOrder.Piece(
            Stmt.map(section.algorithm(), this::atStart), List.of(), false, Sources.NOWHERE));
    List<Equation> equations =
        Lists.map(section.equations(), equation -> equation.map(this::withoutAlgebraics));
    refuseReadingInitialClauses(equations);
    Set<Expr> differentiated = new HashSet<>();
    section
        .equations()
        .forEach(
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
    code.addAll(DependencyOrder.sorted(pieces));
    code.addAll(Stmt.map(section.checks(), this::atStart));
  }

  private void refuseReadingInitialClauses(List<Equation> equations) {
    Set<Variable> late = new HashSet<>();
    Variable initial = variables.all().get(Frame.INITIAL);
    for (Family.Clause clause : Lists.only(Family.Clause.class, families)) {
      for (int k = 0; k < clause.values().size(); k++) {
        if (clause.values().get(k).contains(expr -> expr.refersTo(initial))) {
          Stmt.targets(clause.bodies().get(clause.branches().get(k)))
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
    return expr.op == Op.REF
        && expr.variable().role != Role.CONSTANT
        && !expr.variable().attributes.fixed();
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
    solvedFor.add(unknown.variable());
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
    for (Variable variable : variables.all()) {
      Tensor value = variable.value;
      Predicate<Expr> isLate =
          expr ->
              expr.isRef(Role.PARAMETER)
                  && (isInitialized(expr.variable()) || late.contains(expr.variable()));
      if (variable.sizes.stream().anyMatch(size -> size.contains(isLate))) {
        throw new Refusal(
            variable.site,
            "the size of "
                + variable.name
                + " depends on a parameter that the initial section assigns; give that a binding instead");
      }
      if (value != null
          && variable.role != Role.ALGEBRAIC
          && !isInitialized(variable)
          && value.sample().contains(isLate)) {
        late.add(variable);
        pieces.add(
            new DependencyOrder.Piece(
                variables.firstValue(variable), List.of(), true, variable.site));
      }
    }
  }

  private Expr withoutAlgebraics(Expr expr) {
    return inliner.inline(
        inliner.inline(expr).rewrite(part -> part.op == Op.PRE ? part.operand(0) : part));
  }

  private Expr atStart(Expr expr) {
    Expr plain = withoutAlgebraics(expr).rewrite(part -> part.op == Op.SAMPLE ? Exprs.FALSE : part);
    Expr left =
        plain.find(
            part ->
                part.isRef(Role.ALGEBRAIC)
                    || part.op == Op.DER
                    || (part.op == Op.REF && variables.twin(part.variable()) != null));
    if (left != null) {
      throw new Refusal(
          left.site,
          "the initial section cannot read "
              + Exprs.element(left).variable().name
              + " here, since several equations define that array or it is part of a loop; write its expression out");
    }
    return plain;
  }
}
