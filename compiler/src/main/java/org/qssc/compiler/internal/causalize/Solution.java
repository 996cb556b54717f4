package org.qssc.compiler.internal.causalize;

import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.internal.meta.FamilyInfo;

/**
 * An equation that is solved for an element or a derivative, or left as a residual.
 *
 * @param flags see {@code FamilyInfo}
 */
record Solution(Domain domain, Expr unknown, Expr value, int flags, int site) {
  boolean has(int flag) {
    return (flags & flag) != 0;
  }

  Solution flagged(int more) {
    return new Solution(domain, unknown, value, flags | more, site);
  }

  Solution withValue(Expr other) {
    return new Solution(domain, unknown, other, flags, site);
  }

  /** Whether a search for its value needs somewhere to begin. */
  boolean needsGuess() {
    return has(FamilyInfo.IMPLICIT_CURVE | FamilyInfo.MIXED);
  }
}
