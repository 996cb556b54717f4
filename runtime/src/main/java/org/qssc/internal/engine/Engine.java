package org.qssc.internal.engine;

import org.qssc.internal.model.Instance;
import org.qssc.internal.solve.Methods;
import org.qssc.internal.solve.Monitor;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Solver;
import org.qssc.internal.solve.SolverFactory;

/**
 * Puts a solver together. This package is copied for each model and method; see {@code Engines}.
 */
public final class Engine implements SolverFactory {
  public Engine() {}

  @Override
  public Solver create(Instance instance, Plan plan, Monitor monitor) {
    return Methods.isQuantized(plan.method())
        ? QssSolver.create(instance, plan, monitor)
        : StepSolver.create(instance, plan, monitor);
  }
}
