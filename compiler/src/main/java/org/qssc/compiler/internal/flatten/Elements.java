package org.qssc.compiler.internal.flatten;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Definition;
import org.qssc.compiler.internal.syntax.Term;

/** Makes an element of an instance from its declaration, its modifiers and its redeclarations. */
final class Elements {
  private static final Set<String> VARIABILITIES = Set.of("constant", "parameter", "discrete");

  private Elements() {}

  static Element make(Body declaring, String name) {
    Definition.Component component = declaring.definition.component(name);
    Modification outer = modification(declaring, name);
    return component != null
        ? component(declaring, component, outer)
        : type(declaring, Objects.requireNonNull(declaring.definition.inner(name)), outer);
  }

  /** A component that is inherited in several ways must get the same values by each. */
  static void requireOneMeaning(Body body, String name) {
    List<Body> ways = new ArrayList<>();
    body.addDeclaring(name, ways);
    for (int k = 1; k < ways.size(); k++) {
      if (!merged(ways.get(0), name).agreesWith(merged(ways.get(k), name))) {
        throw new Refusal(
            body.site(body.definition.site),
            body.definition.name
                + " inherits "
                + name
                + " twice, with different values; give it one value in both extends clauses, or inherit it once");
      }
    }
  }

  private static Modification merged(Body declaring, String name) {
    return modification(declaring, name)
        .over(
            Modification.of(
                Objects.requireNonNull(declaring.definition.component(name)).modifier(),
                declaring));
  }

  private static Modification modification(Body declaring, String name) {
    Instance holder = declaring.instance;
    Modification whole = holder.declared.modification();
    Modification own = whole.child(name);
    Binding record = whole.binding();
    if (record != null && declaring.definition.component(name) != null) {
      own = own.orElse(record.field(name));
    }
    if (!holder.dimensions.isEmpty()) {
      own = own.sharedAmong(holder, 0);
    }
    Modification inherited = declaring.applied.child(name);
    return record != null && inherited.isFinal() ? inherited : own.over(inherited);
  }

  private static Type type(Body declaring, Definition original, Modification outer) {
    Modification.Replacement replacement = outer.replacement();
    Definition replacing = replacement == null ? null : replacement.element().definition();
    Instance holder = declaring.instance;
    String name =
        holder.origin == Instance.Origin.CLASS
            ? (holder.declared.type().name.isEmpty() ? "" : holder.declared.type().name + ".")
                + original.name
            : holder.pathOf(original.name);
    List<Definition.Modifier> constraint =
        original.constraint != null
            ? original.constraint
            : replacing != null && original.is("short")
                ? original.bases.get(0).modifiers()
                : List.of();
    Modification kept = Modification.of(constraint, declaring);
    Modification given = Modification.of(outer.site(), outer.children());
    if (replacement == null || replacing == null) {
      return new Type(original, declaring, given.over(without(kept, original)), name);
    }
    refuseFinal(original.prefixes, original.name, outer);
    return new Type(replacing, replacement.written(), given.over(without(kept, replacing)), name);
  }

  /** A constraint's modifiers yield to those of the class itself. */
  private static Modification without(Modification constraint, Definition definition) {
    Map<String, Modification> rest = new LinkedHashMap<>(constraint.children());
    definition.bases.forEach(
        base -> base.modifiers().forEach(modifier -> rest.remove(modifier.name())));
    return Modification.of(constraint.site(), rest);
  }

  private static void refuseFinal(Set<String> prefixes, String name, Modification outer) {
    if (prefixes.contains("final")) {
      throw new Refusal(outer.site(), name + " is final, and cannot be redeclared");
    }
  }

  private static Instance component(
      Body declaring, Definition.Component original, Modification outer) {
    Set<String> prefixes = new HashSet<>(original.prefixes());
    List<Instance.Written> dimensions = written(original.dimensions(), declaring);
    Modification own = Modification.of(original.modifier(), declaring);
    List<Definition.Modifier> constraint = original.constraint();
    Modification constraining =
        constraint == null
            ? replacedModifiers(declaring, original)
            : Modification.of(constraint, declaring);
    Definition.Component component = original;
    Body written = declaring;
    Modification.Replacement replacement = outer.replacement();
    if (replacement != null) {
      refuseFinal(prefixes, original.name(), outer);
      component = replacement.element().component();
      if (component == null) {
        throw new Refusal(
            outer.site(), original.name() + " is a component, and a class cannot take its place");
      }
      written = replacement.written();
      own =
          Modification.of(component.modifier(), written)
              .over(constraint == null ? own : Modification.NONE);
      if (!Collections.disjoint(component.prefixes(), VARIABILITIES)) {
        prefixes.removeAll(VARIABILITIES);
      }
      prefixes.addAll(component.prefixes());
      dimensions =
          component.dimensions().isEmpty() ? dimensions : written(component.dimensions(), written);
    }
    Binding given = outer.binding();
    boolean wholeRecord = declaring.instance.declared.modification().binding() != null;
    if (prefixes.contains("final") && given != null && !wholeRecord) {
      throw new Refusal(
          outer.site(),
          original.name()
              + " is final, and cannot be changed; set the parameters that it follows from");
    }
    Modification merged = outer.over(own.over(constraining));
    if (merged.isFinal()) {
      prefixes.add("final");
    }
    if (declaring.isProtected) {
      prefixes.add("protected");
    }
    Type type =
        declaring.instance.flattening.lookup.type(
            component.type(), written, written.site(component.typeSite()));
    Term condition = original.condition();
    return new Instance(
        declaring.instance,
        new Instance.Declared(
            original.name(),
            declaring.site(original.site()),
            type,
            prefixes,
            dimensions,
            merged,
            condition == null ? null : new Instance.Written(condition, declaring),
            original.description()));
  }

  /**
   * A component that is redeclared among a class's elements keeps the modifiers of the one that it
   * replaces.
   */
  private static Modification replacedModifiers(Body declaring, Definition.Component component) {
    for (Body base :
        component.prefixes().contains("redeclare") ? declaring.bases() : List.<Body>of()) {
      Body earlier = base.declaring(component.name());
      Definition.Component replaced =
          earlier == null ? null : earlier.definition.component(component.name());
      if (earlier != null && replaced != null) {
        List<Definition.Modifier> constraint = replaced.constraint();
        return constraint == null
            ? Modification.of(replaced.modifier(), earlier)
            : Modification.of(constraint, earlier);
      }
    }
    return Modification.NONE;
  }

  private static List<Instance.Written> written(List<Term> terms, Body body) {
    return Lists.map(terms, term -> new Instance.Written(term, body));
  }
}
