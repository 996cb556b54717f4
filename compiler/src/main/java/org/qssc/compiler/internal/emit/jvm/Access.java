package org.qssc.compiler.internal.emit.jvm;

import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.qssc.compiler.internal.emit.bytecode.Val;
import org.qssc.compiler.internal.emit.taylor.Taylor;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Shifted;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.layout.PlacedFamily;
import org.qssc.compiler.internal.layout.PlacedModel;
import org.qssc.internal.code.Algebraics;
import org.qssc.internal.code.CallStack;
import org.qssc.internal.code.Changes;
import org.qssc.internal.code.Checks;
import org.qssc.internal.code.Elementary;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Loops;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.State;
import org.qssc.internal.code.StateValues;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;

/** Writes the addresses of variables, and reads them. */
final class Access {
  static final Val STATES = Val.array("states", "[D");
  static final Val DISCRETES = Val.array("discretes", "[D");
  static final Val CELLS = Val.array("calls", CallStack.class, "cells");
  static final Val SUMS = Val.array("sums", "[D");
  static final Val VALUES = Val.array("values", "[D");
  private static final Val PREVIOUS = Val.array("previous", "[D");
  static final Val INTS = Val.array("ints", "[I");
  private static final Val ALGEBRAICS = Val.array("algebraics", Algebraics.class, "values");

  private final Body body;
  private final PlacedModel model;

  /** In a block step, each state's and then each noise's value on the path in hand. */
  IntFunction<Val> lane = absent -> Val.ZERO;

  int firstNoiseLane;

  Access(Body body) {
    this.body = body;
    model = body.routine.model;
  }

  Val layout(int position) {
    return body.pinned
        ? body.routine.pinned.at(position)
        : INTS.at(Val.of(position), Opcodes.IALOAD);
  }

  /** Brings the loop indices of the member that the method was called for into scope. */
  void enter(PlacedFamily family) {
    List<Loop> loops = family.domain().loops();
    if (family.isTabled()) {
      for (int d = 0; d < loops.size(); d++) {
        Val table =
            Val.array("indices", "[[I")
                .at(Val.of(family.kind().space().indexTable(d)), Opcodes.AALOAD);
        bind(loops.get(d), table.at(Val.ID, Opcodes.IALOAD));
      }
    } else if (family.isNumberedByIndex()) {
      for (Loop loop : loops) {
        bind(loop, Val.ID.minus(origin(family)));
      }
    } else if (family.evaluated() instanceof Family.Solved equation) {
      Val[] subscripts = subscriptsOfId(equation.target().variable());
      for (Loop loop : loops) {
        int d = equation.subscriptOf(loop);
        int shift = (int) Shifted.of(equation.target().operand(d)).shift();
        bind(loop, subscripts[d].plus(-shift));
      }
    }
    body.target =
        family.evaluated() instanceof Family.Solved equation ? equation.target() : Exprs.ZERO;
  }

  private void bind(Loop loop, Val index) {
    body.indices.put(loop.index(), body.code.fix(index));
  }

  private Val[] subscriptsOfId(Variable variable) {
    Val[] subscripts = new Val[variable.rank()];
    Val rest = body.code.fix(Val.ID.minus(base(variable)));
    for (int d = subscripts.length - 1; d > 0; d--) {
      Val size = size(variable, d, Val.of(0));
      Val rows = body.code.fix(rest.over(size));
      subscripts[d] = rest.minus(rows.times(size)).plus(1);
      rest = rows;
    }
    subscripts[0] = rest.plus(1);
    return subscripts;
  }

  private Val base(Variable variable) {
    PlacedModel.Place place = model.placeOf(variable);
    return place.base() >= 0 ? Val.of(place.base()) : layout(place.layoutAt());
  }

  private Val origin(PlacedFamily family) {
    if (family.evaluated() instanceof Family.Solved equation
        && equation.target().operands.size() == 1) {
      Val base = base(equation.target().variable());
      if (base.isConstant()) {
        return base.plus((int) Shifted.of(equation.target().operand(0)).shift() - 1);
      }
    }
    return layout(family.layoutAt());
  }

  Val size(Variable variable, int dimension, Val frame) {
    Expr declared = variable.sizes.get(dimension);
    if (declared.isConstant()) {
      return Val.of((int) declared.value);
    }
    return variable.role == Role.LOCAL
        ? CELLS.at(frame.plus(variable.cell + 1 + dimension)).toInt()
        : layout(model.placeOf(variable).layoutAt() + 1 + dimension);
  }

