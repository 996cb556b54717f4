package org.qssc.internal.instance;

import org.qssc.internal.meta.Space;

/**
 * The members of every family, for one choice of sizes.
 *
 * @param family by space and id; −1 where an id has no member
 * @param firstId by family, where the box of a family that is not an equation starts
 * @param indices see {@code Frame.indices}
 * @param firstJump watchers from this id on are jumps
 */
public record Members(int[][] family, int[] firstId, int[][] indices, int firstJump) {
  public int[] of(Space space) {
    return family[space.ordinal()];
  }
}
