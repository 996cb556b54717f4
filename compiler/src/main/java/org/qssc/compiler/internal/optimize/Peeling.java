package org.qssc.compiler.internal.optimize;

import java.util.ArrayList;
import java.util.List;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Inliner;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;

/**
 * Takes the borders off a loop of derivatives, where its inside then reads one piece of each array,
 * and can be inlined.
 */
final class Peeling {
  /** Enough for the neighbours of neighbours. */
  private static final int MOST_TURNS = 2;

  private Peeling() {}

  static List<Family> of(List<Family> families, Inliner inliner) {
    List<Family> peeled = new ArrayList<>();
    for (Family family : families) {
      peeled.addAll(
          family instanceof Family.Derivative derivative
              ? of(derivative, inliner)
              : List.of(family));
    }
    return peeled;
  }

  private static List<Family.Derivative> of(Family.Derivative whole, Inliner inliner) {
    boolean box =
        whole.domain().loops().stream()
            .allMatch(
                loop ->
                    loop.step().is(1)
                        && !loop.from().reads(Expr.INDEX)
                        && !loop.to().reads(Expr.INDEX));
    for (int turns = 0; box && !whole.domain().loops().isEmpty() && turns <= MOST_TURNS; turns++) {
      List<Domain> parts = parts(whole.domain(), turns);
      if (!inliner.readsPieces(inliner.inline(whole.value(), parts.get(0)))) {
        return Lists.map(
            parts,
            part ->
                new Family.Derivative(
                    part, whole.target(), whole.value(), whole.noise(), whole.site()));
      }
    }
    return List.of(whole);
  }

  /** The inside comes first. They hold each member once, however short the loops are. */
  private static List<Domain> parts(Domain whole, int turns) {
    List<Domain> borders = new ArrayList<>();
    Domain inside = whole;
    for (int d = 0; turns > 0 && d < whole.loops().size(); d++) {
      Loop loop = whole.loops().get(d);
      Expr first = Exprs.add(loop.from(), Exprs.integer(turns));
      Expr last = Exprs.subtract(loop.to(), Exprs.integer(turns));
      borders.add(
          over(
              inside,
              d,
              loop.from(),
              Exprs.binary(Op.MIN, loop.to(), Exprs.subtract(first, Exprs.ONE), loop.site())));
      borders.add(
          over(
              inside,
              d,
              Exprs.binary(Op.MAX, first, Exprs.add(last, Exprs.ONE), loop.site()),
              loop.to()));
      inside = over(inside, d, first, last);
    }
    return Lists.concat(List.of(inside), borders);
  }

  private static Domain over(Domain domain, int depth, Expr from, Expr to) {
    List<Loop> loops = new ArrayList<>(domain.loops());
    loops.set(
        depth, new Loop(loops.get(depth).index(), from, Exprs.ONE, to, loops.get(depth).site()));
    return new Domain(loops, domain.guard());
  }
}
