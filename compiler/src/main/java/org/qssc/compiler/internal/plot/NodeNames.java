package org.qssc.compiler.internal.plot;

import java.util.ArrayList;
import java.util.List;
import org.qssc.SettingException;
import org.qssc.internal.picture.Figure;
import org.qssc.internal.table.Cells;
import org.qssc.internal.table.Headings;
import org.qssc.internal.table.Numbers;

/** Puts the names that {@code run --nodes} has written beside the indices of a picture. */
final class NodeNames {
  private NodeNames() {}

  static Figure label(Figure figure, Cells file) {
    if (figure.panels().stream().noneMatch(NodeNames::isIndexed)) {
      throw new SettingException(
          "--nodes names the rows of a raster or a heat map over one index, and this picture has none");
    }
    List<String> names = read(file);
    return new Figure(
        figure.title(),
        figure.panels().stream()
            .map(panel -> isIndexed(panel) ? panel.withRows("node", names) : panel)
            .toList());
  }

  private static boolean isIndexed(Figure.Panel panel) {
    return panel.yLabel().equals(Figure.INDEX);
  }

  /** Graphs from one edge list have the same names; those of others could be taken for them. */
  private static List<String> read(Cells file) {
    Headings headings = new Headings(file.rows() == 0 ? List.of() : file.texts(0));
    if (headings.matching("node").size() != 1 || headings.matching("name").size() != 1) {
      throw file.error(0, "this needs the columns node and name, as run --nodes writes them");
    }
    int number = headings.matching("node").get(0);
    int name = headings.matching("name").get(0);
    String[] names = new String[file.rows()];
    Numbers numbers = new Numbers(file, 1);
    int count = 0;
    for (int row = 1; row < file.rows(); row++) {
      double written = numbers.at(row, number, "the node");
      int node = (int) written;
      if (node != written || node < 1 || node >= names.length) {
        throw file.error(row, "the nodes must be numbered from 1, without a gap");
      }
      if (names[node] != null && !names[node].equals(file.text(row, name))) {
        throw file.error(
            row, "node " + node + " has another name above; keep the rows of one graph");
      }
      names[node] = file.text(row, name);
      count = Math.max(count, node);
    }
    List<String> all = new ArrayList<>();
    for (int node = 1; node <= count; node++) {
      all.add(names[node] == null ? Integer.toString(node) : names[node]);
    }
    return all;
  }
}
