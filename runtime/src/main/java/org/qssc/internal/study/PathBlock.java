package org.qssc.internal.study;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qssc.Method;
import org.qssc.SimulationException;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.code.State;
import org.qssc.internal.instance.Program;
import org.qssc.internal.measure.Lanes;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Role;
import org.qssc.internal.random.Gaussian;
import org.qssc.internal.random.Keys;
import org.qssc.internal.run.PathRunner;
import org.qssc.internal.run.PoleCheck;
import org.qssc.internal.run.Settings;
import org.qssc.internal.run.Setup;
import org.qssc.internal.run.Watch;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Wiener;
import org.qssc.internal.util.Decimal;

/**
 * Euler-Maruyama for many paths at once, through the model's generated block step. The paths are
 * those that the general solver gives.
 */
public final class PathBlock implements Lanes {
  public static final int LANES = 512;

  /** Steps between two looks for poles, which then add a few per cent. */
  private static final int POLES_EVERY = 256;

  private final Setup setup;
  private final PathRunner runner;
  private final Frame frame;
  private final Routine step;
  private final int[] noiseIndices;
  private final double[] starts;

  /** By noise, each lane's stream. */
  private final long[][] keys;

  private final double[][] columns;
  private final double[] row;
  private final @Nullable PoleCheck poles;

  /** By lane, the states at the last look for poles. */
  private final double[][] lookedAt;

  private double lookTime;
  private int size;
  private long firstPath;

  /** The runner has been prepared. */
  public PathBlock(Setup setup, PathRunner runner) {
    this.setup = setup;
    this.runner = runner;
    frame = runner.instance().frame();
    step = setup.program().routine(Purpose.BLOCK_STEP);
    noiseIndices = runner.instance().structure().noiseIndices();
    starts = new double[runner.instance().structure().states()];
    Arrays.setAll(starts, id -> frame.states[id * State.STRIDE + State.X0]);
    frame.lanes = new double[starts.length + Frame.MAX_LANE_NOISES + 1][LANES];
    frame.lanes[frame.lanes.length - 1] = new double[LANES + Frame.MAX_LANE_NODES];
    keys = new long[noiseIndices.length][LANES];
    poles = PoleCheck.of(runner.instance());
    lookedAt = new double[poles == null ? 0 : LANES][starts.length];
    row = new double[runner.columns().size()];
    columns = new double[row.length][];
    Arrays.setAll(
        columns, k -> isState(k) ? frame.lanes[runner.columns().address(k)] : new double[LANES]);
  }

  public static boolean suits(Setup setup, Plan plan) {
    return plan.method() == Method.EM
        && !readsDerivatives(setup.settings())
        && setup.program().info().has(ModelInfo.HAS_BLOCK_STEP)
        && Plan.isMultiple(plan.span(), plan.noiseStep());
  }

  private static boolean readsDerivatives(Settings settings) {
    boolean any = settings.posixFilter;
    for (String name : settings.variables) {
      any |= name.startsWith("der(");
    }
    return any;
  }

  private boolean isState(int column) {
    return runner.columns().variable(column).role() == Role.STATE;
  }

  public void begin(long first, int count) {
    firstPath = first;
    size = count;
    for (int id = 0; id < starts.length; id++) {
      Arrays.fill(frame.lanes[id], 0, count, starts[id]);
    }
    lookTime = setup.requested().start();
    for (double[] values : lookedAt) {
      System.arraycopy(starts, 0, values, 0, starts.length);
    }
    long seed = setup.requested().seed();
    for (int k = 0; k < keys.length; k++) {
      long[] streams = keys[k];
      for (int lane = 0; lane < count; lane++) {
        streams[lane] = Keys.stream(Keys.path(seed, first + lane), Keys.NOISE, noiseIndices[k]);
      }
    }
  }

  private double[] noise(int k) {
    return frame.lanes[starts.length + noiseIndices[k] - 1];
  }

  /** Takes step number {@code sample}, on the paths' own draws. */
  public void step(Plan plan, long sample) {
    long draws = plan.drawsPerSample();
    double scale = Wiener.scale(plan);
    for (int k = 0; k < keys.length; k++) {
      if (draws == 1) {
        Gaussian.fill(keys[k], sample, scale, noise(k), size);
      } else {
        for (int lane = 0; lane < size; lane++) {
          noise(k)[lane] = scale * Wiener.sum(keys[k][lane], sample * draws, draws);
        }
      }
    }
    advance(plan, sample);
  }

