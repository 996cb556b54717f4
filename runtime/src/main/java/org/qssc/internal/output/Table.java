package org.qssc.internal.output;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qssc.internal.util.Decimal;

/** A small table of a word and numbers in each row, for the screen or a CSV file. */
public final class Table {
  private static final int DIGITS = 4;
  private static final int MOST_DIGITS = 10;

  private record Row(String label, double[] numbers, double[] errors) {
    String text(int k) {
      double error = k < errors.length ? errors[k] : Double.NaN;
      double digits =
          Math.floor(Math.log10(Math.abs(numbers[k]))) - Math.floor(Math.log10(error)) + 2;
      return digits > DIGITS && Double.isFinite(numbers[k])
          ? Decimal.rounded(numbers[k], (int) Math.min(MOST_DIGITS, digits))
          : brief(numbers[k]);
    }
  }

  private final List<String> headings;
  private final List<Row> rows = new ArrayList<>();

  public Table(String... headings) {
    this.headings = List.of(headings);
  }

  /** NaN stands for "does not apply". */
  public void add(String label, double... numbers) {
    add(label, numbers, new double[0]);
  }

  /** On the screen, each number that has an error is given up to that error's second digit. */
  public void add(String label, double[] numbers, double[] errors) {
    rows.add(new Row(label, numbers, errors));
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

  /** Aligned, with four significant digits or more. */
  @Override
  public String toString() {
    List<List<String>> lines = new ArrayList<>(List.of(headings));
    for (Row row : rows) {
      lines.add(
          Stream.concat(
                  Stream.of(row.label), IntStream.range(0, row.numbers.length).mapToObj(row::text))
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
                : Decimal.rounded(number, DIGITS);
  }
}
