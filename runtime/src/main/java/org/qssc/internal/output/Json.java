package org.qssc.internal.output;

import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import org.qssc.internal.util.Decimal;

/** Writes one JSON object, entry by entry. */
public final class Json {
  private final StringBuilder text = new StringBuilder();
  private final Set<String> keys = new HashSet<>();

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
    keys.add(key);
    text.append(text.length() == 0 ? "{\n  \"" : ",\n  \"")
        .append(escaped(key))
        .append("\": ")
        .append(value);
    return this;
  }

  public byte[] bytes() {
    return (text + "\n}\n").getBytes(StandardCharsets.UTF_8);
  }

  /** A name of the user's that is already a key becomes value(name). */
  public Json putNamed(String name, double... numbers) {
    String key = keys.contains(name) ? "value(" + name + ")" : name;
    return numbers.length == 1 ? put(key, numbers[0]) : put(key, numbers);
  }

  private static String escaped(String key) {
    StringBuilder text = new StringBuilder();
    for (int at = 0; at < key.length(); at++) {
      char c = key.charAt(at);
      text.append(
          c < ' ' || c == '"' || c == '\\'
              ? String.format(Locale.ROOT, "\\u%04x", (int) c)
              : String.valueOf(c));
    }
    return text.toString();
  }
}
