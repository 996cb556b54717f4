package org.qssc.internal.instance;

import org.qssc.internal.code.AlgebraicOrder;
import org.qssc.internal.code.Frame;
import org.qssc.internal.meta.Space;
import org.qssc.internal.util.Rows;

/** The algebraic equations of a model's initial system, linked for one choice of sizes. */
record StartSystem(Members members, AlgebraicOrder order, int[] ints) {

  static StartSystem link(Program program, Frame frame) {
    Members members = new Enumerator(program, frame, true).enumerate();
    frame.indices = members.indices();
    return new StartSystem(
        members,
        AlgebraicGraph.build(program, frame, members.of(Space.ALGEBRAIC)),
        frame.ints.clone());
  }

  void connect(Frame frame) {
    System.arraycopy(ints, 0, frame.ints, 0, ints.length);
    frame.indices = members.indices();
    frame.algebraics.connect(members.of(Space.ALGEBRAIC), order, Rows.EMPTY);
  }
}
