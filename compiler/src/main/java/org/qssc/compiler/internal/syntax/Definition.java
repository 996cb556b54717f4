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
  public final List<Component> components = new ArrayList<>();
  public final List<Definition> classes = new ArrayList<>();
  public final List<Import> imports = new ArrayList<>();
  public final List<Section> sections = new ArrayList<>();
  public final List<Modifier> annotations = new ArrayList<>();
  public final List<Item.Unsupported> unsupported = new ArrayList<>();
  public @Nullable External external;

  /** For {@code type T = Real(unit = "V")}, the right-hand side. */
  public @Nullable Component alias;

  public Definition(int site, String kind, String name) {
    this.site = site;
    this.kind = kind;
    this.name = name;
  }
}
