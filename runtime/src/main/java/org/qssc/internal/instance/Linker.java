package org.qssc.internal.instance;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.AlgebraicOrder;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Layout;
import org.qssc.internal.code.Visitor;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Space;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.IntSet;
import org.qssc.internal.util.Rows;

/** Builds the dependency graph from the generated incidence code. */
final class Linker extends Inputs {
  private static final int MAX_EDGES = 500_000_000;
  private static final int MAX_NOISE_INDEX = 10_000_000;

  private final ModelInfo info;
  private final Members members;
  private final Rows.Builder derivativeReaders = new Rows.Builder(0);
  private final Rows.Builder termReaders = new Rows.Builder(0);
  private final Rows.Builder watcherReaders = new Rows.Builder(0);
  private final Rows.Builder discreteReaders = new Rows.Builder(Structure.TAG_BITS);
  private final Rows.Builder drivenStates = new Rows.Builder(0);
  private final IntList noisyStates = new IntList();
  private final BitSet noiseIndices = new BitSet();
  private final IntSet states;
  private final IntSet slots;
  private final int levelBase;
  private int reader;

  private Linker(Program program, Frame frame, Members members, int slotCount) {
    super(program, frame, members);
    this.info = program.info();
    this.members = members;
    levelBase = frame.ints[Frame.LEVEL_BASE];
    states = new IntSet(members.of(Space.STATE).length);
    slots = new IntSet(slotCount);
  }

  static Structure link(Program program, Frame frame) {
    Members members = new Enumerator(program, frame, false).enumerate();
    frame.indices = members.indices();
    int watchers = members.of(Space.WATCHER).length;
    frame.ints[Frame.LEVEL_BASE] = Layout.aligned(frame.layout.discretes(), watchers);
    frame.ints[Frame.HELD_BASE] = frame.ints[Frame.LEVEL_BASE] + watchers;

    return link(
        program, frame, members, AlgebraicGraph.build(program, frame, members.of(Space.ALGEBRAIC)));
  }

  static Structure link(Program program, Frame frame, Members members, AlgebraicOrder order) {
    int states = members.of(Space.STATE).length;
    int slots = frame.ints[Frame.HELD_BASE] + (program.info().hasNoise() ? states : 0);
    Linker linker = new Linker(program, frame, members, slots);
    linker.collect(Space.STATE, 0, linker.derivativeReaders);
    linker.collect(Space.ALGEBRAIC, frame.layout.algebraics(), linker.termReaders);
    linker.collect(Space.WATCHER, 0, linker.watcherReaders);
    linker.collect(Space.CLAUSE, 0, null);
    frame.visitor = new Visitor();
    IntList indices = new IntList();
    for (int k = linker.noiseIndices.nextSetBit(0);
        k >= 0;
        k = linker.noiseIndices.nextSetBit(k + 1)) {
      indices.add(k);
    }
    return new Structure(
        members,
        linker.derivativeReaders.build(states),
        linker.termReaders.build(states),
        linker.watcherReaders.build(states),
        linker.discreteReaders.build(slots),
        order,
        linker.drivenStates.build(linker.noiseIndices.length()),
        linker.noisyStates.toArray(),
        indices.toArray(),
        frame.ints.clone(),
        slots);
  }

  private void collect(Space space, int first, Rows.@Nullable Builder stateReaders) {
    int[] family = members.of(space);
    for (reader = first; reader < family.length; reader++) {
      if (family[reader] < 0) {
        continue;
      }
      FamilyInfo owner = info.families().get(family[reader]);
      // A derivative that its series cannot follow for ever is refreshed at its own steps too.
      if (space == Space.STATE && owner.has(FamilyInfo.NONLINEAR | FamilyInfo.READS_TIME)) {
        states.add(reader);
      }
      // A jump reads its own pulse, so that it is rescheduled after it fires.
      if (owner.kind() == FamilyKind.JUMP && !owner.has(FamilyInfo.DIRECT)) {
        slots.add(levelBase + reader);
      }
      if (owner.has(FamilyInfo.NOISY)) {
        noisyStates.add(reader);
      }
      walk(space, reader);
      for (int k = 0; stateReaders != null && k < states.size(); k++) {
        stateReaders.add(states.get(k), reader);
      }
      states.clear();
      while (!slots.isEmpty()) {
        discreteReaders.add(slots.pop(), reader << Structure.TAG_BITS | space.ordinal());
      }
      if (discreteReaders.size() > MAX_EDGES
          || (stateReaders != null && stateReaders.size() > MAX_EDGES)) {
        throw new Fault(
            owner.site(),
            "the model has more than " + MAX_EDGES + " dependencies, which is the limit");
      }
    }
  }

  @Override
  public void state(int id) {
    states.add(id);
  }

  @Override
  public void discrete(int slot) {
    slots.add(slot);
  }

  @Override
  public void noise(int index, int site) {
    if (index < 1 || index > MAX_NOISE_INDEX) {
      throw new Fault(
          site,
          "whiteNoise(" + index + ") does not exist: its index runs from 1 to " + MAX_NOISE_INDEX);
    }
    noiseIndices.set(index);
    drivenStates.add(index, reader);
  }
}
