package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Index;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.ir.UserFunction;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.VariableInfo;

/**
 * Runs statements symbolically, to get one equation for each element that they assign. Relations
 * then make events as in any equation. Loops whose turns are independent stay loops; short others
 * are written out, and the rest become calls.
 */
final class Unrolling {
  private static final int MAX_STEPS = 2000;
  private static final int MAX_SIZE = 20_000;

  /** Each element of an array that a call assigns makes the call anew. */
  private static final int MAX_LISTED = 200;

  private record Check(List<Stmt> effect, Domain domain) {}

  private final Lowering lowering;
  private final int site;
  private final List<Equation> equations = new ArrayList<>();
  private final List<Check> checks = new ArrayList<>();
  private final Set<Variable> assigned = new HashSet<>();

  /** Arrays that a kept loop has defined for good. */
  private final Set<Variable> finished = new HashSet<>();

  private Map<Expr, Expr> values = new LinkedHashMap<>();
  private Domain domain = Domain.SINGLE;
  private Expr active = Exprs.TRUE;
  private int steps;
  private int depth;
  private boolean possible = true;

  Unrolling(Lowering lowering, int site) {
    this.lowering = lowering;
    this.site = site;
  }

  /**
   * What a variable holds when its algorithm begins: pre() if it is discrete, else its start value.
   */
  static Expr firstValue(Expr element, ModelDraft model) {
    Variable variable = element.variable();
    if (variable.has(VariableInfo.STEPWISE)) {
      model.flags |= ModelInfo.USES_PRE;
      return Expr.of(Op.PRE, element.type, element.site, element);
    }
    return variable.value == null ? Exprs.real(0) : variable.value.at(element.operands);
  }

  /** Returns false, having added nothing, if the statements are beyond it. */
  boolean toEquations(List<Stmt> statements) {
    List<Expr> targets = Stmt.targets(statements);
    targets.forEach(target -> assigned.add(target.variable()));
    for (Stmt stmt : statements) {
      if (stmt instanceof Stmt.For loop && isIndependent(loop, targets)) {
        keep(loop);
      } else {
        run(List.of(stmt));
      }
    }
    flush();
    if (possible) {
      lowering.model.equations.addAll(equations);
      checks.forEach(check -> lowering.whens.addCheck(check.effect, check.domain, site));
    }
    return possible;
  }

  /** Whether each turn assigns its own elements of arrays that nothing else assigns. */
  private static boolean isIndependent(Stmt.For loop, List<Expr> allTargets) {
    List<Expr> own = Stmt.targets(loop.body());
    Set<Variable> variables = new HashSet<>(Lists.map(own, Expr::variable));
    return loop.loop().isStatic()
        && own.stream()
            .allMatch(target -> target.operands.equals(Loop.indices(List.of(loop.loop()))))
        && allTargets.stream().filter(target -> variables.contains(target.variable())).count()
            == own.size();
  }

  private void keep(Stmt.For loop) {
    Map<Expr, Expr> before = new LinkedHashMap<>(values);
    domain = Domain.SINGLE.inside(loop.loop());
    run(loop.body());
    values.keySet().removeAll(before.keySet());
    values.keySet().forEach(target -> finished.add(target.variable()));
    flush();
    domain = Domain.SINGLE;
    values = before;
  }

  private void flush() {
    values.forEach(
        (target, value) -> equations.add(new Equation(domain, target, value, target.site)));
  }

  private void run(List<Stmt> block) {
    for (Stmt stmt : block) {
      if (!possible) {
        return;
      } else if (stmt instanceof Stmt.Assign assign) {
        Expr target = assign.target().map(this::current);
        possible &= isNameable(target);
        values.put(target, current(assign.value()));
      } else if (stmt instanceof Stmt.If branch) {
        branch(current(branch.condition()), branch);
      } else if (stmt instanceof Stmt.For loop) {
        unrollOrCall(loop);
      } else if (stmt instanceof Stmt.While) {
        call(stmt);
      } else if (stmt instanceof Stmt.With with) {
        results(with);
      } else {
        possible = stmt instanceof Stmt.Evaluate evaluate && evaluate.expr().isConstant();
      }
    }
  }

  private void unrollOrCall(Stmt.For loop) {
    Map<Expr, Expr> before = new LinkedHashMap<>(values);
    int checksBefore = checks.size();
    unroll(loop.loop().map(this::current), loop.body());
    if (!possible && depth == 0) {
      possible = true;
      values = before;
      checks.subList(checksBefore, checks.size()).clear();
      call(loop);
    }
  }

