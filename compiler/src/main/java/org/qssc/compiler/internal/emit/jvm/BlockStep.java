package org.qssc.compiler.internal.emit.jvm;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.objectweb.asm.Opcodes;
import org.qssc.compiler.internal.emit.bytecode.Code;
import org.qssc.compiler.internal.emit.bytecode.Val;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.layout.PlacedFamily;
import org.qssc.compiler.internal.layout.PlacedModel;
import org.qssc.internal.code.Frame;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Role;

/**
 * One Euler-Maruyama step for a block of paths, as a single loop over plain arrays that the JIT can
 * vectorise. Only a small model without events has one. The step's length comes in the frame's c1.
 */
final class BlockStep {
  private static final int MAX_LANES = 32;
  private static final int MAX_NODES = 500;

  /** Drift plus noise term, by state. */
  private final Map<Integer, Expr> slopes = new TreeMap<>();

  private final PlacedModel model;
  private final int states;
  private boolean possible;
  private int noises;

  BlockStep(PlacedModel model) {
    this.model = model;
    states = model.fixedRoom(Role.STATE);
    possible =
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
      if (possible && family.evaluated() instanceof Family.Derivative derivative) {
        unroll(derivative, new ArrayList<>());
      }
    }
    possible &=
        slopes.size() == states
            && slopes.values().stream().mapToLong(slope -> slope.size).sum() <= MAX_NODES;
  }

  boolean isPossible() {
    return possible;
  }

  private void unroll(Family.Derivative family, List<Expr> indices) {
    if (indices.size() < family.domain().loops().size()) {
      Loop loop =
          family
              .domain()
              .loops()
              .get(indices.size())
              .map(bound -> family.domain().at(bound, indices));
      possible &= loop.bounds().stream().allMatch(Expr::isConstant);
      for (double k = loop.from().value;
          possible && (loop.to().value - k) * loop.step().value >= 0;
          k += loop.step().value) {
        unroll(family, Lists.append(indices, Exprs.integer(k)));
      }
      return;
    }
    Expr slope =
        family
            .domain()
            .at(
                family.value().rewrite(expr -> expr.op == Op.HELD ? family.noise() : expr),
                indices);
    Expr target = family.domain().at(family.target(), indices);
    possible &=
        family.domain().guard().is(1)
            && isPlain(target)
            && !slope.contains(expr -> !isPlain(expr))
            && slopes.put(id(target), slope) == null;
  }

  private boolean isPlain(Expr expr) {
    if (expr.op == Op.NOISE) {
      noises = Math.max(noises, (int) expr.operand(0).value);
      return expr.operand(0).isConstant()
          && expr.operand(0).value >= 1
          && noises <= Frame.MAX_LANE_NOISES;
    }
    if (expr.op == Op.REF) {
      return expr.variable().role != Role.ALGEBRAIC && id(expr) >= 0;
    }
    return !expr.op.isReduction()
        && expr.op != Op.CALL
        && expr.op != Op.RUNTIME
        && expr.op != Op.EXTERNAL;
  }

  /** An element's id, or −1 if its subscripts are not constants in range. */
  private int id(Expr element) {
    int offset = 0;
    for (int d = 0; d < element.operands.size(); d++) {
      Expr subscript = element.operand(d);
      int size = (int) element.variable().sizes.get(d).value;
      if (!subscript.isConstant() || subscript.value < 1 || subscript.value > size) {
        return -1;
      }
      offset = offset * size + (int) subscript.value - 1;
    }
    return model.placeOf(element.variable()).base() + offset;
  }

  Val write(Body body) {
    if (!possible) {
      return Val.ZERO;
    }
    Code code = body.code;
    List<Val> lanes = new ArrayList<>();
    for (int k = 0; k < states + noises; k++) {
      int slot = code.newLocal(1);
      Val.array("lanes", "[[D").at(Val.of(k), Opcodes.AALOAD).push(code);
      code.out.visitVarInsn(Opcodes.ASTORE, slot);
      lanes.add(Val.written(false, inner -> inner.out.visitVarInsn(Opcodes.ALOAD, slot)));
    }
    Val step = code.fix(Val.field("c1", false));
    body.series.begin(List.copyOf(slopes.values()), Integer.MAX_VALUE);
    // The JIT cannot hoist a parameter's load past stores to other double arrays.
    slopes
        .values()
        .forEach(
            slope ->
                slope.walk(
                    expr -> {
                      if (!expr.reads(Expr.STATE | Expr.NOISE)) {
                        body.series.keep(expr, body.series.of(expr));
                      }
                      return expr.reads(Expr.STATE | Expr.NOISE)
                          && expr.op != Op.REF
                          && expr.op != Op.NOISE;
                    }));
    body.access.firstNoiseLane = states;
    code.repeat(
        Val.ID,
        (path, end) -> {
          body.access.lane = k -> lanes.get(k).at(path);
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
}
