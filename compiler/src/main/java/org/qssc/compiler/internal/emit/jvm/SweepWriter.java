package org.qssc.compiler.internal.emit.jvm;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.objectweb.asm.Label;
import org.qssc.compiler.internal.emit.bytecode.Val;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.MathFunction;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.layout.PlacedFamily;
import org.qssc.internal.code.Frame;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.ValueType;

/**
 * Writes each family as one loop nest over dense arrays. A member's code is the same as in the
 * routines that take one member at a time; only what all members share is evaluated before the
 * loops.
 */
final class SweepWriter {
  private static final Val SLOPES = Val.array("slopes", "[D");

  private static final Val BY_WATCHER = Val.array("byWatcher", "[D");

  /** Calls in one method, which keeps it well under the JIT's limit. */
  private static final int MAX_CALLS = 256;

  /** The first so many families with loops get a second form, which the JIT can vectorise. */
  private static final int MAX_PINNED = 64;

  /** Stands for a member's code in a domain's loops. */
  private static final List<Stmt> MEMBER = List.of(new Stmt.Evaluate(Exprs.ZERO));

  private final RoutineWriter writer;
  private int pinned;
  private final List<RoutineWriter.Handle> parts = new ArrayList<>();

  SweepWriter(RoutineWriter writer) {
    this.writer = writer;
  }

  RoutineWriter.Handle derivatives() {
    addSums();
    evaluatedDerivatives().forEach(this::addSlopes);
    return inTurn(parts);
  }

  /**
   * A family that no later one reads is stepped in place, which spares two passes over its states.
   */
  RoutineWriter.Handle eulerStep() {
    addSums();
    List<Family.Derivative> direct = new ArrayList<>();
    List<Family.Derivative> deferred = new ArrayList<>();
    List<Family.Derivative> left = evaluatedDerivatives();
    boolean foreseeable =
        left.size() <= MAX_PINNED
            && left.stream().noneMatch(family -> family.value().reads(Expr.ALGEBRAIC));
    while (foreseeable && !left.isEmpty()) {
      int free =
          IntStream.range(0, left.size()).filter(k -> isUnread(k, left)).findFirst().orElse(-1);
      (free < 0 ? deferred : direct).add(left.remove(Math.max(0, free)));
    }
    deferred.addAll(left);
    deferred.forEach(this::addSlopes);
    direct.forEach(
        family -> addStep(family, family.value(), body -> body.series.value(family.value())));
    deferred.forEach(family -> addStep(family, Exprs.ZERO, body -> SLOPES.at(Val.ID)));
    return inTurn(parts);
  }

  /** Whether each state of one family is read by its own equation at most. */
  private static boolean isUnread(int position, List<Family.Derivative> families) {
    Expr target = families.get(position).target();
    return IntStream.range(0, families.size())
        .noneMatch(
            k ->
                families
                    .get(k)
                    .value()
                    .contains(
                        expr ->
                            expr.op == Op.REF
                                && expr.refersTo(target.variable())
                                && !(k == position && expr.equals(target))));
  }

  private List<Family.Derivative> evaluatedDerivatives() {
    return Lists.only(
        Family.Derivative.class, Lists.map(writer.model.families(), PlacedFamily::evaluated));
  }

  private void addSlopes(Family.Derivative family) {
    addSlopes(family, family.domain());
  }

  private void addSlopes(Family.Derivative family, Domain domain) {
    addSweep(
        domain,
        family.value(),
        body ->
            () -> {
              enter(body, family);
              SLOPES.set(body.code, Val.ID, body.code.fix(body.series.value(family.value())));
            });
  }

  private void addStep(Family.Derivative family, Expr read, Function<Body, Val> slope) {
    addSweep(
        family.domain(),
        read,
        body -> {
          Val step = body.code.fix(Val.field("step", false));
          return () -> {
            enter(body, family);
            Access.VALUES.set(
                body.code,
                Val.ID,
                body.code.fix(Access.VALUES.at(Val.ID).plus(step.times(slope.apply(body)))));
          };
        });
  }

