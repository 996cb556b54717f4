package org.qssc.internal.code;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qssc.internal.meta.Fault;

/** Writes a number as C's printf does, for String(). */
final class CFormat {
  static final int LONGEST = 10_000;

  private static final Pattern SYNTAX =
      Pattern.compile("([-+ 0#]*)(\\d{0,4})(?:\\.(\\d{0,3}))?([diouxXceEfFgG])");

  private CFormat() {}

  static String apply(String format, double value, int site) {
    Matcher parts = SYNTAX.matcher(format);
    if (!parts.matches()) {
      throw new Fault(
          site, "'" + format + "' is not a format of a number; write one such as 6.2f, .3e or d");
    }
    String flags = parts.group(1);
    int precision = parts.group(3) == null ? -1 : Integer.parseInt("0" + parts.group(3));
    char kind = parts.group(4).charAt(0);
    String digits =
        digits(Math.abs(value), Character.toLowerCase(kind), precision, flags.contains("#"));
    String sign = value < 0 ? "-" : flags.contains("+") ? "+" : flags.contains(" ") ? " " : "";
    String text = Character.isUpperCase(kind) ? digits.toUpperCase(Locale.ROOT) : digits;
    int gap = Math.max(0, Integer.parseInt("0" + parts.group(2)) - sign.length() - text.length());
    return flags.contains("-")
        ? sign + text + " ".repeat(gap)
        : flags.contains("0") ? sign + "0".repeat(gap) + text : " ".repeat(gap) + sign + text;
  }

  private static String digits(double size, char kind, int precision, boolean keepZeros) {
    if (!Double.isFinite(size)) {
      return Double.isNaN(size) ? "nan" : "inf";
    }
    BigDecimal exact = new BigDecimal(size);
    int places = precision < 0 ? 6 : precision;
    return switch (kind) {
      case 'c' -> String.valueOf((char) size);
      case 'f' -> exact.setScale(places, RoundingMode.HALF_EVEN).toPlainString();
      case 'e' -> String.format(Locale.ROOT, "%." + places + "e", rounded(exact, places + 1));
      case 'g' -> general(rounded(exact, Math.max(1, places)), Math.max(1, places), keepZeros);
      default -> {
        String whole = Long.toString((long) size, kind == 'o' ? 8 : kind == 'x' ? 16 : 10);
        yield "0".repeat(Math.max(0, precision - whole.length())) + whole;
      }
    };
  }

  private static BigDecimal rounded(BigDecimal exact, int digits) {
    return exact.round(new MathContext(digits, RoundingMode.HALF_EVEN));
  }

  private static String general(BigDecimal rounded, int digits, boolean keepZeros) {
    int exponent = rounded.signum() == 0 ? 0 : rounded.precision() - rounded.scale() - 1;
    String text =
        String.format(
            Locale.ROOT,
            exponent < -4 || exponent >= digits
                ? "%." + (digits - 1) + "e"
                : "%." + (digits - 1 - exponent) + "f",
            rounded);
    return keepZeros || !text.contains(".") ? text : text.replaceFirst("\\.?0*(?=e|$)", "");
  }
}
