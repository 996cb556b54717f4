package org.qssc.internal.engine.classic;

import org.qssc.internal.code.State;

/** One state's dense output, in powers of the time since some instant. */
final class Quintic {
  /** The most by which u⁴ parts from its cubic, for u from 0 to 1. */
  static final double STRAY = 1.0 / 80;

  private double c0;
  private double c1;
  private double c2;
  private double c3;
  private double c4;
  private double c5;

  void set(double value, double first, double second, double third, double fourth, double fifth) {
    c0 = value;
    c1 = first;
    c2 = second;
    c3 = third;
    c4 = fourth;
    c5 = fifth;
  }

  /** Moves its instant on by a time. */
  void shift(double e) {
    c0 += e * (c1 + e * (c2 + e * (c3 + e * (c4 + e * c5))));
    c1 += e * (2 * c2 + e * (3 * c3 + e * (4 * c4 + e * 5 * c5)));
    c2 += e * (3 * c3 + e * (6 * c4 + e * 10 * c5));
    c3 += e * (4 * c4 + e * 10 * c5);
    c4 += e * 5 * c5;
  }

  /**
   * Writes as a state's polynomial the cubic that meets it at the four Lobatto points of the
   * stretch that ends at its instant. The two have one integral there. Returns how far they part.
   */
  double placeCubic(double[] s, int at, double instant, double length) {
    double square = 1.2 * length * length;
    double cube = 0.2 * length * length * length;
    double fourth = c4 - 2 * length * c5;
    s[at + State.T] = instant;
    s[at + State.X0] = c0;
    s[at + State.X1] = c1 - cube * fourth;
    s[at + State.X2] = c2 - cube * c5 - square * fourth;
    s[at + State.X3] = c3 - square * c5 - 2 * length * fourth;
    return STRAY
        * (Math.abs(fourth) + length * Math.abs(c5))
        * (length * length)
        * (length * length);
  }
}