  /** The running sums come first, since the derivatives read them. */
  private void addSums() {
    for (PlacedFamily terms : writer.model.families(FamilyKind.TERM)) {
      parts.add(
          method(
              body -> {
                Expr sum = Exprs.reduce(Op.SUM, terms.domain().loops().get(0), terms.value());
                Access.SUMS.set(
                    body.code,
                    Val.of(terms.rankInKind() * Frame.SUM_STRIDE),
                    body.code.fix(body.series.root(sum)[0]));
              },
              false));
    }
  }

  RoutineWriter.Handle conditions(boolean onlySuspects) {
    for (PlacedFamily family : writer.model.families(FamilyKind.SIGN, FamilyKind.FLOOR)) {
      if (family.has(FamilyInfo.READS_STATES | FamilyInfo.NONLINEAR)
          && family.evaluated() instanceof Family.Watcher watcher) {
        Expr level = levelOf(watcher);
        Expr margin =
            watcher.kind() == FamilyKind.SIGN
                ? Exprs.multiply(level, family.value())
                : Exprs.binary(
                    Op.EQUAL,
                    level,
                    Exprs.apply(MathFunction.FLOOR, family.value(), level.site),
                    level.site);
        Expr doubt =
            Exprs.binary(
                Op.MIN,
                Exprs.subtract(margin, Exprs.real(Double.MIN_NORMAL)),
                Exprs.ZERO,
                level.site);
        addByWatcher(
            watcher,
            onlySuspects ? doubt : margin,
            body -> slotOf(body, watcher).minus(body.access.layout(Frame.LEVEL_BASE)));
      }
    }
    return inTurn(parts);
  }

  RoutineWriter.Handle rates() {
    List<PlacedFamily> jumps = writer.model.families(FamilyKind.JUMP);
    boolean single = jumps.stream().allMatch(family -> family.domain().equals(Domain.SINGLE));
    for (PlacedFamily family : jumps) {
      if (!family.has(FamilyInfo.READS_STATES | FamilyInfo.READS_TIME)
          && family.evaluated() instanceof Family.Watcher jump) {
        addByWatcher(
            jump,
            family.value(),
            body -> single ? Val.of(family.rankInKind()) : slotOf(body, jump).minus(Val.ID));
      }
    }
    return inTurn(parts);
  }

  private static Expr levelOf(Family.Watcher watcher) {
    return Expr.of(
        Op.LEVEL,
        ValueType.INTEGER,
        watcher.name(),
        0,
        watcher.site(),
        Loop.indices(watcher.domain().loops()));
  }

  private void addByWatcher(Family.Watcher watcher, Expr value, Function<Body, Val> place) {
    addSweep(
        watcher.domain(),
        value,
        body ->
            () -> {
              Val result = body.code.fix(body.series.value(value));
              BY_WATCHER.set(body.code, place.apply(body), result);
            });
  }

  private static Val slotOf(Body body, Family.Watcher watcher) {
    return body.access.address(levelOf(watcher), false);
  }

  private static void enter(Body body, Family.Derivative derivative) {
    body.target = Exprs.ZERO;
    body.code.store(Val.ID, body.access.address(derivative.target(), false));
    body.target = derivative.target();
  }

  /** The function writes what comes before the loops, and returns the writer of a member. */
  private void addSweep(Domain domain, Expr value, Function<Body, Runnable> member) {
    Consumer<Body> content = body -> sweep(body, domain, value, member.apply(body));
    RoutineWriter.Handle general = method(content, false);
    if (domain.loops().isEmpty() || pinned++ >= MAX_PINNED) {
      parts.add(general);
      return;
    }
    RoutineWriter.Handle fast = method(content, true);
    parts.add(
        writer.method(
            "either",
            0,
            Reading.DENSE,
            body -> {
              Label differs = new Label();
              writer.pinned.jumpUnlessSame(body.code, differs);
              body.code.returnValue(fast.call(List.of()));
              body.code.mark(differs);
              return general.call(List.of());
            }));
  }

