package org.qssc.internal.engine.qss;

import static org.qssc.internal.code.State.STRIDE;

/**
 * QSS1, QSS2 and QSS3 (Kofman and Junco, 2001; Kofman, 2002 and 2006): q copies all but the last
 * coefficient of x.
 */
final class ExplicitQuantizer extends Quantizer {

  @Override
  int requantize(double[] s, int id, double time, double quantum) {
    follow(s, id * STRIDE, quantum);
    return ALONE;
  }
}
