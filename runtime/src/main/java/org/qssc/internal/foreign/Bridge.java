package org.qssc.internal.foreign;

import java.nio.ByteBuffer;
import java.nio.file.Path;

/**
 * The way into C. Every model's library has these methods, and the first one that is loaded serves
 * all.
 */
final class Bridge {
  static final int MESSAGE_BYTES = 4096;

  private static boolean loaded;

  private Bridge() {}

  static synchronized void load(Path library) {
    if (!loaded) {
      System.load(library.toString());
      loaded = true;
    }
  }

  static native long address(ByteBuffer direct);

  /** On failure it returns 0, and the reason replaces the path. */
  static native long open(long path);

  static native long entry(long library);

  /** Returns 0, unless the function has called ModelicaError. */
  static native int call(long entry, int function, long arguments, long message);

  static native void close(long library);

  /** Returns a text's length, and copies it if there is room. */
  static native int copy(long text, long to, int room);
}
