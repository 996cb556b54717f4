package org.qssc.compiler.internal.events;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.MathFunction;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.meta.VariableInfo;

/**
 * Replaces whatever could jump or bend between events by the level of a watcher, so that it changes
 * only at events.
 */
final class Watching {
  private enum Mode {
    /** Inside noEvent, where only sample and occurs are watched. */
    QUIET,
    PLAIN,
    /** It overrules noEvent, since the value must be discrete. */
    STRICT
  }

  /** A place in an expression. */
  private record Context(Domain domain, boolean sheltered, Mode mode) {}

  private final Map<List<Expr>, Family.Watcher> watchers = new LinkedHashMap<>();

  /** Comparisons with ==, which are wrong if an operand turns out to be continuous. */
  private final List<Expr> equalities = new ArrayList<>();

  /** The sign levels of the clause in hand, by the function that they watch. */
  private final Map<Expr, Expr> ownSigns = new HashMap<>();

  /** The flags that the family in hand gives its watchers. */
  private int marks;

  /** The families reading levels, and then their watchers. */
  List<Family> addTo(List<Family> families) {
    List<Family> watched = Lists.map(families, this::watch);
    watched.addAll(watchers.values());
    return watched;
  }

  List<Expr> equalities() {
    return equalities;
  }

  private Family watch(Family family) {
    ownSigns.clear();
    marks =
        family instanceof Family.Algebraic algebraic
                && algebraic.has(FamilyInfo.LOOPED | FamilyInfo.MIXED)
            ? FamilyInfo.MIXED
            : family instanceof Family.Clause recording
                ? recording.flags() & FamilyInfo.RECORDING
                : 0;
    if (family instanceof Family.Clause clause) {
      Context context = new Context(clause.domain(), false, Mode.STRICT);
      Family.Clause watched = clause.mapConditions(condition -> watch(condition, context));
      return ownSigns.isEmpty() ? watched : watched.mapBodies(root -> root.rewrite(this::breakTie));
    }
    boolean strict = ((Family.Solved) family).target().variable().has(VariableInfo.STEPWISE);
    Context context = new Context(family.domain(), false, strict ? Mode.STRICT : Mode.PLAIN);
    // A noise term is sampled, and makes no events.
    return family instanceof Family.Derivative derivative
        ? derivative.with(watch(derivative.value(), context), derivative.noise())
        : family.map(value -> watch(value, context));
  }

  /**
   * A body that repeats its clause's relation finds it true, even if the event fell exactly on the
   * threshold.
   */
  private Expr breakTie(Expr expr) {
    if (expr.op != Op.LESS) {
      return expr;
    }
    Expr level = ownSigns.get(difference(expr));
    return level == null
        ? expr
        : Exprs.choose(
            Exprs.binary(Op.EQUAL, expr.operand(0), expr.operand(1), expr.site),
            byLevel(expr, level),
            expr);
  }

  private Expr watch(Expr expr, Context context) {
    if (expr.isStatic() || expr.op == Op.PRE) {
      return expr;
    }
    if (expr.op == Op.NO_EVENT && context.mode != Mode.STRICT) {
      return expr.reads(Expr.DISCRETE) && expr.contains(Watching::isPulse)
          ? expr.map(
              operand -> watch(operand, new Context(context.domain, context.sheltered, Mode.QUIET)))
          : expr;
    }
    if (expr.op == Op.IF) {
      Expr condition = watch(expr.operand(0), context);
      return expr.with(
          List.of(
              condition,
              watch(expr.operand(1), under(condition, context)),
              watch(expr.operand(2), under(Exprs.not(condition), context))));
    }
    if (expr.op.isReduction() || expr.op == Op.ARRAY) {
      Loop loop = Exprs.loopOf(expr);
      int last = expr.operands.size() - 1;
      if (!loop.isStatic() && expr.operand(last).contains(Watching::isPulse)) {
        throw new Refusal(
            expr.site,
            "sample cannot stand in a loop whose bounds vary; give it a Boolean variable");
      }
      List<Expr> bounds = Lists.map(expr.operands.subList(0, last), bound -> watch(bound, context));
      return expr.with(
          Lists.append(
              bounds,
              !loop.isStatic()
                  ? expr.operand(last)
                  : watch(
                      expr.operand(last),
                      new Context(context.domain.inside(loop), context.sheltered, context.mode))));
    }
    Expr inner = expr.map(operand -> watch(operand, context));
    if (isPulse(inner)) {
      return isPositive(
          level(
              inner.op == Op.SAMPLE ? FamilyKind.SAMPLE : FamilyKind.JUMP,
              inner.operands,
              inner.site,
              context));
    }
    return inner.mayBeContinuous() && context.mode != Mode.QUIET ? replace(inner, context) : inner;
  }

  private static boolean isPulse(Expr expr) {
    return expr.op == Op.SAMPLE || expr.op == Op.OCCURS;
  }

  private static Context under(Expr condition, Context context) {
    return condition.isStatic()
        ? new Context(context.domain.where(condition), context.sheltered, context.mode)
        : new Context(context.domain, true, context.mode);
  }

