package org.qssc.compiler.internal.causalize;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.qssc.compiler.internal.ir.Arithmetic;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Linear;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;

/**
 * Solves matched equations block by block: in closed form where it can, and else as loops for the
 * runtime.
 */
final class Blocks {
  /** A larger expression of parameters stays behind its variable. */
  private static final int MOST_SETTLED = 50;

  private final Arithmetic arithmetic;
  private final Draft draft;
  private final Guesses guesses;

  /** False for the initial system, whose relations are taken as they stand. */
  private final boolean events;

  private final List<Solution> solutions = new ArrayList<>();

  /** Whether each unknown that is solved so far changes between events. */
  private final Map<Unknown, Boolean> moving = new HashMap<>();

  /** Scalars that follow from parameters alone, and make a loop's coefficients known. */
  private final Map<Expr, Expr> settled = new HashMap<>();

  private final Linearity motion = new Linearity(reference -> false, this::moves);

  private Blocks(boolean events, Guesses guesses, Draft draft) {
    this.events = events;
    this.guesses = guesses;
    this.draft = draft;
    arithmetic = draft.arithmetic;
  }

  static List<Solution> solve(List<Assigned> given, boolean events, Guesses guesses, Draft draft) {
    Blocks blocks = new Blocks(events, guesses, draft);
    List<Assigned> equations =
        events
            ? ZeroFlows.withTraces(Limiters.withEvents(given, draft.arithmetic), draft.arithmetic)
            : given;
    BlockSorter sorter = new BlockSorter(equations, events, draft.arithmetic);
    BitSet mixed = sorter.mixed();
    for (BlockSorter.Block block : sorter.blocks()) {
      int flags = mixed.get(block.members().get(0)) ? FamilyInfo.MIXED : 0;
      draft.log.attempt(
          () -> blocks.add(blocks.solve(Lists.map(block.members(), equations::get), block), flags));
    }
    draft.log.stopIfErrors();
    return blocks.solutions;
  }

  private void add(List<Solution> block, int flags) {
    Set<Unknown> own =
        block.stream().map(solution -> Unknown.of(solution.unknown())).collect(Collectors.toSet());
    Linearity inputs =
        block.size() == 1 && !block.get(0).has(FamilyInfo.LOOPED)
            ? motion
            : new Linearity(
                reference -> false,
                reference ->
                    own.contains(Unknown.of(reference))
                        ? moving.getOrDefault(Unknown.of(reference), reference.isRef(Role.STATE))
                        : moves(reference));
    boolean moves =
        block.stream()
            .anyMatch(solution -> inputs.of(solution.value(), events) != Linearity.Degree.STEADY);
    for (Solution solution : block) {
      solutions.add(solution.flagged(flags));
      moving.merge(Unknown.of(solution.unknown()), moves, Boolean::logicalOr);
      if (!moves
          && solution.flags() == 0
          && solution.domain().equals(Domain.SINGLE)
          && solution.value().size < MOST_SETTLED) {
        Expr value = renamed(solution.value(), settled);
        if (value.isStatic()
            && value.size < MOST_SETTLED
            && solution.unknown().isRef(Role.ALGEBRAIC)) {
          settled.put(solution.unknown(), value);
        }
      }
    }
  }

  private boolean moves(Expr reference) {
    return reference.isRef(Role.STATE)
        || (reference.mayBeContinuous() && moving.getOrDefault(Unknown.of(reference), true));
  }

  private List<Solution> solve(List<Assigned> members, BlockSorter.Block block) {
    Assigned first = members.get(0);
    Isolation.Result alone =
        block.cyclic()
            ? null
            : Isolation.of(
                events ? first.equation() : first.equation().map(Calculus::actual),
                first.unknown(),
                events);
    if (alone != null) {
      return List.of(new Solution(first.domain(), first.unknown(), alone.value(), 0, first.site()));
    }
    boolean blends =
        !events && members.stream().anyMatch(member -> Calculus.hasHomotopy(member.equation()));
    List<Assigned> loop =
        Lists.map(
            members,
            member -> member.map(side -> renamed(blends ? Calculus.blended(side) : side, settled)));
    if (block.aligned()) {
      loop = Lists.map(loop, member -> renamed(member, first.domain()));
    }
    Set<Expr> references = loop.stream().map(Assigned::unknown).collect(Collectors.toSet());
    Set<Unknown> unknowns = references.stream().map(Unknown::of).collect(Collectors.toSet());
    Linearity linearity =
        new Linearity(
            block.aligned()
                ? references::contains
                : reference -> unknowns.contains(Unknown.of(reference)),
            this::moves);
    int flags = unknowns.stream().anyMatch(Unknown::isStepwise) ? FamilyInfo.IMPLICIT_CURVE : 0;
    for (Assigned member : loop) {
      flags |= linearity.flags(Isolation.residual(member.equation()), events);
    }
    if (events
        && block.aligned()
        && loop.size() > 1
        && unknowns.stream().noneMatch(Unknown::isStepwise)
        && Rank.isDeficient(loop)) {
      throw new Refusal(
          first.site(),
          "the model is singular: the equations for "
              + describe(loop)
              + " have no solution, or many. Look for an equation that repeats others, or a circuit without a ground");
    }
    int all = flags | FamilyInfo.LOOPED | (blends ? FamilyInfo.HOMOTOPY : 0);
    return block.aligned()
        ? torn(loop, all)
        : Lists.map(loop, member -> asMatched(member).flagged(all));
  }

