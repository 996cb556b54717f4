package org.qssc.internal.instance;

import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Visitor;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.Space;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.Rows;

/** Finds which algebraic elements each one reads, and refuses loops among them. */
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

  static Rows build(Program program, Frame frame, Members members) {
    AlgebraicGraph graph = new AlgebraicGraph(program.info(), frame, members.of(Space.ALGEBRAIC));
    frame.visitor = graph;
    for (int id = 0; id < graph.family.length; id++) {
      graph.reader = id;
      if (graph.family[id] >= 0) {
        program.routine(Purpose.READS).run(frame, graph.family[id], id, 0);
      }
    }
    Rows inputs = graph.edges.build(graph.family.length);
    graph.refuseLoops(inputs);
    return inputs;
  }

  @Override
  public void algebraic(int id) {
    edges.add(reader, id);
  }

  private void refuseLoops(Rows inputs) {
    // Depth first: next[id] is 0 before the visit, the next input's position during it, and −1
    // after it.
    int[] next = new int[family.length];
    IntList path = new IntList();
    for (int root = 0; root < family.length; root++) {
      if (next[root] == 0) {
        next[root] = inputs.first(root);
        path.add(root);
      }
      while (!path.isEmpty()) {
        int id = path.get(path.size() - 1);
        if (next[id] == inputs.end(id)) {
          next[path.pop()] = -1;
          continue;
        }
        int input = inputs.entry(id, next[id]++);
        if (next[input] > 0) {
          throw loop(path, input);
        }
        if (next[input] == 0) {
          next[input] = inputs.first(input);
          path.add(input);
        }
      }
    }
  }

  private Fault loop(IntList path, int start) {
    int from = 0;
    while (path.get(from) != start) {
      from++;
    }
    StringBuilder names = new StringBuilder();
    for (int k = from; k < Math.min(path.size(), from + NAMES_SHOWN); k++) {
      names.append(frame.layout.name(Role.ALGEBRAIC, path.get(k))).append(" -> ");
    }
    names
        .append(path.size() > from + NAMES_SHOWN ? "... -> " : "")
        .append(frame.layout.name(Role.ALGEBRAIC, start));
    return new Fault(
        info.families().get(family[start]).site(),
        "algebraic loop: "
            + names
            + ". qssc does not solve simultaneous equations; solve these by hand, or break the loop with a state or with pre()");
  }
}
