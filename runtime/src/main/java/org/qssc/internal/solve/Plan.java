package org.qssc.internal.solve;

import java.io.Serializable;
import org.qssc.Method;

/**
 * The settings of a run with every default filled in.
 *
 * @param noiseStep also the step of a fixed-step method
 * @param noiseBase the step at which increments are drawn; it divides the noise step
 * @param batchStep 0 for exact jumps
 */
public record Plan(
    Method method,
    Tolerance tolerance,
    double start,
    double stop,
    double interval,
    double noiseStep,
    double noiseBase,
    double batchStep,
    long seed,
    Conditions conditions)
    implements Serializable {
  /** The stop time of a run that has none. */
  public static final double FOREVER = 1e100;

  public static final int DEFAULT_ROWS = 500;

  /** How conditions are followed. */
  public enum Conditions {
    LOCATED,
    /** Tested only at the ends of fixed steps. */
    GRID,
    /** Located, and also crossed by the Brownian bridges between the noise samples. */
    BRIDGED,
    /**
     * Located, and each jump has draws of its own, so that runs at several batch steps stay alike.
     */
    PAIRED
  }

  public double[] relative() {
    return tolerance.relative();
  }

  public double[] absolute() {
    return tolerance.absolute();
  }

  public MethodTraits traits() {
    return MethodTraits.of(method);
  }

  /** A run without a stop time takes its scale of time from its rows. */
  public double span() {
    return stop == FOREVER ? DEFAULT_ROWS * interval : stop - start;
  }

  /** How far it is worth looking ahead. */
  public double horizon(double time) {
    return stop == FOREVER ? time + span() : stop;
  }

  /** Instants closer than this to a time count as that time. */
  public static double slack(double time) {
    return 0x1p-50 * Math.abs(time);
  }

  public static boolean isMultiple(double value, double unit) {
    double ratio = value / unit;
    return ratio > 0.5 && Math.abs(ratio - Math.rint(ratio)) <= 1e-12 * ratio;
  }

  /** The number of steps of a length that cover the run; the last may be short. */
  public long cover(double step) {
    return span() == 0
        ? 0
        : (long) Math.min(0x1p62, Math.ceil((stop - start) / step * (1 - 1e-12)));
  }

  public long rows() {
    return cover(interval) + 1;
  }

  public double rowTime(long row) {
    return row == cover(interval) ? stop : start + row * interval;
  }

  /** How many increments make one noise sample. */
  public long drawsPerSample() {
    return Math.round(noiseStep / noiseBase);
  }

  public Plan withNoise(double step, double base) {
    return new Plan(
        method, tolerance, start, stop, interval, step, base, batchStep, seed, conditions);
  }

  public Plan withMethod(Method other) {
    return new Plan(
        other, tolerance, start, stop, interval, noiseStep, noiseBase, batchStep, seed, conditions);
  }

  public Plan withTolerance(Tolerance other) {
    return new Plan(
        method, other, start, stop, interval, noiseStep, noiseBase, batchStep, seed, conditions);
  }

  public Plan withConditions(Conditions other) {
    return new Plan(
        method, tolerance, start, stop, interval, noiseStep, noiseBase, batchStep, seed, other);
  }

  public Plan withBatchStep(double step) {
    return new Plan(
        method, tolerance, start, stop, interval, noiseStep, noiseBase, step, seed, conditions);
  }

  public Plan withInterval(double step) {
    return new Plan(
        method, tolerance, start, stop, step, noiseStep, noiseBase, batchStep, seed, conditions);
  }
}
