package org.qssc.compiler.internal.layout;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Index;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.code.Histories;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.Sources;

/**
 * Writes the code that tells the runtime what a member reads, and checks its subscripts on the way.
 */
public final class Incidence {
  /**
   * Indices of loops whose bounds change at events: like a discrete subscript, they may reach any
   * element.
   */
  private final Set<Index> roaming = new HashSet<>();

  /** Whether all branches are visited for their subscripts alone. */
  private boolean checksOnly;

  private Incidence() {}

  public static List<Stmt> of(PlacedFamily placed) {
    Family family = placed.forms().written();
    Incidence incidence = new Incidence();
    List<Stmt> code = new ArrayList<>();
    Set<Expr> seen = new HashSet<>();
    List<Expr> inlined = placed.forms().inlined().values();
    if (family instanceof Family.Solved solved && !inlined.equals(family.values())) {
      incidence.checksOnly = true;
      incidence.collect(solved.value(), true, new HashSet<>(), code);
      incidence.checksOnly = false;
      incidence.collect(inlined.get(0), true, seen, code);
    } else if (family.kind() != FamilyKind.CLAUSE || !placed.has(FamilyInfo.DIRECT)) {
      family.values().forEach(value -> incidence.collect(value, true, seen, code));
    }
    if (family instanceof Family.Derivative derivative) {
      incidence.collect(derivative.noise(), false, new HashSet<>(), code);
    } else if (family instanceof Family.Clause clause) {
      clause.bodies().forEach(body -> code.addAll(incidence.checks(body)));
    }
    return code;
  }

  /**
   * A handler depends on nothing, but the subscripts that it is sure to use can be checked before
   * the run.
   */
  private List<Stmt> checks(List<Stmt> block) {
    List<Stmt> code = new ArrayList<>();
    Set<Expr> seen = new HashSet<>();
    for (Stmt stmt : block) {
      if (stmt instanceof Stmt.Assign assign) {
        collect(assign.target(), false, seen, code);
        collect(assign.value(), false, seen, code);
      } else if (stmt instanceof Stmt.For loop && loop.loop().isStatic()) {
        code.addAll(Stmt.inside(List.of(loop.loop()), checks(loop.body())));
      } else if (stmt instanceof Stmt.If branch && branch.condition().isStatic()) {
        code.addAll(
            Stmt.when(branch.condition(), checks(branch.then()), checks(branch.otherwise())));
      }
      if (Stmt.jumps(stmt)) {
        return List.of();
      }
    }
    return code;
  }

  private boolean isSettled(Expr expr) {
    return expr.isStatic() && roaming.stream().noneMatch(expr::mentions);
  }

  private List<Stmt> scoped(Expr expr, boolean report) {
    List<Stmt> code = new ArrayList<>();
    collect(expr, report, new HashSet<>(), code);
    return code;
  }

  private void collect(Expr expr, boolean report, Set<Expr> seen, List<Stmt> code) {
    if (expr.isConstant() || expr.op == Op.ADDRESS || !seen.add(expr)) {
      return;
    }
    if (expr.op == Op.IF && isSettled(expr.operand(0))) {
      collect(expr.operand(0), report, seen, code);
      code.addAll(
          Stmt.when(
              expr.operand(0), scoped(expr.operand(1), report), scoped(expr.operand(2), report)));
    } else if (expr.op == Op.IF && !report && !expr.reads(Expr.NOISE)) {
      collect(expr.operand(0), false, seen, code);
    } else if (expr.op == Op.PICK && isSettled(expr.operand(0))) {
      for (int k = 1; k < expr.operands.size(); k++) {
        code.addAll(
            Stmt.when(
                Exprs.binary(Op.EQUAL, expr.operand(0), Exprs.integer(k), expr.site),
                scoped(expr.operand(k), report),
                List.of()));
      }
    } else if (expr.op.isReduction() || expr.op == Op.ARRAY) {
      loop(expr, report, seen, code);
    } else {
      expr.operands.forEach(operand -> collect(operand, report, seen, code));
      leaf(expr, report, code);
    }
  }

  private void loop(Expr expr, boolean report, Set<Expr> seen, List<Stmt> code) {
    Loop loop = Exprs.loopOf(expr);
    Expr term = expr.operand(expr.operands.size() - 1);
    loop.bounds().forEach(bound -> collect(bound, report, seen, code));
    if (loop.bounds().stream().allMatch(this::isSettled)) {
      code.addAll(Stmt.inside(List.of(loop), scoped(term, report)));
    } else {
      roaming.add(loop.index());
      code.addAll(scoped(term, report));
      roaming.remove(loop.index());
    }
  }

