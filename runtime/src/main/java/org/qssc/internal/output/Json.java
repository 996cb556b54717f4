package org.qssc.internal.output;

import java.nio.charset.StandardCharsets;
import java.util.StringJoiner;
import org.qssc.internal.util.Decimal;

/** Writes one JSON object, entry by entry. */
public final class Json {
  private final StringBuilder text = new StringBuilder();

  /** The value is a name of qssc's own, which needs no escapes. */
  public Json put(String key, String word) {
    return entry(key, '"' + word + '"');
  }

  public Json put(String key, long number) {
    return entry(key, Long.toString(number));
  }

  public Json put(String key, double number) {
    return entry(key, number(number));
  }

  public Json put(String key, double[] numbers) {
    StringJoiner list = new StringJoiner(", ", "[", "]");
    for (double number : numbers) {
      list.add(number(number));
    }
    return entry(key, list.toString());
  }

  private static String number(double number) {
    return Double.isFinite(number) ? Decimal.toString(number) : "null";
  }

  private Json entry(String key, String value) {
    text.append(text.length() == 0 ? "{\n  \"" : ",\n  \"")
        .append(key)
        .append("\": ")
        .append(value);
    return this;
  }

  public byte[] bytes() {
    return (text + "\n}\n").getBytes(StandardCharsets.UTF_8);
  }
}
