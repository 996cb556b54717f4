package org.qssc.internal.network;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.IntList;
import org.qssc.internal.util.Notes;

/** Turns an edge list into a graph; docs/noise-and-networks.md has the rules. */
final class EdgeList {
  private final EdgeTable table;
  private final List<String> names = new ArrayList<>();
  private final Map<String, Integer> nodeByName = new HashMap<>();

  /** If nodes are numbers that count from 0 or 1, the first of them; else −1. */
  private int firstNumber = -1;

  private EdgeList(String file) {
    table = new EdgeTable(file);
  }

  static Graph parse(String file, String text, Notes notes) {
    EdgeList list = new EdgeList(file);
    List<EdgeTable.Row> rows = list.table.rows(text, notes);
    list.numberNodes(file, rows, notes);
    return list.graph(file, rows, notes);
  }

  private void numberNodes(String file, List<EdgeTable.Row> rows, Notes notes) {
    TreeSet<Long> numbers = new TreeSet<>();
    EdgeTable.Row named = null;
    int nameCount = 0;
    for (EdgeTable.Row row : rows) {
      for (String name : List.of(row.source(), row.target())) {
        if (name.isEmpty()) {
          throw table.error(row.line(), "a node's name is empty");
        }
        if (wholeNumber(name) >= 0) {
          numbers.add(wholeNumber(name));
        } else {
          named = named == null ? row : named;
          nameCount++;
        }
      }
    }
    if (named != null && nameCount < rows.size()) {
      throw table.error(
          named.line(),
          "the other nodes are numbers, but this row has '"
              + named.source()
              + "' and '"
              + named.target()
              + "'; correct it, or start it with # if it is not an edge");
    }
    if (named != null) {
      return;
    }
    if (numbers.last() > 2L * numbers.size() + 100) {
      notes.add(
          "note: "
              + file
              + ": the node numbers are far apart, so they are taken as names, in rising order");
      for (long number : numbers) {
        node(Long.toString(number));
      }
      return;
    }
    firstNumber = numbers.first() == 0 ? 0 : 1;
    for (long number = firstNumber; number <= numbers.last(); number++) {
      names.add(Long.toString(number));
    }
    if (names.size() > numbers.size()) {
      notes.add(
          "note: "
              + file
              + ": "
              + (names.size() - numbers.size())
              + " node numbers are in no edge, and stand for nodes without neighbours");
    }
    if (firstNumber == 0) {
      notes.add(
          "note: "
              + file
              + ": its nodes count from 0, so node k of the file is node k + 1 of the model");
    }
  }

  private static long wholeNumber(String text) {
    double number = Decimal.parse(text);
    return number >= 0 && number < 1e15 && number == Math.rint(number) ? (long) number : -1;
  }

  private int node(String written) {
    long number = wholeNumber(written);
    if (firstNumber >= 0) {
      return (int) number - firstNumber;
    }
    String name =
        number >= 0 && nodeByName.containsKey(Long.toString(number))
            ? Long.toString(number)
            : written;
    Integer known = nodeByName.putIfAbsent(name, names.size());
    if (known != null) {
      return known;
    }
    names.add(name);
    return names.size() - 1;
  }

  private Graph graph(String file, List<EdgeTable.Row> rows, Notes notes) {
    IntList ends = new IntList();
    double[] weights = new double[rows.size()];
    Map<Long, EdgeTable.Row> seen = new HashMap<>();
    int loops = 0;
    int repeats = 0;
    for (EdgeTable.Row row : rows) {
      int source = node(row.source());
      int target = node(row.target());
      double weight = weight(row);
      EdgeTable.Row earlier =
          source == target ? null : seen.putIfAbsent(Graph.pair(source, target), row);
      if (source == target) {
        loops++;
      } else if (earlier == null) {
        weights[ends.size() / 2] = weight;
        ends.add(source);
        ends.add(target);
      } else if (weight(earlier) == weight) {
        repeats++;
      } else {
        throw table.error(
            row.line(),
            "this edge also stands on line "
                + earlier.line()
                + " with another weight; edges have no direction, so give it one weight");
      }
    }
    if (loops + repeats > 0) {
      notes.add(
          "note: "
              + file
              + ": dropped "
              + repeats
              + " repeated edges and "
              + loops
              + " self-loops");
    }
    return new Graph(names.size(), ends, weights, List.copyOf(names));
  }

  private double weight(EdgeTable.Row row) {
    String text = row.weight();
    if (text.indexOf(',') >= 0 && text.matches("[1-9]\\d{0,2},\\d{3}")) {
      throw table.error(
          row.line(),
          "the comma in the weight "
              + text
              + " may mark decimals or thousands; write it with a point, or with neither");
    }
    double weight =
        text.isEmpty()
            ? 1
            : Decimal.parse(table.allowsDecimalComma() ? text.replace(',', '.') : text);
    if (Double.isNaN(weight)) {
      throw table.error(row.line(), "the weight '" + text + "' is not a number");
    }
    return weight;
  }
}
