package org.qssc.internal.parts;

import org.qssc.SettingException;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Sources;
import org.qssc.internal.solve.Engines;
import org.qssc.internal.solve.Monitor;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Relay;
import org.qssc.internal.util.Team;

/** Makes the solver of one method, for a whole model or for its parts. */
public final class Solvers {
  private Solvers() {}

  /** Sweeps share themselves out, and can cut any model. */
  public static Relay create(Instance instance, Plan plan, Monitor monitor) {
    Team team = instance.team();
    if (team == null || !plan.traits().isLocal()) {
      return Engines.create(instance, plan, monitor);
    }
    ModelInfo info = instance.program().info();
    try {
      String reason =
          !plan.traits().isQuantized() || plan.traits().pairs()
              ? "it steps several states together"
              : info.hasNoise() || info.hasFamily(FamilyKind.JUMP)
                  ? "noise and jumps are not cut"
                  : monitor.detailed() || !monitor.tracers().isEmpty()
                      ? "measures, the event log and rows at events need one order of events"
                      : "";
      if (!reason.isEmpty()) {
        throw new Fault(Sources.NOWHERE, reason);
      }
      return new PartedSolver(instance, plan, monitor, team);
    } catch (Fault uncut) {
      throw new SettingException(
          plan.method()
              + " cannot cut "
              + info.name()
              + " into "
              + team.parts
              + " parts: "
              + (uncut.site() == Sources.NOWHERE
                  ? ""
                  : "at " + info.sources().place(uncut.site()) + ", ")
              + uncut.getMessage()
              + ". Leave out --partitions, or use a method that sweeps, such as DOPRI");
    }
  }
}
