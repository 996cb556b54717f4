package org.qssc.internal.engine;

import java.util.Arrays;
import java.util.List;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.instance.Members;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.Space;
import org.qssc.internal.util.IntList;

/**
 * Keeps long linear sums up to date one term at a time. After as many updates as it has terms, a
 * sum is added up afresh, so rounding cannot build up and an update still costs a constant on
 * average.
 */
public final class RunningSums {
  private static final int SIZE = Frame.SUM_STRIDE;
  private static final int TIME = 3;

  /** At this share of its peak, a sum has lost four of its sixteen digits. */
  private static final double LEAST_MASS = 1e-4;

  private final Frame frame;
  private final Routine term;
  private final int[] family;
  private final int firstTerm;

  /**
   * By family, its number among the sums; by sum, its first term, its length and the updates left.
   */
  private final int[] sumOf;

  private final int[] first;
  private final int[] length;
  private final int[] updatesLeft;

  /** Each term's polynomial, laid out as a sum's. */
  private final double[] terms;

  /**
   * The size of each term when it was added; by sum, their total, and its peak since the sum was
   * last added up.
   */
  private final double[] sizes;

  private final double[] mass;
  private final double[] peakMass;

  public RunningSums(Instance instance, int order) {
    frame = instance.frame();
    Members members = instance.structure().members();
    family = members.of(Space.ALGEBRAIC);
    firstTerm = frame.layout.algebraics();
    List<FamilyInfo> families = instance.program().info().families();
    sumOf = new int[families.size()];
    IntList starts = new IntList();
    for (int f = 0; f < sumOf.length; f++) {
      if (families.get(f).kind() == FamilyKind.TERM) {
        sumOf[f] = starts.size();
        starts.add(members.firstId()[f]);
      }
    }
    first = starts.toArray();
    length = new int[first.length];
    for (int sum = 0; sum < first.length; sum++) {
      length[sum] = (sum + 1 < first.length ? first[sum + 1] : family.length) - first[sum];
    }
    updatesLeft = length.clone();
    terms = new double[SIZE * (family.length - firstTerm)];
    sizes = new double[family.length - firstTerm];
    mass = new double[first.length];
    peakMass = new double[first.length];
    frame.sums = new double[SIZE * first.length];
    term =
        instance
            .program()
            .routine(
                first.length == 0
                    ? Purpose.READS.ordinal()
                    : Purpose.ALGEBRAIC_Q1.ordinal() + order - 1);
  }

  public void recomputeAll(double time) {
    for (int sum = 0; sum < first.length; sum++) {
      recompute(sum, time);
    }
  }

  public void update(int id, double time) {
    int sum = sumOf[family[id]];
    if (--updatesLeft[sum] <= 0) {
      recompute(sum, time);
      return;
    }
    int at = SIZE * (id - firstTerm);
    expand(frame.sums, SIZE * sum, time);
    expand(terms, at, time);
    for (int k = 0; k < TIME; k++) {
      frame.sums[SIZE * sum + k] -= terms[at + k];
    }
    mass[sum] -= sizes[id - firstTerm];
    add(sum, id, time);
    if (!(mass[sum] >= LEAST_MASS * peakMass[sum])) {
      // The terms that have gone were so large that their rounding swamps the rest.
      recompute(sum, time);
    }
  }

  /** Reads what updating a term will; the value means nothing. */
  public long fetch(int id) {
    int at = SIZE * (id - firstTerm);
    return family[id]
        + Double.doubleToRawLongBits(terms[at] + terms[at + TIME] + sizes[id - firstTerm]);
  }

  private void recompute(int sum, double time) {
    mass[sum] = 0;
    peakMass[sum] = 0;
    Arrays.fill(frame.sums, SIZE * sum, SIZE * sum + TIME, 0);
    frame.sums[SIZE * sum + TIME] = time;
    for (int id = first[sum]; id < first[sum] + length[sum]; id++) {
      add(sum, id, time);
    }
    updatesLeft[sum] = length[sum];
  }

  private void add(int sum, int id, double time) {
    int at = SIZE * (id - firstTerm);
    frame.c1 = 0;
    frame.c2 = 0;
    terms[at] = term.run(frame, family[id], id, time);
    terms[at + 1] = frame.c1;
    terms[at + 2] = frame.c2;
    terms[at + TIME] = time;
    sizes[id - firstTerm] = Math.abs(terms[at]);
    mass[sum] += sizes[id - firstTerm];
    peakMass[sum] = Math.max(peakMass[sum], mass[sum]);
    for (int k = 0; k < TIME; k++) {
      frame.sums[SIZE * sum + k] += terms[at + k];
    }
  }

  private static void expand(double[] polynomials, int at, double time) {
    double e = time - polynomials[at + TIME];
    polynomials[at] += e * (polynomials[at + 1] + e * polynomials[at + 2]);
    polynomials[at + 1] += 2 * e * polynomials[at + 2];
    polynomials[at + TIME] = time;
  }
}
