package org.qssc.internal.util;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;

/**
 * Writes the shortest decimal that reads back as the same double, without allocating. The method is
 * Giulietti's Schubfach ("The Schubfach way to render doubles", 2020); Java 17's own is several
 * times slower.
 */
public final class Decimal {
  /** The most bytes that one number takes. */
  public static final int MAX_LENGTH = 26;

  private static final int LEAST_POWER = -324;
  private static final long LOW_63 = Long.MAX_VALUE;

  /** The leading 126 bits of each power of ten, made on first use. */
  private static final Power[] POWERS = new Power[620];

  private record Power(long high, long low) {}

  private Decimal() {}

  public static String toString(double value) {
    byte[] text = new byte[MAX_LENGTH];
    return new String(text, 0, write(value, text, 0), StandardCharsets.ISO_8859_1);
  }

  /** For messages: rounded to so many significant digits. */
  public static String rounded(double value, int digits) {
    if (value == 0 || !Double.isFinite(value)) {
      return toString(value);
    }
    return toString(new BigDecimal(value).round(new MathContext(digits)).doubleValue());
  }

  /**
   * Reads a plain decimal number, or gives NaN; Java's parser would also take "1d", "NaN" and
   * hexadecimals.
   */
  public static double parse(String text) {
    for (int i = 0; i < text.length(); i++) {
      if ("0123456789+-.eE".indexOf(text.charAt(i)) < 0) {
        return Double.NaN;
      }
    }
    try {
      double value = Double.parseDouble(text);
      return Double.isFinite(value) ? value : Double.NaN;
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  /** Writes at an offset and returns the offset after the number. */
  public static int write(double value, byte[] out, int offset) {
    int at = offset;
    if (!Double.isFinite(value)) {
      byte[] word = Double.toString(value).getBytes(StandardCharsets.ISO_8859_1);
      System.arraycopy(word, 0, out, at, word.length);
      return at + word.length;
    }
    if (value == 0) {
      out[at] = '0';
      return at + 1;
    }
    if (value < 0) {
      out[at++] = '-';
    }
    long bits = Double.doubleToRawLongBits(value) & LOW_63;
    int biased = (int) (bits >>> 52);
    long fraction = bits & ((1L << 52) - 1);
    // The value is c·2^q; k is the power of ten at which one or two decimals fall in its rounding
    // interval.
    long c = biased == 0 ? fraction : fraction | (1L << 52);
    int q = Math.max(biased, 1) - 1075;
    boolean narrowBelow = fraction == 0 && biased > 1;
    int k = (int) ((q * 661_971_961_083L - (narrowBelow ? 274_743_187_321L : 0)) >> 41);
    int shift = q + floorLog2OfPowerOfTen(-k) + 2;
    Power power = power(k);
    long odd = c & 1;
    long middle = scale(power, (4 * c) << shift);
    long lower = scale(power, (4 * c - (narrowBelow ? 1 : 2)) << shift) + odd;
    long upper = scale(power, (4 * c + 2) << shift) - odd;
    return layOut(choose(lower, middle, upper), k, out, at);
  }

  // The bounds and the value come in quarters.
  private static long choose(long lower, long middle, long upper) {
    long below = middle >> 2;
    long tensBelow = below / 10 * 10;
    boolean tensBelowFits = lower <= 4 * tensBelow;
    if (tensBelowFits != (4 * (tensBelow + 10) <= upper)) {
      return tensBelowFits ? tensBelow : tensBelow + 10;
    }
    boolean belowFits = lower <= 4 * below;
    if (belowFits != (4 * (below + 1) <= upper)) {
      return belowFits ? below : below + 1;
    }
    long pastHalf = middle - (4 * below + 2);
    return pastHalf < 0 || (pastHalf == 0 && (below & 1) == 0) ? below : below + 1;
  }

  // power·factor / 2^127, rounded to odd.
  private static long scale(Power power, long factor) {
    long middle = ((power.high * factor) >>> 1) + Math.multiplyHigh(power.low, factor);
    return (Math.multiplyHigh(power.high, factor) + (middle >>> 63))
        | ((middle & LOW_63) + LOW_63) >>> 63;
  }

  private static int floorLog2OfPowerOfTen(int exponent) {
    return (int) ((exponent * 913_124_641_741L) >> 38);
  }

  // Racing threads make equal, immutable entries.
  private static Power power(int k) {
    Power power = POWERS[k - LEAST_POWER];
    if (power == null) {
      int shift = 125 - floorLog2OfPowerOfTen(-k);
      BigInteger ten = BigInteger.TEN.pow(Math.abs(k));
      BigInteger bits =
          (k <= 0 ? ten.shiftLeft(shift) : BigInteger.ONE.shiftLeft(shift).divide(ten))
              .add(BigInteger.ONE);
      power = new Power(bits.shiftRight(63).longValue(), bits.longValue() & LOW_63);
      POWERS[k - LEAST_POWER] = power;
    }
    return power;
  }

  private static int layOut(long significand, int exponent, byte[] out, int at) {
    long digits = significand;
    int power = exponent;
    while (digits % 10_000 == 0) {
      digits /= 10_000;
      power += 4;
    }
    while (digits % 10 == 0) {
      digits /= 10;
      power++;
    }
    int length = length(digits);
    int point = length + power;
    if (point > 15 || point < -3) {
      int end = withPoint(digits, length, 1, out, at);
      out[end++] = 'e';
      if (point < 1) {
        out[end++] = '-';
      }
      int magnitude = Math.abs(point - 1);
      return fill(magnitude, length(magnitude), out, end);
    }
    if (point <= 0) {
      out[at] = '0';
      out[at + 1] = '.';
      return fill(digits, length - point, out, at + 2);
    }
    return power >= 0
        ? fill(0, power, out, fill(digits, length, out, at))
        : withPoint(digits, length, point, out, at);
  }

  private static int withPoint(long digits, int length, int point, byte[] out, int at) {
    int end = fill(digits, length, out, at + 1);
    for (int i = at; i < at + point; i++) {
      out[i] = out[i + 1];
    }
    out[at + point] = '.';
    return length == point ? end - 1 : end;
  }

  private static int length(long digits) {
    int length = 17;
    for (long bound = 10_000_000_000_000_000L; digits < bound; bound /= 10) {
      length--;
    }
    return length;
  }

  // Two digits at a time, padded with leading zeros.
  private static int fill(long digits, int width, byte[] out, int at) {
    long rest = digits;
    int i = at + width;
    while (i > at + 1) {
      int pair = (int) (rest % 100);
      rest /= 100;
      int tens = (pair * 103) >> 10;
      out[--i] = (byte) ('0' + pair - 10 * tens);
      out[--i] = (byte) ('0' + tens);
    }
    if (i > at) {
      out[at] = (byte) ('0' + rest);
    }
    return at + width;
  }
}
