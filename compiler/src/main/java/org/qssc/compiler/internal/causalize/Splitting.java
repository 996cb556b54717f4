package org.qssc.compiler.internal.causalize;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Index;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.report.Refusal;

/**
 * Cuts the loops of equations whose members do not all play the same part: first their ends are
 * peeled off, and if that does not serve they are written out.
 */
final class Splitting {
  /** How many turns are peeled off each end, at each level but the last. */
  private static final int[] PEELED = {0, 1, 3};

  private static final int MOST_WRITTEN_OUT = 200_000;

  /** Part of a domain, with the values of the indices that it has lost. */
  record Piece(Domain domain, Map<Index, Expr> indices) {
    Equation of(Equation whole) {
      return new Equation(
          domain,
          whole.left().substitute(indices),
          whole.right().substitute(indices),
          whole.site());
    }
  }

  private final Draft draft;
  private final int[] levels;
  private final BitSet wanted = new BitSet();
  private int writtenOut;

  Splitting(int equations, Draft draft) {
    this.draft = draft;
    levels = new int[equations];
  }

  /** Whether sums in it are to be looked into, element by element. */
  boolean isOpened(int source) {
    return levels[source] > 0;
  }

  boolean isFinest(int source) {
    return levels[source] == PEELED.length;
  }

  void request(int source) {
    wanted.set(source, !isFinest(source));
  }

  boolean isRequested() {
    return !wanted.isEmpty();
  }

  /** Returns whether anything is cut finer now. */
  boolean refine() {
    boolean any = isRequested();
    wanted.stream().forEach(source -> levels[source]++);
    wanted.clear();
    writtenOut = 0;
    return any;
  }

  List<Piece> pieces(int source, Domain domain) {
    if (levels[source] == 0 || new Extent(domain, draft.arithmetic).isEmpty()) {
      return List.of(new Piece(domain, Map.of()));
    }
    List<Piece> pieces = new ArrayList<>();
    cut(domain, 0, List.of(), Map.of(), isFinest(source) ? -1 : PEELED[levels[source]], pieces);
    return pieces;
  }

  private void cut(
      Domain domain,
      int depth,
      List<Loop> kept,
      Map<Index, Expr> indices,
      int peeled,
      List<Piece> pieces) {
    if (depth == domain.loops().size()) {
      Expr guard = domain.guard().substitute(indices);
      if (!guard.is(0)) {
        pieces.add(new Piece(new Domain(kept, guard), indices));
      }
      return;
    }
    Loop loop = domain.loops().get(depth).map(bound -> bound.substitute(indices));
    double turns = draft.arithmetic.turnsByDefault(loop);
    List<Expr> values = new ArrayList<>();
    if (Double.isNaN(turns)) {
      cut(domain, depth + 1, Lists.append(kept, loop), indices, peeled, pieces);
    } else if (peeled >= 0 && loop.step().is(1) && turns > 2 * peeled + 2) {
      Loop middle =
          new Loop(
              loop.index(),
              Exprs.add(loop.from(), Exprs.integer(peeled)),
              loop.step(),
              Exprs.subtract(loop.to(), Exprs.integer(peeled)),
              loop.site());
      draft.assume(
          Exprs.binary(
              Op.LESS_EQUAL, middle.from(), Exprs.add(middle.to(), Exprs.ONE), loop.site()),
          loop.site());
      cut(domain, depth + 1, Lists.append(kept, middle), indices, peeled, pieces);
      for (int k = 0; k < peeled; k++) {
        Collections.addAll(
            values,
            Exprs.add(loop.from(), Exprs.integer(k)),
            Exprs.subtract(loop.to(), Exprs.integer(k)));
      }
    } else {
      values = writeOut(loop, turns);
    }
    for (Expr value : values) {
      Map<Index, Expr> more = new HashMap<>(indices);
      more.put(loop.index(), value);
      cut(domain, depth + 1, kept, more, peeled, pieces);
    }
  }

  private List<Expr> writeOut(Loop loop, double turns) {
    writtenOut += (int) Math.max(0, Math.min(turns, MOST_WRITTEN_OUT + 1));
    if (writtenOut > MOST_WRITTEN_OUT) {
      throw new Refusal(
          loop.site(),
          "the turns of this loop do not all define the same unknown, and there are more than "
              + MOST_WRITTEN_OUT
              + " to take one by one, which is the limit; check the model at a small size, and split the loop where its equations change their part");
    }
    List<Expr> bounds =
        Lists.map(loop.bounds(), bound -> Exprs.integer(draft.arithmetic.byDefault(bound)));
    for (int k = 0; k < bounds.size(); k++) {
      draft.assume(Exprs.equal(loop.bounds().get(k), bounds.get(k)), loop.site());
    }
    List<Expr> values = new ArrayList<>();
    for (int turn = 0; turn < turns; turn++) {
      values.add(Exprs.integer(bounds.get(0).value + turn * bounds.get(1).value));
    }
    return values;
  }
}