  /**
   * Adds half of the noise that a block with half the step has just used, for one coarse step to
   * every two of its.
   */
  public void gatherNoise(PathBlock fine, boolean first) {
    for (int k = 0; k < keys.length; k++) {
      double[] own = noise(k);
      double[] other = fine.noise(k);
      double kept = first ? 0 : 1;
      for (int lane = 0; lane < size; lane++) {
        own[lane] = kept * own[lane] + 0.5 * other[lane];
      }
    }
  }

  /** Takes a step with the noise that the lanes hold. */
  public void advance(Plan plan, long sample) {
    if ((sample & 1023) == 0) {
      setup.checkCancelled();
    }
    frame.c1 = plan.noiseStep();
    step.run(frame, 0, size, plan.start() + sample * plan.noiseStep());
    if (poles != null && (sample + 1) % POLES_EVERY == 0) {
      lookForPoles(poles, plan, plan.start() + (sample + 1) * plan.noiseStep());
    }
  }

  private void lookForPoles(PoleCheck check, Plan plan, double time) {
    double[] values = new double[starts.length];
    for (int lane = 0; lane < size; lane++) {
      for (int id = 0; id < values.length; id++) {
        values[id] = frame.lanes[id][lane];
      }
      if (check.isBetween(lookedAt[lane], lookTime, values, time)) {
        throw replay(
            plan,
            lane,
            "has passed through a pole by time "
                + Decimal.rounded(time, 6)
                + "; check what its equations divide by");
      }
      System.arraycopy(values, 0, lookedAt[lane], 0, values.length);
    }
    lookTime = time;
  }

  /**
   * By column, each lane's value. What cannot be computed is NaN, and so is that lane from then on.
   */
  public double[][] read(double time) {
    boolean allStates = true;
    for (int k = 0; k < row.length; k++) {
      allStates &= isState(k);
    }
    for (int lane = 0; !allStates && lane < size; lane++) {
      show(lane);
      try {
        runner.columns().read(time, row, null);
        if (runner.columns().undefined() >= 0) {
          setup.notes().add(runner.columns().describeUndefined(time == setup.requested().start()));
        }
        for (int k = 0; k < row.length; k++) {
          columns[k][lane] = row[k];
        }
      } catch (Fault undefined) {
        spoil(lane);
      }
    }
    return columns;
  }

  /** At the stop time: refuses a path that has gone wrong. */
  public void requireSound(Plan plan) {
    int first = size;
    for (int id = 0; id < starts.length; id++) {
      double[] values = frame.lanes[id];
      for (int lane = 0; lane < first; lane++) {
        first = Double.isFinite(values[lane]) ? first : lane;
      }
    }
    if (first < size) {
      throw replay(plan, first, "is not finite at the stop time; try a smaller --noise-step");
    }
    if (poles != null) {
      lookForPoles(poles, plan, plan.stop());
    }
  }

  /** The general solver runs the path again, and most often fails with a closer message. */
  private SimulationException replay(Plan plan, int lane, String fault) {
    PathRunner replay = new PathRunner(setup, plan, new Watch(setup));
    replay.begin(firstPath + lane);
    replay.runTo(plan.stop(), (time, values) -> {});
    return new SimulationException(
        "path " + (firstPath + lane) + " of seed " + plan.seed() + " " + fault);
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public double[] state(int id) {
    return frame.lanes[id];
  }

  @Override
  public double[] algebraic(int id, double time) {
    double[] values = frame.lanes[frame.lanes.length - 1];
    Program program = setup.program();
    if (program.info().has(ModelInfo.HAS_BLOCK_VALUES)
        && program.routine(Purpose.BLOCK_VALUE).run(frame, id, size, time) != 0) {
      return values;
    }
    for (int lane = 0; lane < size; lane++) {
      show(lane);
      frame.algebraics.invalidate();
      try {
        int at = frame.algebraics.need(id, time, Purpose.ALGEBRAIC_VALUE.ordinal());
        values[lane] = frame.algebraics.values[at];
      } catch (Fault undefined) {
        spoil(lane);
      }
    }
    return values;
  }

  private void show(int lane) {
    for (int id = 0; id < starts.length; id++) {
      frame.states[id * State.STRIDE + State.X0] = frame.lanes[id][lane];
    }
  }

  /** So that {@link #requireSound} has the general solver tell what is wrong with it. */
  private void spoil(int lane) {
    frame.lanes[0][lane] = Double.NaN;
  }
}
