package org.qssc.internal.study;

import java.util.ArrayList;
import java.util.List;
import org.qssc.internal.measure.Term;
import org.qssc.internal.util.Decimal;

/**
 * Compares what a run's measures are made of with a finer run. A ripple may be far off while every
 * row is near, by the range of its column.
 */
final class MeasureCheck {
  private final List<Term> terms;

  /** The time of a peak is left out, since any of many equal peaks may win. */
  MeasureCheck(List<Term> all) {
    terms = all.stream().filter(term -> !term.function().equals("peakTime")).toList();
  }

  /** What the finer run is to measure: each term, and the swing that gives it a scale. */
  String[] wanted() {
    List<String> wanted = new ArrayList<>();
    for (Term term : terms) {
      wanted.add("m" + wanted.size() + "=" + term.written(term.function()));
      wanted.add("m" + wanted.size() + "=" + term.written("swing"));
    }
    return wanted.toArray(new String[0]);
  }

  /** Describes the terms that miss by more than a share of their scale, and more than rounding. */
  List<String> off(double[] finer, double share) {
    List<String> off = new ArrayList<>();
    for (int k = 0; k < terms.size(); k++) {
      Term term = terms.get(k);
      double scale = Math.max(Math.abs(finer[2 * k]), finer[2 * k + 1]);
      if (Math.abs(term.value() - finer[2 * k]) > Math.max(share * scale, KeptRows.ROUNDING)) {
        off.add(
            term.function()
                + "("
                + term.variable()
                + ") is "
                + Decimal.rounded(finer[2 * k], 3)
                + " there, not "
                + Decimal.rounded(term.value(), 3));
      }
    }
    return off;
  }
}
