package org.qssc.internal.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qssc.internal.table.Cells;
import org.qssc.internal.table.Headings;
import org.qssc.internal.table.Numbers;
import org.qssc.internal.util.Notes;

/**
 * Which columns of an edge list are the ends and the weight; docs/noise-and-networks.md has the
 * rules.
 *
 * @param first the row of the first edge
 * @param weight −1 if there is none
 * @param headings none without a header
 */
record EdgeColumns(int first, int source, int target, int weight, List<String> headings) {
  /**
   * Headings of the two ends that belong together, the likeliest first. They go before single
   * words.
   */
  private static final List<List<String>> PAIRS =
      Stream.of(
              "source target",
              "source destination",
              "source dest",
              "src dst",
              "src dest",
              "pre post",
              "presynaptic postsynaptic",
              "sender receiver",
              "ego alter",
              "from to",
              "origin destination",
              "tail head")
          .map(words -> List.of(words.split(" ")))
          .toList();

  /** Each list has its likeliest word first. */
  private static final List<String> SOURCES =
      List.of(
          "source",
          "src",
          "pre",
          "presynaptic",
          "sender",
          "ego",
          "from",
          "origin",
          "tail",
          "start");

  private static final List<String> TARGETS =
      List.of(
          "target",
          "dst",
          "post",
          "postsynaptic",
          "receiver",
          "alter",
          "to",
          "dest",
          "destination",
          "head",
          "end");
  private static final List<String> WEIGHTS =
      List.of("weight", "weights", "edgeweight", "w", "strength", "value");
  private static final List<String> TIMES =
      List.of("t", "time", "timestamp", "ts", "unixts", "date", "datetime", "day", "year");
  private static final Set<String> NUMBERED = Set.of("node", "vertex", "id", "person", "neuron");

  static EdgeColumns of(Cells cells, Notes notes) {
    if (cells.rows() == 0) {
      throw cells.error(0, "the file has no edges");
    }
    for (int row = 0; row < Math.min(cells.rows(), Cells.HEAD) && cells.digits(row, 0) < 0; row++) {
      if (ends(cells.texts(row)).length > 0) {
        return named(cells, row, notes);
      }
    }
    int top = 0;
    while (top + 1 < cells.rows()
        && cells.width(top) == 1
        && !Numbers.isNumber(cells.text(top, 0))) {
      top++;
    }
    return looksLikeHeader(cells, top)
        ? named(cells, top, notes)
        : Contacts.columns(cells, top, notes);
  }

  private static EdgeColumns named(Cells cells, int row, Notes notes) {
    List<String> headings = cells.texts(row);
    if (row + 1 == cells.rows()) {
      throw cells.error(row, "the file has a header but no edges");
    }
    int[] ends = ends(headings);
    int source = ends.length > 0 ? ends[0] : -1;
    int target = ends.length > 0 ? ends[1] : -1;
    int weight = find(headings, WEIGHTS);
    int time = find(headings, TIMES);
    if (ends.length == 0) {
      source = time == 0 && headings.size() > 2 ? 1 : 0;
      target = source + 1;
      boolean othersKnown = headings.size() == 2 + (time >= 0 ? 1 : 0) + (weight > target ? 1 : 0);
      if (headings.size() > 2
          && !othersKnown
          && !isPair(word(headings.get(source)), word(headings.get(target)))) {
        throw cells.error(
            row,
            "this header does not say which columns are the nodes; call them source and target, and any weight weight");
      }
      weight = weight > target ? weight : -1;
    }
    EdgeColumns named = new EdgeColumns(row + 1, source, target, weight, headings);
    return weight < 0 ? named.withUnnamedWeight(cells, time, notes) : named;
  }

  /** The columns of the source and the target; none unless the headings name both. */
  private static int[] ends(List<String> headings) {
    List<String> words = headings.stream().map(EdgeColumns::stem).toList();
    for (List<String> pair : PAIRS) {
      if (words.containsAll(pair)) {
        return new int[] {words.indexOf(pair.get(0)), words.indexOf(pair.get(1))};
      }
    }
    int[] single = {find(headings, SOURCES), find(headings, TARGETS)};
    return single[0] >= 0 && single[1] >= 0 ? single : twins(headings);
  }

