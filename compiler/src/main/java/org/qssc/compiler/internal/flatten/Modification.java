package org.qssc.compiler.internal.flatten;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Definition;
import org.qssc.compiler.internal.syntax.Term;
import org.qssc.internal.meta.Sources;

/**
 * The modifiers of one element, merged: an outer one wins over an inner one.
 *
 * @param overruled whether a record around it has a binding from further out, which then gives its
 *     value
 */
record Modification(
    int site,
    @Nullable Binding binding,
    Map<String, Modification> children,
    boolean isFinal,
    boolean overruled,
    @Nullable Replacement replacement) {
  static final Modification NONE =
      new Modification(Sources.NOWHERE, null, Map.of(), false, false, null);

  /** A redeclaration, and the class in which it was written. */
  record Replacement(Definition.Redeclared element, Body written) {}

  static Modification of(Binding binding) {
    return new Modification(binding.site, binding, Map.of(), false, false, null);
  }

  static Modification of(int site, Map<String, Modification> children) {
    return new Modification(site, null, children, false, false, null);
  }

  static Modification of(List<Definition.Modifier> modifiers, Body written) {
    return modifiers.isEmpty()
        ? NONE
        : of(written.site(modifiers.get(0).site()), children(modifiers, 0, written));
  }

  static Modification of(Definition.Modifier modifier, Body written) {
    return of(modifier, 0, written);
  }

  private static Modification of(Definition.Modifier modifier, long eachAbove, Body written) {
    long each = eachAbove << 1 | (modifier.each() ? 1 : 0);
    Term value = modifier.value();
    Definition.Redeclared redeclared = modifier.redeclared();
    return new Modification(
        written.site(modifier.site()),
        value == null ? null : new Binding(value, each, written),
        children(modifier.children(), each, written),
        modifier.isFinal(),
        false,
        redeclared == null ? null : new Replacement(redeclared, written));
  }

  private static Map<String, Modification> children(
      List<Definition.Modifier> modifiers, long each, Body written) {
    Map<String, Modification> children = new LinkedHashMap<>();
    for (Definition.Modifier modifier : modifiers) {
      Modification next = of(modifier, each, written);
      Modification earlier = children.get(modifier.name());
      children.put(modifier.name(), earlier == null ? next : earlier.beside(next, modifier.name()));
    }
    return children;
  }

  private Modification beside(Modification other, String name) {
    if (binding != null && other.binding != null) {
      throw new Refusal(other.site, "the value of " + name + " is given twice");
    }
    Map<String, Modification> both = new LinkedHashMap<>(children);
    other.children.forEach(
        (inner, child) -> both.merge(inner, child, (a, b) -> a.beside(b, inner)));
    return new Modification(
        site,
        binding != null ? binding : other.binding,
        both,
        isFinal || other.isFinal,
        false,
        replacement != null ? replacement : other.replacement);
  }

  Modification child(String name) {
    return children.getOrDefault(name, NONE);
  }

  boolean isEmpty() {
    return binding == null && children.isEmpty() && replacement == null && !isFinal;
  }

  Modification over(Modification inner) {
    if (isEmpty() || inner.isEmpty()) {
      return isEmpty() ? inner : this;
    }
    if (inner.isFinal && binding != null && !overruled) {
      throw new Refusal(
          site, "this changes a value that is final; set the parameters that it follows from");
    }
    Map<String, Modification> merged = new LinkedHashMap<>(children);
    inner.children.forEach(
        (name, child) ->
            merged.put(name, child(name).over(binding == null ? child : child.overrule())));
    return new Modification(
        site,
        binding != null ? binding : inner.binding,
        merged,
        isFinal || inner.isFinal,
        binding != null ? overruled : inner.overruled,
        replacement != null ? replacement : inner.replacement);
  }

  private Modification overrule() {
    Map<String, Modification> inner = new LinkedHashMap<>();
    children.forEach((name, child) -> inner.put(name, child.overrule()));
    return new Modification(site, binding, inner, isFinal, true, replacement);
  }

  /** With the value of a record's field, unless a modifier that is not further in gives one. */
  Modification orElse(Binding field) {
    return binding != null && !overruled
        ? this
        : new Modification(field.site, field, children, isFinal, false, replacement);
  }

  Modification sharedAmong(Instance array, int depth) {
    Map<String, Modification> inner = new LinkedHashMap<>();
    children.forEach((name, child) -> inner.put(name, child.sharedAmong(array, depth + 1)));
    return new Modification(
        site,
        binding == null ? null : binding.sharedAmong(array, depth),
        inner,
        isFinal,
        overruled,
        replacement);
  }

  /** Whether both give the same values. */
  boolean agreesWith(Modification other) {
    boolean same =
        (binding == null || other.binding == null)
            ? (binding == null && other.binding == null)
            : binding.readsLike(other.binding);
    return same
        && Stream.concat(children.keySet().stream(), other.children.keySet().stream())
            .distinct()
            .allMatch(name -> child(name).agreesWith(other.child(name)));
  }
}
