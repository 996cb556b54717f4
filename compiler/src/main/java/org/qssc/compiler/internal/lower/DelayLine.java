package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.List;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.internal.code.Histories;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.meta.VariableInfo;

/**
 * One delay over a domain, as discrete variables and clauses of the compiler's own. One clause adds
 * a piece to the history whenever the signal leaves the last one, and another takes up the next
 * piece when its time has come.
 */
final class DelayLine {
  /** A delay that touches its longest may pass it by this share, through the solver's error. */
  private static final double SLACK = 1e-9;

  /** Some dozens of ticks of the clock, as a share of the time. */
  private static final double CLOCK_SHARE = 1e-14;

  final List<Family.Clause> clauses = new ArrayList<>();

  /** The delayed value. */
  final Expr result;

  /**
   * A piece of the history, and its polynomial as discrete values. A discrete signal has only the
   * first term.
   */
  private record Piece(Expr number, Expr beginning, List<Expr> terms) {
    Expr at(Expr time) {
      Expr value = terms.get(terms.size() - 1);
      for (int degree = terms.size() - 2; degree >= 0; degree--) {
        value =
            Exprs.add(Exprs.multiply(value, Exprs.subtract(time, beginning)), terms.get(degree));
      }
      return value;
    }
  }

  private final ModelDraft model;
  private final Domain domain;
  private final int site;
  private final Slots slots;
  private final Piece newest;
  private final Piece reading;
  private final Expr oldest;
  private final Expr due;

  DelayLine(Expr delay, Domain domain, ModelDraft model) {
    this.model = model;
    this.domain = domain;
    site = delay.site;
    slots = new Slots(domain, model, site);
    Expr signal = delay.operand(0);
    Expr lag = delay.operand(1);
    boolean continuous = isContinuous(signal);
    newest = piece(signal.type, continuous, continuous);
    reading = piece(signal.type, continuous, continuous || !lag.isStatic());
    oldest = slots.fixed("the oldest piece", ValueType.INTEGER, 0);
    due = slots.fixed("the end of the piece", ValueType.REAL, Double.MAX_VALUE);
    model.initialEquations.add(new Equation(domain, reading.terms.get(0), signal, site));
    model.initialEquations.add(
        new Equation(domain, newest.terms.get(0), reading.terms.get(0), site));
    if (continuous) {
      recordSeries(signal);
    } else {
      record(
          Exprs.not(Exprs.equal(newest.terms.get(0), signal)),
          call(Intrinsic.HISTORY_PUSH, newest.number, reading.number, Exprs.TIME, signal),
          List.of(),
          0);
    }
    Expr past = Exprs.subtract(Exprs.TIME, lag);
    giveOut(past, lag.isStatic(), delay.operand(2));
    requireRange(lag, delay.operand(2));
    result = reading.at(past);
  }

  private static boolean isContinuous(Expr signal) {
    return signal.type == ValueType.REAL
        && signal.mayBeContinuous()
        && (signal.op == Op.TIME
            || signal.op == Op.DER
            || (signal.op == Op.REF
                ? !signal.variable().has(VariableInfo.STEPWISE)
                : signal.operands.stream().anyMatch(DelayLine::isContinuous)));
  }

  private Piece piece(ValueType type, boolean continuous, boolean timed) {
    List<Expr> terms =
        new ArrayList<>(List.of(slots.open("the delayed value", Role.DISCRETE, type)));
    for (int degree = 1; continuous && degree <= 3; degree++) {
      terms.add(slots.fixed("a term of the piece", ValueType.REAL, 0));
    }
    return new Piece(
        slots.fixed("the piece", ValueType.INTEGER, 0),
        timed
            ? slots.fixed("the beginning of the piece", ValueType.REAL, Histories.EVER)
            : Exprs.ZERO,
        terms);
  }

  private Expr call(Intrinsic intrinsic, Expr... operands) {
    return Exprs.runtime(intrinsic, site, operands);
  }

  private static Stmt set(Expr target, Expr value) {
    return new Stmt.Assign(target, value, Stmt.Store.EVENT);
  }

