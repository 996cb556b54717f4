package org.qssc.internal.study.fit;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.qssc.SettingException;
import org.qssc.internal.column.Columns;
import org.qssc.internal.meta.ElementName;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.run.PathRunner;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.Notes;

/** A parameter or start value that is fitted, with its first guess and its bounds. */
record Unknown(String name, double guess, double low, double high) {
  /** Bounds are NAME=LOW:HIGH, where either may be left out. An array stands for its elements. */
  static List<Unknown> of(List<String> names, List<String> bounds, PathRunner runner) {
    List<Unknown> unknowns = new ArrayList<>();
    Set<String> bounded = new HashSet<>();
    Columns columns =
        Columns.choose(runner.instance(), names.toArray(new String[0]), "", false, new Notes(null));
    double[] guesses = new double[columns.size()];
    columns.read(runner.time(), guesses, null);
    for (int k = 0; k < guesses.length; k++) {
      String name = columns.name(k);
      double low = Double.NEGATIVE_INFINITY;
      double high = Double.POSITIVE_INFINITY;
      if (columns.variable(k).type() != ValueType.REAL
          || columns.variable(k).role() == Role.ALGEBRAIC) {
        throw new SettingException(
            "cannot fit " + name + ": only a Real parameter or start value can be free");
      }
      for (String bound : bounds) {
        String[] parts = bound.split("[=:]", -1);
        if (parts.length == 3
            && (parts[0].strip().equals(name) || parts[0].strip().equals(ElementName.bare(name)))) {
          low = parts[1].isBlank() ? low : Decimal.parse(parts[1].strip());
          high = parts[2].isBlank() ? high : Decimal.parse(parts[2].strip());
          if (low < high) {
            bounded.add(bound);
          }
        }
      }
      unknowns.add(new Unknown(name, Math.max(low, Math.min(high, guesses[k])), low, high));
    }
    for (String bound : bounds) {
      if (!bounded.contains(bound)) {
        throw new SettingException(
            "a bound is NAME=LOW:HIGH for a free name, with LOW under HIGH, as in k=0:10 or k=0:; not '"
                + bound
                + "'");
      }
    }
    return unknowns;
  }

  /** Its typical size. */
  double scale() {
    return guess != 0 ? Math.abs(guess) : Math.min(1, high - low);
  }

  double clamp(double value) {
    return Math.max(low, Math.min(high, value));
  }
}
