package org.qssc.internal.engine.event;

import java.util.Arrays;
import java.util.List;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.Space;
import org.qssc.internal.roots.Roots;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.IntSet;
import org.qssc.internal.util.Rows;

/**
 * Collects the states whose trajectories bent, and sifts their watchers. Most cannot reach their
 * threshold before a step has them looked at again, and so need no new time.
 */
public final class Bends {
  private static final boolean ONLY_PLAIN =
      !Fixed.FIXED_STEP && !Fixed.CURVED_WATCHERS && !Fixed.FLOORS && !Fixed.JUMPS;
  private static final int FETCHED_WATCHERS = 4;

  private final Dynamics dynamics;
  private final Crossings crossings;
  private final int[] family;

  /** By family, whether it is the sign of a linear function. */
  private final boolean[] isPlain;

  /** The watchers that read each state, as the bare arrays of their {@code Rows}. */
  private final int[] readerStart;

  private final int[] readerPool;
  private final IntList states = new IntList();

  /** By watcher, a time by which a step will have it looked at again. */
  private final double[] nextLook;

  /** By watcher, the last sifting that came upon it. */
  private final long[] seenIn;

  private long siftings;

  /** For a classic method, whose steps bend all states: the watchers that read any. */
  private final int[] ofStates;

  private boolean allBent;

  Bends(Instance instance, Dynamics dynamics, Crossings crossings, boolean onGrid) {
    this.dynamics = dynamics;
    this.crossings = crossings;
    family = instance.structure().members().of(Space.WATCHER);
    List<FamilyInfo> families = instance.program().info().families();
    isPlain = new boolean[families.size()];
    for (int f = 0; f < isPlain.length; f++) {
      FamilyInfo info = families.get(f);
      isPlain[f] = !onGrid && info.kind() == FamilyKind.SIGN && !info.has(FamilyInfo.NONLINEAR);
    }
    Rows readers = instance.structure().watcherReaders();
    readerStart = readers.starts(Fixed.WATCHES_STATES ? instance.structure().states() : 0);
    readerPool = readers.pool();
    nextLook = new double[Fixed.WATCHES_STATES ? family.length : 0];
    seenIn = new long[nextLook.length];
    IntList moving = new IntList();
    for (int id = onGrid ? instance.structure().members().firstJump() : 0;
        !Fixed.LOCAL && id < family.length;
        id++) {
      if (family[id] >= 0 && families.get(family[id]).has(FamilyInfo.READS_STATES)) {
        moving.add(id);
      }
    }
    ofStates = moving.toArray();
  }

  void reset() {
    allBent = false;
    states.clear();
    Arrays.fill(nextLook, Roots.NEVER);
  }

  void add(int state) {
    states.add(state);
  }

  void addAll() {
    allBent = true;
  }

  boolean isEmpty() {
    return Fixed.LOCAL ? states.isEmpty() : !allBent;
  }

  /** Forgets the states, and lists their watchers that need a new time. */
  void sift(double time, IntList near) {
    long sifting = ++siftings;
    if (!Fixed.LOCAL && allBent) {
      allBent = false;
      double until = dynamics.nextBend(0);
      for (int id : ofStates) {
        look(id, time, until, near);
      }
    }
    int[] pool = readerPool;
    for (int left = states.size(); left-- != 0; ) {
      int state = states.get(left);
      double until = dynamics.nextBend(state);
      int k = readerStart[state];
      for (int end = pool[k]; ++k != end; ) {
        int id = state + pool[k];
        if (seenIn[id] != sifting) {
          look(id, time, until, near);
        }
      }
    }
    states.clear();
  }

  private void look(int id, double time, double until, IntList near) {
    seenIn[id] = siftings;
    nextLook[id] = until;
    if (!staysClear(id, time, until - time)) {
      near.add(id);
    }
  }

  /** Also lists those among some other watchers that need a new time. */
  void siftWith(IntSet others, double time, IntList near) {
    sift(time, near);
    for (int left = others.size(); left-- != 0; ) {
      int id = others.get(left);
      if (seenIn[id] != siftings && !staysClear(id, time, nextLook[id] - time)) {
        near.add(id);
      }
    }
  }

  /** Reads what sifting the first watchers of some states will; the value means nothing. */
  public long fetch(int[] soonBent, int count) {
    long sum = 0;
    for (int k = 0; k < count; k++) {
      sum += readerStart[soonBent[k]] + Double.doubleToRawLongBits(dynamics.nextBend(soonBent[k]));
    }
    for (int k = 0; k < count; k++) {
      int start = readerStart[soonBent[k]];
      for (int at = Math.min(readerPool[start] - 1, start + FETCHED_WATCHERS); at > start; at--) {
        int id = soonBent[k] + readerPool[at];
        sum += seenIn[id] + Double.doubleToRawLongBits(nextLook[id]) + crossings.fetch(id);
      }
    }
    return sum;
  }

  private boolean staysClear(int id, double time, double span) {
    return span >= 0
        && span < Roots.NEVER
        && (ONLY_PLAIN || isPlain[family[id]])
        && crossings.staysClear(id, time, span);
  }
}
