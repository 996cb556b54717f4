package org.qssc.compiler.internal.syntax;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.meta.Sources;

/**
 * A class as written. A short one, as in {@code type T = Real(unit = "V")}, has only its one base.
 */
public final class Definition {
  /** name(children) = value, in a declaration, an extends clause or an annotation. */
  public record Modifier(
      int site,
      String name,
      List<Modifier> children,
      @Nullable Term value,
      boolean each,
      boolean isFinal,
      @Nullable Redeclared redeclared) {
    public static Modifier plain(
        int site, String name, List<Modifier> children, @Nullable Term value) {
      return new Modifier(site, name, children, value, false, false, null);
    }

    public static @Nullable Modifier among(List<Modifier> modifiers, String wanted) {
      for (Modifier modifier : modifiers) {
        if (modifier.name.equals(wanted)) {
          return modifier;
        }
      }
      return null;
    }

    public @Nullable Modifier child(String wanted) {
      return among(children, wanted);
    }
  }

  /** The element that a modifier puts in another's place: one of the two. */
  public record Redeclared(@Nullable Component component, @Nullable Definition definition) {}

  /**
   * A declaration; its modifier bears its name, attributes and binding.
   *
   * @param constraint the modifiers of its constrainedby clause, if it has one
   */
  public record Component(
      int typeSite,
      String type,
      Set<String> prefixes,
      List<Term> dimensions,
      Modifier modifier,
      String description,
      @Nullable Term condition,
      @Nullable List<Modifier> constraint) {
    public String name() {
      return modifier.name();
    }

    public int site() {
      return modifier.site();
    }
  }

  /** An extends clause. With {@code inherited}, it names the class that this one replaces. */
  public record Base(
      int site,
      String type,
      List<Modifier> modifiers,
      List<Term> dimensions,
      boolean isProtected,
      boolean inherited) {}

  /** With an alias, it names {@code path}; without one, it opens it. */
  public record Import(int site, String path, String alias) {}

  public record Section(boolean initial, boolean algorithm, List<Item> items) {}

  public record External(
      int site,
      String language,
      @Nullable Term result,
      String function,
      @Nullable List<Term> arguments,
      List<Modifier> annotations) {}

  public final int site;

  /** The site of its last character. */
  public final int end;

  public final String kind;
  public final String name;

  /** Such as partial and replaceable; also "short", and the input or output of a short class. */
  public final Set<String> prefixes;

  public final List<Component> components;
  public final List<Base> bases;
  public final List<Import> imports;
  public final List<Section> sections;
  public final List<Modifier> annotations;
  public final @Nullable List<Modifier> constraint;

  /** Those of an enumeration. */
  public final List<String> literals;

  public final List<Item.Unsupported> unsupported;
  public final @Nullable External external;

  private final Map<String, Component> componentsByName = new HashMap<>();
  private final Map<String, Supplier<Definition>> classes;
  private final Map<String, Definition> read = new HashMap<>();

  /** What has been read of a definition so far. */
  static final class Draft {
    final int site;
    final int end;
    final String kind;
    final String name;
    final Set<String> prefixes = new HashSet<>();
    final List<Component> components = new ArrayList<>();
    final Map<String, Supplier<Definition>> classes = new LinkedHashMap<>();
    final List<Base> bases = new ArrayList<>();
    final List<Import> imports = new ArrayList<>();
    final List<Section> sections = new ArrayList<>();
    final List<Modifier> annotations = new ArrayList<>();
    final List<String> literals = new ArrayList<>();
    final List<Item.Unsupported> unsupported = new ArrayList<>();
    @Nullable List<Modifier> constraint;
    @Nullable External external;

    Draft(int site, int end, String kind, String name) {
      this.site = site;
      this.end = end;
      this.kind = kind;
      this.name = name;
    }
  }

  Definition(Draft draft) {
    site = draft.site;
    end = draft.end;
    kind = draft.kind;
    name = draft.name;
    prefixes = Set.copyOf(draft.prefixes);
    components = List.copyOf(draft.components);
    classes = draft.classes;
    bases = List.copyOf(draft.bases);
    imports = List.copyOf(draft.imports);
    sections = List.copyOf(draft.sections);
    annotations = List.copyOf(draft.annotations);
    constraint = draft.constraint;
    literals = List.copyOf(draft.literals);
    unsupported = List.copyOf(draft.unsupported);
    external = draft.external;
    for (Component component : components) {
      componentsByName.put(component.name(), component);
    }
  }

  /** A nameless package that holds just these classes. */
  public static Definition holding(List<Definition> classes) {
    Draft draft = new Draft(Sources.NOWHERE, Sources.NOWHERE, "package", "");
    for (Definition inner : classes) {
      draft.classes.put(inner.name, () -> inner);
    }
    return new Definition(draft);
  }

  /** A type that the language itself has. */
  public static Definition predefined(String name, List<String> literals) {
    Draft draft = new Draft(Sources.NOWHERE, Sources.NOWHERE, "type", name);
    draft.prefixes.add("predefined");
    draft.literals.addAll(literals);
    return new Definition(draft);
  }

  public boolean is(String prefix) {
    return prefixes.contains(prefix);
  }

  public @Nullable Component component(String wanted) {
    return componentsByName.get(wanted);
  }

  public Set<String> classNames() {
    return Collections.unmodifiableSet(classes.keySet());
  }

  /** A class inside this one, which is read now if it has not been. */
  public @Nullable Definition inner(String wanted) {
    Supplier<Definition> reader = classes.get(wanted);
    if (reader != null && !read.containsKey(wanted)) {
      read.put(wanted, reader.get());
    }
    return read.get(wanted);
  }

  public @Nullable Modifier annotation(String wanted) {
    return Modifier.among(annotations, wanted);
  }
}
