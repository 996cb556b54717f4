package org.qssc.compiler.internal.plot;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.qssc.SettingException;
import org.qssc.internal.picture.Sheet;
import org.qssc.internal.picture.Sheets;
import org.qssc.internal.table.Cells;
import org.qssc.internal.util.TextFile;

/**
 * Reads the signals of a result in the MAT layout of OpenModelica and Dymola, transposed (binTrans)
 * or not (binNormal).
 */
final class MatReader {

  private static final Pattern UNIT = Pattern.compile("\\[([^\\[]*)]$");

  /** An item is a variable or an instant, and has fields. The numbers lie column after column. */
  private record Matrix(int rows, int columns, boolean transposed, double[] numbers) {
    int items() {
      return transposed ? columns : rows;
    }

    int fields() {
      return transposed ? rows : columns;
    }

    double at(int item, int field) {
      return numbers[
          transposed ? item * rows + Objects.checkIndex(field, rows) : field * rows + item];
    }

    double[] field(int field, double sign) {
      return IntStream.range(0, items()).mapToDouble(item -> sign * at(item, field)).toArray();
    }

    String text(int item) {
      byte[] bytes = new byte[fields()];
      for (int field = 0; field < bytes.length; field++) {
        bytes[field] = (byte) at(item, field);
      }
      return new String(bytes, StandardCharsets.UTF_8).replace('\0', ' ').strip();
    }
  }

  private MatReader() {}

  static Sheet read(Path file) {
    try {
      if (Files.size(file) > (long) Cells.MAX_MEGABYTES << 20) {
        throw new IOException("it is larger than the limit of " + Cells.MAX_MEGABYTES + " MB");
      }
      ByteBuffer in = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
      Matrix kind = matrix(in, false);
      if (!kind.text(0).equals("Atrajectory")) {
        throw new IllegalArgumentException();
      }
      boolean transposed = kind.items() > 3 && kind.text(3).equals("binTrans");
      return sheet(
          matrix(in, transposed),
          matrix(in, transposed),
          matrix(in, transposed),
          List.of(matrix(in, transposed), matrix(in, transposed)).get(1));
    } catch (IOException e) {
      throw new SettingException("cannot read " + file + ": " + TextFile.reason(e));
    } catch (BufferUnderflowException | IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new SettingException(
          "cannot read "
              + file
              + ": it is cut short, or not a result in OpenModelica's MAT layout");
    }
  }

  private static Sheet sheet(Matrix names, Matrix descriptions, Matrix places, Matrix data) {
    if (places.fields() != 4 || data.fields() == 0) {
      throw new IllegalArgumentException();
    }
    List<Sheet.Series> series = new ArrayList<>();
    for (int k = 1; k < names.items(); k++) {
      Matcher unit = UNIT.matcher(descriptions.text(k));
      if (places.at(k, 0) != 1) {
        series.add(
            Sheets.series(
                names.text(k),
                unit.find() ? unit.group(1) : "",
                data.field((int) Math.abs(places.at(k, 1)) - 1, Math.signum(places.at(k, 1)))));
      }
    }
    return new Sheet(data.field(0, 1), series, 0, false);
  }

  private static Matrix matrix(ByteBuffer in, boolean transposed) {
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
            switch (type / 10) {
              case 0 -> in.getDouble();
              case 1 -> in.getFloat();
              case 2 -> in.getInt();
              case 5 -> in.get();
              default -> throw new IllegalArgumentException();
            });
    return new Matrix(rows, columns, transposed, numbers);
  }
}