  private RoutineWriter.Handle method(Consumer<Body> content, boolean isPinned) {
    return writer.method(
        "sweep",
        0,
        Reading.DENSE,
        body -> {
          body.trusted = true;
          body.pinned = isPinned;
          content.accept(body);
          return Val.ZERO;
        });
  }

  private static void sweep(Body body, Domain domain, Expr value, Runnable member) {
    body.series.begin(List.of(value));
    if (!domain.loops().isEmpty()) {
      keepShared(body, value);
    }
    write(body, domain.each(MEMBER), member);
  }

  // The JIT cannot move a load out of a loop that stores to another double array.
  private static void keepShared(Body body, Expr value) {
    List<Expr> shared = new ArrayList<>();
    value.walk(expr -> !expr.isConstant() && !(isShared(expr) && shared.add(expr)));
    shared.stream()
        .limit(body.routine.budget(1) / 8)
        .forEach(expr -> body.series.keep(expr, body.series.of(expr)));
  }

  /** The same for all members, and safe to evaluate even if none would. */
  private static boolean isShared(Expr expr) {
    if (expr.reads(Expr.INDEX | Expr.ALGEBRAIC) && expr.op != Op.RUNNING_SUM) {
      return false;
    }
    return switch (expr.op) {
      case CONSTANT, TIME, RUNNING_SUM -> true;
      case REF, LEVEL -> expr.operands.isEmpty();
      case ADD, SUBTRACT, MULTIPLY, DIVIDE, NEGATE, POWER, APPLY ->
          expr.operands.stream().allMatch(SweepWriter::isShared);
      default -> false;
    };
  }

  private static void write(Body body, List<Stmt> nest, Runnable member) {
    for (Stmt stmt : nest) {
      if (stmt instanceof Stmt.For loop) {
        body.loop(loop.loop(), end -> write(body, loop.body(), member));
      } else if (stmt instanceof Stmt.If guard) {
        Label end = new Label();
        body.series.scoped(
            () -> {
              body.series.jump(guard.condition(), false, end);
              write(body, guard.then(), member);
            });
        body.code.mark(end);
      } else {
        member.run();
      }
    }
  }

  private RoutineWriter.Handle inTurn(List<RoutineWriter.Handle> calls) {
    if (calls.size() <= MAX_CALLS) {
      return calling(calls, 1);
    }
    List<RoutineWriter.Handle> groups = new ArrayList<>();
    for (int from = 0; from < calls.size(); from += MAX_CALLS) {
      groups.add(calling(calls.subList(from, Math.min(calls.size(), from + MAX_CALLS)), 0));
    }
    return inTurn(groups);
  }

  private RoutineWriter.Handle calling(List<RoutineWriter.Handle> calls, int extraInts) {
    return writer.method(
        "all",
        extraInts,
        Reading.DENSE,
        body -> {
          calls.forEach(call -> body.code.fix(call.call(List.of())));
          return Val.ZERO;
        });
  }

  RoutineWriter.Handle shareOfDerivatives() {
    addSums();
    for (Family.Derivative family : evaluatedDerivatives()) {
      List<Loop> loops = family.domain().loops();
      Loop outer = loops.isEmpty() ? Loop.upTo(Exprs.ONE, family.site()) : loops.get(0);
      Expr[] bounds = outer.bounds().toArray(new Expr[0]);
      Loop share =
          new Loop(
              outer.index(),
              Exprs.runtime(Intrinsic.SHARE_FIRST, outer.site(), bounds),
              outer.step(),
              Exprs.runtime(Intrinsic.SHARE_LAST, outer.site(), bounds),
              outer.site());
      addSlopes(
          family,
          new Domain(
              Lists.concat(List.of(share), loops.isEmpty() ? loops : Lists.from(loops, 1)),
              family.domain().guard()));
    }
    return inTurn(parts);
  }
}
