package org.qssc.internal.engine.classic;

import java.util.Arrays;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.random.Keys;
import org.qssc.internal.util.IntSet;
import org.qssc.internal.util.Rows;

/** The model's exact sparse Jacobian, as entries in the order of their columns. */
final class Jacobian {
  /** Power iterations; the first half only turn the vector towards the dominant eigenvalues. */
  private static final int TURNS = 8;

  final int size;
  final int[] row;
  final int[] column;
  final double[] value;

  /** It grows whenever a value changes. */
  long version;

  /** Steps since all entries were evaluated. */
  int age;

  private final Equations equations;
  private final Routine partials;
  private final IntSet outdated;
  private boolean allOutdated;
  private double radius;
  private long radiusVersion = -1;
  private double[] vector = new double[0];
  private double[] product = new double[0];

  Jacobian(Instance instance, Equations equations) {
    this.equations = equations;
    partials = instance.program().routine(Purpose.PARTIAL);
    Rows readers = instance.structure().derivativeReaders();
    size = equations.size;
    row = new int[readers.entries()];
    column = new int[row.length];
    value = new double[row.length];
    outdated = new IntSet(size);
    for (int by = 0, entry = 0; by < size; by++) {
      for (int k = readers.first(by), end = readers.end(by); k < end; k++, entry++) {
        row[entry] = readers.entry(by, k);
        column[entry] = by;
      }
    }
  }

  void outdate(int state) {
    outdated.add(state);
  }

  void outdateAll() {
    allOutdated = true;
  }

  /** Evaluates the rows that are out of date. */
  void update(double time, double[] values) {
    if (!allOutdated && outdated.isEmpty()) {
      return;
    }
    equations.placeAt(time, values);
    boolean changed = false;
    int count = 0;
    for (int entry = 0; entry < row.length; entry++) {
      if (allOutdated || outdated.contains(row[entry])) {
        double fresh = equations.partial(partials, row[entry], column[entry], time);
        changed |= fresh != value[entry];
        value[entry] = fresh;
        count++;
      }
    }
    equations.work += count * equations.cost.equation() + row.length;
    version += changed ? 1 : 0;
    age = allOutdated ? 0 : age;
    allOutdated = false;
    outdated.clear();
  }

  /** About the largest magnitude of an eigenvalue. */
  double spectralRadius() {
    if (radiusVersion == version) {
      return radius;
    }
    if (vector.length != size) {
      vector = new double[size];
      product = new double[size];
    }
    for (int id = 0; id < size; id++) {
      vector[id] = Keys.unit(Keys.bits(0, id)) - 0.5;
    }
    double growth = 1;
    for (int turn = 0; turn < TURNS && growth > 0; turn++) {
      double factor = multiply();
      growth = turn < TURNS / 2 ? Math.signum(factor) : growth * factor;
    }
    equations.work += TURNS * (double) row.length;
    radiusVersion = version;
    radius = Math.pow(growth, 2.0 / TURNS);
    return radius;
  }

  /** Replaces the vector by its product, scaled to a largest entry of 1, and returns that scale. */
  private double multiply() {
    Arrays.fill(product, 0);
    for (int entry = 0; entry < row.length; entry++) {
      product[row[entry]] += value[entry] * vector[column[entry]];
    }
    double most = 0;
    for (double entry : product) {
      most = Math.max(most, Math.abs(entry));
    }
    Vectors.scale(vector, 1 / most, product);
    return most;
  }
}
