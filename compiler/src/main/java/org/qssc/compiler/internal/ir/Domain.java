package org.qssc.compiler.internal.ir;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.code.Frame;

/**
 * The loops around an equation or clause, and the condition on parameters under which it exists.
 */
public record Domain(List<Loop> loops, Expr guard) {
  public static final Domain SINGLE = new Domain(List.of(), Exprs.TRUE);

  public Domain inside(Loop loop) {
    if (loops.size() == Frame.MAX_LOOPS) {
      throw new Refusal(
          loop.site(),
          "loops and array dimensions nest deeper than "
              + Frame.MAX_LOOPS
              + " here, which is the limit");
    }
    return new Domain(Lists.append(loops, loop), guard);
  }

  public Domain inside(List<Loop> more) {
    Domain domain = this;
    for (Loop loop : more) {
      domain = domain.inside(loop);
    }
    return domain;
  }

  public Domain where(Expr condition) {
    return new Domain(loops, Exprs.and(guard, condition));
  }

  /**
   * Runs a body for each member. The guard is tested as far out as its indices allow, since inner
   * bounds may rely on it.
   */
  public List<Stmt> each(List<Stmt> body) {
    int outer = loops.size();
    while (outer > 0 && !guard.mentions(loops.get(outer - 1).index())) {
      outer--;
    }
    return Stmt.inside(
        loops.subList(0, outer),
        Stmt.when(guard, Stmt.inside(Lists.from(loops, outer), body), List.of()));
  }

  /** An expression of these loops' indices, at other values of the first of them. */
  public Expr at(Expr expr, List<Expr> indices) {
    Map<Index, Expr> bound = new HashMap<>();
    for (int d = 0; d < indices.size(); d++) {
      bound.put(loops.get(d).index(), indices.get(d));
    }
    return expr.substitute(bound);
  }

  /** Whether it differs from another only in the names of its indices. */
  public boolean isLike(Domain other) {
    if (loops.size() != other.loops.size()) {
      return false;
    }
    List<Expr> indices = Loop.indices(other.loops);
    for (int d = 0; d < loops.size(); d++) {
      if (!loops
          .get(d)
          .map(bound -> at(bound, indices))
          .bounds()
          .equals(other.loops.get(d).bounds())) {
        return false;
      }
    }
    return at(guard, indices).equals(other.guard);
  }
}
