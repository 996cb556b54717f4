package org.qssc.internal.run;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qssc.SettingException;
import org.qssc.internal.instance.Program;
import org.qssc.internal.meta.Overrides;
import org.qssc.internal.util.Notes;
import org.qssc.internal.util.TextFile;

/** A file of NAME=VALUE lines. An array may go over several lines, and # or // begins a comment. */
public final class SetFile {
  private static final int MAX_MEGABYTES = 256;

  /** A line without its comment. */
  private static final Pattern CONTENT =
      Pattern.compile("(?:[^\"'#/]++|\"[^\"]*+\"|'[^']*+'|(?<=\\S)#|/(?!/)|(?<=:)//|[\"'])*+");

  /** A setting, and the file and line where it begins. */
  public record Line(String name, String value, String place) {}

  private SetFile() {}

  public static List<Line> read(Path file) {
    List<Line> settings = new ArrayList<>();
    String[] lines =
        TextFile.read(file, MAX_MEGABYTES)
            .replace('\u00A0', ' ')
            .replace("\u001A", "")
            .split("\n", -1);
    for (int at = 0; at < lines.length; at++) {
      String place = file + ":" + (at + 1);
      String line = content(lines[at]);
      int equals = line.indexOf('=');
      if (equals < 1 && !line.isEmpty()) {
        throw new SettingException(
            place
                + ": a line is NAME=VALUE, not '"
                + line.substring(0, Math.min(60, line.length()))
                + "'");
      }
      StringBuilder value = new StringBuilder(line.substring(equals + 1).strip());
      boolean isArray = value.indexOf("{") == 0 || value.indexOf("[") == 0;
      for (int open = isArray ? depth(value.toString()) : 0;
          open > 0;
          open += depth(content(lines[at]))) {
        if (++at == lines.length) {
          throw new SettingException(place + ": this array is never closed");
        }
        value.append(' ').append(content(lines[at]));
      }
      String text = value.toString().replaceAll(" *;$", "");
      if (equals > 0) {
        settings.add(
            new Line(line.substring(0, equals).strip(), isArray ? inBraces(text) : text, place));
      }
    }
    return settings;
  }

  private static String inBraces(String array) {
    String braced = array.replace('[', '{').replace(']', '}').replaceAll(";\\s*}$", "}");
    // MATLAB and NumPy set numbers apart by blanks.
    braced =
        braced.contains(",") || braced.contains("\"")
            ? braced
            : braced.replaceAll("(?<=[\\w.}])\\s+(?=[-+\\w.{])", ",");
    return braced.contains(";") ? "{" + braced.replace(";", "},{") + "}" : braced;
  }

  private static String content(String line) {
    Matcher content = CONTENT.matcher(line);
    return content.lookingAt() ? content.group().strip() : "";
  }

  private static int depth(String text) {
    int depth = 0;
    for (int at = 0; at < text.length(); at++) {
      depth += "{[".indexOf(text.charAt(at)) >= 0 ? 1 : "}]".indexOf(text.charAt(at)) >= 0 ? -1 : 0;
    }
    return depth;
  }

  /** Refuses a line that the model cannot take, with its place. */
  public static void check(Line line, Program program) {
    try {
      new Overrides(program.names(), Map.of(line.name, line.value), new Notes(null));
    } catch (SettingException wrong) {
      throw new SettingException(line.place + ": " + wrong.getMessage());
    }
  }
}
