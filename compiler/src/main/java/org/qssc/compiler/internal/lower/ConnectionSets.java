package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Index;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Variable;

/**
 * Finds the sets of connected elements without taking arrays apart. Boxes that links join form a
 * family of sets. A direction along which each link goes one to one tells the family's sets apart;
 * all of any other is in one set.
 */
final class ConnectionSets {
  /** An element for each turn of some loops of its own. */
  record Member(List<Loop> loops, Expr element, boolean outside, int site) {}

  /** A set for each turn of the loops. The first member has no loops of its own. */
  record Family(List<Loop> loops, List<Member> members) {}

  /** Something that links unite with others. */
  private static class Part {
    Part parent = this;

    Part root() {
      while (parent != parent.parent) {
        parent = parent.parent;
      }
      return parent;
    }

    void unite(Part other) {
      other.root().parent = root();
    }
  }

  private record Key(Link.Side side, List<RegularLink.Range> ranges) {}

  /** The axes are null where the box is one element thick. */
  private record Box(Key key, Part part, List<@Nullable Part> axes, int site) {}

  private final Cuts cuts;
  private final Map<Key, Box> boxes = new LinkedHashMap<>();
  private final List<Part> gathered = new ArrayList<>();
  private final List<Family> families = new ArrayList<>();

  private ConnectionSets(List<Link> links, boolean singly, ModelDraft model) {
    List<RegularLink> regular = new ArrayList<>();
    links.forEach(link -> RegularLink.add(link, singly, model, regular));
    cuts = new Cuts(regular, model);
    for (int k = 0; k < regular.size(); k++) {
      RegularLink link = regular.get(k);
      cuts.ofLink(k).forEach(piece -> join(link, piece));
    }
  }

  static ConnectionSets of(List<Link> links, ModelDraft model) {
    ConnectionSets sets = new ConnectionSets(links, false, model);
    if (!sets.group()) {
      sets = new ConnectionSets(links, true, model);
      sets.group();
    }
    return sets;
  }

  List<Family> families() {
    return families;
  }

  private void join(RegularLink link, List<RegularLink.Range> piece) {
    List<Box> joined = Lists.map(link.ends(), end -> box(end, piece, link.site()));
    joined.get(0).part.unite(joined.get(1).part);
    for (int range = 0; range < piece.size(); range++) {
      List<Part> axes = new ArrayList<>();
      for (int end = 0; end < 2; end++) {
        int dimension =
            Lists.map(link.ends().get(end).subscripts(), RegularLink.Subscript::range)
                .indexOf(range);
        Part axis = dimension < 0 ? null : joined.get(end).axes.get(dimension);
        if (axis != null) {
          axes.add(axis);
        }
      }
      if (axes.size() == 2) {
        axes.get(0).unite(axes.get(1));
      } else {
        gathered.addAll(axes);
      }
    }
  }

  private Box box(RegularLink.End end, List<RegularLink.Range> piece, int site) {
    List<RegularLink.Range> ranges = new ArrayList<>();
    List<@Nullable Part> axes = new ArrayList<>();
    for (RegularLink.Subscript subscript : end.subscripts()) {
      RegularLink.Range range =
          cuts.piece(
              end.side(),
              ranges.size(),
              subscript.offset().value()
                  + (subscript.range() < 0 ? 0 : piece.get(subscript.range()).first().value()));
      ranges.add(range);
      axes.add(isThin(range) ? null : new Part());
    }
    return boxes.computeIfAbsent(
        new Key(end.side(), ranges), key -> new Box(key, new Part(), axes, site));
  }

  private static boolean isThin(RegularLink.Range range) {
    return range.end().value() == range.first().value() + 1;
  }

  /**
   * Returns false if the links cross, as in a transposition, so that only single elements can tell.
   */
  private boolean group() {
    Set<Part> whole = gathered.stream().map(Part::root).collect(Collectors.toSet());
    Map<Part, List<Box>> groups = new LinkedHashMap<>();
    boxes
        .values()
        .forEach(
            box -> groups.computeIfAbsent(box.part.root(), absent -> new ArrayList<>()).add(box));
    for (List<Box> group : groups.values()) {
      Map<Part, Loop> shared = new LinkedHashMap<>();
      List<Member> members = new ArrayList<>();
      for (Box box : group) {
        List<Part> axes = box.axes.stream().filter(Objects::nonNull).map(Part::root).toList();
        if (Set.copyOf(axes).size() < axes.size()) {
          return false;
        }
        members.add(member(box, whole, shared));
      }
      members.sort(Comparator.comparingInt(member -> member.loops.size()));
      if (!members.get(0).loops.isEmpty()) {
        return false;
      }
      families.add(new Family(List.copyOf(shared.values()), members));
    }
    return true;
  }

  private static Member member(Box box, Set<Part> whole, Map<Part, Loop> shared) {
    List<Loop> own = new ArrayList<>();
    List<Expr> subscripts = new ArrayList<>();
    for (RegularLink.Range range : box.key.ranges) {
      Part axis = box.axes.get(subscripts.size());
      Loop loop = loop(range, box.site);
      if (axis != null && whole.contains(axis.root())) {
        own.add(loop);
      }
      Loop common =
          axis == null || whole.contains(axis.root())
              ? loop
              : shared.computeIfAbsent(axis.root(), absent -> loop);
      subscripts.add(
          axis == null
              ? range.first().expr()
              : new Cut(0, Exprs.index(common.index()))
                  .plus(range.first().minus(new Cut(0, common.from())))
                  .expr());
    }
    return new Member(
        own,
        Exprs.ref(box.key.side.variable(), subscripts, box.site),
        box.key.side.outside(),
        box.site);
  }

  private static Loop loop(RegularLink.Range range, int site) {
    return new Loop(
        new Index("k"), range.first().expr(), Exprs.ONE, range.end().minus(Cut.ONE).expr(), site);
  }

  /** The elements that no link names. */
  List<Member> unconnected(Link.Side side) {
    Variable variable = side.variable();
    List<List<RegularLink.Range>> all = cuts.of(side);
    if (all == null) {
      List<Loop> loops = Loop.over(variable.sizes, variable.site);
      return List.of(
          new Member(
              loops,
              Exprs.ref(variable, Loop.indices(loops), variable.site),
              false,
              variable.site));
    }
    List<Member> open = new ArrayList<>();
    for (List<RegularLink.Range> ranges : all) {
      if (!boxes.containsKey(new Key(side, ranges))) {
        Map<Part, Loop> loops = new LinkedHashMap<>();
        List<@Nullable Part> axes = new ArrayList<>();
        ranges.forEach(range -> axes.add(isThin(range) ? null : new Part()));
        Expr element =
            member(new Box(new Key(side, ranges), new Part(), axes, variable.site), Set.of(), loops)
                .element;
        open.add(new Member(List.copyOf(loops.values()), element, false, variable.site));
      }
    }
    return open;
  }
}
