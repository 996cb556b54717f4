package org.qssc.internal.engine.classic;

import org.qssc.internal.code.Frame;
import org.qssc.internal.engine.Fixed;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.meta.Sources;
import org.qssc.internal.util.Team;

/**
 * Sweeps on several threads. Each has a frame of its own, for what it works out on the way, over
 * the same vectors.
 */
final class PartedSweep {
  private final Instance whole;
  private final Team team;
  private final Instance[] parts;
  private long discreteChanges;

  PartedSweep(Instance whole, Team team) {
    this.whole = whole;
    this.team = team;
    parts = new Instance[team.parts];
  }

  /** A twin that has swept shares the whole's arrays, and so cannot be prepared again. */
  void beginPath() {
    for (int part = 0; part < parts.length; part++) {
      parts[part] = part == 0 ? whole : whole.twin();
      parts[part].frame().foreign.sharing.beginRun();
      parts[part].frame().share.take(part, parts.length);
      parts[part].frame().sums = new double[whole.frame().sums.length];
    }
  }

  void run(double time, double[] values, double[] slopes) {
    Frame main = whole.frame();
    boolean changed = discreteChanges != main.algebraics.discreteChanges();
    discreteChanges = main.algebraics.discreteChanges();
    team.each(
        part -> {
          Frame frame = parts[part].frame();
          frame.discretes = main.discretes;
          frame.previous = main.previous;
          frame.previousStates = main.previousStates;
          frame.values = values;
          frame.slopes = slopes;
          if (changed && part > 0) {
            frame.algebraics.noteEvent();
          }
          Fixed.invalidate(frame);
          Fixed.SWEEP.run(frame, 0, 0, time);
        });
    for (int part = 1; Fixed.CALLS_C && part < parts.length; part++) {
      if (parts[part].frame().foreign.sharing.isBehind(main.foreign.sharing)) {
        throw new Fault(
            Sources.NOWHERE,
            "clauses and equations both call C that may keep state, of which each part has its own copy. Leave out --partitions, or declare the equations' functions pure if they are");
      }
    }
  }
}
