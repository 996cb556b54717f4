package org.qssc.internal.meta;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/**
 * Carries a {@link ModelInfo} in the string constants of a generated class, one byte to a
 * character.
 */
public final class InfoCodec {
  private final ByteBuffer in;

  private InfoCodec(String encoded) {
    in = ByteBuffer.wrap(encoded.getBytes(StandardCharsets.ISO_8859_1));
  }

  public static ModelInfo decode(String encoded) {
    return new InfoCodec(encoded).model();
  }

  public static String encode(ModelInfo info) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      write(out, List.of(info.name()));
      write(out, info.sources().names());
      write(out, info.sources().texts());
      out.writeInt(info.variables().size());
      for (VariableInfo v : info.variables()) {
        write(out, List.of(v.name(), v.unit(), v.description()));
        write(
            out,
            v.role().ordinal(),
            v.type().ordinal(),
            v.rank(),
            v.site(),
            v.flags(),
            v.layoutAt(),
            v.twin());
        write(out, v.fixedPlace());
        out.writeDouble(v.nominal());
      }
      out.writeInt(info.families().size());
      for (FamilyInfo f : info.families()) {
        write(out, f.kind().ordinal(), f.rank(), f.site(), f.flags(), f.layoutAt());
        write(out, f.branches());
      }
      write(out, info.strings());
      Experiment e = info.experiment();
      write(out, List.of(e.method()));
      write(out, new double[] {e.start(), e.stop(), e.interval(), e.noiseStep(), e.batchStep()});
      write(out, e.relativeTolerances());
      write(out, e.absoluteTolerances());
      out.writeLong(e.seed());
      write(out, e.presets());
      write(
          out,
          info.flags(),
          info.intCount(),
          info.fixedStates(),
          info.fixedAlgebraics(),
          info.fixedDiscretes());
      write(out, info.sources().firstLines());
      for (Sources.View view : info.sources().views()) {
        write(out, view.first(), view.original(), view.declared());
        write(out, List.of(view.component()));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toString(StandardCharsets.ISO_8859_1);
  }

  private ModelInfo model() {
    String name = strings().get(0);
    List<String> files = strings();
    List<String> texts = strings();

    List<VariableInfo> variables = new ArrayList<>();
    for (int k = in.getInt(); k > 0; k--) {
      List<String> words = strings();
      int[] n = ints();
      variables.add(
          new VariableInfo(
              words.get(0),
              Role.values()[n[0]],
              ValueType.values()[n[1]],
              n[2],
              n[3],
              n[4],
              n[5],
              ints(),
              n[6],
              in.getDouble(),
              words.get(1),
              words.get(2)));
    }
    List<FamilyInfo> families = new ArrayList<>();
    for (int k = in.getInt(); k > 0; k--) {
      int[] n = ints();
      families.add(new FamilyInfo(FamilyKind.values()[n[0]], n[1], n[2], n[3], n[4], ints()));
    }
    List<String> strings = strings();
    String method = strings().get(0);
    double[] times = doubles();
    Experiment experiment =
        new Experiment(
            method,
            times[0],
            times[1],
            times[2],
            doubles(),
            doubles(),
            times[3],
            times[4],
            in.getLong(),
            strings());
    int[] n = ints();
    return new ModelInfo(
        name,
        sources(files, texts),
        variables,
        families,
        strings,
        experiment,
        n[0],
        n[1],
        n[2],
        n[3],
        n[4]);
  }

  /** A class of runtime interface 1 ends before the first lines and the views. */
  private Sources sources(List<String> files, List<String> texts) {
    Sources sources = new Sources();
    int[] firstLines = in.hasRemaining() ? ints() : null;
    for (int k = 0; k < files.size(); k++) {
      sources.add(files.get(k), texts.get(k), firstLines == null ? 1 : firstLines[k]);
    }
    while (in.hasRemaining()) {
      int[] n = ints();
      sources.add(new Sources.View(n[0], n[1], n[2], strings().get(0)));
    }
    return sources;
  }

  private static void write(DataOutputStream out, List<String> strings) throws IOException {
    out.writeInt(strings.size());
    for (String string : strings) {
      byte[] bytes = string.getBytes(StandardCharsets.UTF_8);
      out.writeInt(bytes.length);
      out.write(bytes);
    }
  }

  private static void write(DataOutputStream out, int... numbers) throws IOException {
    out.writeInt(numbers.length);
    for (int number : numbers) {
      out.writeInt(number);
    }
  }

  private static void write(DataOutputStream out, double[] numbers) throws IOException {
    out.writeInt(numbers.length);
    for (double number : numbers) {
      out.writeDouble(number);
    }
  }

  private List<String> strings() {
    List<String> strings = new ArrayList<>();
    for (int k = in.getInt(); k > 0; k--) {
      byte[] bytes = new byte[in.getInt()];
      in.get(bytes);
      strings.add(new String(bytes, StandardCharsets.UTF_8));
    }
    return strings;
  }

  private int[] ints() {
    int[] numbers = new int[in.getInt()];
    for (int k = 0; k < numbers.length; k++) {
      numbers[k] = in.getInt();
    }
    return numbers;
  }

  private double[] doubles() {
    double[] numbers = new double[in.getInt()];
    for (int k = 0; k < numbers.length; k++) {
      numbers[k] = in.getDouble();
    }
    return numbers;
  }
}
