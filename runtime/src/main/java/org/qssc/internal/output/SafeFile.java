package org.qssc.internal.output;

import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.qssc.SettingException;
import org.qssc.internal.util.TextFile;

/**
 * A file that replaces its target only when it is complete. Until then it grows beside the target
 * under a name with "partial" in it, and after a failure it is left there, cut back to the last
 * whole write.
 */
public final class SafeFile {
  /** The name that means standard output. */
  public static final String STANDARD_OUTPUT = "-";

  private final String name;
  private final File target;
  private final File partial;
  private final @Nullable RandomAccessFile file;
  private final @Nullable OutputStream stream;
  private long length;
  private boolean closed;

  /** Fails now if the target cannot be written. */
  public SafeFile(String name) {
    this.name = name;
    try {
      File given = name.equals(STANDARD_OUTPUT) ? new File(name) : TextFile.path(name).toFile();
      // A device or pipe cannot be replaced, and is written directly.
      boolean direct =
          name.equals(STANDARD_OUTPUT)
              || (given.exists() && !given.isFile() && !given.isDirectory())
              || name.startsWith("/dev/")
              || name.startsWith("/proc/");
      target = direct ? given : given.getCanonicalFile();
      if (target.isDirectory() || (!direct && target.exists() && !target.canWrite())) {
        throw new IOException(target.isDirectory() ? "it is a folder" : "permission denied");
      }
      partial = direct ? target : createPartial(target, false);
      file = direct ? null : new RandomAccessFile(partial, "rw");
      stream =
          !direct
              ? null
              : name.equals(STANDARD_OUTPUT)
                  ? new FileOutputStream(FileDescriptor.out)
                  : new FileOutputStream(target, true);
    } catch (IOException e) {
      throw cannotWrite(name, e);
    }
  }

  /**
   * A new file or folder beside a target; one that another run left or is writing is never taken.
   */
  static File createPartial(File target, boolean folder) throws IOException {
    File parent = target.getParentFile();
    if (parent != null && !parent.isDirectory()) {
      throw new IOException("there is no folder " + parent);
    }
    String whole = target.getName();
    int dot = whole.lastIndexOf('.') > 0 ? whole.lastIndexOf('.') : whole.length();
    for (int number = 1; ; number++) {
      File partial =
          new File(
              parent,
              whole.substring(0, dot)
                  + ".partial"
                  + (number == 1 ? "" : "." + number)
                  + whole.substring(dot));
      if (folder ? partial.mkdir() : partial.createNewFile()) {
        return partial;
      }
      if (!partial.exists()) {
        throw new IOException("permission denied");
      }
    }
  }

  static SettingException cannotWrite(String name, IOException cause) {
    return new SettingException(
        "cannot write "
            + (name.equals(STANDARD_OUTPUT) ? "to standard output" : name)
            + ": "
            + TextFile.reason(cause));
  }

  public static void save(String name, byte[] bytes) {
    new SafeFile(name).commit(bytes);
  }

  boolean canPatch() {
    return file != null;
  }

  void write(byte[] bytes, int count) {
    try {
      if (file != null) {
        file.write(bytes, 0, count);
      } else if (stream != null) {
        stream.write(bytes, 0, count);
      }
      length += count;
    } catch (IOException e) {
      throw cannotWrite(name, e);
    }
  }

  void patch(long position, byte[] bytes) {
    try {
      Objects.requireNonNull(file).seek(position);
      file.write(bytes);
      file.seek(length);
    } catch (IOException e) {
      throw cannotWrite(name, e);
    }
  }

  /** Writes the whole content and commits it; on failure nothing is left behind. */
  public void commit(byte[] content) {
    try {
      write(content, content.length);
    } catch (SettingException e) {
      abandon(false);
      throw e;
    }
    commit();
  }

  void commit() {
    try {
      if (file != null) {
        file.close();
        if (!partial.renameTo(target)) {
          Files.move(partial.toPath(), target.toPath(), StandardCopyOption.REPLACE_EXISTING);
        }
      } else if (stream != null && !name.equals(STANDARD_OUTPUT)) {
        stream.close();
      }
      closed = true;
    } catch (IOException e) {
      throw cannotWrite(name, e);
    }
  }

  /** Gives up, and returns the file that is kept, if any. */
  public @Nullable File abandon(boolean keep) {
    if (file == null || closed) {
      return null;
    }
    closed = true;
    try (RandomAccessFile open = file) {
      open.setLength(length);
    } catch (IOException alreadyClosed) {
      // Then it was complete, and only the move failed.
    }
    return (keep && length > 0) || !partial.delete() ? partial : null;
  }
}
