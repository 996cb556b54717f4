package org.qssc.compiler.internal.flatten;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Definition;
import org.qssc.internal.util.NearMiss;

/**
 * The text of one class as part of an instance: of the instance's own class, or of one that it
 * inherits.
 */
final class Body {
  private static final int MAX_INHERITANCE = 200;

  final Instance instance;
  final Type type;
  final Definition definition;

  /** What the extends clauses on the way here say of its elements. */
  final Modification applied;

  final boolean isProtected;

  /** Where the class that inherits it says so. */
  final int position;

  private final int depth;
  private @Nullable List<Body> bases;
  private @Nullable Refusal fault;
  private @Nullable Integer shift;

  Body(Instance instance, Type type) {
    this(instance, type, type.modification, false, 0, 0);
  }

  private Body(
      Instance instance,
      Type type,
      Modification applied,
      boolean isProtected,
      int position,
      int depth) {
    this.instance = instance;
    this.type = type;
    this.applied = applied;
    this.isProtected = isProtected;
    this.position = position;
    this.depth = depth;
    definition = type.definition;
    instance.flattening.count(definition.site);
  }

  /** A site of its text, as this instance has it. */
  int site(int written) {
    if (shift == null) {
      shift =
          instance.isComponent()
              ? instance
                      .flattening
                      .log
                      .sources()
                      .view(
                          definition.site,
                          definition.end - definition.site + 1,
                          instance.site,
                          instance.path)
                  - definition.site
              : 0;
    }
    return written < definition.site || written > definition.end ? written : written + shift;
  }

  /** Whether it only names another class anew, and so has that one's dimensions. */
  boolean isRenaming() {
    return definition.is("short")
        || (definition.kind.equals("type")
            && definition.bases.size() == 1
            && definition.components.isEmpty());
  }

  /** The right side of a short class is read in the class around it. */
  Body reading() {
    return definition.is("short") && type.enclosing != null ? type.enclosing : this;
  }

  /** While they are being found, a lookup sees those found so far. */
  List<Body> bases() {
    if (bases == null) {
      List<Body> found = new ArrayList<>();
      bases = found;
      try {
        if (!definition.unsupported.isEmpty()) {
          throw new Refusal(
              definition.unsupported.get(0).site(), definition.unsupported.get(0).message());
        }
        for (Definition.Base base : definition.bases) {
          inherit(base, found);
        }
      } catch (Refusal refusal) {
        fault = refusal;
      }
    }
    if (fault != null) {
      throw fault;
    }
    return bases;
  }

  private void inherit(Definition.Base base, List<Body> found) {
    Body reading = reading();
    int site = reading.site(base.site());
    if (depth == MAX_INHERITANCE) {
      throw new Refusal(
          site,
          definition.name
              + " is defined by itself, or through more than "
              + MAX_INHERITANCE
              + " classes, which is the limit");
    }
    Type inherited =
        base.inherited()
            ? replaced(site)
            : instance.flattening.lookup.type(base.type(), reading, site);
    Modification own = Modification.of(base.modifiers(), reading);
    Body body =
        new Body(
            instance,
            inherited,
            applied.over(own.over(inherited.modification)),
            isProtected || base.isProtected(),
            base.site(),
            depth + 1);
    found.add(body);
    body.requireElements(own);
  }

  private Type replaced(int site) {
    Body holder = type.enclosing;
    for (Body base : holder == null ? List.<Body>of() : holder.bases()) {
      Body declaring = base.declaring(definition.name);
      Definition original = declaring == null ? null : declaring.definition.inner(definition.name);
      if (original != null) {
        return new Type(original, declaring, Modification.NONE, type.name);
      }
    }
    throw new Refusal(
        site, "no class " + definition.name + " is inherited here, so there is none to extend");
  }

  /** Refuses a modifier of something that it lacks. */
  void requireElements(Modification modification) {
    if (modification.children().isEmpty() || predefined() != null) {
      return;
    }
    modification
        .children()
        .forEach(
            (name, child) -> {
              if (declaring(name) == null) {
                throw new Refusal(
                    child.site(),
                    definition.name + " has no element " + name + NearMiss.suggest(name, names()));
              }
            });
  }

  /** This or the inherited body that declares a name. */
  @Nullable Body declaring(String name) {
    if (definition.component(name) != null || definition.classNames().contains(name)) {
      return this;
    }
    for (Body base : bases()) {
      Body declaring = base.declaring(name);
      if (declaring != null) {
        return declaring;
      }
    }
    return null;
  }

  /** Every such body, if it is inherited in several ways. */
  void addDeclaring(String name, List<Body> found) {
    if (definition.component(name) != null) {
      found.add(this);
      return;
    }
    for (Body base : bases()) {
      base.addDeclaring(name, found);
    }
  }

  /** The built-in type or enumeration that it comes down to. */
  @Nullable Body predefined() {
    if (definition.is("predefined") || !definition.literals.isEmpty()) {
      return this;
    }
    for (Body base : definition.components.isEmpty() ? bases() : List.<Body>of()) {
      Body predefined = base.predefined();
      if (predefined != null) {
        return predefined;
      }
    }
    return null;
  }

  /** Whether its own class, or one that it inherits, passes a test. */
  boolean inherits(Predicate<Definition> test) {
    for (Body base : bases()) {
      if (base.inherits(test)) {
        return true;
      }
    }
    return test.test(definition);
  }

  /** Itself and all that it inherits, bases first, and each class once. */
  List<Body> lineage() {
    Map<Definition, Body> all = new LinkedHashMap<>();
    addLineage(all);
    return List.copyOf(all.values());
  }

  private void addLineage(Map<Definition, Body> all) {
    for (Body base : bases()) {
      base.addLineage(all);
    }
    all.putIfAbsent(definition, this);
  }

  /** In the order of the text, with inherited ones where their extends clause stands. */
  void addComponentNames(Set<String> names) {
    int next = 0;
    for (Body base : bases()) {
      while (next < definition.components.size()
          && definition.components.get(next).site() < base.position) {
        names.add(definition.components.get(next++).name());
      }
      base.addComponentNames(names);
    }
    for (Definition.Component component : Lists.from(definition.components, next)) {
      names.add(component.name());
    }
  }

  Set<String> names() {
    Set<String> names = new LinkedHashSet<>();
    addComponentNames(names);
    lineage().forEach(body -> names.addAll(body.definition.classNames()));
    return names;
  }
}
