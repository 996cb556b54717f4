package org.qssc.internal.engine.qss;

import org.qssc.internal.engine.Tolerances;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.Space;
import org.qssc.internal.solve.Plan;

/** The quantizer of each method. */
final class Quantizers {
  private Quantizers() {}

  static Quantizer of(Instance instance, Plan plan, Tolerances tolerances) {
    int order = plan.traits().order();
    return switch (plan.method()) {
      case QSS1, QSS2, QSS3 -> new ExplicitQuantizer();
      case LIQSS1, LIQSS2, LIQSS3 -> implicit(instance, order, ImplicitQuantizer.Shape.LIQSS);
      case ELIQSS1, ELIQSS2, ELIQSS3 -> implicit(instance, order, ImplicitQuantizer.Shape.EXTENDED);
      case CHEQSS1, CHEQSS2, CHEQSS3 ->
          implicit(instance, order, ImplicitQuantizer.Shape.CHEBYSHEV);
      case MLIQSS1, MLIQSS2 ->
          new PairQuantizer(
              order,
              implicit(instance, order, ImplicitQuantizer.Shape.LIQSS),
              instance,
              tolerances,
              plan);
      case QRK2 -> new RungeKuttaQuantizer(instance.frame(), families(instance));

      case DOPRI, BDF, EM, MILSTEIN, EULER, RK4, TAYLOR3, AUTO ->
          throw new IllegalArgumentException(plan.method() + " does not quantize");
    };
  }

  private static ImplicitQuantizer implicit(
      Instance instance, int order, ImplicitQuantizer.Shape shape) {
    return new ImplicitQuantizer(order, shape, instance.frame(), families(instance));
  }

  private static int[] families(Instance instance) {
    return instance.structure().members().of(Space.STATE);
  }
}
