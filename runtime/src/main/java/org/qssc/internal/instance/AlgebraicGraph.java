package org.qssc.internal.instance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import org.qssc.internal.code.AlgebraicOrder;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.LoopShape;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Visitor;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Role;
import org.qssc.internal.util.Components;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.Rows;

/** Finds which algebraic elements each one reads, and the loops among them. */
final class AlgebraicGraph extends Visitor {
  private static final int NAMES_SHOWN = 12;

  private final ModelInfo info;
  private final Frame frame;
  private final int[] family;
  private final Rows.Builder edges = new Rows.Builder(0);
  private int reader;

  private AlgebraicGraph(ModelInfo info, Frame frame, int[] family) {
    this.info = info;
    this.frame = frame;
    this.family = family;
  }

  static AlgebraicOrder build(Program program, Frame frame, int[] family) {
    AlgebraicGraph graph = new AlgebraicGraph(program.info(), frame, family);
    frame.visitor = graph;
    IntList checked = new IntList();
    for (int id = 0; id < family.length; id++) {
      graph.reader = id;
      if (family[id] >= 0) {
        program.routine(Purpose.READS).run(frame, family[id], id, 0);
        if (graph.familyOf(id).has(FamilyInfo.CHECKED)) {
          checked.add(id);
        }
        if (graph.familyOf(id).has(FamilyInfo.RESIDUAL)) {
          graph.algebraic(id);
        }
      }
    }
    return graph.order(checked.toArray());
  }

  @Override
  public void algebraic(int id) {
    edges.add(reader, id);
  }

  private FamilyInfo familyOf(int id) {
    return info.families().get(family[id]);
  }

  private AlgebraicOrder order(int[] checked) {
    Rows inputs = edges.build(family.length);
    List<LoopShape> loops = new ArrayList<>();
    Tears tears = null;
    for (int[] component : Components.of(inputs, family.length, false)) {
      for (int id : component) {
        if (!familyOf(id).has(FamilyInfo.LOOPED)) {
          throw unforeseen(component);
        }
      }
      tears = tears != null ? tears : new Tears(info, family, inputs);
      loops.add(tears.shape(component));
    }
    if (loops.isEmpty()) {
      return new AlgebraicOrder(inputs, new int[0], loops, checked);
    }
    int[] loopOf = new int[family.length];
    Arrays.fill(loopOf, -1);
    for (int number = 0; number < loops.size(); number++) {
      for (int id : loops.get(number).members()) {
        loopOf[id] = number;
      }
    }
    return new AlgebraicOrder(condensed(inputs, loopOf, loops), loopOf, loops, checked);
  }

  private static Rows condensed(Rows inputs, int[] loopOf, List<LoopShape> loops) {
    Rows.Builder outer = new Rows.Builder(0);
    for (int id = 0; id < loopOf.length; id++) {
      int first = loopOf[id] < 0 ? id : loops.get(loopOf[id]).members()[0];
      if (first != id) {
        outer.add(id, first);
      }
      for (int k = inputs.first(id), end = inputs.end(id); k < end; k++) {
        if (loopOf[id] < 0 || loopOf[inputs.entry(id, k)] != loopOf[id]) {
          outer.add(first, inputs.entry(id, k));
        }
      }
    }
    return outer.build(loopOf.length);
  }

  private Fault unforeseen(int[] component) {
    StringJoiner names = new StringJoiner(", ");
    for (int k = 0; k < Math.min(component.length, NAMES_SHOWN); k++) {
      names.add(frame.layout.name(Role.ALGEBRAIC, component[k]));
    }
    return new Fault(
        familyOf(component[0]).site(),
        "with these parameters "
            + names
            + " form an algebraic loop, which they did not when the model was compiled. Give the parameters with --set when compiling");
  }
}
