package org.qssc.internal.solve;

import org.qssc.internal.instance.Instance;

/** The one way into a copy of the engine. */
public interface SolverFactory {
  Relay create(Instance instance, Plan plan, Monitor monitor);
}
