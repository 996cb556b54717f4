package org.qssc.internal.instance;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.Frame;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.VariableInfo;
import org.qssc.internal.network.Graph;

/**
 * All that a path's dependency graph follows from: the arrays' sizes, the structural parameters and
 * the graphs.
 */
record Shape(double[] numbers, List<Graph> graphs) {
  static Shape of(ModelInfo info, Frame frame) {
    double[] numbers = new double[16];
    int count = 0;
    for (VariableInfo variable : info.variables()) {
      int values = variable.has(VariableInfo.STRUCTURAL) ? frame.layout.size(variable) : 0;
      if (count + variable.rank() + values > numbers.length) {
        numbers = Arrays.copyOf(numbers, 2 * (count + variable.rank() + values));
      }
      for (int d = 0; d < variable.rank(); d++) {
        numbers[count++] = frame.layout.dimension(variable, d);
      }
      for (int k = 0; k < values; k++) {
        numbers[count++] = frame.discretes[frame.layout.base(variable) + k];
      }
    }
    return new Shape(numbers, frame.network.graphs());
  }

  boolean matches(@Nullable Shape other) {
    return other != null && Arrays.equals(numbers, other.numbers) && graphs.equals(other.graphs);
  }
}
