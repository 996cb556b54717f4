package org.qssc.compiler.internal.ir;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** index in from:step:to */
public record Loop(Index index, Expr from, Expr step, Expr to, int site) {
  public static Loop upTo(Expr count, int site) {
    return new Loop(new Index("k"), Exprs.ONE, Exprs.ONE, count, site);
  }

  /** One loop for each size, outermost first. */
  public static List<Loop> over(List<Expr> sizes, int site) {
    List<Loop> loops = new ArrayList<>();
    for (Expr size : sizes) {
      loops.add(upTo(size, site));
    }
    return loops;
  }

  public static List<Expr> indices(List<Loop> loops) {
    List<Expr> indices = new ArrayList<>();
    for (Loop loop : loops) {
      indices.add(Exprs.index(loop.index));
    }
    return indices;
  }

  public List<Expr> bounds() {
    return List.of(from, step, to);
  }

  /** Whether the bounds are known once the model is instantiated. */
  public boolean isStatic() {
    return from.isStatic() && step.isStatic() && to.isStatic();
  }

  public Loop map(UnaryOperator<Expr> change) {
    return new Loop(index, change.apply(from), change.apply(step), change.apply(to), site);
  }
}