  private List<Stmt> load(Piece piece, Expr number) {
    List<Stmt> code = new ArrayList<>(List.of(set(piece.number, number)));
    if (!piece.beginning.isConstant()) {
      code.add(set(piece.beginning, call(Intrinsic.HISTORY_BEGINNING, piece.number)));
    }
    for (int degree = 0; degree < piece.terms.size(); degree++) {
      Expr term = call(Intrinsic.HISTORY_TERM, piece.number, Exprs.integer(degree));
      Expr target = piece.terms.get(degree);
      code.add(set(target, target.type == ValueType.BOOLEAN ? Exprs.equal(term, Exprs.ONE) : term));
    }
    return Lists.append(code, set(due, call(Intrinsic.HISTORY_END, reading.number)));
  }

  private void recordSeries(Expr signal) {
    Expr held = slots.open("the signal of this delay", Role.ALGEBRAIC, ValueType.REAL);
    model.equations.add(new Equation(domain, held, signal, site));
    Expr tolerance = slots.fixed("the tolerance of the piece", ValueType.REAL, 0);
    Expr miss = Exprs.subtract(held, newest.at(Exprs.TIME));
    record(
        Exprs.or(
            Exprs.binary(Op.LESS, tolerance, miss, site),
            Exprs.binary(Op.LESS, miss, Exprs.negate(tolerance), site)),
        call(
            Intrinsic.HISTORY_RECORD,
            newest.number,
            reading.number,
            Exprs.TIME,
            Exprs.address(held)),
        List.of(set(tolerance, call(Intrinsic.HISTORY_TOLERANCE, newest.number))),
        FamilyInfo.RECORDING);
  }

  private void record(Expr condition, Expr added, List<Stmt> more, int flags) {
    List<Stmt> opening =
        Stmt.when(
            Exprs.equal(newest.number, Exprs.ZERO),
            List.of(
                set(oldest, call(Intrinsic.HISTORY_OPEN, reading.terms.get(0))),
                set(reading.number, oldest),
                set(newest.number, oldest)),
            List.of());
    clauses.add(
        Family.Clause.implicit(
                domain,
                condition,
                Lists.concat(Lists.concat(opening, load(newest, added)), more),
                site)
            .flagged(flags));
  }

  /** A delay that grows faster than time passes goes back through its history. */
  private void giveOut(Expr past, boolean fixed, Expr most) {
    Stmt trim =
        set(
            oldest,
            call(
                Intrinsic.HISTORY_TRIM,
                oldest,
                reading.number,
                fixed ? Exprs.real(Double.MAX_VALUE) : Exprs.subtract(Exprs.TIME, most)));
    clauses.add(
        Family.Clause.implicit(
            domain,
            Exprs.binary(Op.LESS_EQUAL, due, past, site),
            Lists.append(load(reading, call(Intrinsic.HISTORY_AFTER, reading.number, past)), trim),
            site));
    if (!fixed) {
      // Without a margin, rounding could send it back and forth between two pieces.
      Expr margin =
          Exprs.add(
              Exprs.multiply(most, Exprs.real(SLACK)),
              Exprs.multiply(
                  Exprs.choose(
                      Exprs.binary(Op.LESS, reading.beginning, Exprs.ZERO, site),
                      Exprs.negate(reading.beginning),
                      reading.beginning),
                  Exprs.real(CLOCK_SHARE)));
      clauses.add(
          Family.Clause.implicit(
              domain,
              Exprs.binary(Op.LESS, past, Exprs.subtract(reading.beginning, margin), site),
              load(reading, call(Intrinsic.HISTORY_BEFORE, reading.number, past)),
              site));
    }
  }

  private void requireRange(Expr lag, Expr most) {
    Expr outside =
        Exprs.or(
            Exprs.binary(Op.LESS, lag, Exprs.ZERO, site),
            Exprs.binary(Op.LESS, Exprs.multiply(most, Exprs.real(1 + SLACK)), lag, site));
    List<Stmt> refusal =
        model.require(Exprs.FALSE, "this delay must lie between 0 and its longest", site);
    if (lag.isStatic()) {
      model.initialChecks.addAll(domain.each(Stmt.when(outside, refusal, List.of())));
    } else {
      clauses.add(Family.Clause.implicit(domain, outside, refusal, site));
    }
  }
}
