package org.qssc.internal.measure;

import java.util.BitSet;
import java.util.List;
import org.qssc.internal.column.Columns;
import org.qssc.internal.gauge.Gauge;

/** Variables that are read together, their gauges, and the states that they are or read. */
record Group(Meter.Manner manner, Columns columns, List<Gauge> gauges, BitSet states) {
  boolean follows(int[] wanted) {
    for (int state : wanted) {
      if (!states.get(state)) {
        return false;
      }
    }
    return true;
  }
}
