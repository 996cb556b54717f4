package org.qssc.internal.instance;

import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.code.Visitor;
import org.qssc.internal.meta.Space;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.IntSet;

/**
 * Walks what a member reads, through algebraic variables, to the states and discrete slots behind
 * them.
 */
public abstract class Inputs extends Visitor {
  private final Frame frame;
  private final Routine reads;
  private final Members members;
  private final IntSet algebraics;

  protected Inputs(Program program, Frame frame, Members members) {
    this.frame = frame;
    this.reads = program.routine(Purpose.READS);
    this.members = members;
    this.algebraics = new IntSet(members.of(Space.ALGEBRAIC).length);
  }

  /** An input may be reported more than once. */
  public final void walk(Space space, int id) {
    walk(reads, space, id);
  }

  /** The same for all derivatives together. */
  public final void walkDerivatives() {
    frame.visitor = this;
    int[] family = members.of(Space.STATE);
    for (int id = 0; id < family.length; id++) {
      if (family[id] >= 0) {
        reads.run(frame, family[id], id, 0);
      }
    }
    followAlgebraics();
  }

  /** The same for some algebraic elements together. */
  public final void walkAlgebraics(IntList elements) {
    frame.visitor = this;
    for (int k = 0; k < elements.size(); k++) {
      algebraics.add(elements.get(k));
    }
    followAlgebraics();
  }

  private void followAlgebraics() {
    for (int k = 0; k < algebraics.size(); k++) {
      int element = algebraics.get(k);
      reads.run(frame, members.of(Space.ALGEBRAIC)[element], element, 0);
    }
    algebraics.clear();
  }

  @Override
  public final void algebraic(int id) {
    algebraics.add(id);
    through(id);
  }

  /** An algebraic element on the way. */
  protected void through(int algebraic) {}

  /** The same for what another routine reports. */
  public final void walk(Routine routine, Space space, int id) {
    frame.visitor = this;
    routine.run(frame, members.of(space)[id], id, 0);
    followAlgebraics();
  }
}
