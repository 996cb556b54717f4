package org.qssc.internal.instance;

import org.qssc.internal.code.AlgebraicOrder;
import org.qssc.internal.meta.Space;
import org.qssc.internal.util.Rows;

/**
 * Who reads what. It never changes once built, so paths and threads share it.
 *
 * @param derivativeReaders by state, the derivatives that read its q
 * @param termReaders by state, the terms of running sums that read its q
 * @param watcherReaders by state, the watchers that read its x
 * @param discreteReaders by discrete slot, all readers, as id·4 plus the ordinal of their space
 * @param drivenStates by noise index, the states that it drives
 * @param ints the frame's ints once the families are placed
 */
public record Structure(
    Members members,
    Rows derivativeReaders,
    Rows termReaders,
    Rows watcherReaders,
    Rows discreteReaders,
    AlgebraicOrder algebraicOrder,
    Rows drivenStates,
    int[] noisyStates,
    int[] noiseIndices,
    int[] ints,
    int discreteSlots) {
  public static final int TAG_BITS = 2;

  public int states() {
    return members.of(Space.STATE).length;
  }
}
