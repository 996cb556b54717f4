package org.qssc.internal.run;

import java.util.Arrays;
import org.qssc.Method;
import org.qssc.ModelException;
import org.qssc.SettingException;
import org.qssc.SimulationException;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.State;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.meta.Space;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Tolerance;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.Notes;
import org.qssc.internal.util.Rows;

/**
 * Looks at a trial path of a noisy model, to choose a noise step that resolves its time constants
 * and to see whether Euler-Maruyama will do. The path has a seed of its own, so every seed and
 * every path gets the same plan.
 */
public final class NoiseSurvey {
  /** A need that passes a round number by less than this factor is rounding. */
  private static final double SLACK = 1.001;

  /**
   * The step as a share of the fastest time constant. With the drift integrated between samples the
   * variance is off by about a twelfth of its square, and with Euler's step by half of it.
   */
  private static final double HELD_SHARE = 0.1;

  private static final double EULER_SHARE = 0.02;

  /** With so many times those shares, the variance is off by a few per cent. */
  private static final double OUTGROWN = 5;

  private static final double MOST_SAMPLES = 1e8;

  /** Euler-Maruyama will do if it stays within this share of each state's spread. */
  private static final double EULER_ERROR = 0.01;

  /** The work that a trial path may take, and the samples that it must get through to count. */
  private static final double BUDGET = 1e7;

  private static final int LEAST_SAMPLES = 1000;

  /**
   * The instants at which the path is looked at, and the states and readers that are sampled there.
   */
  private static final int LOOKS = 64;

  private static final int STATES = 128;
  private static final int READERS = 8;

  /** A rate counts once it has lasted for so many looks, or up to the end. */
  private static final int LASTING = 3;

  public static final String EULER_REASON = "its steps keep to a finer path";

  private final Setup setup;
  private final Plan trial;

  public NoiseSurvey(Setup given, Plan plan) {
    setup = given.silent();
    trial =
        new Plan(
            Method.AUTO,
            Tolerance.FINE,
            plan.start(),
            plan.stop(),
            plan.span(),
            plan.span() / LEAST_SAMPLES,
            plan.span() / LEAST_SAMPLES,
            0,
            1,
            Plan.Conditions.LOCATED);
  }

  static Plan refine(Setup setup, Plan plan) {
    boolean stepGiven = setup.isStepGiven();
    if (!setup.program().info().hasNoise()
        || plan.span() == 0
        || (stepGiven && plan.method() != Method.AUTO)) {
      return plan;
    }
    NoiseSurvey survey = new NoiseSurvey(setup, plan);
    double rate = stepGiven ? 0 : survey.fastestRate(false);
    if (plan.method() == Method.AUTO) {
      Plan euler = resolving(plan, rate / EULER_SHARE).withMethod(Method.EM);
      if (rate * plan.span() <= EULER_SHARE * MOST_SAMPLES && survey.suits(euler)) {
        return euler;
      }
    }
    double needed = rate / (plan.traits().isFixedStep() ? EULER_SHARE : HELD_SHARE);
    Plan resolved = resolving(plan, needed);
    if (needed * resolved.noiseStep() > 2) {
      setup
          .notes()
          .add(
              "warning: the noise step "
                  + Decimal.rounded(resolved.noiseStep(), 3)
                  + " does not resolve the model's time constant of "
                  + Decimal.rounded(1 / rate, 3)
                  + ", so the spread may be wrong; set a smaller --noise-step, or stop earlier");
    }
    return resolved;
  }

  /** Warns if a change from outside has made the model too fast for the plan's noise step. */
  static void adviseAfterChange(PathRunner runner, Instance copy, Plan plan, Notes notes) {
    boolean fixed = plan.traits().isFixedStep();
    if (rateAt(runner, copy, fixed) * plan.noiseStep()
        > OUTGROWN * (fixed ? EULER_SHARE : HELD_SHARE)) {
      notes.add(
          "warning: since a value was set, the noise step "
              + Decimal.rounded(plan.noiseStep(), 3)
              + " does not resolve the model's time constants, so the result may be far off; set a smaller noise step");
    }
  }

  /** The step is divided by a round number, so that rows which fell on samples still do. */
  private static Plan resolving(Plan plan, double samplesPerTime) {
    double wanted =
        Math.min(samplesPerTime * plan.noiseStep(), MOST_SAMPLES * plan.noiseStep() / plan.span());
    if (!(wanted > SLACK)) {
      return plan;
    }
    double decade = Math.pow(10, Math.floor(Math.log10(wanted / SLACK)));
    double parts =
        decade * (wanted <= 2 * SLACK * decade ? 2 : wanted <= 5 * SLACK * decade ? 5 : 10);
    if (plan.noiseBase() < plan.noiseStep()) {
      return plan.withNoise(
          plan.noiseBase() * Math.max(1, Math.floor((double) plan.drawsPerSample() / parts)),
          plan.noiseBase());
    }
    return plan.withNoise(plan.noiseStep() / parts, plan.noiseStep() / parts);
  }

