package org.qssc.internal.engine;

import java.util.Arrays;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.Space;

/** Evaluates all conditions on states at once: see {@link Purpose#CONDITION_SWEEP}. */
public final class Margins {
  private final Frame frame;
  private final Routine sweep;
  private final int count;

  public Margins(Instance instance) {
    frame = instance.frame();
    sweep = instance.program().routine(Purpose.CONDITION_SWEEP);
    int[] family = instance.structure().members().of(Space.WATCHER);
    int end = instance.structure().members().firstJump();
    while (end > 0
        && (family[end - 1] < 0 || !instance.family(Space.WATCHER, end - 1).isCrossing())) {
      end--;
    }
    count = end;
  }

  /** By watcher. Those that the sweep leaves out agree for ever. */
  public double[] newVector() {
    double[] margins = new double[count];
    Arrays.fill(margins, 1);
    return margins;
  }

  public void evaluate(double time, double[] values, double[] margins) {
    frame.values = values;
    frame.byWatcher = margins;
    Fixed.invalidate(frame);
    sweep.run(frame, 0, frame.ints[Frame.LEVEL_BASE], time);
  }
}
