package org.qssc.internal.output;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qssc.SettingException;
import org.qssc.internal.column.Header;
import org.qssc.internal.solve.Plan;

/**
 * Writes OpenModelica's layout in a MATLAB level 4 file. The count of instants is patched at each
 * flush, so the file is always readable.
 */
@SuppressWarnings("ByteBufferBackingArray") // Every buffer here comes from allocate().
final class MatWriter implements ResultWriter {
  private static final int DOUBLES = 0;
  private static final int INTEGERS = 20;
  private static final int TEXT = 51;

  /** Readers index a matrix with signed 32-bit numbers. */
  private static final long MAX_NUMBERS = Integer.MAX_VALUE;

  private final SafeFile file;
  private final ByteBuffer buffer;
  private final long countAt;
  private final int width;
  private long instants;

  private MatWriter(String name, Header header, Plan plan) {
    width = header.columns().size() + 1;
    requireRoom(plan.rows());
    byte[] head = head(header, plan);
    file = new SafeFile(name);
    if (!file.canPatch()) {
      throw new SettingException(
          "a MAT result needs a regular file, since its header is completed last; use CSV for a pipe");
    }
    try {
      file.write(head, head.length);
    } catch (SettingException full) {
      file.abandon(false);
      throw full;
    }
    countAt = head.length - "data_2".length() - 1 - 3L * Integer.BYTES;
    buffer = littleEndian(Math.max(1 << 15, width * Double.BYTES));
  }

  static ResultWriter open(String name, Header header, Plan plan) {
    return new MatWriter(name, header, plan);
  }

  private void requireRoom(long rows) {
    if (rows * width > MAX_NUMBERS) {
      throw new SettingException(
          "a MAT file holds at most "
              + MAX_NUMBERS
              + " numbers, and this result has "
              + rows
              + " rows of "
              + width
              + "; use CSV, fewer --vars or a longer --interval");
    }
  }

  private static byte[] head(Header header, Plan plan) {
    List<Header.Column> all =
        new ArrayList<>(List.of(new Header.Column("time", "s", "Simulation time", false)));
    all.addAll(header.columns());
    int signals = all.size();
    Set<String> names = new HashSet<>(header.names());
    ByteBuffer constants = littleEndian(Double.BYTES * header.parameters().size());
    for (int k = 0; k < header.parameters().size(); k++) {
      if (!names.contains(header.parameters().get(k).name())) {
        all.add(header.parameters().get(k));
        constants.putDouble(header.parameterValues()[k]);
      }
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    String[] kind = {"Atrajectory", "1.1", "", "binTrans"};
    begin(out, "Aclass", TEXT, kind.length, 11);
    for (int at = 0; at < 11 * kind.length; at++) {
      out.write(at / 4 < kind[at % 4].length() ? kind[at % 4].charAt(at / 4) : 0);
    }
    strings(out, "name", all.stream().map(Header.Column::name).toList());
    strings(
        out,
        "description",
        all.stream()
            .map(
                column ->
                    column.unit().isEmpty()
                        ? column.description()
                        : column.description() + " [" + column.unit() + "]")
            .toList());
    begin(out, "dataInfo", INTEGERS, 4, all.size());
    for (int k = 0; k < all.size(); k++) {
      out.writeBytes(
          integers(
              k == 0 ? 0 : k < signals ? 2 : 1,
              k < signals ? k + 1 : k - signals + 2,
              0,
              k == 0 ? -1 : 0));
    }
    begin(out, "data_1", DOUBLES, 1 + all.size() - signals, 2);
    for (double time : new double[] {plan.start(), plan.stop()}) {
      out.writeBytes(littleEndian(Double.BYTES).putDouble(time).array());
      out.write(constants.array(), 0, constants.position());
    }
    begin(out, "data_2", DOUBLES, signals, 0);
    return out.toByteArray();
  }

  private static void strings(ByteArrayOutputStream out, String name, List<String> strings) {
    List<byte[]> encoded =
        strings.stream().map(string -> string.getBytes(StandardCharsets.UTF_8)).toList();
    int length = 1 + encoded.stream().mapToInt(bytes -> bytes.length).max().orElse(0);
    begin(out, name, TEXT, length, strings.size());
    encoded.forEach(bytes -> out.writeBytes(Arrays.copyOf(bytes, length)));
  }

  private static void begin(
      ByteArrayOutputStream out, String name, int type, int rows, int columns) {
    out.writeBytes(integers(type, rows, columns, 0, name.length() + 1));
    out.writeBytes(name.getBytes(StandardCharsets.US_ASCII));
    out.write(0);
  }

  private static byte[] integers(int... values) {
    ByteBuffer bytes = littleEndian(Integer.BYTES * values.length);
    bytes.asIntBuffer().put(values);
    return bytes.array();
  }

  private static ByteBuffer littleEndian(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }

  @Override
  public void row(double time, double[] values) {
    if (buffer.remaining() < width * Double.BYTES) {
      flush();
    }
    buffer.putDouble(time);
    for (double value : values) {
      buffer.putDouble(value);
    }
  }

  private void flush() {
    int bytes = buffer.position();
    buffer.clear();
    requireRoom(instants + bytes / (width * Double.BYTES));
    file.write(buffer.array(), bytes);
    instants += bytes / (width * Double.BYTES);
    file.patch(countAt, integers((int) instants));
  }

  @Override
  public void commit() {
    flush();
    file.commit();
  }

  @Override
  public @Nullable File abandon() {
    try {
      flush();
    } catch (SettingException full) {
      // The header still counts the rows that did fit.
    }
    return file.abandon(instants > 0);
  }
}
