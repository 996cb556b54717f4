package org.qssc.internal.output;

import java.util.List;
import java.util.Locale;
import org.qssc.SettingException;
import org.qssc.internal.column.Header;
import org.qssc.internal.solve.Plan;

/** Chooses a result's format. */
public final class Formats {
  private Formats() {}

  /** A format that is not named is taken from the extension. */
  public static String of(String file, String named) {
    String lower = file.toLowerCase(Locale.ROOT);
    String format =
        !named.isEmpty()
            ? named
            : file.equals(SafeFile.STANDARD_OUTPUT) || file.startsWith("/dev/")
                ? "csv"
                : lower.substring(lower.lastIndexOf('.') + 1);
    if (!List.of("csv", "mat", "dat").contains(format)) {
      throw new SettingException(
          (named.isEmpty() ? "cannot tell the format of " + file : "there is no format " + named)
              + "; use .csv, .mat, or .dat for a folder with one file per variable");
    }
    return format;
  }

  public static ResultWriter open(String file, String format, Header header, Plan plan) {
    return switch (format) {
      case "mat" -> MatWriter.open(file, header, plan);
      case "dat" -> DatWriter.open(file, header);
      default -> new CsvWriter(file, "time", header.names());
    };
  }
}
