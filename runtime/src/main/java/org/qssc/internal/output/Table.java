package org.qssc.internal.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.qssc.internal.util.Decimal;

/** A small table of a word and numbers in each row, for the screen or a CSV file. */
public final class Table {
  private record Row(String label, double[] numbers) {}

  private final List<String> headings;
  private final List<Row> rows = new ArrayList<>();

  public Table(String... headings) {
    this.headings = List.of(headings);
  }

  /** NaN stands for "does not apply". */
  public void add(String label, double... numbers) {
    rows.add(new Row(label, numbers));
  }

  public CsvWriter open(String file) {
    return new CsvWriter(file, headings.get(0), headings.subList(1, headings.size()));
  }

  public void write(CsvWriter csv) {
    for (Row row : rows) {
      csv.text(row.label);
      for (double number : row.numbers) {
        if (Double.isNaN(number)) {
          csv.text("");
        } else {
          csv.number(number);
        }
      }
      csv.endRow();
    }
  }

  /** Aligned, with four significant digits. */
  @Override
  public String toString() {
    List<List<String>> lines = new ArrayList<>(List.of(headings));
    for (Row row : rows) {
      lines.add(
          Stream.concat(Stream.of(row.label), Arrays.stream(row.numbers).mapToObj(Table::brief))
              .toList());
    }
    StringBuilder text = new StringBuilder();
    for (List<String> line : lines) {
      for (int k = 0; k < line.size(); k++) {
        int column = k;
        String padding =
            " "
                .repeat(
                    lines.stream().mapToInt(other -> other.get(column).length()).max().orElse(0)
                        - line.get(k).length());
        text.append(k == 0 ? line.get(k) + padding : "  " + padding + line.get(k));
      }
      text.append('\n');
    }
    return text.toString();
  }

  private static String brief(double number) {
    return Double.isNaN(number)
        ? "-"
        : Double.isInfinite(number)
            ? "failed"
            : Math.abs(number) >= 1000 && Math.abs(number) < 1e15
                ? Decimal.toString(Math.rint(number))
                : Decimal.rounded(number, 4);
  }
}