  /** Each result is read from a call of its own; equal calls are made once. */
  private void results(Stmt.With with) {
    Expr call = current(with.call());
    if (!possible || call.reads(Expr.RANDOM)) {
      possible = false;
      return;
    }
    UserFunction function = call.symbol(UserFunction.class);
    if (with.body().isEmpty()) {
      checks.add(
          new Check(Stmt.when(active, List.of(new Stmt.With(call, List.of())), List.of()), domain));
    }
    run(
        Stmt.map(
            with.body(),
            root ->
                root.rewrite(
                    expr -> {
                      int input =
                          expr.op == Op.RESULT ? function.inputs.indexOf(expr.variable()) : -1;
                      int output =
                          expr.op == Op.RESULT ? function.outputs.indexOf(expr.variable()) : -1;
                      return input >= 0
                          ? Exprs.elementOfArgument(call.operand(input), expr.operands)
                          : output >= 0
                              ? Expr.of(
                                  Op.CALL,
                                  expr.type,
                                  function,
                                  output,
                                  call.site,
                                  Lists.concat(call.operands, expr.operands))
                              : expr;
                    })));
  }

  /** Makes one statement a function, so that those around it keep their events. */
  private void call(Stmt stmt) {
    possible &=
        depth == 0
            && domain.loops().isEmpty()
            && !Stmt.jumps(stmt)
            && !Stmt.targets(List.of(stmt)).isEmpty();
    if (!possible) {
      return;
    }
    AlgorithmFunction function = new AlgorithmFunction(List.of(stmt), this::valueOf, site);
    for (Variable variable : function.assigned()) {
      List<List<Expr>> positions = variable.whole(site).positions(MAX_LISTED);
      for (List<Expr> position : positions == null ? List.<List<Expr>>of() : positions) {
        values.put(Exprs.ref(variable, position, site), function.after(variable).at(position));
      }
    }
  }

  private Tensor valueOf(Variable variable) {
    Tensor whole = variable.whole(site);
    if (!assigned.contains(variable) || finished.contains(variable)) {
      return whole;
    }
    possible &= whole.positions(MAX_LISTED) != null && !whole.sizes().contains(Exprs.ZERO);
    return possible ? listed(whole, List.of()) : whole;
  }

  private Tensor listed(Tensor whole, List<Expr> first) {
    if (first.size() == whole.rank()) {
      return Tensor.of(current(whole.at(first)));
    }
    return ArrayForms.listed(
        IntStream.rangeClosed(1, (int) whole.sizes().get(first.size()).value)
            .mapToObj(k -> listed(whole, Lists.append(first, Exprs.integer(k))))
            .toList(),
        site);
  }

  private void branch(Expr condition, Stmt.If branch) {
    if (branch.otherwise().isEmpty()
        && branch.then().stream().allMatch(Stmt.Evaluate.class::isInstance)) {
      checks.add(
          new Check(
              Stmt.when(
                  Exprs.and(active, condition), Stmt.map(branch.then(), this::current), List.of()),
              domain));
      return;
    }
    Expr outer = active;
    Map<Expr, Expr> before = new LinkedHashMap<>(values);
    active = Exprs.and(outer, condition);
    run(condition.is(0) ? List.of() : branch.then());
    Map<Expr, Expr> then = values;
    values = before;
    active = Exprs.and(outer, Exprs.not(condition));
    run(condition.is(1) ? List.of() : branch.otherwise());
    active = outer;
    Set<Expr> targets = new LinkedHashSet<>(then.keySet());
    targets.addAll(values.keySet());
    for (Expr target : targets) {
      Expr a = then.computeIfAbsent(target, this::firstValue);
      Expr b = values.computeIfAbsent(target, this::firstValue);
      values.put(target, a.equals(b) ? a : Exprs.choose(condition, a, b));
    }
  }

  private void unroll(Loop loop, List<Stmt> body) {
    possible &= loop.bounds().stream().allMatch(Expr::isConstant);
    for (double k = loop.from().value;
        possible && (loop.to().value - k) * loop.step().value >= 0;
        k += loop.step().value) {
      Map<Index, Expr> turn = Map.of(loop.index(), Exprs.integer(k));
      possible &= ++steps <= MAX_STEPS;
      depth++;
      run(Stmt.map(body, expr -> Exprs.withFreshIndices(expr).substitute(turn)));
      depth--;
    }
  }

  private boolean isNameable(Expr element) {
    return element.operands.stream().allMatch(Expr::isConstant)
        || (element.operands.equals(Loop.indices(domain.loops()))
            && values.keySet().stream()
                .noneMatch(known -> known.refersTo(element.variable()) && !known.equals(element)));
  }

  private Expr firstValue(Expr element) {
    return firstValue(element, lowering.model);
  }

  private Expr current(Expr expr) {
    if (expr.op == Op.PRE || !expr.reads(Expr.ALGEBRAIC)) {
      return expr;
    }
    Expr result = expr.map(this::current);
    if (result.op == Op.REF
        && assigned.contains(result.variable())
        && !finished.contains(result.variable())) {
      possible &=
          isNameable(result)
              && (domain.loops().isEmpty()
                  || values.containsKey(result)
                  || result.operands.isEmpty());
      result = values.containsKey(result) ? values.get(result) : firstValue(result);
    }
    possible &= result.size <= MAX_SIZE;
    return possible ? result : Exprs.constant(expr.type, 0);
  }
}
