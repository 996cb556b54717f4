package org.qssc.tests.papers;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.qssc.compiler.Qssc;
import org.qssc.internal.instance.Program;
import org.qssc.internal.run.Settings;
import org.qssc.internal.run.Setup;
import org.qssc.internal.study.LocalExecutor;
import org.qssc.internal.study.converge.PowerLaw;
import org.qssc.internal.study.ensemble.Ensemble;
import org.qssc.internal.study.estimate.Estimator;
import org.qssc.internal.util.Notes;
import org.qssc.tests.Checkout;

/** Tables 1 to 4 and the slopes of Figures 1, 2 and 4 of Anderson, Higham and Sun. */
public final class MultilevelPaper {
  private static final Program MODEL = new Program(Qssc.compile(Checkout.model("small_noise")));

  private MultilevelPaper() {}

  static void print() {
    System.out.printf(
        "Figure 1a, order of the variance in h: %.2f%n",
        varianceOrder(k -> 0x1p-6, k -> Math.scalb(1.0, -13 - k), 2000));
    System.out.printf(
        "Figure 1b, in h: %.2f%n",
        varianceOrder(k -> 0x1p-17, k -> Math.scalb(1.0, -12 - k), 5000));
    System.out.printf(
        "Figure 2a, in eps: %.2f%n",
        varianceOrder(k -> Math.scalb(1.0, -5 - k), k -> 0x1p-20, 2000));
    System.out.printf(
        "Figure 2b, in eps: %.2f%n",
        varianceOrder(k -> Math.scalb(1.0, -12 - k), k -> 0x1p-10, 2000));
    for (boolean multilevel : List.of(true, false)) {
      table(
          multilevel,
          "delta",
          new double[] {32e-5, 16e-5, 8e-5, 4e-5, 2e-5},
          accuracy -> estimate(multilevel, 0.1, accuracy));
      table(
          multilevel,
          "eps",
          new double[] {0.07, 0.06, 0.05, 0.04, 0.03},
          noise -> estimate(multilevel, noise, 0x1p-14));
    }
  }

  private static void table(
      boolean multilevel,
      String name,
      double[] values,
      DoubleFunction<Estimator.Outcome> estimator) {
    System.out.printf(
        "%n%s Monte Carlo%n| %s | Mean | Standard error | Draws | Draws without pilots |%n",
        multilevel ? "Multilevel" : "Plain", name);
    double[] draws = new double[values.length];
    for (int k = 0; k < values.length; k++) {
      Estimator.Outcome outcome = estimator.apply(values[k]);
      draws[k] = allottedDraws(outcome, name.equals("delta") ? values[k] : 0x1p-14);
      System.out.printf(
          "| %s | %.6f | %.6f | %.2e | %.2e |%n",
          values[k], outcome.mean(), outcome.standardError(), (double) outcome.draws(), draws[k]);
    }
    System.out.printf(
        "Figure 4, order of the draws without pilots in %s: %.2f%n",
        name, PowerLaw.slope(values, draws));
  }

  /**
   * What the paper's formula allots. The 200 pilot samples of each fine level, which it does not
   * ask for, would hide its slopes.
   */
  public static double allottedDraws(Estimator.Outcome outcome, double accuracy) {
    double total =
        outcome.levels().stream()
            .mapToDouble(level -> Math.sqrt(level.variance() / level.step()))
            .sum();
    return outcome.levels().stream()
        .mapToDouble(
            level ->
                Math.min(
                        (double) level.samples(),
                        Math.ceil(
                            Math.sqrt(level.variance() * level.step())
                                * total
                                / (accuracy * accuracy)))
                    / level.step())
        .sum();
  }

  private static Settings settings(double noise) {
    Settings settings = new Settings();
    settings.method = "EM";
    settings.seed = Double.doubleToLongBits(noise);
    settings.set("eps", Double.toString(noise));
    return settings;
  }

  /** With the paper's number of levels. */
  public static Estimator.Outcome estimate(boolean multilevel, double noise, double accuracy) {
    return new Estimator(
            new Setup(MODEL, settings(noise), new Notes(null)), new LocalExecutor(), "x", accuracy)
        .run(multilevel, Estimator.levelsOfPaper(accuracy));
  }

  /**
   * How the variance of a level's difference falls, over six points at which either the noise or
   * the coarse step halves.
   */
  public static double varianceOrder(
      IntToDoubleFunction noise, IntToDoubleFunction step, int paths) {
    double[] variances = new double[6];
    for (int k = 0; k < variances.length; k++) {
      double coarse = step.applyAsDouble(k);
      double[] rough = finals(noise.applyAsDouble(k), coarse, coarse / 2, paths);
      double[] fine = finals(noise.applyAsDouble(k), coarse / 2, coarse / 2, paths);
      variances[k] =
          org.apache.commons.math3.stat.StatUtils.variance(
              IntStream.range(0, paths).mapToDouble(path -> fine[path] - rough[path]).toArray());
    }
    return PowerLaw.slope(new double[] {32, 16, 8, 4, 2, 1}, variances);
  }

  private static double[] finals(double noise, double step, double base, int paths) {
    Settings settings = settings(noise);
    settings.noiseStep = step;
    settings.noiseBase = base;
    settings.paths = paths;
    settings.interval = 1;
    double[] finals = new double[paths];
    Ensemble ensemble = new Ensemble(new Setup(MODEL, settings, new Notes(null)));
    ensemble.observeFinals((path, values) -> finals[(int) path - 1] = values[0]);
    ensemble.run(new LocalExecutor(), (time, values) -> {});
    return finals;
  }
}
