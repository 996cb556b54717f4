package org.qssc.compiler.internal.ir;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Copying operations on lists. */
public final class Lists {
  private Lists() {}

  public static <T> List<T> append(List<T> list, T last) {
    return concat(list, List.of(last));
  }

  public static <T> List<T> concat(List<? extends T> first, List<? extends T> second) {
    List<T> both = new ArrayList<>(first);
    both.addAll(second);
    return both;
  }

  public static <T, R> List<R> map(List<T> list, Function<T, R> change) {
    List<R> changed = new ArrayList<>(list.size());
    for (T item : list) {
      changed.add(change.apply(item));
    }
    return changed;
  }

  public static <T> List<T> from(List<T> list, int first) {
    return list.subList(first, list.size());
  }

  /** The items of one type. */
  public static <T> List<T> only(Class<T> type, List<? super T> list) {
    List<T> found = new ArrayList<>();
    for (int k = 0; k < list.size(); k++) {
      if (type.isInstance(list.get(k))) {
        found.add(type.cast(list.get(k)));
      }
    }
    return found;
  }
}
