package org.qssc.internal.cli;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.qssc.internal.run.Progress;
import org.qssc.internal.util.Decimal;

/** Shows how far a long run has come and the time left, on a terminal only. */
final class ProgressLine extends Progress {
  private static final long QUIET_NANOS = 1_000_000_000;
  private static final long EVERY_NANOS = 250_000_000;
  private static final String ERASE = "\r" + " ".repeat(48) + "\r";

  private final PrintStream out;
  private long began = System.nanoTime();
  private long nextAt = began + QUIET_NANOS;
  private double lastFraction;
  private boolean shown;

  ProgressLine(PrintStream out) {
    this.out = out;
  }

  @Override
  public void reached(double fraction) {
    long now = System.nanoTime();
    began = fraction < lastFraction ? now : began;
    lastFraction = fraction;
    if (now < nextAt || !(fraction > 0)) {
      return;
    }
    shown = shown || isTerminal();
    nextAt = shown ? now + EVERY_NANOS : Long.MAX_VALUE;
    if (shown) {
      double seconds = (double) (now - began) / 1e9 * (1 - fraction) / fraction;
      out.print(ERASE + text(fraction, seconds) + "\r");
    }
  }

  static String text(double fraction, double secondsLeft) {
    String left =
        secondsLeft < 120
            ? Math.round(secondsLeft) + " s"
            : secondsLeft < 7200
                ? Math.round(secondsLeft / 60) + " min"
                : Decimal.rounded(secondsLeft / 3600, 2) + " h";
    return (int) (100 * fraction) + " %, about " + left + " left";
  }

  void erase() {
    if (shown) {
      out.print(ERASE);
      shown = false;
    }
  }

  // Java can only tell whether standard input and output are a terminal; Linux can tell it of
  // standard error. Java 22 to 24 have a console even in a pipe.
  @SuppressWarnings("SystemConsoleNull")
  private static boolean isTerminal() {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException | UnsupportedOperationException notLinux) {
      return System.console() != null
          && (Runtime.version().feature() < 22 || Runtime.version().feature() >= 25);
    }
  }
}
