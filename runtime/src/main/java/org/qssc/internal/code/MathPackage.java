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
  /** Up to this count, drawing one by one is faster than by gamma draws. */
  private static final int FEW = 16;

  /** Whole numbers are exact well beyond this. */
  private static final double MOST_COUNT = 1e15;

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

  public double exponential(double mean, int site) {
    require(!(mean < 0), 0, "exponential(mean) needs mean >= 0", site);
    return exponential(mean);
  }

  /** Classes of runtime interface 1 call this too. */
  public double exponential(double mean) {
    return mean * Keys.exponential(bits());
  }

  /** By the method of Marsaglia and Tsang (2000). */
  public double gamma(double shape, double scale, int site) {
    require(
        shape > 0 && scale >= 0,
        shape + scale,
        "gamma(shape, scale) needs shape > 0 and scale >= 0",
        site);
    return scale * gamma(shape);
  }

  private double gamma(double shape) {
    if (shape < 1) {
      return gamma(shape + 1) * Math.exp(-exponential(1) / shape);
    }
    double mode = shape - 1.0 / 3;
    while (true) {
      double z = normal(1);
      double w = z / Math.sqrt(9 * mode);
      // In terms of w, a large shape loses no digits.
      if (w > -1
          && -exponential(1) < z * z / 2 + mode * (3 * (Math.log1p(w) - w) - w * w * (3 + w))) {
        return mode * (1 + w) * (1 + w) * (1 + w);
      }
    }
  }

  public double lognormal(double mu, double sigma, int site) {
    require(sigma >= 0, mu + sigma, "lognormal(mu, sigma) needs sigma >= 0", site);
    return Math.exp(mu + normal(sigma));
  }

  public double weibull(double shape, double scale, int site) {
    require(
        shape > 0 && scale >= 0,
        shape + scale,
        "weibull(shape, scale) needs shape > 0 and scale >= 0",
        site);
    return scale * Math.pow(exponential(1), 1 / shape);
  }

  /**
   * Counts the arrivals of a Poisson process, of which one gamma draw passes most (Ahrens and
   * Dieter, 1974).
   */
  public double poisson(double mean, int site) {
    require(
        mean >= 0 && mean <= MOST_COUNT, mean, "poisson(mean) needs a mean from 0 to 1e15", site);
    double count = 0;
    double left = mean;
    while (left > FEW) {
      double arrivals = Math.floor(0.875 * left);
      double time = gamma(arrivals);
      if (time > left) {
        return count + binomial(arrivals - 1, left / time, site);
      }
      count += arrivals;
      left -= time;
    }
    for (left -= exponential(1); left > 0; left -= exponential(1)) {
      count++;
    }
    return count;
  }

  /** Counts the uniform numbers below p; a draw of their median halves those that are left. */
  public double binomial(double n, double p, int site) {
    require(
        n >= 0 && n <= MOST_COUNT && n == Math.rint(n) && p >= 0 && p <= 1,
        n,
        "binomial(n, p) needs a whole n from 0 to 1e15, and p from 0 to 1",
        site);
    double count = 0;
    double left = n;
    double share = p;
    while (left > FEW) {
      double rank = Math.floor(left / 2) + 1;
      double below = gamma(rank);
      double median = below / (below + gamma(left + 1 - rank));
      count += median < share ? rank : 0;
      left = median < share ? left - rank : rank - 1;
      share = median < share ? (share - median) / (1 - median) : share / median;
    }
    for (int k = 0; k < left; k++) {
      count += random(1) < share ? 1 : 0;
    }
    return count;
  }

  private static void require(boolean holds, double finite, String message, int site) {
    if (!holds || !Double.isFinite(finite)) {
      throw new Fault(site, message);
    }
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
    if (Math.abs(limit) <= 1 && excluded == (limit < 0 ? -1 : 0)) {
      throw new Fault(
          site, "rand_int can only give " + (int) excluded + " here, which is the value to avoid");
    }
    double value;
    do {
      value = Math.floor(rand(limit));
    } while (value == excluded);
    return value;
  }
}
