package org.qssc.internal.output;

import java.io.File;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qssc.SettingException;
import org.qssc.internal.network.DataCache;
import org.qssc.internal.util.TextFile;

/**
 * The files of one command. All are opened before it simulates, and committed together when it has
 * finished.
 */
public final class Outputs {
  private final List<ResultWriter> writers = new ArrayList<>();
  private final List<SafeFile> files = new ArrayList<>();
  private final Set<String> names = new HashSet<>();

  private @Nullable DataCache inputs;

  /** From now on, no output may replace a file that these data came from. */
  public void spare(DataCache data) {
    inputs = data;
  }

  /** Refuses a name that the command reads or already writes. */
  public String claim(String name) {
    if (inputs != null && inputs.hasRead(TextFile.path(name))) {
      throw new SettingException(
          "cannot write " + name + ": the model reads it; choose another name");
    }
    if (!name.startsWith("/dev/")
        && !names.add(
            name.equals(SafeFile.STANDARD_OUTPUT)
                ? name
                : TextFile.path(name).toAbsolutePath().normalize().toString())) {
      throw new SettingException("two outputs go to " + name + "; give each a file of its own");
    }
    if (name.toLowerCase(Locale.ROOT).endsWith(".mo")
        || name.toLowerCase(Locale.ROOT).endsWith(".jar")) {
      throw new SettingException(
          "cannot write " + name + ": an output would replace a model; choose another name");
    }
    return name;
  }

  public <W extends ResultWriter> W add(W writer) {
    writers.add(writer);
    return writer;
  }

  /** A file that its user will commit in one piece. */
  public SafeFile reserve(String name) {
    SafeFile file = new SafeFile(claim(name));
    files.add(file);
    return file;
  }

  public void commit() {
    for (ResultWriter writer : writers) {
      writer.commit();
    }
  }

  /** Gives up whatever is not committed, and says where the rows so far are. */
  public void abandon(PrintStream messages) {
    for (SafeFile file : files) {
      file.abandon(false);
    }
    for (ResultWriter writer : writers) {
      File kept = writer.abandon();
      if (kept != null) {
        messages.println("The rows so far are in " + kept + "; any earlier result is untouched.");
      }
    }
  }
}