  /** The only two headings that are alike but for a pair of words, as area_to and area_from are. */
  private static int[] twins(List<String> headings) {
    List<List<String>> parts =
        headings.stream()
            .map(
                heading ->
                    List.of(
                        Headings.name(heading)
                            .replaceAll("(?<=[a-z])(?=[A-Z])", " ")
                            .toLowerCase(Locale.ROOT)
                            .split("[^a-z0-9]+")))
            .toList();
    List<int[]> found = new ArrayList<>();
    for (List<String> pair : PAIRS) {
      for (int source = 0; source < parts.size(); source++) {
        List<String> twin = new ArrayList<>(parts.get(source));
        if (Collections.replaceAll(twin, pair.get(0), pair.get(1)) && parts.contains(twin)) {
          found.add(new int[] {source, parts.indexOf(twin)});
        }
      }
    }
    return found.size() == 1 ? found.get(0) : new int[0];
  }

  /**
   * The one column beside the ends and any numbering of the rows is the weight, if it has numbers.
   */
  private EdgeColumns withUnnamedWeight(Cells cells, int time, Notes notes) {
    int[] others =
        IntStream.range(0, headings.size())
            .filter(
                column ->
                    column != source
                        && column != target
                        && !word(headings.get(column))
                            .matches("|unnamed0|(edge|row)?(id|index|key)"))
            .toArray();
    int[] numeric =
        Arrays.stream(others)
            .filter(column -> column != time && Numbers.isNumber(cells.firstFilled(first, column)))
            .toArray();
    if (numeric.length == 0) {
      return this;
    }
    boolean alone = others.length == 1;
    notes.add(
        "note: "
            + cells.file
            + (alone
                ? ": the column '" + headings.get(numeric[0]) + "' is taken as the weight"
                : ": no column is called weight, so each edge weighs 1; edgeValue reads those such as '"
                    + headings.get(numeric[0])
                    + "'"));
    return alone ? new EdgeColumns(first, source, target, numeric[0], headings) : this;
  }

  private static int find(List<String> headings, List<String> names) {
    List<String> words = headings.stream().map(EdgeColumns::stem).toList();
    return names.stream()
        .mapToInt(words::indexOf)
        .filter(column -> column >= 0)
        .findFirst()
        .orElse(-1);
  }

  /** Words above numbers are a header. Above names, only words that never recur can be one. */
  private static boolean looksLikeHeader(Cells cells, int top) {
    List<String> first = cells.texts(top);
    if (first.size() < 2
        || top + 1 == cells.rows()
        || isNumber(cells, top, 0)
        || isNumber(cells, top, 1)
        || isNumber(cells, top, 2)
        || first.get(first.size() - 1).startsWith("{")) {
      return false;
    }
    boolean numbered = true;
    for (int row = top + 1; row < cells.rows(); row++) {
      List<String> texts =
          cells.digits(row, 0) < 0 || cells.digits(row, 1) < 0 ? cells.texts(row) : List.of();
      if (texts.contains(first.get(0)) || texts.contains(first.get(1))) {
        return texts.equals(first) && numbered && row > top + 1;
      }
      numbered &= texts.isEmpty() || (isNumber(cells, row, 0) && isNumber(cells, row, 1));
    }
    String a = word(first.get(0));
    String stem = a.substring(0, Math.max(0, a.length() - 1));
    boolean sameStyle = cells.text(top + 1, 0).toLowerCase(Locale.ROOT).startsWith(stem);
    if (numbered
        || IntStream.range(2, first.size())
            .anyMatch(k -> isNumber(cells, top + 1, k) && !isNumber(cells, top, k))
        || TIMES.contains(a)
        || (isPair(a, word(first.get(1))) && NUMBERED.contains(stem) && !sameStyle)) {
      return true;
    }
    throw cells.error(
        top,
        "this row may be a header or an edge, since neither name occurs again; make the first row source"
            + cells.separator()
            + "target to say which");
  }

  /** A heading's word, without those that only say that it is a node. */
  private static String stem(String heading) {
    return word(heading).replaceAll("(?<=.)(node|vertex|name|id|neuron|cell|root|pt)+$", "");
  }

  private static String word(String heading) {
    return Headings.name(heading).toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
  }

  /** Headings such as node1 and node2, or i and j. */
  private static boolean isPair(String a, String b) {
    return (a + " " + b).matches("(.*)(1 \\1[2]|a \\1b)|i j|u v");
  }

  private static boolean isNumber(Cells cells, int row, int column) {
    return Numbers.isNumber(cells.text(row, column));
  }
}
