package org.qssc.compiler.internal.flatten;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Term;

/** A flat term, or one for each field of a record. An array of records is a record of arrays. */
record Value(Map<String, Term> leaves, @Nullable Type type) {
  /** The key of a term that is no record. Those of fields are like ".a.b". */
  static final String PLAIN = "";

  static Value of(Term term) {
    return new Value(Map.of(PLAIN, term), null);
  }

  /** Combines values of the same fields, field by field. */
  static Value zip(List<Value> values, int site, Function<List<Term>, Term> combine) {
    Value first = values.isEmpty() ? of(new Term.Blank(site)) : values.get(0);
    Map<String, Term> leaves = new LinkedHashMap<>();
    for (Value value : values) {
      first.requireLike(value, site);
    }
    for (String key : first.leaves.keySet()) {
      leaves.put(key, combine.apply(Lists.map(values, value -> value.leaf(key))));
    }
    return new Value(leaves, first.type);
  }

  void requireLike(Value other, int site) {
    if (!leaves.keySet().equals(other.leaves.keySet())) {
      raiseFault();
      other.raiseFault();
      throw new Refusal(
          site, "type mismatch: " + describe() + " does not go with " + other.describe());
    }
  }

  void raiseFault() {
    if (leaves.get(PLAIN) instanceof Term.Unsupported fault) {
      throw new Refusal(fault.site(), fault.message());
    }
  }

  String describe() {
    return isRecord()
        ? "a record of "
            + String.join(
                ", ", leaves.keySet().stream().limit(8).map(key -> key.substring(1)).toList())
        : "a value that is no record";
  }

  boolean isRecord() {
    return !leaves.containsKey(PLAIN);
  }

  Term leaf(String key) {
    return Objects.requireNonNull(leaves.get(key));
  }

  Term plain(int site) {
    return isRecord()
        ? new Term.Unsupported(
            site, "this is " + describe() + ", which cannot stand here; name a field")
        : leaf(PLAIN);
  }

  Value field(String name, int site) {
    Map<String, Term> found = new LinkedHashMap<>();
    String prefix = "." + name;
    leaves.forEach(
        (key, term) -> {
          if (key.equals(prefix) || key.startsWith(prefix + ".")) {
            found.put(key.substring(prefix.length()), term);
          }
        });
    return !found.isEmpty()
        ? new Value(found, null)
        : leaves.get(PLAIN) instanceof Term.Unsupported
            ? this
            : of(
                new Term.Unsupported(
                    site,
                    "type mismatch: this is "
                        + describe()
                        + ", and a record with the field "
                        + name
                        + " is needed"));
  }

  Value map(UnaryOperator<Term> change) {
    Map<String, Term> changed = new LinkedHashMap<>();
    leaves.forEach((key, term) -> changed.put(key, change.apply(term)));
    return new Value(changed, type);
  }
}
