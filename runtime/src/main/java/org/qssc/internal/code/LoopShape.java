package org.qssc.internal.code;

import org.qssc.internal.linear.Pattern;

/**
 * Algebraic elements that must be solved together. Paths and threads share it.
 *
 * @param members first those that are iterated, then those that follow from them, in order
 * @param tears how many are iterated
 * @param pattern by member, the members that its equation is sensitive to; its own entry comes
 *     first
 * @param flags those of {@code FamilyInfo} that any member has
 */
public record LoopShape(int[] members, int tears, Pattern pattern, int flags) {
  public boolean has(int flag) {
    return (flags & flag) != 0;
  }
}
