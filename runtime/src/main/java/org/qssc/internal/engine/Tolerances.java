package org.qssc.internal.engine;

import java.util.Arrays;
import java.util.BitSet;
import org.qssc.ModelException;
import org.qssc.internal.code.Layout;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.Sources;
import org.qssc.internal.meta.Space;
import org.qssc.internal.meta.VariableInfo;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.util.Rows;

/** The tolerances of each state. */
public final class Tolerances {
  /** The least quantum, for a state at 0 without an absolute tolerance. */
  private static final double FLOOR = 1e-100;

  /** A few ulps: a smaller quantum would vanish in rounding. */
  private static final double FINEST = 1e-15;

  /** Within so many absolute tolerances of 0, the default relative one has not taken over. */
  private static final double NEAR_ZERO = 1000;

  /** About ten turns. */
  private static final double ANGLE_MOTION = 60;

  private final double[] relative;
  private final double[] absolute;

  /** 0 if all states share the first entry, else all ones. */
  private final int mask;

  /** The states that may be angles. */
  private final BitSet angles = new BitSet();

  private final boolean followsSize;
  private final double sharedRelative;
  private final double sharedAbsolute;

  public Tolerances(Instance instance, Plan plan) {
    boolean differ = plan.relative().length > 1 || plan.absolute().length > 1;
    for (VariableInfo variable : instance.program().info().variables()) {
      differ |= variable.nominal() != 1 || variable.has(VariableInfo.UNBOUNDED);
    }
    followsSize = plan.tolerance().followsSize();
    mask = differ ? -1 : 0;
    if (plan.tolerance().followsMotion()) {
      findAngles(instance);
    }
    relative = spread(instance, plan.relative(), FINEST);
    absolute = spread(instance, plan.absolute(), FLOOR);
    if (differ) {
      scaleByNominals(instance);
    }
    sharedRelative = Math.max(plan.relative()[0], FINEST);
    sharedAbsolute = Math.max(plan.absolute()[0], FLOOR);
  }

  private void findAngles(Instance instance) {
    Rows readers = instance.structure().derivativeReaders();
    for (int id = 0; id < instance.structure().states(); id++) {
      for (int k = readers.first(id); k < readers.end(id); k++) {
        if (instance.family(Space.STATE, readers.entry(id, k)).has(FamilyInfo.READS_ANGLE)) {
          angles.set(id);
        }
      }
    }
  }

  /** The most of a step's motion that counts: an angle's error matters however fast it turns. */
  public double mostMotion(int id) {
    return angles.get(id) ? ANGLE_MOTION : Double.MAX_VALUE;
  }

  private void scaleByNominals(Instance instance) {
    Layout layout = instance.frame().layout;
    for (VariableInfo variable : instance.program().info().variables()) {
      for (int k = 0; variable.role() == Role.STATE && k < layout.size(variable); k++) {
        int id = layout.base(variable) + k;
        if (variable.has(VariableInfo.UNBOUNDED)) {
          absolute[id] = Math.max(absolute[id], relative[id]);
          relative[id] = FINEST;
        }
        absolute[id] *= variable.nominal();
      }
    }
  }

  // A list has one entry for each state, or for each state variable in the order of declaration.
  private double[] spread(Instance instance, double[] list, double least) {
    double[] values = new double[mask == 0 ? 1 : instance.structure().states()];
    Arrays.fill(values, Math.max(list[0], least));
    if (list.length == 1) {
      return values;
    }
    Layout layout = instance.frame().layout;
    int states = 0;
    for (VariableInfo variable : instance.program().info().variables()) {
      states +=
          variable.role() == Role.STATE && !variable.has(VariableInfo.INPUT)
              ? layout.size(variable)
              : 0;
    }
    int variables = 0;
    int element = 0;
    for (VariableInfo variable : instance.program().info().variables()) {
      if (variable.role() == Role.STATE && !variable.has(VariableInfo.INPUT)) {
        for (int k = 0; k < layout.size(variable); k++) {
          int entry = list.length == states ? element++ : Math.min(variables, list.length - 1);
          values[layout.base(variable) + k] = Math.max(list[entry], least);
        }
        variables++;
      }
    }
    if (list.length != states && list.length != variables) {
      throw new ModelException(
          instance
              .program()
              .info()
              .sources()
              .describe(
                  Sources.NOWHERE,
                  "error",
                  "the annotation lists "
                      + list.length
                      + " tolerances for "
                      + states
                      + " states in "
                      + variables
                      + " variables; give one, or one for each"));
    }
    return values;
  }

  /**
   * Whether a state's absolute tolerance is to come from its sizes; an unbounded one's never does.
   */
  public boolean followsSize(int id) {
    return followsSize && relative(id) > FINEST;
  }

  public double relative(int id) {
    return relative[id & mask];
  }

  public double absolute(int id) {
    return absolute[id & mask];
  }

  public boolean isNearZero(int id, double value) {
    return Math.abs(value) < NEAR_ZERO * absolute(id);
  }

  public double quantum(int id, double value) {
    double least = mask == 0 ? sharedAbsolute : absolute[id];
    double scaled = (mask == 0 ? sharedRelative : relative[id]) * Math.abs(value);
    return scaled > least ? scaled : least;
  }
}