  private void leaf(Expr expr, boolean report, List<Stmt> code) {
    int site = expr.site;
    switch (expr.op) {
      case REF -> reference(expr, report, code);
      case LEVEL ->
          code.addAll(
              report && !checksOnly
                  ? List.of(Stmt.call(Intrinsic.READ_DISCRETE, site, Exprs.address(expr)))
                  : List.of());

      case NOISE -> {
        if (!isSettled(expr.operand(0))) {
          throw new Refusal(
              site, "the index of whiteNoise cannot come from a loop whose bounds vary");
        }
        code.add(Stmt.call(Intrinsic.READ_NOISE, site, expr.operand(0)));
      }
      case RUNTIME -> code.addAll(isSettled(expr) ? List.of(new Stmt.Evaluate(expr)) : List.of());
      default -> {}
    }
  }

  private void reference(Expr reference, boolean report, List<Stmt> code) {
    Variable variable = reference.variable();
    Intrinsic read =
        !report || checksOnly
            ? null
            : switch (variable.role) {
              case STATE -> Intrinsic.READ_STATE;
              case ALGEBRAIC -> Intrinsic.READ_ALGEBRAIC;
              case DISCRETE -> Intrinsic.READ_DISCRETE;
              case PARAMETER, CONSTANT, LOCAL -> null;
            };
    List<Loop> loops = new ArrayList<>();
    List<Expr> subscripts = new ArrayList<>(reference.operands);
    for (int d = 0; d < subscripts.size(); d++) {
      if (!isSettled(subscripts.get(d))) {
        loops.add(Loop.upTo(variable.shape().get(d), reference.site));
        subscripts.set(d, Exprs.index(loops.get(loops.size() - 1).index()));
      }
    }
    Expr address = Exprs.address(Exprs.ref(variable, subscripts, reference.site));
    if (read != null) {
      code.addAll(Stmt.inside(loops, List.of(Stmt.call(read, reference.site, address))));
    } else if (loops.isEmpty() && !subscripts.isEmpty()) {
      code.add(new Stmt.Evaluate(address));
    }
  }

  /** Unlike the checks, this takes in every branch that may run. */
  public static List<Stmt> touches(PlacedFamily placed) {
    Incidence incidence = new Incidence();
    return ((Family.Clause) placed.evaluated())
        .bodies().stream().flatMap(body -> incidence.touches(body).stream()).toList();
  }

  private List<Stmt> touches(List<Stmt> block) {
    List<Stmt> code = new ArrayList<>();
    for (Stmt stmt : block) {
      for (Expr read : Stmt.expressions(stmt)) {
        if (read.reads(Expr.RANDOM)
            || read.contains(
                part ->
                    part.refersTo(Intrinsic.TERMINATE)
                        || part.refersTo(Intrinsic.SPREAD)
                        || (part.op == Op.RUNTIME
                            && part.symbol(Intrinsic.class).owner == Histories.class))) {
          return List.of(Stmt.call(Intrinsic.SIDE_EFFECT, read.site));
        }
        (stmt instanceof Stmt.Evaluate ? read.operands : List.of(read))
            .forEach(part -> code.addAll(scoped(part, true)));
      }
      if (stmt instanceof Stmt.Assign assign) {
        code.add(Stmt.call(Intrinsic.WRITING, Sources.NOWHERE, Exprs.ONE));
        reference(assign.target(), true, code);
        code.add(Stmt.call(Intrinsic.WRITING, Sources.NOWHERE, Exprs.ZERO));
      } else if (stmt instanceof Stmt.If branch && isSettled(branch.condition())) {
        code.addAll(
            Stmt.when(branch.condition(), touches(branch.then()), touches(branch.otherwise())));
      } else if (stmt instanceof Stmt.For loop
          && loop.loop().bounds().stream().allMatch(this::isSettled)) {
        code.addAll(Stmt.inside(List.of(loop.loop()), touches(loop.body())));
      } else if (stmt instanceof Stmt.For loop) {
        roaming.add(loop.loop().index());
        code.addAll(touches(loop.body()));
        roaming.remove(loop.loop().index());
      } else {
        code.addAll(touches(Stmt.children(stmt)));
      }
    }
    return code;
  }
}
