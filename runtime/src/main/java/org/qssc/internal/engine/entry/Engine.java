package org.qssc.internal.engine.entry;

import org.qssc.internal.engine.classic.StepSolver;
import org.qssc.internal.engine.qss.GroupSolver;
import org.qssc.internal.engine.qss.QssSolver;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.solve.Monitor;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Relay;
import org.qssc.internal.solve.SolverFactory;

/**
 * Puts a solver together. The engine's packages are copied for each model and method; see {@code
 * Engines}.
 */
public final class Engine implements SolverFactory {
  public Engine() {}

  @Override
  public Relay create(Instance instance, Plan plan, Monitor monitor) {
    return switch (plan.traits().kind()) {
      case QUANTIZED -> QssSolver.create(instance, plan, monitor);
      case GROUPED -> GroupSolver.create(instance, plan, monitor);
      case ADAPTIVE, FIXED_STEP -> StepSolver.create(instance, plan, monitor);
    };
  }
}
