package org.qssc.internal.code;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.network.DataCache;

/**
 * The standard library's tables, which generated code holds by number. Column 0 tells where the
 * pieces lie.
 */
public final class Tables {
  private static final String NO_FILE = "NoName";

  private final Texts texts;
  private final DataCache data;
  private final List<PiecewiseTable> tables = new ArrayList<>();
  private double[] numbers = new double[16];
  private int count;
  private double[][] rows = new double[0][];
  private int[] columns = new int[0];

  Tables(Texts texts, DataCache data) {
    this.texts = texts;
    this.data = data;
  }

  public void clear() {
    tables.clear();
    count = 0;
  }

  /**
   * Takes the cells of the next table row by row, and then the numbers of the columns that it uses.
   */
  public void number(double value) {
    numbers = count < numbers.length ? numbers : Arrays.copyOf(numbers, 2 * count);
    numbers[count++] = value;
  }

  public void source(
      int height, int width, int file, int name, int delimiter, int headerLines, int site) {
    rows = new double[height][];
    for (int row = 0; row < height; row++) {
      rows[row] = Arrays.copyOfRange(numbers, row * width, (row + 1) * width);
    }
    columns = new int[count - height * width];
    for (int k = 0; k < columns.length; k++) {
      columns[k] = (int) numbers[height * width + k] - 1;
    }
    count = 0;
    if (!texts.get(file).equals(NO_FILE)) {
      rows = data.rows(texts.get(file), texts.get(name), texts.get(delimiter), headerLines);
    }
    if (rows.length == 0 || rows[0].length < 2) {
      throw new Fault(
          site, "this table has no values; give it rows of two or more columns, or a file");
    }
  }

  /** A table that does not follow time has NaN for its start. */
  public int make(int smoothness, int extrapolation, double start, double shift, int site) {
    tables.add(
        new PiecewiseTable(
            rows, columns, Smoothness.values()[smoothness - 1], extrapolation, start, shift, site));
    return tables.size() - 1;
  }

  public int piece(int table, double at) {
    return tables.get(table).piece(at);
  }

  public int pieceBefore(int table, double knot) {
    return tables.get(table).pieceBefore(knot);
  }

  public double next(int table, double time) {
    return tables.get(table).nextKnot(time);
  }

  /** The first abscissa for 0, and the last for 1. */
  public double end(int table, int which) {
    return tables.get(table).end(which);
  }

  public double origin(int table, int piece) {
    return tables.get(table).origin(piece);
  }

  public double coefficient(int table, int column, int piece, int degree, int site) {
    return tables.get(table).coefficient(column, piece, degree, site);
  }
}