  /** One over the fastest time constant of the noisy states, or of all. */
  public double fastestRate(boolean ofAll) {
    double rate = rateAlong(trial, ofAll);
    // So coarse a path was too calm to show how a nonlinear model behaves.
    return rate * trial.noiseStep() <= 1
        ? rate
        : Math.max(rate, rateAlong(resolving(trial, rate / HELD_SHARE), ofAll));
  }

  /** The greatest that is common or lasts, as a rate may peak where the path spends no time. */
  private double rateAlong(Plan plan, boolean ofAll) {
    double[] rates = new double[LOOKS + 1];
    int looks = 0;
    try {
      PathRunner runner = new PathRunner(setup, plan, new Watch(setup));
      PathRunner copy = new PathRunner(setup, plan, new Watch(setup));
      copy.prepare(1);
      runner.begin(1);
      do {
        rates[looks] = rateAt(runner, copy.instance(), ofAll);
      } while (++looks <= LOOKS
          && runner.advanceWithin(
              plan.start() + looks * plan.noiseStep() * LEAST_SAMPLES / LOOKS, BUDGET));
    } catch (ModelException | SettingException | SimulationException | Fault failed) {
      // The run itself will say what is wrong, if it meets the same.
    }
    double lasting = 0;
    for (int k = 0; k < looks - 1; k++) {
      lasting =
          Math.max(lasting, Arrays.stream(rates, k, Math.min(looks, k + LASTING)).min().orElse(0));
    }
    Arrays.sort(rates, 0, looks);
    return Math.max(lasting, rates[3 * looks / 4]);
  }

  /** On a copy, since partial derivatives need a frame in which q is x. */
  private static double rateAt(PathRunner runner, Instance copy, boolean ofAll) {
    Frame frame = copy.frame();
    Frame original = runner.instance().frame();
    double time = runner.time();
    int states = copy.structure().states();
    System.arraycopy(original.discretes, 0, frame.discretes, 0, frame.discretes.length);
    frame.sums = original.sums;
    Arrays.fill(frame.noise, 1);
    for (int id = 0; id < states; id++) {
      State.rest(frame.states, id * State.STRIDE, original.stateValues.value(id, time), time);
    }
    int[] noisy = copy.structure().noisyStates();
    int count = ofAll ? states : noisy.length;
    double rate = 0;
    for (int k = 0; k < count; k += 1 + count / STATES) {
      rate = Math.max(rate, rateOf(copy, ofAll ? k : noisy[k], time));
    }
    return rate;
  }

  /** A state relaxes, swings with one of its readers, or is scaled by its noise. */
  private static double rateOf(Instance instance, int id, double time) {
    Frame frame = instance.frame();
    double rate = Math.abs(slope(instance, Purpose.PARTIAL, id, id, time));
    Rows readers = instance.structure().derivativeReaders();
    for (int k = readers.first(id), end = Math.min(readers.end(id), k + READERS); k < end; k++) {
      int reader = readers.entry(id, k);
      rate =
          Math.max(
              rate,
              Math.sqrt(
                  Math.abs(
                      slope(instance, Purpose.PARTIAL, reader, id, time)
                          * slope(instance, Purpose.PARTIAL, id, reader, time))));
    }
    frame.states[id * State.STRIDE + State.Q1] = 1;
    double scaling = slope(instance, Purpose.NOISE_SLOPE, id, id, time);
    frame.states[id * State.STRIDE + State.Q1] = 0;
    return Math.max(rate, scaling * scaling);
  }

  private static double slope(Instance instance, Purpose purpose, int of, int by, double time) {
    int family = instance.structure().members().of(Space.STATE)[of];
    instance.frame().seed = by;
    instance.frame().algebraics.invalidate();
    double slope =
        family < 0
            ? 0
            : instance.program().routine(purpose).run(instance.frame(), family, of, time);
    return Double.isFinite(slope) ? slope : 0;
  }

  /** Whether Euler-Maruyama keeps to the path whose drift is integrated well. */
  private boolean suits(Plan euler) {
    Plan held = trial.withNoise(euler.noiseStep(), euler.noiseStep());
    try {
      PathRunner exact = new PathRunner(setup, held, new Watch(setup));
      PathRunner rough = new PathRunner(setup, held.withMethod(Method.EM), new Watch(setup));
      exact.begin(1);
      rough.begin(1);
      int states = exact.instance().structure().states();
      Deviations deviations = new Deviations(Math.min(states, STATES));
      long samples = held.cover(held.noiseStep());
      long stride = Math.max(1, Math.min(samples, LEAST_SAMPLES) / LOOKS);
      long sample = 0;
      for (;
          sample < samples
              && exact.advanceWithin(held.start() + (double) sample * held.noiseStep(), BUDGET);
          sample += stride) {
        rough.advanceTo(exact.time());
        for (int k = 0; k < deviations.size(); k++) {
          int id = (int) ((long) k * states / deviations.size());
          deviations.add(k, valueOf(exact, id), valueOf(rough, id));
        }
      }
      return sample >= Math.min(samples, LEAST_SAMPLES) && deviations.areWithin(EULER_ERROR);
    } catch (ModelException | SettingException | SimulationException failed) {
      return false;
    }
  }

  private static double valueOf(PathRunner runner, int state) {
    return runner.instance().frame().stateValues.value(state, runner.time());
  }
}
