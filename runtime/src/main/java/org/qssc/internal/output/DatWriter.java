package org.qssc.internal.output;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qssc.SettingException;
import org.qssc.internal.column.Header;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.TextFile;

/**
 * Writes a folder with one file per variable, each line a time and a value, as the Stand-Alone QSS
 * Solver does.
 */
final class DatWriter implements ResultWriter {
  private static final int MAX_FILES = 100_000;
  private static final int MAX_NAME = 200;
  private static final int BUFFERED_BYTES = 1 << 24;

  private final String name;
  private final File target;
  private final File partial;
  private final List<String> files = new ArrayList<>();
  private final ByteArrayOutputStream[] pending;
  private final long[] lengths;
  private final byte[] line = new byte[2 * Decimal.MAX_LENGTH + 2];
  private long buffered;
  private boolean committed;

  private DatWriter(String name, Header header) {
    this.name = name;
    Set<String> taken = new HashSet<>();
    for (String column : header.names()) {
      String file = fileName(column);
      if (!taken.add(file.toLowerCase(Locale.ROOT))
          || file.length() > MAX_NAME
          || files.size() == MAX_FILES) {
        throw new SettingException(
            "a .dat result cannot hold "
                + column
                + ": it has at most "
                + MAX_FILES
                + " files, whose names are short and differ in more than letter case. Use CSV, or choose with --vars");
      }
      files.add(file);
    }
    pending = new ByteArrayOutputStream[files.size()];
    Arrays.setAll(pending, k -> new ByteArrayOutputStream());
    lengths = new long[files.size()];
    try {
      target = TextFile.path(name).toFile().getCanonicalFile();
      if (name.equals(SafeFile.STANDARD_OUTPUT)
          || (target.exists() && !(target.isDirectory() && target.canWrite()))) {
        throw new IOException("a .dat result is a folder, which this cannot be");
      }
      partial = SafeFile.createPartial(target, true);
    } catch (IOException e) {
      throw SafeFile.cannotWrite(name, e);
    }
  }

  static ResultWriter open(String name, Header header) {
    return new DatWriter(name, header);
  }

  /** Anything that could mean a path or a device is written as %XX. */
  static String fileName(String column) {
    StringBuilder file = new StringBuilder();
    boolean device = column.toUpperCase(Locale.ROOT).matches("CON|PRN|AUX|NUL|(COM|LPT)\\d");
    for (byte b : column.getBytes(StandardCharsets.UTF_8)) {
      boolean plain =
          b > 0
              && (Character.isLetterOrDigit(b) || "_[],()".indexOf(b) >= 0)
              && !(device && file.length() == 0);
      file.append(plain ? String.valueOf((char) b) : String.format(Locale.ROOT, "%%%02X", b));
    }
    return file + ".dat";
  }

  @Override
  public void row(double time, double[] values) {
    int start = Decimal.write(time, line, 0);
    line[start++] = '\t';
    for (int k = 0; k < values.length; k++) {
      int end = Decimal.write(values[k], line, start);
      line[end++] = '\n';
      pending[k].write(line, 0, end);
      buffered += end;
    }
    if (buffered > BUFFERED_BYTES) {
      flush();
    }
  }

  private void flush() {
    buffered = 0;
    for (int k = 0; k < pending.length; k++) {
      try (RandomAccessFile file = new RandomAccessFile(new File(partial, files.get(k)), "rw")) {
        append(file, k);
      } catch (IOException e) {
        throw SafeFile.cannotWrite(name, e);
      }
    }
  }

  private void append(RandomAccessFile file, int column) throws IOException {
    try {
      file.seek(lengths[column]);
      file.write(pending[column].toByteArray());
      lengths[column] += pending[column].size();
      pending[column].reset();
    } finally {
      file.setLength(lengths[column]);
    }
  }

  /** Other files in an existing folder stay. */
  @Override
  public void commit() {
    flush();
    try {
      Files.createDirectories(target.toPath());
      for (String file : files) {
        Files.move(
            partial.toPath().resolve(file),
            target.toPath().resolve(file),
            StandardCopyOption.REPLACE_EXISTING);
      }
      Files.delete(partial.toPath());
      committed = true;
    } catch (IOException e) {
      throw SafeFile.cannotWrite(name, e);
    }
  }

  @Override
  public @Nullable File abandon() {
    try {
      if (buffered > 0) {
        flush();
      }
    } catch (SettingException full) {
      // Each file still ends with a whole line.
    }
    return committed || partial.delete() ? null : partial;
  }
}
