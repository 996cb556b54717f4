package org.qssc.internal.util;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qssc.SettingException;

/**
 * Reads text as people save it: UTF-8, UTF-16 or UTF-32 with or without a mark, or Windows-1252,
 * with any line ends.
 */
public final class TextFile {
  private TextFile() {}

  public static Path path(String name) {
    try {
      return Path.of(name);
    } catch (InvalidPathException e) {
      throw new SettingException(
          name
              + " is not a usable file name ("
              + e.getReason()
              + "); for names with accents, set a UTF-8 locale such as LC_ALL=C.UTF-8");
    }
  }

  /** The file's text, with every line ending in a line feed. */
  public static String read(Path file, int maxMegabytes) {
    if (Files.isDirectory(file)) {
      throw new SettingException("cannot read " + file + ": it is a folder");
    }
    int limit = maxMegabytes << 20;
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = Files.size(file) > limit ? null : in.readNBytes(limit + 1);
      if (bytes == null || bytes.length > limit) {
        throw new SettingException(
            "cannot read " + file + ": it is larger than the limit of " + maxMegabytes + " MB");
      }
      String text = decode(bytes);
      if (text.indexOf(0) >= 0) {
        throw new SettingException("cannot read " + file + ": it is not a text file");
      }
      return text;
    } catch (IOException e) {
      throw new SettingException("cannot read " + file + ": " + reason(e));
    }
  }

  public static String reason(IOException problem) {
    if (problem instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (problem instanceof AccessDeniedException) {
      return "permission denied";
    }
    String reason =
        problem instanceof FileSystemException system ? system.getReason() : problem.getMessage();
    return reason == null ? problem.getClass().getSimpleName() : reason;
  }

  static String decode(byte[] bytes) {
    Charset wide = wideCharset(bytes);
    String text;
    if (wide != null) {
      text = new String(bytes, wide);
    } else {
      text = new String(bytes, StandardCharsets.UTF_8);
      if (text.indexOf('\uFFFD') >= 0
          && !Arrays.equals(text.getBytes(StandardCharsets.UTF_8), bytes)) {
        text = lineByLine(bytes);
      }
    }
    return (text.startsWith("\uFEFF") ? text.substring(1) : text)
        .replace("\r\n", "\n")
        .replace('\r', '\n');
  }

  // Pasted or joined files mix UTF-8 with Windows-1252, and a name must read the same in both.
  private static String lineByLine(byte[] bytes) {
    StringBuilder text = new StringBuilder();
    for (int from = 0, to = 0; from < bytes.length; from = to) {
      do {
        to++;
      } while (to < bytes.length && bytes[to] != '\n' && bytes[to] != '\r');
      String line = new String(bytes, from, to - from, StandardCharsets.UTF_8);
      text.append(
          line.indexOf('\uFFFD') < 0
              ? line
              : new String(bytes, from, to - from, Charset.forName("windows-1252")));
    }
    return text.toString();
  }

  private static @Nullable Charset wideCharset(byte[] bytes) {
    if (bytes.length < 2) {
      return null;
    }
    int first = bytes[0] & 0xff;
    int second = bytes[1] & 0xff;
    if ((first == 0xff && second == 0xfe) || (first != 0 && second == 0)) {
      return bytes.length >= 4 && bytes[2] == 0 && bytes[3] == 0
          ? Charset.forName("UTF-32LE")
          : StandardCharsets.UTF_16LE;
    }
    if (first == 0 && second == 0) {
      return Charset.forName("UTF-32BE");
    }
    return (first == 0xfe && second == 0xff) || first == 0 ? StandardCharsets.UTF_16BE : null;
  }
}
