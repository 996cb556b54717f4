package org.qssc.compiler.internal.analysis;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.internal.model.FamilyInfo;
import org.qssc.internal.model.FamilyKind;
import org.qssc.internal.model.Role;
import org.qssc.internal.model.ValueType;

/**
 * Makes the form of each family that is evaluated: inlined, with long sums kept running and
 * parameter expressions hoisted.
 */
final class Optimizer {
  private static final int INLINED_SIZE = 200;

  /** A shorter sum is cheaper to add up each time. */
  private static final int SHORT_SUM = 16;

  private final FlatModel model;
  private final Traits traits;
  private final Map<Expr, Expr> hoisted = new HashMap<>();
  private final Map<Expr, Expr> sums = new HashMap<>();

  private Optimizer(FlatModel model) {
    this.model = model;
    traits = new Traits(model);
  }

  static Traits optimize(FlatModel model) {
    Inliner inliner = new Inliner(model, INLINED_SIZE);
    for (Family family : model.families) {
      family.optimized =
          Lists.map(
              family.kind == FamilyKind.DERIVATIVE
                  ? List.of(family.value(), family.noise)
                  : family.values,
              inliner::inline);
    }
    Optimizer optimizer = new Optimizer(model);
    List.copyOf(model.families).forEach(optimizer::optimize);
    return optimizer.traits;
  }

  private void optimize(Family family) {
    for (Expr value :
        family.kind == FamilyKind.CLAUSE ? family.optimized : family.optimized.subList(0, 1)) {
      family.flags |= traits.of(value);
    }
    if (family.kind == FamilyKind.DERIVATIVE) {
      Expr drift = family.optimized.get(0);
      family.optimized =
          List.of(
              withReciprocals(
                  family.domain.guard().is(1) ? withRunningSums(drift, family.domain) : drift),
              family.optimized.get(1));
    }
    family.optimized = Lists.map(family.optimized, this::hoist);
    family.bodies = Lists.map(family.bodies, body -> Stmt.map(body, this::hoist));
  }

  private Expr withRunningSums(Expr expr, Domain around) {
    if (!expr.reads(Expr.STATE)
        || expr.op == Op.ARRAY
        || (expr.op == Op.IF && expr.operand(0).isStatic())) {
      return expr;
    }
    if (!expr.op.isReduction()) {
      return expr.map(operand -> withRunningSums(operand, around));
    }
    Loop loop = Exprs.loopOf(expr);
    Expr term = expr.operand(3);
    boolean isShort =
        loop.from().isConstant()
            && loop.to().isConstant()
            && loop.to().value - loop.from().value < SHORT_SUM;
    if (expr.op != Op.SUM
        || isShort
        || !loop.isStatic()
        || !loop.step().is(1)
        || term.reads(Expr.ALGEBRAIC)
        || (traits.of(term) & ~FamilyInfo.READS_CLOCK) != FamilyInfo.READS_STATES
        || around.loops().stream().anyMatch(outer -> expr.mentions(outer.index()))) {
      return expr;
    }
    return sums.computeIfAbsent(
        expr,
        sum -> {
          Family terms =
              new Family(FamilyKind.TERM, Domain.SINGLE.inside(loop), sum.site, List.of(term));
          terms.optimized = List.of(hoist(term));
          model.families.add(terms);
          return Expr.of(Op.RUNNING_SUM, ValueType.REAL, terms, 0, sum.site, List.of(sum));
        });
  }

  /**
   * Multiplies by 1/p where a derivative divides by a p that is steady between events. Nothing that
   * is compared or rounded is touched, since the last bit may differ.
   */
  private static Expr withReciprocals(Expr expr) {
    if (expr.op == Op.DIVIDE
        && !expr.operand(1).mayBeContinuous()
        && !isHoistable(expr.operand(0))) {
      return Exprs.multiply(
          withReciprocals(expr.operand(0)), Exprs.divide(Exprs.ONE, expr.operand(1)));
    }
    boolean arithmetic =
        switch (expr.op) {
          case ADD, SUBTRACT, MULTIPLY, DIVIDE, NEGATE, IF -> expr.type == ValueType.REAL;
          default -> false;
        };
    return arithmetic ? expr.map(Optimizer::withReciprocals) : expr;
  }

  /** Arithmetic on scalar parameters, which cannot fail. */
  private static boolean isHoistable(Expr expr) {
    if (!expr.isStatic() || expr.reads(Expr.INDEX)) {
      return false;
    }
    return switch (expr.op) {
      case CONSTANT, SIZE -> true;
      case REF -> expr.operands.isEmpty();
      case ADD,
          SUBTRACT,
          MULTIPLY,
          DIVIDE,
          NEGATE,
          POWER,
          APPLY,
          ATAN2,
          MIN,
          MAX,
          LESS,
          LESS_EQUAL,
          EQUAL,
          IF ->
          expr.operands.stream().allMatch(Optimizer::isHoistable);
      default -> false;
    };
  }

  private Expr hoist(Expr expr) {
    // Subscripts keep their shape, from which the emitter tells elements apart.
    if (expr.operands.isEmpty() || expr.op == Op.REF) {
      return expr;
    }
    if (!isHoistable(expr)) {
      return expr.map(this::hoist);
    }
    return hoisted.computeIfAbsent(
        expr,
        value -> {
          Expr slot = model.hidden("(hoisted)", Role.PARAMETER, value.type).whole(value.site).at();
          model.hoisted.add(new Stmt.Assign(slot, value, Stmt.Store.DIRECT));
          return slot;
        });
  }
}
