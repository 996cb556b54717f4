package org.qssc.compiler.internal.plot;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qssc.SettingException;
import org.qssc.internal.run.Header;
import org.qssc.internal.util.TextFile;

/** Reads the signals of a result in OpenModelica's MAT layout. */
final class MatReader {
  /** Its numbers lie column after column. */
  private record Matrix(int rows, int columns, double[] numbers) {
    double at(int row, int column) {
      return numbers[column * rows + row];
    }

    String text(int column) {
      byte[] bytes = new byte[rows];
      for (int row = 0; row < rows; row++) {
        bytes[row] = (byte) at(row, column);
      }
      return new String(bytes, StandardCharsets.UTF_8).replace('\0', ' ').strip();
    }
  }

  private MatReader() {}

  /** Adds time and the signals to the columns, and each instant to the rows. */
  static void read(Path file, int maxMegabytes, List<Header.Column> columns, List<double[]> rows) {
    try {
      if (Files.size(file) > (long) maxMegabytes << 20) {
        throw new IOException("it is larger than the limit of " + maxMegabytes + " MB");
      }
      ByteBuffer in = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
      if (!"Atrajectory".equals(row(matrix(in), 0))) {
        throw new IllegalArgumentException();
      }
      gather(
          matrix(in),
          matrix(in),
          matrix(in),
          List.of(matrix(in), matrix(in)).get(1),
          columns,
          rows);
    } catch (IOException e) {
      throw new SettingException("cannot read " + file + ": " + TextFile.reason(e));
    } catch (BufferUnderflowException | IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new SettingException(
          "cannot read "
              + file
              + ": it is cut short, or not a result in OpenModelica's MAT layout");
    }
  }

  private static String row(Matrix matrix, int row) {
    return IntStream.range(0, matrix.columns)
        .mapToObj(column -> String.valueOf((char) matrix.at(row, column)))
        .collect(Collectors.joining());
  }

  private static void gather(
      Matrix names,
      Matrix descriptions,
      Matrix places,
      Matrix data,
      List<Header.Column> columns,
      List<double[]> rows) {
    if (places.rows != 4 || data.rows == 0) {
      throw new IllegalArgumentException();
    }
    int[] signals = IntStream.range(0, names.columns).filter(k -> places.at(0, k) != 1).toArray();
    for (int signal : signals) {
      Matcher unit = Pattern.compile("\\[([^\\[]*)]$").matcher(descriptions.text(signal));
      columns.add(
          new Header.Column(names.text(signal), unit.find() ? unit.group(1) : "", "", false));
    }
    for (int instant = 0; instant < data.columns; instant++) {
      int column = instant;
      rows.add(
          Arrays.stream(signals)
              .mapToDouble(
                  k ->
                      Math.signum(places.at(1, k))
                          * data.at((int) Math.abs(places.at(1, k)) - 1, column))
              .toArray());
    }
  }

  private static Matrix matrix(ByteBuffer in) {
    int type = in.getInt();
    int rows = in.getInt();
    int columns = in.getInt();
    in.getInt();
    int nameLength = in.getInt();
    in.position(in.position() + nameLength);
    if (rows < 0
        || columns < 0
        || (long) rows * columns > in.remaining()
        || rows > in.capacity()
        || columns > in.capacity()) {
      throw new IllegalArgumentException();
    }
    double[] numbers = new double[rows * columns];
    Arrays.setAll(
        numbers,
        k ->
            switch (type) {
              case 0 -> in.getDouble();
              case 10 -> in.getFloat();
              case 20 -> in.getInt();
              case 51 -> in.get();
              default -> throw new IllegalArgumentException();
            });
    return new Matrix(rows, columns, numbers);
  }
}
