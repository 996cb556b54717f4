package org.qssc.internal.network;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qssc.SettingException;
import org.qssc.internal.table.Cells;
import org.qssc.internal.util.Notes;

/**
 * Tells a list of contacts, which has a time first or last, from a weighted edge list, where no
 * header does.
 */
final class Contacts {
  /** Unix time from 1973 on. */
  private static final long EPOCH = 100_000_000;

  /** The rows that are compared. */
  private static final int SAMPLE = 100_000;

  /** By chance, this share of the nodes may have a number that is also a time. */
  private static final double COINCIDING = 0.2;

  private final Cells cells;
  private final int first;
  private final int end;

  private Contacts(Cells cells, int first) {
    this.cells = cells;
    this.first = first;
    end = Math.min(cells.rows(), first + SAMPLE);
  }

  static EdgeColumns columns(Cells cells, int first, Notes notes) {
    int width =
        cells.width(first) - (cells.text(first, cells.width(first) - 1).startsWith("{") ? 1 : 0);
    Contacts contacts = new Contacts(cells, first);
    int time =
        width > 2 && contacts.hasTimeFirst() ? 0 : width == 3 && contacts.hasTimeLast() ? 2 : -1;
    if (time >= 0) {
      notes.add(
          "note: "
              + cells.file
              + ": its "
              + (time == 0 ? "first" : "last")
              + " column is taken as the time of a contact; if it is not, add a header that names source, target and weight");
      return time == 0
          ? new EdgeColumns(first, 1, 2, -1, List.of())
          : new EdgeColumns(first, 0, 1, -1, List.of());
    }
    if (width > 3) {
      throw cells.error(
          first,
          "there are " + width + " fields, and no header says which are source, target and weight");
    }
    return new EdgeColumns(first, 0, 1, width == 3 ? 2 : -1, List.of());
  }

  private boolean hasTimeFirst() {
    Set<Long> times = values(0);
    Set<Long> ones = values(1);
    Set<Long> others = values(2);
    if (!rises(0)
        || times.size() < 3
        || !(Collections.min(times) >= EPOCH || tick(0) > 1)
        || others.contains(-1L)
        || shared(ones, times) > COINCIDING * ones.size()) {
      return false;
    }
    boolean sure = shared(ones, others) > 0 || recurs(1, 0);
    if (!sure && Collections.max(others) >= Collections.min(ones)) {
      throw doubt("first", "time source target");
    }
    return sure && Collections.min(others) <= Collections.max(ones);
  }

  private boolean hasTimeLast() {
    Set<Long> times = values(2);
    boolean late = Collections.min(times) >= EPOCH;
    boolean ordered = rises(2) && times.size() >= 3;
    boolean sure = (late && ordered) || ((late || ordered) && recurs(0, 2));
    if (late && !sure && Collections.max(times) < 2 * Collections.min(times) && times.size() > 1) {
      throw doubt("last", "source target time");
    }
    return sure;
  }

  private SettingException doubt(String which, String header) {
    return cells.error(
        first,
        "the "
            + which
            + " column may be the time of a contact; say so with the header "
            + header.replace(' ', cells.separator())
            + ", or else "
            + "source target weight".replace(' ', cells.separator()));
  }

  private Set<Long> values(int column) {
    Set<Long> values = new HashSet<>();
    for (int row = first; row < end; row++) {
      values.add(cells.digits(row, column));
    }
    return values;
  }

  private static int shared(Set<Long> some, Set<Long> others) {
    Set<Long> both = new HashSet<>(some);
    both.retainAll(others);
    return both.size();
  }

  private boolean rises(int column) {
    boolean rises = cells.digits(first, column) >= 0;
    for (int row = first + 1; row < end; row++) {
      rises &= cells.digits(row, column) >= cells.digits(row - 1, column);
    }
    return rises;
  }

  /** The greatest common divisor of a rising column's steps. */
  private long tick(int column) {
    long tick = 0;
    for (int row = first + 1; row < end; row++) {
      for (long rest = cells.digits(row, column) - cells.digits(row - 1, column); rest != 0; ) {
        long next = tick % rest;
        tick = rest;
        rest = next;
      }
    }
    return tick;
  }

  /** Whether the pair in two neighbouring columns comes again with another value in a third. */
  private boolean recurs(int pair, int third) {
    Map<String, Long> seen = new HashMap<>();
    for (int row = first; row < end; row++) {
      Long earlier =
          seen.put(
              cells.text(row, pair) + "\n" + cells.text(row, pair + 1), cells.digits(row, third));
      if (earlier != null && earlier != cells.digits(row, third)) {
        return true;
      }
    }
    return false;
  }
}
