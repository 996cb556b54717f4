package org.qssc.internal.code;

import java.util.Arrays;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.util.Limits;

/** The variables of running functions. Frames are zeroed when pushed. */
public final class CallStack {
  public static final int MAX_DEPTH = 1000;

  public double[] cells = new double[64];
  private int top;
  private int depth;

  /** Reserves cells and returns where they start. */
  public int push(double count, int site) {
    if (count < 0 || top + count > Limits.ELEMENTS) {
      throw new Fault(
          site,
          count < 0
              ? "an array's size is negative"
              : "the arrays of running functions take more than "
                  + Limits.ELEMENTS
                  + " numbers, which is the limit");
    }
    int base = top;
    top += (int) count;
    if (top > cells.length) {
      cells = Arrays.copyOf(cells, Math.max(top, 2 * cells.length));
    }
    for (int i = base; i < top; i++) {
      cells[i] = 0;
    }
    return base;
  }

  /** Gives back all cells from a frame's start on. */
  public void pop(int base) {
    top = base;
  }

  public void enter(int site) {
    if (++depth > MAX_DEPTH) {
      throw new Fault(
          site,
          "recursion goes deeper than "
              + MAX_DEPTH
              + " calls, which is the limit; check that it ends, or use a loop");
    }
  }

  public void leave() {
    depth--;
  }

  public void clear() {
    top = 0;
    depth = 0;
  }
}
