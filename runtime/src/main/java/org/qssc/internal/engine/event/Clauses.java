package org.qssc.internal.engine.event;

import org.qssc.internal.code.Frame;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.meta.Space;
import org.qssc.internal.solve.Monitor;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.IntSet;

/** Finds the when-clauses whose conditions turned true, and runs them in the order of their ids. */
final class Clauses {
  /**
   * A chain of results settles one link a pass; this is room for links that changed nothing yet.
   */
  private static final long LEAST_PASSES = 2000;

  /** A clause that fired within this share of the time is blamed for endless events. */
  private static final double RECENT = 1e-6;

  private final Frame frame;
  private final Monitor monitor;
  private final boolean detailed;

  private final int[] family;
  private final FamilyInfo[] families;

  /** Which of each clause's conditions held when it was last looked at. */
  private final long[] held;

  private final byte[] branch;
  private final IntSet changed;
  private final IntList due = new IntList();

  /** By family, how many groups of clauses must run before it. */
  private final int[] rank;

  /** Clauses that are due, or changed, but wait for a lower rank. */
  private final IntList waiting = new IntList();

  private long[] firstDraws = new long[0];
  private long fired;
  private int latest;
  private double latestTime;

  Clauses(Instance instance, Monitor monitor) {
    this.monitor = monitor;
    detailed = monitor.detailed();
    frame = instance.frame();
    family = instance.structure().members().of(Space.CLAUSE);
    families = instance.program().info().families().toArray(new FamilyInfo[0]);

    boolean anyTested = false;
    for (FamilyInfo info : families) {
      anyTested |= info.kind() == FamilyKind.CLAUSE && !info.has(FamilyInfo.DIRECT);
    }
    held = new long[anyTested ? family.length : 0];
    branch = new byte[family.length];
    changed = new IntSet(held.length);
    rank = new int[families.length];
    for (int f = 1; f < rank.length; f++) {
      rank[f] = rank[f - 1] + (families[f].has(FamilyInfo.NEW_RANK) ? 1 : 0);
    }
  }

  int size() {
    return family.length;
  }

  void reset() {
    fired = 0;
    latestTime = Double.NaN;
    due.clear();
    changed.clear();
  }

  void changeAll() {
    for (int id = 0; id < held.length; id++) {
      if (family[id] >= 0 && !families[family[id]].has(FamilyInfo.DIRECT)) {
        changed.add(id);
      }
    }
  }

  void inputChanged(int id) {
    changed.add(id);
  }

  /**
   * While the start settles, runs only the clauses that keep values for pre(). Returns whether any
   * ran.
   */
  boolean track(double time) {
    while (!changed.isEmpty()) {
      int id = changed.pop();
      if (families[family[id]].has(FamilyInfo.TRACKING)) {
        look(id, time);
      }
    }
    return fireAll(time) > 0;
  }

  /**
   * Runs the clauses of the initial system that have the lowest rank above one, and returns that
   * rank, or −1.
   */
  int initialize(int after, double time) {
    int reached = -1;
    for (int id = 0; id < family.length; id++) {
      int f = family[id];
      if (f >= 0
          && families[f].has(FamilyInfo.START)
          && rank[f] > after
          && (reached < 0 || rank[f] == reached)) {
        reached = rank[f];
        makeDue(id, 0);
      }
    }
    fireAll(time);
    return reached;
  }

  /** What is true of the start values does not fire. */
  void start(double time) {
    for (int id = 0; id < held.length; id++) {
      if (family[id] >= 0 && families[family[id]].has(FamilyInfo.LEVEL_TRIGGERED)) {
        changed.add(id);
      } else if (family[id] >= 0 && !families[family[id]].has(FamilyInfo.DIRECT)) {
        held[id] = (long) Fixed.TEST.run(frame, family[id], id, time);
      }
    }
  }

  /** Returns whether any clause is due. */
  boolean collect(double time) {
    if (Fixed.RANKED) {
      return collectLowestRank(time);
    }
    while (Fixed.TESTED_CLAUSES && !changed.isEmpty()) {
      look(changed.pop(), time);
    }
    return !due.isEmpty();
  }

