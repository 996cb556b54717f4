package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Index;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.Linear;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.report.Refusal;

/**
 * A link over a box of indices, in which each subscript is a fixed position or one index plus an
 * offset.
 */
record RegularLink(List<Range> ranges, List<End> ends, int site) {
  /** Irregular loops are taken turn by turn, up to so many. */
  static final int MOST_PIECES = 400_000;

  /** It ends before {@code end}. */
  record Range(Cut first, Cut end) {}

  /** The range is −1 for a fixed position. */
  record Subscript(int range, Cut offset) {}

  record End(Link.Side side, List<Subscript> subscripts) {}

  /** With {@code singly}, or if the link is irregular, adds one for each of its turns. */
  static void add(Link link, boolean singly, ModelDraft model, List<RegularLink> out) {
    Domain domain = link.domain();
    Expr guard =
        domain.guard().reads(Expr.INDEX) ? domain.guard() : model.fix(domain.guard(), link.site());
    if (guard.is(0)) {
      return;
    }
    RegularLink regular =
        guard.is(1) && (!singly || domain.loops().isEmpty()) ? of(link, model) : null;
    if (regular != null) {
      if (regular.ranges.stream().allMatch(range -> range.end.value() > range.first.value())) {
        out.add(regular.withoutChain());
      }
      return;
    }
    Loop loop =
        domain.loops().isEmpty()
            ? null
            : domain.loops().get(0).map(bound -> model.fix(bound, link.site()));
    double turns = loop == null ? Double.NaN : model.defaults.turnsByDefault(loop);
    if (loop == null || Double.isNaN(turns)) {
      throw unknown(link.site());
    }
    if (out.size() + turns > MOST_PIECES) {
      throw tooIrregular(link.site());
    }
    for (int turn = 0; turn < turns; turn++) {
      Map<Index, Expr> index =
          Map.of(loop.index(), Exprs.integer(loop.from().value + turn * loop.step().value));
      UnaryOperator<Expr> at = expr -> expr.substitute(index);
      add(
          new Link(
              new Domain(
                  Lists.map(Lists.from(domain.loops(), 1), inner -> inner.map(at)),
                  at.apply(guard)),
              link.left().map(at),
              link.right().map(at),
              link.site()),
          singly,
          model,
          out);
    }
  }

  private static Refusal unknown(int site) {
    return new Refusal(
        site,
        "the subscripts, sizes and conditions of a connect must follow from parameters that have values");
  }

  static Refusal tooIrregular(int site) {
    return new Refusal(
        site,
        "these connects fall into more than "
            + MOST_PIECES
            + " separate pieces, which is the limit; use loops of step 1 whose subscripts are an index plus a constant");
  }

  private static @Nullable RegularLink of(Link link, ModelDraft model) {
    List<Loop> loops = link.domain().loops();
    List<Expr> indices = Loop.indices(loops);
    List<End> ends = new ArrayList<>();
    for (Link.End end : link.ends()) {
      List<Subscript> subscripts = new ArrayList<>();
      for (Expr subscript : end.subscripts()) {
        Linear linear = Linear.split(subscript, indices::contains, index -> index);
        int range = linear == null ? -1 : indices.indexOf(linear.part());
        if (linear == null
            || (range < 0 && !linear.part().is(0))
            || (range >= 0 && subscripts.stream().anyMatch(other -> other.range == range))) {
          return null;
        }
        subscripts.add(new Subscript(range, cut(linear.rest(), model, link.site())));
      }
      ends.add(new End(end.side(), subscripts));
    }
    if (loops.stream()
        .anyMatch(
            loop ->
                !loop.step().is(1)
                    || plain(loop.from()).reads(Expr.INDEX)
                    || plain(loop.to()).reads(Expr.INDEX))) {
      return null;
    }
    List<Range> ranges =
        Lists.map(
            loops,
            loop ->
                new Range(
                    cut(loop.from(), model, link.site()),
                    cut(loop.to(), model, link.site()).plus(Cut.ONE)));
    for (int k = 0; k < ranges.size(); k++) {
      Range range = ranges.get(k);
      int position = k;
      boolean empty = range.end.value() <= range.first.value();
      if (empty
          || ends.stream()
              .anyMatch(
                  end ->
                      end.subscripts.stream()
                          .noneMatch(subscript -> subscript.range == position))) {
        // Whether such a loop turns at all decides which elements are joined.
        Expr turns = Exprs.binary(Op.LESS, range.first.expr(), range.end.expr(), link.site());
        model.assume(empty ? Exprs.not(turns) : turns, link.site());
      }
    }
    return new RegularLink(ranges, ends, link.site());
  }

  static Cut cut(Expr expr, ModelDraft model, int site) {
    double value = model.defaults.byDefault(expr);
    if (Double.isNaN(value)) {
      throw unknown(site);
    }
    return new Cut((long) value, plain(expr));
  }

  /** Sizes as they were declared, so that one position has one expression. */
  private static Expr plain(Expr root) {
    return root.rewrite(
        expr ->
            expr.op == Op.SIZE
                ? plain(expr.variable().sizes.get((int) expr.value))
                : expr.refersTo(Intrinsic.SAME_SIZE)
                    ? expr.operand(0)
                    : expr.refersTo(Intrinsic.COUNT) && expr.operand(1).is(1)
                        ? new Cut(0, expr.operand(2))
                            .minus(new Cut(0, expr.operand(0)))
                            .plus(Cut.ONE)
                            .expr()
                        : expr);
  }

  /**
   * Joining each element to the next is the same as joining all to the first, which needs no cut at
   * each.
   */
  private RegularLink withoutChain() {
    End a = ends.get(0);
    End b = ends.get(1);
    int[] differing =
        a.side.equals(b.side)
            ? IntStream.range(0, a.subscripts.size())
                .filter(d -> !a.subscripts.get(d).equals(b.subscripts.get(d)))
                .toArray()
            : new int[0];
    if (differing.length != 1) {
      return this;
    }
    Subscript mine = a.subscripts.get(differing[0]);
    Subscript theirs = b.subscripts.get(differing[0]);
    Expr gap = theirs.offset.minus(mine.offset).expr();
    if (mine.range < 0 || mine.range != theirs.range || !(gap.is(1) || gap.is(-1))) {
      return this;
    }
    List<Subscript> first = new ArrayList<>(a.subscripts);
    first.set(
        differing[0],
        new Subscript(
            -1, ranges.get(mine.range).first.plus(gap.is(1) ? mine.offset : theirs.offset)));
    return new RegularLink(ranges, List.of(new End(a.side, first), gap.is(1) ? b : a), site);
  }
}
