package org.qssc.compiler.internal.emit.jvm;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.objectweb.asm.Opcodes;
import org.qssc.compiler.internal.emit.bytecode.Code;
import org.qssc.compiler.internal.emit.bytecode.Val;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.layout.PlacedFamily;
import org.qssc.compiler.internal.layout.PlacedModel;
import org.qssc.internal.code.Frame;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Role;

/**
 * One Euler-Maruyama step for a block of paths, as a single loop over plain arrays that the JIT can
 * vectorise. Only a small model without events has one, and such a loop for each plain algebraic
 * element. The step's length comes in the frame's c1.
 */
final class BlockStep {
  private static final int MAX_LANES = 32;
  private static final int MAX_NODES = Frame.MAX_LANE_NODES;

  /** Each costs a method in every jar. */
  private static final int MAX_ALGEBRAICS = 128;

  /** Drift plus noise term, by state. */
  private final Map<Integer, Expr> slopes = new TreeMap<>();

  private final PlacedModel model;
  private final int states;
  private final boolean possible;

  BlockStep(PlacedModel model) {
    this.model = model;
    states = model.fixedRoom(Role.STATE);
    boolean small =
        states <= MAX_LANES
            && !model.header().has(ModelInfo.DRAWS | ModelInfo.USES_INITIAL | ModelInfo.USES_PRE)
            && model.families().stream().allMatch(family -> family.kind().isEquation())
            && model.families().stream().anyMatch(family -> family.has(FamilyInfo.NOISY))
            && model.variables().all().stream()
                .allMatch(
                    variable ->
                        model.placeOf(variable).base() >= 0
                            && model.variables().twin(variable) == null);
    for (PlacedFamily family : model.families()) {
      if (small && family.evaluated() instanceof Family.Derivative derivative) {
        Expr slope =
            derivative.value().rewrite(expr -> expr.op == Op.HELD ? derivative.noise() : expr);
        slopes.putAll(new LaneEquations(model).of(derivative, slope));
      }
    }
    possible =
        small
            && slopes.size() == states
            && slopes.values().stream().mapToLong(slope -> slope.size).sum() <= MAX_NODES;
  }

  boolean isPossible() {
    return possible;
  }

  Val write(Body body) {
    if (!possible) {
      return Val.ZERO;
    }
    Code code = body.code;
    Val step = code.fix(Val.field("c1", false));
    eachPath(
        body,
        List.copyOf(slopes.values()),
        (lanes, path) -> {
          List<Val> next = new ArrayList<>();
          slopes.forEach(
              (id, slope) ->
                  next.add(
                      code.fix(lanes.get(id).at(path).plus(step.times(body.series.value(slope))))));
          for (int id = 0; id < states; id++) {
            lanes.get(id).set(code, path, next.get(id));
          }
        });
    return Val.ZERO;
  }

  RoutineWriter.Handle writeValues(RoutineWriter writer) {
    Map<Integer, Expr> values = new TreeMap<>();
    for (PlacedFamily family : model.families()) {
      if (possible
          && values.size() < MAX_ALGEBRAICS
          && family.evaluated() instanceof Family.Algebraic algebraic
          && !algebraic.has(FamilyInfo.LOOPED | FamilyInfo.VALUE_ONLY)) {
        values.putAll(
            new LaneEquations(model).of(algebraic, LaneEquations.withoutSums(algebraic.value())));
      }
    }
    // A lone case would be taken for any id.
    List<RoutineWriter.Handle> cases = new ArrayList<>(List.of(writer.nothing()));
    values.forEach(
        (id, value) -> {
          if (id < MAX_ALGEBRAICS && value.size <= MAX_NODES) {
            cases.addAll(Collections.nCopies(id + 1 - cases.size(), writer.nothing()));
            cases.add(writer.method("value", 0, Reading.LANES, body -> writeValue(body, value)));
          }
        });
    return writer.method("choose", 1, Reading.VALUE, body -> writer.dispatch(body, -1, cases));
  }

  private Val writeValue(Body body, Expr value) {
    Val results = lane(body.code, states + Frame.MAX_LANE_NOISES);
    eachPath(
        body,
        List.of(value),
        (lanes, path) -> results.set(body.code, path, body.code.fix(body.series.value(value))));
    List<Expr> ofTime = partsOfTime(value);
    for (int k = 0; k < ofTime.size(); k++) {
      results.set(body.code, Val.ID.plus(k), body.code.fix(body.series.value(ofTime.get(k))));
    }
    return Val.of(1.0 + ofTime.size());
  }

  /**
   * The terms and factors that only time moves. There are none if time meets a state in any other
   * way, where it could act faster than any of them shows.
   */
  private static List<Expr> partsOfTime(Expr value) {
    List<Expr> parts = new ArrayList<>();
    return collectPartsOfTime(value, parts) ? parts : List.of();
  }

  private static boolean collectPartsOfTime(Expr expr, List<Expr> parts) {
    if (!expr.reads(Expr.TIME)) {
      return true;
    }
    boolean splits =
        switch (expr.op) {
          case ADD, SUBTRACT, NEGATE, MULTIPLY -> true;
          case POWER -> expr.operand(1).is(2);
          default -> false;
        };
    if (splits) {
      return expr.operands.stream().allMatch(operand -> collectPartsOfTime(operand, parts));
    }
    if (expr.op == Op.DIVIDE && !expr.operand(1).reads(Expr.TIME)) {
      return collectPartsOfTime(expr.operand(0), parts);
    }
    if (expr.op == Op.DIVIDE && !expr.operand(1).reads(Expr.STATE)) {
      parts.add(Exprs.divide(Exprs.real(1), expr.operand(1)));
      return collectPartsOfTime(expr.operand(0), parts);
    }
    parts.add(expr);
    return !expr.reads(Expr.STATE);
  }

  /** Writes a loop over the paths in which some expressions can be evaluated. */
  private void eachPath(Body body, List<Expr> values, BiConsumer<List<Val>, Val> content) {
    List<Val> lanes = new ArrayList<>();
    for (int k = 0, count = states + noises(values); k < count; k++) {
      lanes.add(lane(body.code, k));
    }
    body.series.begin(values, Integer.MAX_VALUE);
    // The JIT cannot hoist a parameter's load past stores to other double arrays.
    for (Expr value : values) {
      value.walk(
          expr -> {
            if (!expr.reads(Expr.STATE | Expr.NOISE)) {
              body.series.keep(expr, body.series.of(expr));
            }
            return expr.reads(Expr.STATE | Expr.NOISE) && expr.op != Op.REF && expr.op != Op.NOISE;
          });
    }
    body.access.firstNoiseLane = states;
    body.code.repeat(
        Val.ID,
        (path, end) -> {
          body.access.lane = k -> lanes.get(k).at(path);
          content.accept(lanes, path);
        });
  }

  private static int noises(List<Expr> values) {
    TreeSet<Integer> indices = new TreeSet<>(Set.of(0));
    for (Expr value : values) {
      value.walk(
          expr -> {
            if (expr.op == Op.NOISE) {
              indices.add((int) expr.operand(0).value);
            }
            return expr.reads(Expr.NOISE);
          });
    }
    return indices.last();
  }

  private static Val lane(Code code, int number) {
    int slot = code.newLocal(1);
    Val.array("lanes", "[[D").at(Val.of(number), Opcodes.AALOAD).push(code);
    code.out.visitVarInsn(Opcodes.ASTORE, slot);
    return Val.written(false, inner -> inner.out.visitVarInsn(Opcodes.ALOAD, slot));
  }
}
