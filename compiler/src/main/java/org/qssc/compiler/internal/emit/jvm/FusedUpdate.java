package org.qssc.compiler.internal.emit.jvm;

import java.util.List;
import java.util.function.IntFunction;
import org.qssc.compiler.internal.emit.bytecode.Code;
import org.qssc.compiler.internal.emit.bytecode.Val;
import org.qssc.compiler.internal.emit.taylor.Taylor;
import org.qssc.compiler.internal.layout.PlacedFamily;
import org.qssc.internal.code.State;
import org.qssc.internal.code.StepTimes;
import org.qssc.internal.meta.FamilyInfo;

/**
 * The whole update of a state whose inputs have changed, in one method that keeps the state in
 * registers: advance x and q, evaluate the derivative, store all, and return the wait until the
 * next step.
 */
final class FusedUpdate {
  private static final String[] WAITS = {"ofLine", "ofParabola", "ofCubic"};

  private FusedUpdate() {}

  static Val write(Body body, PlacedFamily family) {
    Code code = body.code;
    int order = body.reading.width();
    Val at = code.fix(Val.ID.times(State.STRIDE));
    IntFunction<Val> field = offset -> Access.STATES.at(at.plus(offset));
    Val elapsed = code.fix(Val.TIME.minus(field.apply(State.T)));
    Val low = code.fix(field.apply(State.LOW));
    Val high = code.fix(field.apply(State.HIGH));
    Val x0 =
        code.fix(
            body.taylor
                .shift(Taylor.each(order + 1, k -> field.apply(State.X0 + k)), elapsed, 1)[0]);
    Val[] q =
        code.fix(
            body.taylor.shift(Taylor.each(order, k -> field.apply(State.Q0 + k)), elapsed, order));
    boolean slides =
        order > 1 && family.has(FamilyInfo.NONLINEAR) && !family.has(FamilyInfo.UNFORESEEABLE);
    if (slides) {
      code.setField("nearness", Val.ZERO);
    }
    body.trusted = true;
    body.series.begin(List.of(family.value()));
    body.series.keep(body.target, q);
    Val[] f = body.series.of(family.value());
    Val[] x = Taylor.each(order + 1, k -> k == 0 ? x0 : code.fix(f[k - 1].times(1.0 / k)));
    Access.STATES.set(code, at.plus(State.T), Val.TIME);
    for (int k = 0; k <= order; k++) {
      Access.STATES.set(code, at.plus(State.X0 + k), x[k]);
    }
    for (int k = 0; k + 1 < order; k++) {
      Access.STATES.set(code, at.plus(State.Q0 + k), q[k]);
    }
    if (slides) {
      Val span =
          Val.call(
              "",
              StepTimes.class,
              "trusted",
              "(L" + Code.FRAME + ";D)D",
              Val.FRAME,
              field.apply(State.SPAN));
      Access.STATES.set(code, at.plus(State.DEADLINE), Val.TIME.plus(span));
    }
    Val[] arguments =
        Taylor.each(
            order + 3,
            k -> k < order ? x[k].minus(q[k]) : k == order ? x[k] : k == order + 1 ? low : high);
    return Val.call(
        "", StepTimes.class, WAITS[order - 1], "(" + "D".repeat(order + 3) + ")D", arguments);
  }
}