  /** The id or slot of a variable's element, a level or the held noise. */
  Val address(Expr reference, boolean alwaysCheck) {
    if (reference.op == Op.HELD) {
      return layout(Frame.HELD_BASE).plus(Val.ID);
    }
    if (reference.op == Op.LEVEL) {
      int layoutAt = model.familyOf(reference).layoutAt();
      Val slot = layout(Frame.LEVEL_BASE).plus(layout(layoutAt));
      for (int d = 0; d < reference.operands.size(); d++) {
        slot =
            slot.plus(
                body.series
                    .integer(reference.operand(d))
                    .times(
                        d + 1 == reference.operands.size() ? Val.of(1) : layout(layoutAt + 1 + d)));
      }
      return slot;
    }
    Variable variable = reference.variable();
    if (body.trusted && !alwaysCheck && reference.equals(body.target)) {
      return Val.ID;
    }
    return base(variable).plus(offset(reference, Val.of(0), alwaysCheck));
  }

  /** Where a function's variable, or an element of one, starts in the call stack. */
  Val cell(Expr reference, Val frame, int width) {
    Val place = frame.plus(reference.variable().cell);
    return reference.operands.isEmpty()
        ? place
        : CELLS.at(place).toInt().plus(offset(reference, frame, true).times(width));
  }

  private Val offset(Expr reference, Val frame, boolean alwaysCheck) {
    Variable variable = reference.variable();
    int rank = variable.rank();
    Val[] subscripts = Taylor.each(rank, d -> body.series.integer(reference.operand(d)));
    Val[] sizes = Taylor.each(rank, d -> size(variable, d, frame));
    boolean check = false;
    for (int d = 0; d < rank; d++) {
      boolean inside =
          subscripts[d].constant() >= 1 && subscripts[d].constant() <= sizes[d].constant();
      check |= !inside && (alwaysCheck || !body.trusted || !reference.operand(d).isStatic());
    }
    Val name = Val.text(variable.name);
    Val site = Val.of(reference.site);
    if (check && rank <= 2) {
      return body.code.fix(
          rank == 1
              ? Val.call(
                  "",
                  Checks.class,
                  "offset",
                  "(IILjava/lang/String;I)I",
                  subscripts[0],
                  sizes[0],
                  name,
                  site)
              : Val.call(
                  "",
                  Checks.class,
                  "offset",
                  "(IIIILjava/lang/String;I)I",
                  subscripts[0],
                  sizes[0],
                  subscripts[1],
                  sizes[1],
                  name,
                  site));
    }
    Val offset = Val.of(0);
    for (int d = 0; d < rank; d++) {
      offset =
          offset
              .times(sizes[d])
              .plus(
                  !check
                      ? subscripts[d].plus(-1)
                      : body.code.fix(
                          Val.call(
                              "",
                              Checks.class,
                              "offsetAlong",
                              "(IIIILjava/lang/String;I)I",
                              subscripts[d],
                              sizes[d],
                              Val.of(d),
                              Val.of(rank),
                              name,
                              site)));
    }
    return offset;
  }

  Val[] read(Expr reference) {
    Reading reading = body.reading;
    int width = reading.width();
    if (reading.source() == Reading.Source.PRE
        && (reference.op != Op.REF || reference.variable().role != Role.LOCAL)
        && !reference.isStatic()
        && reference.op != Op.RESULT) {
      return Taylor.constant(previous(reference), width);
    }
    if (reference.op == Op.RESULT) {
      return readCells(
          cell(reference, body.resultFrame, body.resultWidth), reference.type, body.resultWidth);
    }
    return switch (reference.op == Op.REF ? reference.variable().role : Role.DISCRETE) {
      case STATE -> state(reference);
      case ALGEBRAIC ->
          reading.source() == Reading.Source.LOOP
              ? seededMember(reference)
              : algebraic(
                  reference, reading.algebraics(), reference.type == ValueType.REAL ? width : 1);
      case LOCAL -> readCells(cell(reference, body.functionFrame, width), reference.type, width);
      case DISCRETE, PARAMETER, CONSTANT ->
          Taylor.constant(DISCRETES.at(address(reference, false)), width);
    };
  }

  // Read at once: a later call may reuse the cells.
  Val[] readCells(Val cell, ValueType type, int stored) {
    Val first = body.code.fix(cell);
    return Taylor.each(
        body.reading.width(),
        k ->
            k == 0 || (k < stored && type == ValueType.REAL)
                ? body.code.fix(CELLS.at(first.plus(k)))
                : Val.ZERO);
  }

  Val previous(Expr reference) {
    return switch (reference.op == Op.REF ? reference.variable().role : Role.DISCRETE) {
      case STATE ->
          body.code.fix(
              Val.call(
                  "changes",
                  Changes.class,
                  "previousState",
                  "(ID)D",
                  address(reference, false),
                  Val.TIME));
      case ALGEBRAIC -> algebraic(reference, Purpose.ALGEBRAIC_PRE, 1)[0];
      default -> PREVIOUS.at(address(reference, false));
    };
  }

