package org.qssc.compiler.internal.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A model, function, package or type as written. */
public final class Definition {
  /** name(children) = value, in a declaration or an annotation. */
  public record Modifier(int site, String name, List<Modifier> children, @Nullable Term value) {
    public @Nullable Modifier child(String wanted) {
      for (Modifier child : children) {
        if (child.name.equals(wanted)) {
          return child;
        }
      }
      return null;
    }
  }

  /** A declaration; its modifier bears its name, attributes and binding. */
  public record Component(
      int typeSite,
      String type,
      Set<String> prefixes,
      List<Term> dimensions,
      Modifier modifier,
      String description) {
    public String name() {
      return modifier.name();
    }

    public int site() {
      return modifier.site();
    }
  }

  /** With an alias, it names {@code path}; without one, it opens it. */
  public record Import(int site, String path, String alias) {}

  public record Section(boolean initial, boolean algorithm, List<Item> items) {}

  public record External(
      int site,
      String language,
      @Nullable Term result,
      String function,
      @Nullable List<Term> arguments) {}

  public final int site;
  public final String kind;
  public final String name;
  public final List<Component> components;
  public final List<Definition> classes;
  public final List<Import> imports;
  public final List<Section> sections;
  public final List<Modifier> annotations;
  public final List<Item.Unsupported> unsupported;
  public final @Nullable External external;

  /** For {@code type T = Real(unit = "V")}, the right-hand side. */
  public final @Nullable Component alias;

  /** What has been read of a definition so far. */
  static final class Draft {
    final int site;
    final String kind;
    final String name;
    final List<Component> components = new ArrayList<>();
    final List<Definition> classes = new ArrayList<>();
    final List<Import> imports = new ArrayList<>();
    final List<Section> sections = new ArrayList<>();
    final List<Modifier> annotations = new ArrayList<>();
    final List<Item.Unsupported> unsupported = new ArrayList<>();
    @Nullable External external;
    @Nullable Component alias;

    Draft(int site, String kind, String name) {
      this.site = site;
      this.kind = kind;
      this.name = name;
    }
  }

  private Definition(Draft draft) {
    site = draft.site;
    kind = draft.kind;
    name = draft.name;
    components = List.copyOf(draft.components);
    classes = List.copyOf(draft.classes);
    imports = List.copyOf(draft.imports);
    sections = List.copyOf(draft.sections);
    annotations = List.copyOf(draft.annotations);
    unsupported = List.copyOf(draft.unsupported);
    external = draft.external;
    alias = draft.alias;
  }

  static Definition of(Draft draft) {
    return new Definition(draft);
  }

  /** A package that holds just these classes. */
  public static Definition holding(int site, String name, List<Definition> classes) {
    Draft draft = new Draft(site, "package", name);
    draft.classes.addAll(classes);
    return new Definition(draft);
  }
}