  /** A clause is not even looked at before those that its condition depends on have run. */
  private boolean collectLowestRank(double time) {
    while (!changed.isEmpty()) {
      int lowest = Integer.MAX_VALUE;
      for (int k = 0; k < changed.size(); k++) {
        lowest = Math.min(lowest, rank[family[changed.get(k)]]);
      }
      if (lowestDue() < lowest) {
        break;
      }
      while (!changed.isEmpty()) {
        int id = changed.pop();
        if (rank[family[id]] == lowest) {
          look(id, time);
        } else {
          waiting.add(id);
        }
      }
      while (!waiting.isEmpty()) {
        changed.add(waiting.pop());
      }
    }
    return !due.isEmpty();
  }

  private int lowestDue() {
    int lowest = Integer.MAX_VALUE;
    for (int k = 0; k < due.size(); k++) {
      lowest = Math.min(lowest, rank[family[due.get(k)]]);
    }
    return lowest;
  }

  private void look(int id, double time) {
    long holds = (long) Fixed.TEST.run(frame, family[id], id, time);
    long risen = holds & ~held[id];
    held[id] = holds;
    if (risen != 0) {
      FamilyInfo info = families[family[id]];
      held[id] = info.has(FamilyInfo.LEVEL_TRIGGERED) ? 0 : holds;
      makeDue(id, info.branches()[Long.numberOfTrailingZeros(risen)]);
    }
  }

  void makeDue(int id, int whichBranch) {
    branch[id] = (byte) whichBranch;
    due.add(id);
  }

  boolean anyDue() {
    return !due.isEmpty();
  }

  /** Runs the clauses that are due, and returns how many there were. */
  int fire(double time) {
    if (!Fixed.RANKED || due.isEmpty()) {
      return fireAll(time);
    }
    due.sort();
    while (rank[family[due.get(due.size() - 1)]] > rank[family[due.get(0)]]) {
      waiting.add(due.pop());
    }
    int count = fireAll(time);
    while (!waiting.isEmpty()) {
      due.add(waiting.pop());
    }
    return count;
  }

  private int fireAll(double time) {
    int count = due.size();
    if (count == 1 && !Fixed.ITERATED) {
      int id = due.pop();
      run(id, branch[id], time);
      return 1;
    }
    due.sort();
    if (Fixed.ITERATED && firstDraws.length < count) {
      firstDraws = new long[2 * count];
    }
    for (int k = 0; k < count; k++) {
      if (Fixed.ITERATED) {
        firstDraws[k] = frame.math.draws();
      }
      run(due.get(k), branch[due.get(k)], time);
    }
    if (Fixed.ITERATED) {
      iterate(time);
    }
    due.clear();
    return count;
  }

  /**
   * When-equations hold together. Where the compiler cannot order them, they run again, on the same
   * draws, until nothing changes.
   */
  private void iterate(double time) {
    IntList slots = frame.changes.slots;
    long mostPasses = LEAST_PASSES + 2L * slots.size();
    long draws = frame.math.draws();
    for (int pass = 0, changing = 0; changing >= 0; pass++) {
      changing = -1;
      for (int k = 0; k < due.size(); k++) {
        int id = due.get(k);
        if (families[family[id]].has(FamilyInfo.ITERATED)) {
          int before = slots.size();
          frame.math.rewind(firstDraws[k]);
          frame.branch = branch[id];
          Fixed.FIRE.run(frame, family[id], id, time);
          draws = Math.max(draws, frame.math.draws());
          changing = slots.size() > before ? id : changing;
        }
      }
      if (pass > mostPasses && changing >= 0) {
        throw new Fault(
            families[family[changing]].site(),
            "the equations of this clause never agree: they form an algebraic loop, or define one element twice. Use pre() for the value before the event");
      }
    }
    frame.math.rewind(draws);
  }

  private void run(int id, int whichBranch, double time) {
    run(family[id], id, whichBranch, time);
  }

  void run(int owner, int id, int whichBranch, double time) {
    latest = id;
    latestTime = time;
    frame.branch = whichBranch;
    Fixed.FIRE.run(frame, owner, id, time);
    if (!(Fixed.IMPLICIT_CLAUSES && families[owner].has(FamilyInfo.IMPLICIT))) {
      fired++;
      if (detailed) {
        monitor.fired(time, id, whichBranch);
      }
    }
  }

  long fired() {
    return fired;
  }

  boolean firedSince(double time) {
    return latestTime >= time - RECENT * Math.abs(time);
  }

  int latest() {
    return latest;
  }

  /** For clauses whose work a table has done. */
  void countFired(long count) {
    fired += count;
  }
}