  private Val[] algebraic(Expr reference, Purpose purpose, int stored) {
    Val at =
        body.code.fix(
            Val.call(
                "algebraics",
                Algebraics.class,
                "need",
                "(IDI)I",
                address(reference, false),
                Val.TIME,
                Val.of(purpose.ordinal())));
    return Taylor.each(
        body.reading.width(),
        k -> k < stored ? body.code.fix(ALGEBRAICS.at(at.plus(k))) : Val.ZERO);
  }

  /** A loop's members and inputs all have their values by now. */
  private Val[] seededMember(Expr reference) {
    Val id = body.code.fix(address(reference, false));
    boolean seeded = reference.type == ValueType.REAL && model.isLooped(reference.variable());
    return new Val[] {
      ALGEBRAICS.at(id.times(Algebraics.STRIDE)),
      seeded ? Val.array("loops", Loops.class, "seeds").at(id) : Val.ZERO
    };
  }

  private Val[] state(Expr reference) {
    Reading reading = body.reading;
    boolean watched = reading.source() == Reading.Source.WATCHED;
    Val id =
        reading.followsTime()
            ? address(reference, false)
            : body.code.fix(address(reference, false));
    if (reading.source() == Reading.Source.LANES) {
      return new Val[] {lane.apply((int) id.constant())};
    }
    if (reading.source() == Reading.Source.LOOP) {
      return new Val[] {
        body.code.fix(Val.call("loops", Loops.class, "state", "(ID)D", id, Val.TIME)), Val.ZERO
      };
    }
    if (reading.source() == Reading.Source.DENSE) {
      return new Val[] {VALUES.at(id)};
    }
    if (reading.source() == Reading.Source.X) {
      return new Val[] {fromSolver("value", id)};
    }
    if (reading.source() == Reading.Source.TANGENT) {
      Val fixed = body.code.fix(id);
      return new Val[] {fromSolver("endValue", fixed), fromSolver("endSlope", fixed)};
    }
    Val at = body.code.fix(id.times(State.STRIDE));
    Val viewed = watched ? body.code.fix(at.plus(Val.field("view", true))) : at;
    int first = watched ? State.X0 : State.Q0;
    Val[] coefficients = Taylor.each(reading.degree() + 1, k -> STATES.at(viewed.plus(first + k)));
    Val elapsed = Val.TIME.minus(STATES.at(at.plus(State.T)));
    if (reading.followsTime()) {
      return body.taylor.shift(coefficients, elapsed, reading.width());
    }
    Val slope =
        reading.source() == Reading.Source.DIRECTION
            ? STATES.at(at.plus(State.Q1))
            : seeded(reference, id);
    return new Val[] {body.taylor.shift(coefficients, elapsed, 1)[0], slope};
  }

  private Val fromSolver(String method, Val id) {
    return body.code.fix(Val.call("stateValues", StateValues.class, method, "(ID)D", id, Val.TIME));
  }

  /** 1 if this state is the one by which the derivative is taken, else 0. */
  private Val seeded(Expr reference, Val id) {
    if (body.reading.source() == Reading.Source.DIAGONAL) {
      if (reference.equals(body.target) || isApart(reference, body.target)) {
        return reference.equals(body.target) ? Val.ONE : Val.ZERO;
      }
    }
    return Val.call("", Elementary.class, "same", "(II)D", id, Val.field("seed", true));
  }

  private static boolean isApart(Expr a, Expr b) {
    boolean apart = !a.refersTo(b.variable());
    for (int d = 0; !apart && d < a.operands.size(); d++) {
      Shifted one = Shifted.of(a.operand(d));
      Shifted other = Shifted.of(b.operand(d));
      apart = one.base().equals(other.base()) && one.shift() != other.shift();
    }
    return apart;
  }

  Val noise(Val index) {
    return body.reading.source() == Reading.Source.LANES
        ? lane.apply(firstNoiseLane + (int) index.constant() - 1)
        : Val.array("noise", "[D").at(index);
  }

  /**
   * A sum that the runtime keeps, if it is kept in the way that this code reads states; else null.
   */
  Val @Nullable [] runningSum(Expr sum) {
    PlacedFamily terms = model.familyOf(sum);
    Reading reading = body.reading;
    boolean partial =
        reading.source() == Reading.Source.PARTIAL || reading.source() == Reading.Source.DIAGONAL;
    if (!partial
        && reading.source() != Reading.Source.Q
        && reading.source() != Reading.Source.DENSE) {
      return null;
    }

    int at = terms.rankInKind() * Frame.SUM_STRIDE;
    Val[] series =
        body.taylor.shift(
            Taylor.each(reading.degree() + 1, k -> SUMS.at(Val.of(at + k))),
            Val.TIME.minus(SUMS.at(Val.of(at + Frame.SUM_STRIDE - 1))),
            reading.width());
    if (partial) {
      series[1] =
          body.code.fix(
              Val.call(
                  "algebraics",
                  Algebraics.class,
                  "sumPartial",
                  "(ID)D",
                  Val.of(terms.number()),
                  Val.TIME));
    }
    return series;
  }
}