  private Expr replace(Expr expr, Context context) {
    int site = expr.site;
    return switch (expr.op) {
      case LESS, LESS_EQUAL -> byLevel(expr, sign(difference(expr), site, context));
      case MIN, MAX ->
          Exprs.choose(
              replace(Exprs.binary(Op.LESS, expr.operand(0), expr.operand(1), site), context),
              expr.operand(expr.op == Op.MIN ? 0 : 1),
              expr.operand(expr.op == Op.MIN ? 1 : 0));
      case APPLY -> function(expr, expr.operand(0), context);
      case CALL, EXTERNAL -> {
        Expr rounded =
            expr.type == ValueType.REAL
                ? expr
                : floor(Exprs.add(expr, Exprs.real(0.5)), site, context);
        yield expr.type == ValueType.BOOLEAN ? isPositive(rounded) : rounded;
      }
      case EQUAL -> {
        equalities.add(expr);
        yield expr;
      }
      default -> expr;
    };
  }

  private Expr function(Expr expr, Expr argument, Context context) {
    int site = expr.site;
    return switch (expr.symbol(MathFunction.class)) {
      case ABS ->
          Exprs.multiply(
              argument,
              Exprs.choose(
                  isNegative(sign(argument, site, context)), Exprs.integer(-1), Exprs.ONE));
      case SIGNUM -> sign(argument, site, context);
      case FLOOR -> floor(argument, site, context);
      case TRUNCATE ->
          Exprs.choose(
              isNegative(floor(argument, site, context)),
              Exprs.negate(floor(Exprs.negate(argument), site, context)),
              floor(argument, site, context));
      default -> expr;
    };
  }

  /**
   * Whether a < b is watched as b − a, not as a − b. The moving side goes first, and a > b shares
   * its watcher with a < b.
   */
  private boolean isReversed(Expr relation) {
    Expr a = relation.operand(0);
    Expr b = relation.operand(1);
    return !a.mayBeContinuous()
        || (b.mayBeContinuous()
            && (ownSigns.containsKey(Exprs.subtract(b, a))
                || (b.op == Op.TIME && !ownSigns.containsKey(Exprs.subtract(a, b)))));
  }

  private Expr difference(Expr relation) {
    int first = isReversed(relation) ? 1 : 0;
    return Exprs.subtract(relation.operand(first), relation.operand(1 - first));
  }

  private Expr byLevel(Expr relation, Expr level) {
    return isReversed(relation)
        ? Exprs.binary(relation.op, Exprs.ZERO, level, relation.site)
        : Exprs.binary(relation.op, level, Exprs.ZERO, relation.site);
  }

  private static Expr isPositive(Expr level) {
    return Exprs.binary(Op.LESS, Exprs.ZERO, level, level.site);
  }

  private static Expr isNegative(Expr level) {
    return Exprs.binary(Op.LESS, level, Exprs.ZERO, level.site);
  }

  private Expr sign(Expr function, int site, Context context) {
    Expr level = level(FamilyKind.SIGN, List.of(function), site, context);
    ownSigns.put(function, level);
    return level;
  }

  private Expr floor(Expr function, int site, Context context) {
    return level(FamilyKind.FLOOR, List.of(function), site, context);
  }

  private Expr level(FamilyKind kind, List<Expr> values, int site, Context context) {
    Domain domain = kind == FamilyKind.JUMP ? context.domain : relevant(context.domain, values);
    List<Expr> indices = Loop.indices(domain.loops());
    // Each occurs has draws of its own; all else that watches the same thing shares one watcher.
    List<Expr> key =
        Lists.concat(
            List.of(
                Exprs.integer(kind == FamilyKind.JUMP ? -1 - watchers.size() : kind.ordinal()),
                domain.guard()),
            Lists.concat(values, indices));
    domain.loops().forEach(loop -> key.addAll(loop.bounds()));
    Family.Watcher watcher = watchers.get(key);
    if (watcher == null) {
      Family.Name name =
          new Family.Name(kind.name().toLowerCase(Locale.ROOT) + (watchers.size() + 1));
      watcher = new Family.Watcher(name, kind, domain, values, FamilyInfo.SHELTERED, site);
    }
    watchers.put(
        key,
        watcher.withFlags(
            (watcher.flags() & (context.sheltered ? ~0 : ~FamilyInfo.SHELTERED)) | marks));
    return Expr.of(Op.LEVEL, ValueType.INTEGER, watcher.name(), 0, site, indices);
  }

  /** The domain without the loops on which nothing depends. */
  private static Domain relevant(Domain domain, List<Expr> values) {
    List<Expr> needs = Lists.append(values, domain.guard());
    List<Loop> kept = new ArrayList<>();
    for (int d = domain.loops().size() - 1; d >= 0; d--) {
      Loop loop = domain.loops().get(d);
      if (needs.stream().anyMatch(need -> need.mentions(loop.index()))) {
        kept.add(0, loop);
        needs.addAll(loop.bounds());
      }
    }
    return new Domain(kept, domain.guard());
  }
}
