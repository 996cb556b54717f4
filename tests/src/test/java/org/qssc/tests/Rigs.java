package org.qssc.tests;

import java.util.List;
import org.qssc.Method;
import org.qssc.internal.code.State;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.instance.Program;
import org.qssc.internal.run.Settings;
import org.qssc.internal.run.Setup;
import org.qssc.internal.solve.Engines;
import org.qssc.internal.solve.Monitor;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Specialization;
import org.qssc.internal.study.SinglePath;
import org.qssc.internal.util.Notes;

/**
 * Reaches parts of the engine without a solver. A rig lives in the part's package, and is copied
 * with it.
 */
public final class Rigs {
  private Rigs() {}

  /** Runs the events of a model whose states keep their polynomials, apart from resets. */
  public interface OfEvents {
    void run(Instance instance, Plan plan, Monitor monitor);
  }

  /** Follows a model's first watcher, and gives each change of its level as a time and a level. */
  public interface OfCrossings {
    List<double[]> follow(Instance instance, Plan plan);
  }

  /** Gives the span that a model's first derivative is trusted for. */
  public interface OfGuard {
    double span(Instance instance, Plan plan, double time, double quantum);
  }

  /** A model, ready to run to a stop time, whose first states follow these polynomials in time. */
  record Stand(Instance instance, Plan plan) {
    static Stand of(String body, double stop, double[]... polynomials) {
      Settings settings = new Settings();
      settings.method = Method.QSS3.name();
      settings.stop = stop;
      Setup setup =
          new Setup(
              new Program(ModelText.compile("model m " + body + " end m;")),
              settings,
              new Notes(null));
      Instance instance = new SinglePath(setup).instance();
      double[] states = instance.frame().states;
      for (int id = 0; id < polynomials.length; id++) {
        int count = polynomials[id].length;
        System.arraycopy(polynomials[id], 0, states, id * State.STRIDE + State.X0, count);
        System.arraycopy(
            polynomials[id], 0, states, id * State.STRIDE + State.Q0, Math.min(3, count));
      }
      return new Stand(instance, setup.plan());
    }

    <T> T rig(String name, Class<T> type) {
      return Engines.load(
          new Specialization(instance.program(), plan.method(), false, false, false), name, type);
    }
  }

  static double[] polynomial(double... coefficients) {
    return coefficients;
  }
}
