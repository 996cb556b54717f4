package org.qssc.compiler.internal.optimize;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.internal.meta.FamilyInfo;

/**
 * A family in its three forms.
 *
 * @param written its subscripts are checked in this
 * @param inlined the same with algebraic variables put in; what it reads is taken from this
 * @param evaluated that with parameter expressions hoisted
 * @param flags see {@code FamilyInfo}
 * @param direct for a watcher that alone decides a clause, how it does
 */
public record OptimizedFamily(
    Family written, Family inlined, Family evaluated, int flags, @Nullable Direct direct) {
  /**
   * The clause's position among the model's families, and its branch or −1 for each old and new
   * sign.
   */
  public record Direct(int clause, List<Integer> branches) {
    public Direct {
      branches = List.copyOf(branches);
    }
  }

  public boolean has(int flag) {
    return (flags & flag) != 0;
  }

  OptimizedFamily asDirect(@Nullable Direct way) {
    return new OptimizedFamily(written, inlined, evaluated, flags | FamilyInfo.DIRECT, way);
  }
}
