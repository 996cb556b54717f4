package org.qssc.internal.column;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.qssc.SettingException;
import org.qssc.internal.util.Decimal;

/** Writes out the ranges in a name's subscripts, as in v[1:3], v[1:2:end] or u[:,2]. */
public final class Ranges {
  private static final Pattern SUBSCRIPT = Pattern.compile("(?<=[\\[,])[^\\[\\],]*(?=[\\],])");
  private static final int MOST = 1_000_000;

  private Ranges() {}

  public static boolean areIn(String name) {
    return name.indexOf(':') > 0 || name.contains("end]") || name.contains("[end,");
  }

  /** The function gives the size of each dimension, from 0. */
  public static List<String> expand(String name, IntUnaryOperator size) {
    List<String> names = List.of("");
    Matcher subscript = SUBSCRIPT.matcher(name);
    int copied = 0;
    for (int d = 0; subscript.find(); d++) {
      int[] indices = indices(subscript.group().strip(), size.applyAsInt(d), name);
      if ((long) names.size() * indices.length > MOST) {
        throw new SettingException(
            name + " has more than " + MOST + " elements, which is the limit");
      }
      String between = name.substring(copied, subscript.start());
      copied = subscript.end();
      names =
          names.stream()
              .flatMap(head -> Arrays.stream(indices).mapToObj(index -> head + between + index))
              .toList();
    }
    String tail = name.substring(copied);
    return names.stream().map(head -> head + tail).toList();
  }

  private static int[] indices(String range, int size, String name) {
    double[] parts =
        Arrays.stream((range.equals(":") ? "1:end" : range).split(":", -1))
            .map(String::strip)
            .mapToDouble(part -> part.equals("end") ? size : Decimal.parse(part))
            .toArray();
    double step = parts.length == 3 ? parts[1] : 1;
    double count = Math.floor((parts[parts.length - 1] - parts[0]) / step) + 1;
    if (parts.length > 3
        || !(count >= 1 && step != 0)
        || Arrays.stream(parts).anyMatch(part -> part != (int) part)) {
      throw new SettingException(
          name + " needs a range of whole numbers that is not empty, as in v[1:3] or v[1:2:end]");
    }
    return IntStream.range(0, (int) Math.min(MOST + 1, count))
        .map(k -> (int) (parts[0] + k * step))
        .toArray();
  }
}
