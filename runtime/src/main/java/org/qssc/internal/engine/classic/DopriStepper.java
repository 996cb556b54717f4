package org.qssc.internal.engine.classic;

/**
 * The 5(4) pair of Dormand and Prince (1980), with the dense output, the step control and the test
 * for stiffness of Hairer, Nørsett and Wanner, Solving Ordinary Differential Equations I and II.
 */
final class DopriStepper extends Stepper {
  /** Where the method's region of stability ends on the negative axis. */
  static final double STABLE = 3.3;

  static final int EVALUATIONS = 6;

  /** Passes over the vectors in one step. */
  static final int PASSES = 24;

  /** Steps keep to this share of the tolerance, since local errors add up. */
  private static final double AIM = 0.2;

  private static final double SAFETY = 0.9;
  private static final double MOST_GROWTH = 10;
  private static final double LEAST_GROWTH = 0.2;

  /** The weight of the last step's error, which calms the control at the edge of stability. */
  private static final double MEMORY = 0.04;

  private static final double LEAST_ERROR = 1e-4;

  /** A step this near the edge is taken to be held back by it. */
  private static final double NEAR_EDGE = 0.75;

  /** The weights of k1 and k3 to k7: in the solution, and in the dense output's quartic term. */
  private static final double[] B = {
    35.0 / 384, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84, 0
  };

  private static final double[] D = {
    -12715105075.0 / 11282082432.0, 87487479700.0 / 32700410799.0, -10690763975.0 / 1880347072.0,
    701980252875.0 / 199316789632.0, -1453857185.0 / 822651844.0, 69997945.0 / 29380423.0
  };

  private final ErrorScale scale;

  /** k1 and k3 to k7. */
  private final double[][] k;

  /** It holds k2, and then the error. */
  private final double[] spare;

  private final double[] trial;
  private final double[] result;
  private final double passes;
  private double time;
  private double length;
  private double next;
  private double lastError;
  private boolean restarted;

  /** Whether a stage has ever been undefined, so that each is worth checking. */
  private boolean careful;

  DopriStepper(Equations equations, double[] values, ErrorScale scale) {
    super(equations, values);
    this.scale = scale;
    k = new double[TERMS][values.length];
    spare = new double[values.length];
    trial = new double[values.length];
    result = new double[values.length];
    passes = equations.cost.passes(PASSES);
  }

  @Override
  void reset() {
    next = 0;
    careful = false;
  }

  double spacing() {
    return length;
  }

  /** The step to try first. */
  void suggest(double step) {
    next = step;
  }

  @Override
  void restart(double from, double[] slopes) {
    time = from;
    restarted = true;
    lastError = LEAST_ERROR;
    System.arraycopy(slopes, 0, k[0], 0, slopes.length);
    next = next == 0 ? scale.firstStep(from, values, slopes, trial, spare) : next;
  }

  @Override
  double step(double limit) {
    if (!restarted) {
      double[] last = k[5];
      k[5] = k[0];
      k[0] = last;
    }
    restarted = true;
    double shortest = shortestStep(time);
    for (double mostGrowth = MOST_GROWTH; ; mostGrowth = 1) {
      double wanted = Math.max(shortest, Math.min(next, equations.longestStep(time)));
      double end = time + STRETCH * wanted >= limit ? limit : time + wanted;
      double h = end - time;
      double error = attempt(h) / AIM;
      for (int id : scale.watched) {
        double stray = scale.stray(id, h * quartic(id));
        error = stray > error ? stray : error;
      }
      if (error <= 1) {
        double growth =
            SAFETY
                * Math.exp(MEMORY * Math.log(lastError) - (0.2 - 0.75 * MEMORY) * Math.log(error));
        next = Math.max(end == limit ? next : 0, h * Math.min(mostGrowth, growth));
        lastError = Math.max(error, LEAST_ERROR);
        Vectors.copy(values, result);
        restarted = false;
        length = h;
        time = end;
        return end;
      }
      if (error == Double.POSITIVE_INFINITY && !careful) {
        careful = true;
      } else if (wanted <= shortest) {
        if (!scale.allowForClock(values, spare)) {
          return Double.NaN;
        }
      } else {
        scale.allowForRounding(time, h, values);
        next = Math.min(wanted, h) * Math.max(LEAST_GROWTH, SAFETY * Math.pow(error, -0.2));
      }
    }
  }

