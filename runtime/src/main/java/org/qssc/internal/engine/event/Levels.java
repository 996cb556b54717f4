package org.qssc.internal.engine.event;

import java.util.List;
import org.qssc.internal.code.Changes;
import org.qssc.internal.code.Frame;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.engine.chance.Pulses;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.instance.Members;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.Space;
import org.qssc.internal.util.IntList;

/**
 * The levels of watchers. They are discrete slots, so equations and clauses depend on them as on
 * any variable. A watcher that only decides one clause skips that, and makes the clause due
 * directly.
 */
public final class Levels implements Pulses {
  private static final int[] INDIRECT = new int[0];

  private final double[] discretes;
  private final Changes changes;
  private final Clauses clauses;
  private final int base;
  private final int[] family;

  /**
   * By family: the way from a watcher's id to its clause's, then the branch or −1 for each old and
   * new sign.
   */
  private final int[][] direct;

  private final IntList pulses = new IntList();
  private final int firstJump;

  /** By jump: its clause's family, id and branch. */
  private int[] jumpClauses = new int[0];

  private int someJump;

  private boolean started;
  private boolean flipped;
  private int latest;

  Levels(Instance instance, Clauses clauses) {
    this.clauses = clauses;
    discretes = instance.frame().discretes;
    changes = instance.frame().changes;
    base = instance.frame().ints[Frame.LEVEL_BASE];
    Members members = instance.structure().members();
    firstJump = members.firstJump();
    family = members.of(Space.WATCHER);
    List<FamilyInfo> families = instance.program().info().families();
    direct = new int[families.size()][];
    for (int f = 0; f < direct.length; f++) {
      FamilyInfo info = families.get(f);
      direct[f] =
          info.kind().space() == Space.WATCHER && info.has(FamilyInfo.DIRECT)
              ? info.branches().clone()
              : INDIRECT;
      if (direct[f].length > 0) {
        direct[f][0] = members.firstId()[direct[f][0]] - members.firstId()[f];
      }
    }
  }

  void reset() {
    pulses.clear();
    started = false;
  }

  /** From here on, changes of level fire clauses. */
  void start() {
    started = true;
    flipped = false;
  }

  double get(int id) {
    return discretes[base + id];
  }

  void set(int id, double level) {
    double old = discretes[base + id];
    if (old == level) {
      return;
    }
    int[] table = direct[family[id]];
    if (Fixed.INDIRECT && table.length == 0) {
      changes.assign(base + id, level);
      return;
    }
    discretes[base + id] = level;
    int branch = table[FamilyInfo.transition(sign(old), sign(level))];
    if (branch >= 0 && started) {
      clauses.makeDue(id + table[0], branch);
    }
  }

  /** Whether a watcher's change from an earlier level has fired a clause that it alone decides. */
  boolean hasFired(int id, double old) {
    int[] table = direct[family[id]];
    return table.length > 0 && table[FamilyInfo.transition(sign(old), sign(get(id)))] >= 0;
  }

  /** The id of that clause. */
  int clauseOf(int id) {
    return id + direct[family[id]][0];
  }

  private static int sign(double level) {
    return level > 0 ? 1 : level < 0 ? -1 : 0;
  }

  /** Sets a level because its time has come. */
  void flip(int id, double level) {
    set(id, level);
    flipped = true;
    latest = id;
  }

  @Override
  public boolean isRaised(int id) {
    return get(id) != 0;
  }

  @Override
  public void pulse(int id) {
    int[] table = direct[family[id]];
    if (Fixed.INDIRECT && table.length == 0) {
      flip(id, 1);
      pulses.add(id);
    } else {
      clauses.makeDue(id + table[0], table[FamilyInfo.transition(0, 1)]);
    }
  }

  /** Runs the clause of a direct jump, which is all that is due. */
  void fire(int id, double time) {
    // In a single family all jumps are alike, and one entry is always in the cache.
    int listed = Fixed.ONE_JUMP_FAMILY < 0 ? id : someJump;
    int at = 3 * (listed - firstJump);
    clauses.run(jumpClauses[at], jumpClauses[at + 1] + id - listed, jumpClauses[at + 2], time);
  }

  /** For {@link #fire}, which cannot wait for one table after another. */
  void listJumpClauses(int[] clauseFamily) {
    jumpClauses = new int[3 * (family.length - firstJump)];
    for (int id = firstJump, at = 0; id < family.length; id++, at += 3) {
      if (family[id] >= 0) {
        int[] table = direct[family[id]];
        someJump = id;
        jumpClauses[at] = clauseFamily[id + table[0]];
        jumpClauses[at + 1] = id + table[0];
        jumpClauses[at + 2] = table[FamilyInfo.transition(0, 1)];
      }
    }
  }

  boolean endPulses() {
    if (!Fixed.INDIRECT || pulses.isEmpty()) {
      return false;
    }
    while (!pulses.isEmpty()) {
      set(pulses.pop(), 0);
    }
    return true;
  }

  boolean takeFlipped() {
    boolean any = flipped;
    flipped = false;
    return any;
  }

  int latest() {
    return latest;
  }

  /** Sets a level that nothing reads, and makes no clause due. */
  void put(int id, double level) {
    discretes[base + id] = level;
  }

  /** For a direct family, the way from a watcher's id to its clause's. */
  int clauseOffset(int watcherFamily) {
    return direct[watcherFamily][0];
  }
}
