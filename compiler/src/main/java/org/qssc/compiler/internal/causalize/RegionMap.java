package org.qssc.compiler.internal.causalize;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Items filed under regions of unknowns. Single elements are hashed, so that thousands of them stay
 * cheap.
 */
final class RegionMap<T> {
  record Entry<T>(Region region, T item) {}

  private record Shelf<T>(Map<Region, List<Entry<T>>> points, List<Entry<T>> others) {}

  private final Map<Unknown, Shelf<T>> shelves = new HashMap<>();

  void add(Unknown unknown, Region region, T item) {
    place(unknown, region).add(new Entry<>(region, item));
  }

  void remove(Unknown unknown, Region region, T item) {
    place(unknown, region).remove(new Entry<>(region, item));
  }

  private List<Entry<T>> place(Unknown unknown, Region region) {
    Shelf<T> shelf =
        shelves.computeIfAbsent(
            unknown, absent -> new Shelf<>(new LinkedHashMap<>(), new ArrayList<>()));
    return region.isPoint()
        ? shelf.points.computeIfAbsent(region, absent -> new ArrayList<>())
        : shelf.others;
  }

  boolean has(Unknown unknown) {
    return shelves.containsKey(unknown);
  }

  /** Those that may share an element with a region. */
  List<Entry<T>> near(Unknown unknown, Region region) {
    Shelf<T> shelf = shelves.get(unknown);
    if (shelf == null) {
      return List.of();
    }
    List<Entry<T>> found = new ArrayList<>();
    if (region.isPoint()) {
      found.addAll(shelf.points.getOrDefault(region, List.of()));
    } else {
      shelf.points.forEach(
          (point, entries) -> found.addAll(point.mayOverlap(region) ? entries : List.of()));
    }
    for (Entry<T> entry : shelf.others) {
      if (entry.region.mayOverlap(region)) {
        found.add(entry);
      }
    }
    return found;
  }

  /** Those that certainly do. */
  List<Entry<T>> overlapping(Unknown unknown, Region region) {
    return !region.known()
        ? List.of()
        : near(unknown, region).stream().filter(entry -> entry.region.known()).toList();
  }
}