  private static Assigned renamed(Assigned member, Domain common) {
    UnaryOperator<Expr> rename = expr -> member.domain().at(expr, Loop.indices(common.loops()));
    return new Assigned(
        new Equation(
            common,
            rename.apply(member.equation().left()),
            rename.apply(member.equation().right()),
            member.site()),
        rename.apply(member.unknown()));
  }

  private Solution asMatched(Assigned member) {
    Expr value = Isolation.safely(member.equation(), member.unknown(), events, arithmetic);
    int flags =
        value == null
            ? FamilyInfo.RESIDUAL
            : Unknown.of(member.unknown()).isStepwise() ? FamilyInfo.STEPWISE : 0;
    return new Solution(
        member.domain(),
        member.unknown(),
        value != null ? value : Isolation.residual(member.equation()),
        flags,
        member.site());
  }

  private List<Solution> torn(List<Assigned> loop, int flags) {
    Map<Boolean, List<Assigned>> byKind =
        loop.stream()
            .collect(
                Collectors.partitioningBy(member -> Unknown.of(member.unknown()).isStepwise()));
    boolean curved = (flags & FamilyInfo.IMPLICIT_CURVE) != 0;
    Tearing tearing =
        new Tearing(
            byKind.getOrDefault(false, List.of()),
            events,
            reference -> curved && guesses.isGiven(reference),
            arithmetic);
    List<Solution> tears = curved ? null : ClosedForm.of(tearing, events, arithmetic);
    if (tears != null) {
      if (events) {
        draft.remarks.add("solved in closed form: " + describe(loop));
      }
      return Lists.concat(tears, tearing.followers);
    }
    if (loop.size() == 1
        && loop.get(0).unknown().type == ValueType.REAL
        && !curved
        && isConstantZero(loop.get(0))) {
      throw new Refusal(
          loop.get(0).site(),
          "this equation must define " + loop.get(0).unknown() + ", but it cancels out");
    }
    return withoutAliases(
        Lists.concat(
            Lists.concat(tearing.residuals, tearing.followers),
            Lists.map(byKind.getOrDefault(true, List.of()), this::asMatched)),
        flags);
  }

  /**
   * A member that merely equals another, or its negative, is taken out of the loop and follows it.
   */
  private static List<Solution> withoutAliases(List<Solution> loop, int flags) {
    Map<Expr, Expr> aliases = new HashMap<>();
    List<Solution> members = new ArrayList<>();
    List<Solution> after = new ArrayList<>();
    for (Solution solution : loop) {
      Expr value = renamed(solution.value(), aliases);
      Expr plain = value.op == Op.NEGATE ? value.operand(0) : value;
      if (solution.flags() == 0
          && plain.isRef(Role.ALGEBRAIC)
          && solution.unknown().isRef(Role.ALGEBRAIC)) {
        aliases.put(solution.unknown(), value);
        after.add(solution.withValue(value));
      } else {
        members.add(solution);
      }
    }
    return Lists.concat(
        Lists.map(
            members, member -> member.withValue(renamed(member.value(), aliases)).flagged(flags)),
        after);
  }

  private static Expr renamed(Expr expr, Map<Expr, Expr> aliases) {
    return expr.op == Op.PRE || expr.op == Op.DER || !expr.reads(Expr.ALGEBRAIC)
        ? expr
        : aliases.containsKey(expr)
            ? aliases.get(expr)
            : expr.map(operand -> renamed(operand, aliases));
  }

  private boolean isConstantZero(Assigned member) {
    Linear linear =
        Linear.split(
            Isolation.residual(member.equation()),
            member.unknown()::equals,
            atom -> Exprs.ONE,
            events);
    return linear != null && linear.part().is(0);
  }

  private String describe(List<Assigned> loop) {
    return Imbalance.some(Lists.map(loop, member -> member.unknown().toString()))
        + " ("
        + draft.log.sources().lines(Lists.map(loop, Assigned::site))
        + ")";
  }
}
