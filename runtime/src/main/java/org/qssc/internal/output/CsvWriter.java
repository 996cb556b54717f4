package org.qssc.internal.output;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qssc.SettingException;
import org.qssc.internal.util.Decimal;

/** Writes CSV: quoted names, and numbers that read back exactly in any locale. */
public final class CsvWriter implements ResultWriter {
  private static final int BUFFER = 1 << 16;

  private final SafeFile file;
  private byte[] buffer = new byte[BUFFER];
  private int used;
  private int rowStart;
  private long rows;

  public CsvWriter(String name, String firstColumn, List<String> columns) {
    file = new SafeFile(name);
    text(firstColumn);
    for (String column : columns) {
      text(column);
    }
    endRow();
  }

  /**
   * Adds a quoted field. An apostrophe goes before text that a spreadsheet would take for a
   * formula.
   */
  public void text(String field) {
    boolean formula = !field.isEmpty() && "=+-@\t\r".indexOf(field.charAt(0)) >= 0;
    byte[] bytes =
        ((formula ? "\"'" : "\"") + field.replace("\"", "\"\"") + "\",")
            .getBytes(StandardCharsets.UTF_8);
    reserve(bytes.length);
    System.arraycopy(bytes, 0, buffer, used, bytes.length);
    used += bytes.length;
  }

  public void number(double value) {
    reserve(Decimal.MAX_LENGTH + 1);
    used = Decimal.write(value, buffer, used);
    buffer[used++] = ',';
  }

  public void endRow() {
    buffer[used - 1] = '\n';
    rowStart = used;
    // The first row goes out at once, so that even a disk that fills up early holds something
    // readable.
    if (++rows == 2 || used >= BUFFER / 2) {
      flush();
    }
  }

  @Override
  public void row(double time, double[] values) {
    number(time);
    for (double value : values) {
      number(value);
    }
    endRow();
  }

  private void reserve(int bytes) {
    if (used + bytes > buffer.length) {
      buffer = Arrays.copyOf(buffer, 2 * (used + bytes));
    }
  }

  private void flush() {
    int whole = rowStart;
    used = 0;
    rowStart = 0;
    file.write(buffer, whole);
  }

  @Override
  public void commit() {
    flush();
    file.commit();
  }

  @Override
  public @Nullable File abandon() {
    try {
      if (rows > 1) {
        flush();
      }
    } catch (SettingException full) {
      // The rows that did fit are still there.
    }
    return file.abandon(rows > 1);
  }
}
