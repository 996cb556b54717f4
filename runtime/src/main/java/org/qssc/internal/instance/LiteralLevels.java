package org.qssc.internal.instance;

import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.Space;
import org.qssc.internal.util.IntList;

/**
 * For a moment, takes the relations that a member reads as they stand, and not as the last event
 * left them. Just past a switch, sqrt(abs(x)) or a guarded power has no value otherwise.
 */
public final class LiteralLevels extends Inputs {
  /** Nested relations are listed once for each way to them; this many serve any real expression. */
  private static final int MOST = 10_000;

  private final Instance instance;
  private final Frame frame;
  private final IntList watchers = new IntList();
  private double[] saved = new double[0];

  public LiteralLevels(Instance instance) {
    super(instance.program(), instance.frame(), instance.structure().members());
    this.instance = instance;
    frame = instance.frame();
  }

  @Override
  public void discrete(int slot) {
    int id = slot - frame.ints[Frame.LEVEL_BASE];
    if (id >= 0
        && id < instance.structure().members().firstJump()
        && instance.family(Space.WATCHER, id).kind() != FamilyKind.SAMPLE
        && !instance.family(Space.WATCHER, id).has(FamilyInfo.MIXED)) {
      watchers.add(id);
    }
  }

  /** {@link #restore} must follow. */
  public void apply(Space space, int id, double time) {
    frame.stateValues.publish();
    watchers.clear();
    walk(space, id);
    for (int k = 0; k < watchers.size() && k < MOST; k++) {
      walk(Space.WATCHER, watchers.get(k));
    }
    saved = saved.length < watchers.size() ? new double[watchers.size()] : saved;
    int[] family = instance.structure().members().of(Space.WATCHER);
    for (int k = watchers.size() - 1; k >= 0; k--) {
      int watcher = watchers.get(k);
      int slot = frame.ints[Frame.LEVEL_BASE] + watcher;
      frame.algebraics.noteEvent();
      double value =
          instance.program().routine(Purpose.WATCH_3).run(frame, family[watcher], watcher, time);
      saved[k] = frame.discretes[slot];
      if (!Double.isNaN(value)) {
        frame.discretes[slot] =
            instance.family(Space.WATCHER, watcher).kind() == FamilyKind.FLOOR
                ? Math.floor(value)
                : Math.signum(value);
      }
    }
    frame.algebraics.noteEvent();
  }

  public void restore() {
    for (int k = 0; k < watchers.size(); k++) {
      frame.discretes[frame.ints[Frame.LEVEL_BASE] + watchers.get(k)] = saved[k];
    }
    frame.algebraics.noteEvent();
  }
}
