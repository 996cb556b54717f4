package org.qssc.internal.engine.event;

import java.util.ArrayList;
import java.util.List;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.roots.Roots;
import org.qssc.internal.solve.Monitor;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.util.IntList;
import org.qssc.tests.Rigs;

/** The events and the crossings alone, on trajectories that nothing bends. */
public final class EventRig implements Rigs.OfEvents, Rigs.OfCrossings, Dynamics {
  @Override
  public void run(Instance instance, Plan plan, Monitor monitor) {
    Events events = new Events(instance, plan, monitor, this);
    events.classify(1, plan.start());
    events.start(plan.start());
    while (events.next() <= plan.stop() + Plan.slack(plan.stop())) {
      events.run(events.next());
    }
  }

  @Override
  public List<double[]> follow(Instance instance, Plan plan) {
    Levels levels = new Levels(instance, new Clauses(instance, new Monitor()));
    Crossings crossings = new Crossings(instance, plan, this, levels);
    crossings.reset();
    crossings.classify(0, plan.start());
    List<double[]> changes = new ArrayList<>(List.of(new double[] {plan.start(), levels.get(0)}));
    for (double time = crossings.update(0, plan.start(), false, false); time <= plan.stop(); ) {
      double before = levels.get(0);
      double next = crossings.wake(0, time);
      if (levels.get(0) != before) {
        changes.add(new double[] {time, levels.get(0)});
      }
      time = next;
    }
    return changes;
  }

  @Override
  public void derivativeChanged(int state) {}

  @Override
  public void termChanged(int term) {}

  @Override
  public void stateReset(int state) {}

  @Override
  public void resynchronize(int state) {}

  @Override
  public double nextBend(int state) {
    return Roots.NEVER;
  }

  @Override
  public boolean update(IntList derivatives, double time) {
    return false;
  }
}
