package org.qssc.internal.engine.classic;

import org.qssc.internal.engine.Fixed;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.solve.Plan;

/** The stepper of each method. */
final class Steppers {
  private Steppers() {}

  static Stepper of(
      Instance instance, Plan plan, Equations equations, double[] values, ErrorScale scale) {
    if (Fixed.FIXED_STEP || values.length == 0) {
      return new FixedStepper(equations, values, plan);
    }
    return switch (plan.method()) {
      case DOPRI -> new DopriStepper(equations, values, scale);
      case BDF -> new BdfStepper(instance, equations, values, scale);
      default -> new SwitchingStepper(instance, plan, equations, values, scale);
    };
  }
}
