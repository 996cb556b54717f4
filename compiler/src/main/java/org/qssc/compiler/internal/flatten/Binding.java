package org.qssc.compiler.internal.flatten;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.syntax.Term;

/**
 * The value that a modifier gives. It is flattened when it is first needed, in the class where it
 * was written.
 */
final class Binding {
  final int site;

  /** Bit d is set if the modifier d levels above its own says each. */
  private final long each;

  private final Supplier<Value> source;
  private @Nullable Value value;

  Binding(int site, long each, Supplier<Value> source) {
    this.site = site;
    this.each = each;
    this.source = source;
  }

  Value value() {
    if (value == null) {
      value = source.get();
    }
    return value;
  }

  Term term() {
    return value().plain(site);
  }

  Binding field(String name) {
    return new Binding(site, 0, () -> value().field(name, site));
  }

  /**
   * What falls to one element of an array of components, from a modifier so many levels inside the
   * element's.
   */
  Binding sharedAmong(Instance array, int depth) {
    return (each >>> depth & 1) != 0
        ? this
        : new Binding(
            site,
            each,
            () -> value().map(whole -> new Term.Share(site, whole, array.ownIndices())));
  }
}
