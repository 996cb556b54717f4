package org.qssc.compiler.internal.causalize;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Lists;

/**
 * Gives each equation an unknown of its own, by augmenting paths. It works on whole loops, which
 * take or leave a region together. Whatever it gets wrong about regions that it cannot know is
 * caught, element by element, at instantiation.
 */
final class Matching {
  /** Whether an option may be taken now: by all members, by none, or only by some. */
  enum Access {
    OPEN,
    CLOSED,
    PARTLY
  }

  private record Change(Node node, Node.@Nullable Option before) {}

  private final RegionMap<Node> claims = new RegionMap<>();
  private final List<Change> changes = new ArrayList<>();
  private final Set<Node> visited = new LinkedHashSet<>();
  private BiFunction<Node, Node.Option, Access> access;
  private boolean uniform;

  Matching(BiFunction<Node, Node.Option, Access> access) {
    this.access = access;
  }

  void allow(BiFunction<Node, Node.Option, Access> other) {
    access = other;
  }

  /**
   * Those without a choice go first, which leaves few paths to search. Returns the others that
   * found no free unknown.
   */
  List<Node> matchGreedily(List<Node> nodes) {
    List<Node> left = new ArrayList<>();
    for (boolean forced : List.of(true, false)) {
      for (Node node : nodes) {
        if (node.chosen == null
            && (!forced || open(node).size() == 1)
            && !takeFree(node)
            && !forced) {
          left.add(node);
        }
      }
    }
    return left;
  }

  /** If it fails, {@link #visited} are more equations than they have unknowns. */
  boolean augment(Node node) {
    visited.clear();
    changes.clear();
    uniform = true;
    return search(node);
  }

  Set<Node> visited() {
    return visited;
  }

  /**
   * Whether the last failure holds for each member of the loops, and not merely for the loops as
   * they are cut.
   */
  boolean wasUniform() {
    return uniform;
  }

  private List<Node.Option> open(Node node) {
    List<Node.Option> open = new ArrayList<>();
    for (Node.Option option : node.options) {
      Access state = access.apply(node, option);
      uniform &= state != Access.PARTLY;
      if (state == Access.OPEN) {
        open.add(option);
      }
    }
    return open;
  }

  private boolean takeFree(Node node) {
    for (Node.Option option : open(node)) {
      if (claims.overlapping(option.unknown(), option.region()).isEmpty()) {
        assign(node, option);
        return true;
      }
    }
    return false;
  }

  private boolean search(Node node) {
    visited.add(node);
    if (takeFree(node)) {
      return true;
    }
    uniform &=
        node.partial.stream().allMatch(option -> access.apply(node, option) == Access.CLOSED);
    for (Node.Option option : open(node)) {
      List<RegionMap.Entry<Node>> rivals = claims.overlapping(option.unknown(), option.region());
      uniform &= rivals.stream().allMatch(rival -> rival.region().equals(option.region()));
      if (rivals.stream().noneMatch(rival -> visited.contains(rival.item()))
          && displace(node, option, Lists.map(rivals, RegionMap.Entry::item))) {
        return true;
      }
    }
    return false;
  }

  private boolean displace(Node node, Node.Option option, List<Node> rivals) {
    int mark = changes.size();
    rivals.forEach(rival -> assign(rival, null));
    assign(node, option);
    visited.addAll(rivals);
    if (rivals.stream().allMatch(this::search)) {
      return true;
    }
    while (changes.size() > mark) {
      Change change = changes.remove(changes.size() - 1);
      set(change.node, change.before);
    }
    return false;
  }

  private void assign(Node node, Node.@Nullable Option option) {
    changes.add(new Change(node, node.chosen));
    set(node, option);
  }

  void set(Node node, Node.@Nullable Option option) {
    if (node.chosen != null) {
      claims.remove(node.chosen.unknown(), node.chosen.region(), node);
    }
    node.chosen = option;
    if (option != null) {
      claims.add(option.unknown(), option.region(), node);
    }
  }

  /** The equations that define part of an option. */
  List<Node> holders(Node.Option option) {
    return Lists.map(claims.near(option.unknown(), option.region()), RegionMap.Entry::item);
  }
}
