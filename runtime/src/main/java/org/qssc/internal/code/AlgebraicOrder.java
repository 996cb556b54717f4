package org.qssc.internal.code;

import java.util.List;
import org.qssc.internal.util.Rows;

/**
 * What must be evaluated before each algebraic element.
 *
 * @param inputs by element; all members of a loop wait for its first, and that for the loop's
 *     inputs
 * @param loopOf by element, its loop or −1; empty if there are no loops
 * @param checked the elements that are evaluated for their checks, whoever reads them
 */
public record AlgebraicOrder(Rows inputs, int[] loopOf, List<LoopShape> loops, int[] checked) {
  public static final AlgebraicOrder NONE =
      new AlgebraicOrder(Rows.EMPTY, new int[0], List.of(), new int[0]);
}
