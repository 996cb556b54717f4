package org.qssc.compiler.internal.flatten;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.syntax.Term;

/**
 * The value that a modifier gives. It is flattened when it is first needed, in the class where it
 * was written.
 */
final class Binding {
  final int site;

  /** Bit d is set if the modifier d levels above its own says each. */
  private final long each;

  /**
   * How many components lie between the model and the text; {@link Variable.Attributes#IN_A_TYPE}
   * outside the model.
   */
  final int level;

  /** Null for a record's field. */
  private final @Nullable Term written;

  private final Supplier<Value> source;
  private @Nullable Value value;

  Binding(Term written, long each, Body body) {
    this(
        body.site(written.site()),
        each,
        body.instance.origin == Instance.Origin.MODEL
            ? body.instance.depth
            : Variable.Attributes.IN_A_TYPE,
        written,
        () -> new Terms(body).value(written));
  }

  /** An argument of a call. */
  Binding(int site, long each, Supplier<Value> source) {
    this(site, each, 0, null, source);
  }

  private Binding(int site, long each, int level, @Nullable Term written, Supplier<Value> source) {
    this.level = level;
    this.written = written;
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
    return new Binding(site, 0, level, null, () -> value().field(name, site));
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
            level,
            written,
            () -> value().map(whole -> new Term.Share(site, whole, array.ownIndices())));
  }

  /** Whether both are the same text, wherever they stand. */
  boolean readsLike(Binding other) {
    return wording().equals(other.wording());
  }

  private String wording() {
    return String.valueOf(written).replaceAll("site=\\d+", "");
  }
}
