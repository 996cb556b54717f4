package org.qssc.internal.code;

import java.util.BitSet;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.random.Gaussian;
import org.qssc.internal.random.Keys;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.Limits;

/**
 * The random functions of the built-in math package. They share one stream, in the order of the
 * calls.
 */
public final class MathPackage {
  private final BitSet marked = new BitSet();
  private long key;
  private long count;
  private long secondKey;
  private long secondCount;
  private boolean reseeded;

  public void start(long pathKey) {
    key = Keys.stream(pathKey, Keys.CALLS, 0);
    count = 0;
    reseeded = false;
    marked.clear();
  }

  long bits() {
    return Keys.bits(key, count++);
  }

  /** How many numbers this path has drawn. */
  public long draws() {
    return count;
  }

  /** Makes the draws from this one on come again. */
  public void rewind(long draws) {
    count = draws;
  }

  public double random(double limit) {
    return limit * Keys.unit(bits());
  }

  public double uniform(double from, double to) {
    return from + random(to - from);
  }

  public double normal(double deviation) {
    return deviation * Gaussian.of(bits());
  }

  public double exponential(double mean) {
    return mean * Keys.exponential(bits());
  }

  public double getRandomValue(double n) {
    return Math.floor(random(Math.floor(n)));
  }

  public double getRandomMarkedValue(double n, int site) {
    if (!(n <= Limits.ELEMENTS) || marked.nextClearBit(0) >= (int) n) {
      throw new Fault(
          site,
          "getRandomMarkedValue has no unused value below "
              + Decimal.toString(n)
              + " to give (its limit is "
              + Limits.ELEMENTS
              + ")");
    }
    int value;
    do {
      value = (int) getRandomValue(n);
    } while (marked.get(value));
    marked.set(value);
    return value;
  }

  public double rand(double limit) {
    return reseeded ? limit * Keys.unit(Keys.bits(secondKey, secondCount++)) : random(limit);
  }

  /** Restarts rand's sequence; the run's seed still governs it. */
  public double randSeed(double limit, double seed) {
    reseeded = true;
    secondKey = Keys.stream(key, Keys.CALLS, (long) seed);
    secondCount = 0;
    return rand(limit);
  }

  public double randInt(double limit, double excluded, int site) {
    if (excluded == 0 && limit >= 0 && limit <= 1) {
      throw new Fault(site, "rand_int can only give 0 here, which is the value to avoid");
    }
    double value;
    do {
      value = Math.floor(rand(limit));
    } while (value == excluded);
    return value;
  }
}
