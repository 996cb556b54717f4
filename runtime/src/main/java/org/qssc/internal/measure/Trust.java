package org.qssc.internal.measure;

/** The longest piece that was seen to fit its cubic, and how many more are taken on trust. */
final class Trust {
  /**
   * After a piece has fitted, so many that are no longer go unchecked. As many follow a series that
   * has not, before another is tried.
   */
  static final int UNCHECKED = 16;

  private final int granted;
  private double length;
  private int left;

  /** What may jump or bend without an event is never trusted. */
  Trust(boolean rough) {
    granted = rough ? 0 : UNCHECKED;
  }

  boolean covers(double piece) {
    return piece <= length && left-- > 0;
  }

  void gain(double piece) {
    length = Math.max(length, piece);
    left = granted;
  }

  void lose() {
    length = 0;
  }
}
