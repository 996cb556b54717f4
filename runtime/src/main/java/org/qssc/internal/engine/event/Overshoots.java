package org.qssc.internal.engine.event;

import org.qssc.internal.code.Purpose;
import org.qssc.internal.engine.StateInputs;
import org.qssc.internal.instance.Inputs;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Space;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.IntSet;

/**
 * On the grid a condition fires only once a step has carried it past its edge. A reset that would
 * have turned it false from the edge may then fall short, so that the clause never fires again.
 * This follows such a condition on its way back, and warns if it turns away before the edge.
 */
final class Overshoots {
  private final Instance instance;
  private final Levels levels;
  private final StateInputs inputs;
  private final IntSet followed;
  private final IntList kept = new IntList();

  /** By watcher: its last distance from the edge, or NaN; and whether that has been shrinking. */
  private final double[] distance;

  private final boolean[] returning;
  private final IntSet warned;

  Overshoots(Instance instance, Levels levels) {
    this.levels = levels;
    this.instance = instance;
    inputs = new StateInputs(instance);
    int watchers = instance.structure().members().firstJump();
    followed = new IntSet(watchers);
    distance = new double[watchers];
    returning = new boolean[watchers];
    warned = new IntSet(instance.program().info().families().size());
  }

  void reset() {
    followed.clear();
  }

  /** A step has made a watcher fire its clause, with this value of its function. */
  void begin(int id, double value) {
    followed.add(id);
    distance[id] = Math.abs(value);
    returning[id] = false;
  }

  void end(int id) {
    distance[id] = Double.NaN;
  }

  /** A watcher has been tested, and has kept its level. */
  void note(int id, double value, double time) {
    if (!followed.contains(id)) {
      return;
    }
    if (Math.abs(value) < distance[id]) {
      distance[id] = Math.abs(value);
      returning[id] = true;
    } else if (Math.abs(value) > distance[id]) {
      end(id);
      if (returning[id]) {
        warn(id, time);
      }
    }
  }

  /** Those that have not yet come back or turned away. The list is reused. */
  IntList stillFollowed() {
    kept.clear();
    while (!followed.isEmpty()) {
      int id = followed.pop();
      if (!Double.isNaN(distance[id])) {
        kept.add(id);
      }
    }
    for (int k = 0; k < kept.size(); k++) {
      followed.add(kept.get(k));
    }
    return kept;
  }

  private void warn(int id, double time) {
    int family = instance.structure().members().of(Space.WATCHER)[id];
    if (!warned.contains(family) && steers(levels.clauseOf(id), id)) {
      warned.add(family);
      Fault text =
          instance.fault(
              Space.WATCHER,
              id,
              "at time "
                  + Decimal.rounded(time, 6)
                  + " this condition{} is still true after its clause's reinit, since a step overshot it; the clause cannot fire again until it turns false. Use a smaller --step, or --events located");
      instance.frame().texts.warnOnce(text.site(), String.valueOf(text.getMessage()));
    }
  }

  /** Whether a clause may set a state that a watcher reads, or that drives such a one. */
  private boolean steers(int clause, int id) {
    if (!instance.program().info().has(ModelInfo.HAS_PARTS)) {
      return false;
    }
    IntSet near = new IntSet(instance.structure().states());
    for (int state : inputs.of(Space.WATCHER, id).toArray()) {
      near.add(state);
      if (instance.structure().members().of(Space.STATE)[state] >= 0) {
        IntList drivers = inputs.of(Space.STATE, state);
        for (int k = 0; k < drivers.size(); k++) {
          near.add(drivers.get(k));
        }
      }
    }
    Writes writes = new Writes(instance, near);
    writes.walk(instance.program().routine(Purpose.TOUCHES), Space.CLAUSE, clause);
    return writes.any;
  }

  /** Finds whether a clause may set any of some states. */
  private static final class Writes extends Inputs {
    private final IntSet states;
    private boolean writing;
    boolean any;

    Writes(Instance instance, IntSet states) {
      super(instance.program(), instance.frame(), instance.structure().members());
      this.states = states;
    }

    @Override
    public void writing(int on) {
      writing = on != 0;
    }

    @Override
    public void state(int id) {
      any |= writing && states.contains(id);
    }

    // A clause that draws does not tell what it sets.
    @Override
    public void sideEffect() {
      any = true;
    }
  }
}
