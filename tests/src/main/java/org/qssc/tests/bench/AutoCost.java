package org.qssc.tests.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.qssc.Method;
import org.qssc.QsscException;
import org.qssc.Result;
import org.qssc.Simulation;
import org.qssc.compiler.Qssc;

/** The warm time of auto over that of the fastest named method that is as accurate. */
final class AutoCost {
  private static final List<Method> NAMED =
      List.of(
          Method.DOPRI, Method.BDF, Method.CHEQSS2, Method.CHEQSS3, Method.QSS2, Method.TAYLOR3);

  /** Each method is tried at these relative tolerances, and a thousandth of them as absolute. */
  private static final double[] TOLERANCES = {1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8};

  /** Errors within this factor count as equal, and so do all below the floor. */
  private static final double AS_ACCURATE = 2;

  private static final double ERROR_FLOOR = 1e-7;

  /** Enough for the JIT to compile a fresh copy of the engine. */
  private static final double WARM_UP_MS = 250;

  private static final double LONGEST_MS = 3000;

  private AutoCost() {}

  /** The models run with the settings of their annotations, apart from the method. */
  static void run(List<Path> models) {
    List<Double> ratios = new ArrayList<>();
    System.out.println("| Model | auto chose | ms | Error | Best named | ms | Ratio |");
    for (Path file : models) {
      try {
        compare(file).ifPresent(ratios::add);
      } catch (QsscException refused) {
        System.out.printf("| %s | left out: it fails | | | | | |%n", file.getFileName());
      }
    }
    Collections.sort(ratios);
    System.out.printf(
        "auto over the best named method, on %d models: median %.2f, greatest %.2f%n",
        ratios.size(), ratios.get(ratios.size() / 2), ratios.get(ratios.size() - 1));
  }

  private static OptionalDouble compare(Path file) {
    Simulation model = Simulation.of(Qssc.compile(file)).seed(1);
    Simulation auto = model.method(Method.AUTO);
    Result own = attempt(auto, LONGEST_MS).orElse(null);
    Result truth =
        own == null ? null : attempt(auto.tolerances(1e-8, 1e-10), 2 * LONGEST_MS).orElse(null);
    if (own == null || truth == null) {
      System.out.printf("| %s | left out: no reference in time | | | | | |%n", file.getFileName());
      return OptionalDouble.empty();
    }
    double error = MethodComparison.error(own, truth);
    double allowed = AS_ACCURATE * Math.max(ERROR_FLOOR, error);
    double time = warm(auto, Double.POSITIVE_INFINITY);
    double best = Double.POSITIVE_INFINITY;
    String winner = "none is as accurate in time";
    for (Method method : NAMED) {
      Simulation named = asAccurate(model.method(method), truth, allowed, time).orElse(null);
      double milliseconds = named == null ? Double.POSITIVE_INFINITY : warm(named, best);
      if (milliseconds < best) {
        best = milliseconds;
        winner = method.toString();
      }
    }
    time = Math.min(time, warm(auto, Double.POSITIVE_INFINITY));
    double ratio = Double.isFinite(best) ? time / best : 1;
    System.out.printf(
        "| %s | %s | %.3f | %.0e | %s | %.3f | %.2f |%n",
        file.getFileName(), own.statistics().method(), time, error, winner, best, ratio);
    return OptionalDouble.of(ratio);
  }

  /** At the loosest tolerance that is accurate enough; empty if that is far slower than auto. */
  private static Optional<Simulation> asAccurate(
      Simulation named, Result truth, double allowed, double autoTime) {
    for (double tolerance : TOLERANCES) {
      Simulation candidate = named.tolerances(tolerance, 1e-3 * tolerance);
      Result trial = attempt(candidate, 3 * autoTime + WARM_UP_MS).orElse(null);
      if (trial == null) {
        return Optional.empty();
      }
      if (MethodComparison.error(trial, truth) <= allowed) {
        return Optional.of(candidate);
      }
    }
    return Optional.empty();
  }

  /** The least time of the repeats. They end early for a method that cannot beat the given time. */
  private static double warm(Simulation simulation, double toBeat) {
    double least = Double.POSITIVE_INFINITY;
    double spent = 0;
    for (int runs = 0; runs < 2 || spent < WARM_UP_MS * (least > 5 * toBeat ? 0.3 : 1); runs++) {
      long began = System.nanoTime();
      simulation.begin().finish();
      double milliseconds = (double) (System.nanoTime() - began) / 1e6;
      least = Math.min(least, milliseconds);
      spent += milliseconds;
    }
    return least;
  }

  /** Empty if it fails or takes longer. */
  private static Optional<Result> attempt(Simulation simulation, double milliseconds) {
    FutureTask<Result> task = new FutureTask<>(simulation::run);
    Thread thread = new Thread(task);
    thread.start();
    try {
      try {
        return Optional.of(task.get((long) milliseconds, TimeUnit.MILLISECONDS));
      } catch (ExecutionException | TimeoutException failed) {
        thread.interrupt();
        thread.join();
        return Optional.empty();
      }
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