  /** Returns the norm of the error. */
  private double attempt(double h) {
    double[] k1 = k[0];
    double[] k2 = spare;
    double[] k3 = k[1];
    double[] k4 = k[2];
    double[] k5 = k[3];
    double[] k6 = k[4];
    double[] k7 = k[5];
    equations.work += passes;
    Vectors.combine(trial, values, h / 5, k1);
    evaluate(time + h / 5, trial, k2);
    Vectors.combine(trial, values, h * (3.0 / 40), k1, h * (9.0 / 40), k2);
    evaluate(time + 0.3 * h, trial, k3);
    Vectors.combine(trial, values, h * (44.0 / 45), k1, h * (-56.0 / 15), k2, h * (32.0 / 9), k3);
    evaluate(time + 0.8 * h, trial, k4);
    Vectors.combine(trial, values, h * (19372.0 / 6561), k1, h * (-25360.0 / 2187), k2);
    Vectors.combine(trial, trial, h * (64448.0 / 6561), k3, h * (-212.0 / 729), k4);
    evaluate(time + h * (8.0 / 9), trial, k5);
    Vectors.combine(
        trial, values, h * (9017.0 / 3168), k1, h * (-355.0 / 33), k2, h * (46732.0 / 5247), k3);
    Vectors.combine(trial, trial, h * (49.0 / 176), k4, h * (-5103.0 / 18656), k5);
    evaluate(time + h, trial, k6);
    Vectors.combine(result, values, h * B[0], k1, h * B[1], k3, h * B[2], k4);
    Vectors.combine(result, result, h * B[3], k5, h * B[4], k6);
    evaluate(time + h, result, k7);
    Vectors.scale(spare, h * (71.0 / 57600), k1);
    Vectors.combine(
        spare, spare, h * (-71.0 / 16695), k3, h * (71.0 / 1920), k4, h * (-17253.0 / 339200), k5);
    Vectors.combine(spare, spare, h * (22.0 / 525), k6, -h / 40, k7);
    scale.weigh(values, result, k1, k7, h / 2);
    return scale.norm(spare);
  }

  private void evaluate(double at, double[] y, double[] slopes) {
    equations.evaluate(at, y, slopes);
    if (careful) {
      equations.repair(at, y, slopes);
    }
  }

  @Override
  boolean isHeldBack() {
    return spans(NEAR_EDGE * STABLE);
  }

  /** Whether the last step was longer than so many of the fastest time constants. */
  boolean spans(double timeConstants) {
    // The last two stages are at one time, so their difference shows the dominant eigenvalue.
    double slopes = 0;
    double points = 0;
    for (int id = 0; id < values.length; id++) {
      double slope = (k[5][id] - k[4][id]) * scale.weight[id];
      double point = (result[id] - trial[id]) * scale.weight[id];
      slopes += slope * slope;
      points += point * point;
    }
    return length * Math.sqrt(slopes) > timeConstants * Math.sqrt(points) && points > 0;
  }

  @Override
  double[][] terms() {
    return k;
  }

  // Hermite's cubic, and a quartic term that vanishes with its slope at both ends.
  @Override
  void weigh(double at, double[] weights) {
    double back = (time - at) / length;
    double u = 1 - back;
    for (int j = 0; j < TERMS; j++) {
      weights[j] = length * back * back * (u * u * D[j] - (1 + 2 * u) * B[j]);
    }
    weights[0] += length * u * back * back;
    weights[5] -= length * u * u * back;
  }

  @Override
  void expand(int id, Quintic series) {
    double rate = 1 / length;
    double last = k[5][id];
    double mean = meanSlope(id);
    double quartic = quartic(id);
    double cubic = k[0][id] + last + 2 * (quartic - mean);
    series.set(
        values[id],
        last,
        rate * (cubic + last - mean - quartic),
        rate * rate * cubic,
        rate * rate * rate * quartic,
        0);
  }

  @Override
  double endSlope(int id) {
    return k[5][id];
  }

  private double meanSlope(int id) {
    return (B[0] * k[0][id] + B[1] * k[1][id])
        + (B[2] * k[2][id] + B[3] * k[3][id])
        + B[4] * k[4][id];
  }

  private double quartic(int id) {
    return (D[0] * k[0][id] + D[1] * k[1][id])
        + (D[2] * k[2][id] + D[3] * k[3][id])
        + (D[4] * k[4][id] + D[5] * k[5][id]);
  }
}
