package org.qssc;

/** An integration method. The digit is its order; docs/methods.md says how to choose. */
public enum Method {
  QSS1("QSS1"),
  QSS2("QSS2"),
  QSS3("QSS3"),
  /** Linearly implicit, for stiff models. */
  LIQSS1("LIQSS1"),
  LIQSS2("LIQSS2"),
  LIQSS3("LIQSS3"),
  /** LIQSS with steps twice as long. */
  ELIQSS1("eLIQSS1"),
  ELIQSS2("eLIQSS2"),
  ELIQSS3("eLIQSS3"),
  /** Linearly implicit with Chebyshev segments, which take the fewest steps. */
  CHEQSS1("CheQSS1"),
  CHEQSS2("CheQSS2"),
  CHEQSS3("CheQSS3"),
  /** LIQSS that steps two coupled states together. */
  MLIQSS1("mLIQSS1"),
  MLIQSS2("mLIQSS2"),
  /** Quantized second-order Runge-Kutta. */
  QRK2("QRK2"),
  /** Dormand-Prince 5(4). */
  DOPRI("DOPRI"),
  /** Backward differentiation formulas of orders 1 to 5, for stiff models. */
  BDF("BDF"),
  /** Euler-Maruyama, at the noise step. */
  EM("EM"),
  /** Milstein's method, for diagonal or commutative noise. */
  MILSTEIN("Milstein"),
  /** Euler's method, at a fixed step. */
  EULER("Euler"),
  /** The classic Runge-Kutta method of order 4, at a fixed step. */
  RK4("RK4"),
  /** Taylor series of order 3, in which each group of coupled states takes its own steps. */
  TAYLOR3("Taylor3"),
  /** Chooses among the others, and may change on the way. It is the default. */
  AUTO("auto");

  private final String spelling;

  Method(String spelling) {
    this.spelling = spelling;
  }

  /** Returns the name as the literature spells it. */
  @Override
  public String toString() {
    return spelling;
  }
}
