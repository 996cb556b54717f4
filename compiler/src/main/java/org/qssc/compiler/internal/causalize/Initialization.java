package org.qssc.compiler.internal.causalize;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.qssc.compiler.internal.ir.DependencyOrder;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.ir.Index;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.MathFunction;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Start;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.ir.Variables;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.Sources;
import org.qssc.internal.meta.VariableInfo;

/**
 * Turns the initial system into statements. A stored value that has a closed form is assigned; all
 * else is read from algebraic copies, which the runtime solves like any others.
 */
final class Initialization {
  /** Two sides of a spare equation agree within this share of their size. */
  private static final double CONSISTENT = 1e-6;

  private final InitialEquations system;
  private final Guesses guesses;
  private final Draft draft;
  private final Holders copies = new Holders();
  private final List<Family.Algebraic> families = new ArrayList<>();
  private final List<DependencyOrder.Piece> pieces = new ArrayList<>();

  /** Where the start's solution is kept for the run's loops to begin from. */
  private final Map<Unknown, Variable> kept = new HashMap<>();

  /** The stored variables that the initial system defines. */
  final Set<Variable> defined = new HashSet<>();

  /** Those whose first value is evaluated here, and not with the declarations. */
  final Set<Variable> late = new HashSet<>();

  final Start start;

  Initialization(
      FlatModel model,
      Reduction.Result reduced,
      List<Solution> run,
      List<Family.Clause> clauses,
      Guesses guesses,
      Draft draft) {
    this.guesses = guesses;
    this.draft = draft;
    system = new InitialEquations(model, reduced, clauses, draft);
    List<Stmt> last = new ArrayList<>();
    reduced
        .sets()
        .forEach(set -> last.addAll(Stmt.map(set.choose(), expr -> system.read(expr, false))));
    // Homotopy picks a branch even if no initial equation asks for it.
    Set<Unknown> iterated =
        run.stream()
            .filter(Solution::needsGuess)
            .map(solution -> Unknown.of(solution.unknown()))
            .collect(Collectors.toSet());
    reduced.equations().stream()
        .filter(
            equation ->
                iterated.contains(Unknown.of(equation.unknown()))
                    && Calculus.hasHomotopy(equation.equation()))
        .forEach(equation -> system.read(equation.unknown(), false));
    InitialMatching.Result matched = InitialMatching.of(system, draft);
    List<Solution> solutions = Blocks.solve(matched.equations(), false, guesses, draft);
    Set<Unknown> dummies =
        run.stream().map(solution -> Unknown.of(solution.unknown())).collect(Collectors.toSet());
    solutions.forEach(solution -> name(solution, dummies));
    List<Stmt> code = new ArrayList<>(inheritedStarts(model, dummies));
    code.addAll(ordered(solutions, dummies));
    matched.spare().forEach(equation -> code.addAll(Stmt.map(consistency(equation), this::read)));
    code.addAll(Stmt.map(system.checks, this::read));
    run.stream().filter(Solution::needsGuess).forEach(solution -> code.addAll(keep(solution)));
    code.addAll(direct(Stmt.map(last, this::read)));
    reduced.sets().forEach(set -> code.addAll(direct(set.change())));
    refuseLateSizes(model);
    start = new Start(Lists.concat(draft.assumptions(), code), families);
  }

  private static boolean isStored(Expr unknown) {
    return unknown.op == Op.REF && !unknown.isRef(Role.ALGEBRAIC);
  }

  private void name(Solution solution, Set<Unknown> dummies) {
    Unknown unknown = Unknown.of(solution.unknown());
    Variable variable = unknown.variable();
    boolean stored = isStored(solution.unknown());
    if (stored && !isBinding(solution) && (variable.rank() > 0 || !dummies.contains(unknown))) {
      defined.add(variable);
    }
    if (!copies.has(unknown) && !isAssigned(solution, dummies)) {
      copies.put(
          unknown,
          draft.add(variable.companion(unknown.name(), Role.ALGEBRAIC, null)),
          stored && variable.rank() > 0);
    }
  }

  private boolean isBinding(Solution solution) {
    return solution.unknown().isRef(Role.PARAMETER)
        && solution.unknown().variable().attributes.fixed();
  }

  /** What the run defines keeps its start value stored, since fixed = true means that one. */
  private static boolean isAssigned(Solution solution, Set<Unknown> dummies) {
    return isStored(solution.unknown())
        && solution.flags() == 0
        && !dummies.contains(Unknown.of(solution.unknown()));
  }

  private Expr read(Expr root) {
    Map<Expr, Expr> marked = new HashMap<>();
    Expr hidden =
        root.rewrite(
            expr -> {
              if (expr.op != Op.PRE) {
                return expr;
              }
              Expr mark = Exprs.index(new Index("stored"));
              marked.put(mark, expr.operand(0));
              return mark;
            });
    Expr renamed = copies.rename(Calculus.actual(hidden));
    return marked.isEmpty() ? renamed : renamed.rewrite(expr -> marked.getOrDefault(expr, expr));
  }

  /** A state may take the start value of an alias, but not in place of what the user has set. */
  private List<Stmt> inheritedStarts(FlatModel model, Set<Unknown> dummies) {
    List<Stmt> code = new ArrayList<>();
    for (Variable variable : model.variables().all()) {
      if (variable.role != Role.STATE
          || variable.attributes.fixed()
          || (variable.rank() == 0 && dummies.contains(new Unknown(variable, 0)))) {
        continue;
      }
      if (variable.rank() == 0 && !defined.contains(variable)) {
        guesses.warnOfTie(Exprs.ref(variable, List.of(), variable.site), draft);
      }
      List<Stmt> taken = guesses.assignInherited(variable);
      if (!taken.isEmpty()) {
        code.addAll(taken);
        code.addAll(model.variables().override(variable));
      }
    }
    return code;
  }

