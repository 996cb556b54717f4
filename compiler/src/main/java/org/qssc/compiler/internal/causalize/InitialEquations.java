package org.qssc.compiler.internal.causalize;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.ir.Linear;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.code.Frame;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.meta.VariableInfo;

/**
 * Gathers the initial system (Modelica 3.6, section 8.6): the initial equations, and as much of the
 * model as they reach. In it, PRE marks a stored value that is not to be solved for.
 */
final class InitialEquations {
  /**
   * The model's own, and the bindings that wait for parameters, each with the unknown that it has
   * so far.
   */
  final List<Assigned> reached = new ArrayList<>();

  final List<Equation> conditions = new ArrayList<>();
  final List<Stmt> algorithm;
  final List<Stmt> checks;

  /** Variables whose binding or start value reads a parameter that the initial system finds. */
  final Set<Variable> late = new LinkedHashSet<>();

  private final FlatModel model;
  private final Draft draft;
  private final Map<Expr, Expr> choices = new HashMap<>();
  private final Map<Unknown, List<Assigned>> unread = new HashMap<>();
  private final Map<Variable, Optional<List<Assigned>>> clauseResults;

  /**
   * What 'when initial()' will make of a discrete variable; the variable itself still holds its
   * pre().
   */
  private final Map<Variable, Variable> afterClauses = new HashMap<>();

  private final ArrayDeque<Expr> pending = new ArrayDeque<>();

  InitialEquations(
      FlatModel model, Reduction.Result reduced, List<Family.Clause> clauses, Draft draft) {
    this.model = model;
    this.draft = draft;
    reduced.sets().forEach(set -> choices.putAll(set.firstChoices()));
    clauseResults = InitialClauses.equations(clauses);
    reduced.equations().forEach(this::offer);
    findLateValues();
    for (Equation equation : model.initial().equations()) {
      Expr left = equation.left();
      conditions.add(
          new Equation(
              equation.domain(),
              read(left, left.isRef(Role.DISCRETE)),
              read(equation.right(), false),
              equation.site()));
    }
    for (Assigned equation : reduced.equations()) {
      Expr unknown = equation.unknown();
      if (unknown.isRef(Role.STATE) && unknown.variable().attributes.fixed()) {
        conditions.add(
            new Equation(
                equation.domain(),
                read(unknown, false),
                Expr.of(Op.PRE, ValueType.REAL, unknown.site, unknown),
                unknown.variable().site));
      }
    }
    algorithm = Stmt.map(model.initial().algorithm(), expr -> read(expr, true));
    checks = Stmt.map(model.initial().checks(), expr -> read(expr, false));
  }

  private void offer(Assigned equation) {
    unread
        .computeIfAbsent(Unknown.of(equation.unknown()), absent -> new ArrayList<>())
        .add(equation);
  }

  private void findLateValues() {
    Predicate<Expr> isLate =
        expr ->
            expr.isRef(Role.PARAMETER)
                && (!expr.variable().attributes.fixed()
                    || expr.variable().has(VariableInfo.INITIALIZED)
                    || late.contains(expr.variable()));
    if (model.variables().all().stream()
        .noneMatch(
            variable ->
                variable.role == Role.PARAMETER
                    && (!variable.attributes.fixed() || variable.has(VariableInfo.INITIALIZED)))) {
      return;
    }
    for (Variable variable : Lists.concat(model.variables().all(), draft.variables)) {
      Tensor value = variable.value;
      if (value != null
          && variable.role != Role.ALGEBRAIC
          && !variable.has(VariableInfo.INITIALIZED)
          && value.sample().contains(isLate)) {
        late.add(variable);
        if (variable.role == Role.PARAMETER
            && variable.attributes.fixed()
            && !value.sample().reads(Expr.RANDOM)) {
          List<Loop> loops = Loop.over(variable.shape(), variable.site);
          Expr element = Exprs.ref(variable, Loop.indices(loops), variable.site);
          offer(
              new Assigned(
                  new Equation(
                      Domain.SINGLE.inside(loops),
                      element,
                      value.at(Loop.indices(loops)),
                      variable.site),
                  element));
        }
      }
    }
  }

  /**
   * An expression as it reads at the start, whose unknowns' equations become part of the system.
   */
  Expr read(Expr root, boolean beforeClauses) {
    Expr plain = plain(root, beforeClauses);
    pending.add(plain);
    while (!pending.isEmpty()) {
      pending
          .remove()
          .walk(
              expr -> {
                if (expr.op == Op.REF || expr.op == Op.DER) {
                  reach(Unknown.of(expr));
                }
                if (expr.op == Op.DER) {
                  pending.addAll(Exprs.element(expr).operands);
                }
                return expr.op != Op.DER && expr.op != Op.ADDRESS;
              });
    }
    return plain;
  }

  private void reach(Unknown unknown) {
    for (Assigned equation :
        Objects.requireNonNullElse(unread.remove(unknown), List.<Assigned>of())) {
      Assigned plain = equation.map(side -> plain(side, false));
      reached.add(plain);
      pending.add(Isolation.residual(plain.equation()));
    }
  }

  private Expr plain(Expr root, boolean beforeClauses) {
    Linear noise =
        root.reads(Expr.NOISE)
            ? Linear.split(root, part -> part.op == Op.NOISE, atom -> atom)
            : null;
    return plain(noise != null ? noise.rest() : root, beforeClauses, new IdentityHashMap<>());
  }

  /** Noise in a wrong place is refused by the next stage. */
  private Expr plain(Expr expr, boolean beforeClauses, IdentityHashMap<Expr, Expr> done) {
    Expr result = done.get(expr);
    if (result == null) {
      result =
          switch (expr.op) {
            case PRE -> plain(expr.operand(0), true);
            case SAMPLE -> Exprs.FALSE;
            case NOISE -> Exprs.ZERO;
            default -> {
              Expr inner = expr.map(operand -> plain(operand, beforeClauses, done));
              yield inner.isRef(Role.DISCRETE) ? discrete(inner, beforeClauses) : inner;
            }
          };
      done.put(expr, result);
    }
    return result;
  }

  private Expr discrete(Expr reference, boolean beforeClauses) {
    Variable variable = reference.variable();
    if (reference.refersTo(model.variables().all().get(Frame.INITIAL))) {
      return Exprs.TRUE;
    }
    Optional<List<Assigned>> results = clauseResults.get(variable);
    if (results == null || beforeClauses) {
      return choices.getOrDefault(reference, reference);
    }
    if (results.isEmpty()) {
      throw new Refusal(
          reference.site,
          "the initial equations read "
              + variable.name
              + ", which 'when initial()' finds by a draw, a branch or several steps; give it that value in the initial section, and drop initial() from the clause");
    }
    if (!afterClauses.containsKey(variable)) {
      Variable after = variable.companion(variable.name, Role.ALGEBRAIC, variable.value);
      afterClauses.put(variable, after);
      results
          .get()
          .forEach(
              result ->
                  offer(
                      new Assigned(
                          result.equation(),
                          Exprs.ref(after, result.unknown().operands, result.site()))));
    }
    return Exprs.ref(afterClauses.get(variable), reference.operands, reference.site);
  }
}
