package org.qssc.internal.random;

/**
 * Counter-based random bits: a draw is a hash of (seed, path, stream, count) and of nothing else.
 * Within a stream this is SplitMix64 (Steele, Lea and Flood, 2014).
 */
public final class Keys {
  /** The kinds of stream. */
  public static final int BRIDGES = 0;

  public static final int CALLS = 1;

  public static final int NOISE = 2;
  public static final int JUMPS = 3;

  private static final long GOLDEN = 0x9e3779b97f4a7c15L;

  private Keys() {}

  public static long path(long seed, long path) {
    return bits(mix(seed + GOLDEN), path);
  }

  public static long stream(long pathKey, int kind, long index) {
    return bits(pathKey, 4 * index + kind);
  }

  public static long bits(long key, long count) {
    return mix(key + (count + 1) * GOLDEN);
  }

  /** Uniform on [0, 1). */
  public static double unit(long bits) {
    return (double) (bits >>> 11) * 0x1p-53;
  }

  /** Exponential with mean 1, and never 0. */
  public static double exponential(long bits) {
    return -Math.log(((double) (bits >>> 12) + 0.5) * 0x1p-52);
  }

  private static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
