package org.qssc.internal.foreign;

import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;

/**
 * A model's C code as it is built, with the shared libraries of the user's own that it needs. It
 * travels as one of the model's strings.
 *
 * @param keepsState whether it has variables that outlast a call, or reads chance, the clock or
 *     files
 */
public record BuiltCode(String platform, boolean keepsState, Map<String, byte[]> files) {
  public static final String MAIN = "model.so";
  public static final String THIS_PLATFORM =
      System.getProperty("os.name") + " on " + System.getProperty("os.arch");

  /** No text of a model begins so. */
  private static final String MARK = "\0C\0";

  public String encode() {
    StringJoiner text = new StringJoiner("\0", MARK, "");
    text.add(platform).add(Boolean.toString(keepsState));
    files.forEach((name, bytes) -> text.add(name).add(Base64.getEncoder().encodeToString(bytes)));
    return text.toString();
  }

  public static BuiltCode among(List<String> strings) {
    String[] parts =
        strings.stream()
            .filter(text -> text.startsWith(MARK))
            .findFirst()
            .orElseThrow()
            .substring(MARK.length())
            .split("\0", -1);
    Map<String, byte[]> files = new TreeMap<>();
    for (int k = 2; k < parts.length; k += 2) {
      files.put(parts[k], Base64.getDecoder().decode(parts[k + 1]));
    }
    return new BuiltCode(parts[0], Boolean.parseBoolean(parts[1]), files);
  }
}