  private List<Stmt> ordered(List<Solution> solutions, Set<Unknown> dummies) {
    Variables numbered = draft.allVariables();
    pieces.add(new DependencyOrder.Piece(algorithm(), List.of(), false, Sources.NOWHERE));
    Set<Variable> looped =
        solutions.stream()
            .filter(
                solution ->
                    (isBinding(solution) && solution.site() != solution.unknown().variable().site)
                        || solution.flags() != 0)
            .map(solution -> Unknown.of(solution.unknown()).variable())
            .collect(Collectors.toSet());
    for (Variable variable : system.late) {
      if (!defined.contains(variable) && !looped.contains(variable)) {
        late.add(variable);
        pieces.add(
            new DependencyOrder.Piece(
                numbered.firstValue(variable), List.of(), true, variable.site));
      }
    }
    Set<Integer> onlyForOrder = new HashSet<>();
    for (Solution solution : solutions) {
      Expr value = read(solution.value());
      if (!isAssigned(solution, dummies)) {
        Expr copy = copies.target(solution.unknown());
        families.add(
            new Family.Algebraic(
                solution.domain(),
                copy,
                value,
                solution.flags() | FamilyInfo.START | FamilyInfo.VALUE_ONLY,
                guesses.of(solution.unknown()),
                solution.site()));
        onlyForOrder.add(pieces.size());
        pieces.add(
            new DependencyOrder.Piece(
                List.of(new Stmt.Assign(copy, value, Stmt.Store.DIRECT)),
                List.of(),
                false,
                solution.site()));
        value = copy;
      }
      if (isStored(solution.unknown())
          && !late.contains(solution.unknown().variable())
          && (solution.unknown().variable().rank() > 0
              || !dummies.contains(Unknown.of(solution.unknown())))) {
        List<Stmt> store =
            solution
                .domain()
                .each(List.of(new Stmt.Assign(solution.unknown(), value, Stmt.Store.DIRECT)));
        if (isBinding(solution)) {
          defined.add(solution.unknown().variable());
        }
        pieces.add(
            new DependencyOrder.Piece(
                store, List.of(), isAssigned(solution, dummies), solution.site()));
      }
    }
    return DependencyOrder.of(pieces).stream()
        .filter(position -> !onlyForOrder.contains(position))
        .flatMap(position -> pieces.get(position).code().stream())
        .toList();
  }

  /** The copies that an algorithm reads follow each of its assignments. */
  private List<Stmt> algorithm() {
    List<Stmt> code = Stmt.map(system.algorithm, this::read);
    List<Expr> evaluated = new ArrayList<>();
    Stmt.visit(code, evaluated::add);
    return evaluated.stream().noneMatch(expr -> expr.reads(Expr.ALGEBRAIC))
        ? code
        : Stmt.expand(
            code, assign -> List.of(assign, Stmt.call(Intrinsic.NOTE_EVENT, assign.target().site)));
  }

  private List<Stmt> consistency(Equation equation) {
    Expr left = equation.left();
    Expr right = equation.right();
    UnaryOperator<Expr> size = expr -> Exprs.apply(MathFunction.ABS, expr, equation.site());
    Expr scale = Exprs.add(Exprs.add(size.apply(left), size.apply(right)), Exprs.real(CONSISTENT));
    Expr holds =
        !left.type.isNumber()
            ? Exprs.equal(left, right)
            : Exprs.binary(
                Op.LESS_EQUAL,
                size.apply(Exprs.subtract(left, right)),
                Exprs.multiply(Exprs.real(CONSISTENT), scale),
                equation.site());
    String subject =
        left.op == Op.REF || left.op == Op.DER
            ? "the initial conditions contradict each other: the others give "
                + Unknown.of(left).name()
                + " another value than this one"
            : "the initial conditions contradict each other: the others leave this one no unknown, and it does not hold";
    return equation
        .domain()
        .each(draft.require(holds, subject + ". Remove one, or a fixed = true", equation.site()));
  }

  private List<Stmt> keep(Solution solution) {
    Unknown unknown = Unknown.of(solution.unknown());
    if (!copies.has(unknown)) {
      return List.of();
    }
    Variable store =
        kept.computeIfAbsent(
            unknown,
            absent ->
                draft.add(unknown.variable().companion(unknown.name(), Role.PARAMETER, null)));
    return solution
        .domain()
        .each(
            List.of(
                new Stmt.Assign(
                    Exprs.ref(store, Exprs.element(solution.unknown()).operands, solution.site()),
                    read(solution.unknown()),
                    Stmt.Store.DIRECT)));
  }

  /** Where the run's search for an unknown begins. */
  Expr guess(Solution solution) {
    Variable store = kept.get(Unknown.of(solution.unknown()));
    return store == null
        ? guesses.of(solution.unknown())
        : Exprs.ref(store, Exprs.element(solution.unknown()).operands, solution.site());
  }

  private static List<Stmt> direct(List<Stmt> code) {
    return Stmt.expand(
        code,
        assign -> List.of(new Stmt.Assign(assign.target(), assign.value(), Stmt.Store.DIRECT)));
  }

  private void refuseLateSizes(FlatModel model) {
    Predicate<Expr> isLate =
        expr ->
            expr.isRef(Role.PARAMETER)
                && (defined.contains(expr.variable())
                    || late.contains(expr.variable())
                    || expr.variable().has(VariableInfo.INITIALIZED));
    for (Variable variable : model.variables().all()) {
      if (variable.sizes.stream().anyMatch(size -> size.contains(isLate))) {
        throw new Refusal(
            variable.site,
            "the size of "
                + variable.name
                + " depends on a parameter that the initial section assigns; give that a binding instead");
      }
    }
  }
}
