package org.qssc.compiler.internal.lower;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.report.Refusal;

/** Cuts arrays into boxes, until each link takes whole boxes to whole boxes. */
final class Cuts {
  /** The cuts along one dimension of an array, or along one range of a link. */
  private static final class Line {
    final TreeMap<Long, Cut> cuts = new TreeMap<>();
    final List<Tie> ties = new ArrayList<>();
    final int site;

    Line(Cut first, Cut end, int site) {
      cuts.put(first.value(), first);
      cuts.putIfAbsent(end.value(), end);
      this.site = site;
    }
  }

  /** A range's index plus the offset is a subscript. */
  private record Tie(Line range, Line dimension, Cut offset) {}

  private record Pending(Line line, Cut cut) {}

  private final ModelDraft model;
  private final Map<Link.Side, List<Line>> dimensions = new LinkedHashMap<>();
  private final List<List<Line>> ranges = new ArrayList<>();
  private final ArrayDeque<Pending> pending = new ArrayDeque<>();

  Cuts(List<RegularLink> links, ModelDraft model) {
    this.model = model;
    links.forEach(this::add);
    for (int count = 0; !pending.isEmpty(); ) {
      Pending next = pending.remove();
      if (insert(next.line, next.cut) && ++count > 4 * RegularLink.MOST_PIECES) {
        throw RegularLink.tooIrregular(next.line.site);
      }
    }
    dimensions.values().forEach(lines -> lines.forEach(this::keepOrder));
  }

  private void add(RegularLink link) {
    List<Line> own =
        Lists.map(link.ranges(), range -> new Line(range.first(), range.end(), link.site()));
    ranges.add(own);
    for (RegularLink.End end : link.ends()) {
      Variable variable = end.side().variable();
      List<Line> lines =
          dimensions.computeIfAbsent(
              end.side(),
              side ->
                  Lists.map(
                      variable.sizes,
                      size ->
                          new Line(
                              Cut.ONE,
                              RegularLink.cut(size, model, link.site()).plus(Cut.ONE),
                              link.site())));
      for (int d = 0; d < lines.size(); d++) {
        RegularLink.Subscript subscript = end.subscripts().get(d);
        Cut first = subscript.offset();
        Cut after = first.plus(Cut.ONE);
        if (subscript.range() >= 0) {
          Tie tie = new Tie(own.get(subscript.range()), lines.get(d), subscript.offset());
          tie.range.ties.add(tie);
          tie.dimension.ties.add(tie);
          first = link.ranges().get(subscript.range()).first().plus(tie.offset);
          after = link.ranges().get(subscript.range()).end().plus(tie.offset);
        }
        long size = lines.get(d).cuts.lastKey() - 1;
        if (first.value() < 1 || after.value() - 1 > size) {
          throw new Refusal(
              link.site(),
              "the subscript "
                  + (first.value() < 1 ? first.value() : after.value() - 1)
                  + " of "
                  + variable.name
                  + " is out of range: the size is "
                  + size
                  + " and subscripts start at 1");
        }
        pending.add(new Pending(lines.get(d), first));
        pending.add(new Pending(lines.get(d), after));
      }
    }
  }

  /** Returns whether the cut is new. */
  private boolean insert(Line line, Cut cut) {
    if (cut.value() < line.cuts.firstKey() || cut.value() > line.cuts.lastKey()) {
      return false;
    }
    Cut known = line.cuts.putIfAbsent(cut.value(), cut);
    if (known != null) {
      if (!known.expr().equals(cut.expr())) {
        model.assume(Exprs.equal(known.expr(), cut.expr()), line.site);
      }
      return false;
    }
    for (Tie tie : line.ties) {
      pending.add(
          tie.range == line
              ? new Pending(tie.dimension, cut.plus(tie.offset))
              : new Pending(tie.range, cut.minus(tie.offset)));
    }
    return true;
  }

  /**
   * Under other parameters the boxes may grow and shrink, but one of a single element is no loop.
   */
  private void keepOrder(Line line) {
    for (RegularLink.Range piece : pieces(line)) {
      Cut length = piece.end().minus(piece.first());
      model.assume(
          length.value() == 1
              ? Exprs.equal(length.expr(), Exprs.ONE)
              : Exprs.binary(Op.LESS, Exprs.ZERO, length.expr(), line.site),
          line.site);
    }
  }

  private static List<RegularLink.Range> pieces(Line line) {
    List<Cut> cuts = List.copyOf(line.cuts.values());
    return IntStream.range(1, cuts.size())
        .mapToObj(k -> new RegularLink.Range(cuts.get(k - 1), cuts.get(k)))
        .toList();
  }

  private static List<List<RegularLink.Range>> boxes(List<Line> lines) {
    List<List<RegularLink.Range>> boxes = List.of(List.of());
    for (Line line : lines) {
      List<RegularLink.Range> pieces = pieces(line);
      if ((long) boxes.size() * pieces.size() > RegularLink.MOST_PIECES) {
        throw RegularLink.tooIrregular(line.site);
      }
      boxes =
          boxes.stream()
              .flatMap(box -> pieces.stream().map(piece -> Lists.append(box, piece)))
              .toList();
    }
    return boxes;
  }

  List<List<RegularLink.Range>> ofLink(int position) {
    return boxes(ranges.get(position));
  }

  /** Null if no link touches it. */
  @Nullable List<List<RegularLink.Range>> of(Link.Side side) {
    List<Line> lines = dimensions.get(side);
    return lines == null ? null : boxes(lines);
  }

  /** The piece of a dimension that begins at a position. */
  RegularLink.Range piece(Link.Side side, int dimension, long first) {
    TreeMap<Long, Cut> cuts = Objects.requireNonNull(dimensions.get(side)).get(dimension).cuts;
    return new RegularLink.Range(
        Objects.requireNonNull(cuts.get(first)), cuts.higherEntry(first).getValue());
  }
}
