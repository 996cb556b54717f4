package org.qssc.compiler.internal.resolve;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.syntax.Definition;
import org.qssc.compiler.internal.syntax.Item;

/** The names that a model, package or function declares or imports. */
public final class Namespace {
  /** What a name turned out to be; all parts are null if it is not declared anywhere. */
  public record Found(
      @Nullable Namespace owner,
      Definition.@Nullable Component component,
      @Nullable Namespace definition,
      String path) {}

  public final Definition definition;
  final @Nullable Namespace parent;
  private final Packages packages;
  private final Map<String, Definition.Component> components = new LinkedHashMap<>();
  private final Map<String, Namespace> classes = new LinkedHashMap<>();

  Namespace(Definition definition, @Nullable Namespace parent, Packages packages) {
    this.definition = definition;
    this.parent = parent;
    this.packages = packages;
    for (Definition.Component component : definition.components) {
      if (components.putIfAbsent(component.name(), component) != null
          || component.name().equals("time")) {
        packages.log.error(
            component.site(), component.name() + " is already declared; rename or remove one");
      }
    }
    for (Definition inner : definition.classes) {
      if (classes.put(inner.name, new Namespace(inner, this, packages)) != null) {
        packages.log.error(inner.site, inner.name + " is already declared; rename or remove one");
      }
    }
  }

  Collection<Namespace> classes() {
    return classes.values();
  }

  /** Reports what this class holds that qssc lacks, and imports that lead nowhere. */
  public void check() {
    for (Item.Unsupported unsupported : definition.unsupported) {
      packages.log.error(unsupported.site(), unsupported.message());
    }
    for (Definition.Import imported : definition.imports) {
      Found found = global(imported.path());
      if (found.component == null
          && found.definition == null
          && !Packages.isBuiltIn(imported.path())) {
        String first = imported.path().split("\\.", 2)[0];
        packages.log.error(
            imported.site(),
            "cannot find "
                + imported.path()
                + "; put "
                + first
                + ".mo beside the model, or give its folder with --package-path");
      }
    }
  }

  public Found find(String path) {
    int dot = path.startsWith("'") ? path.indexOf('.', path.indexOf('\'', 1)) : path.indexOf('.');
    String first = dot < 0 ? path : path.substring(0, dot);
    String rest = dot < 0 ? "" : path.substring(dot);
    for (Namespace space = this; space != null; space = space.parent) {
      if (space.declares(first)) {
        return space.member(path);
      }
      for (Definition.Import imported : space.definition.imports) {
        if (imported.alias().equals(first)) {
          return global(imported.path() + rest);
        }
      }
      // As in µ-Modelica, importing a package also opens it.
      for (Definition.Import imported : space.definition.imports) {
        Found found = global(imported.path() + "." + path);
        if (found.component != null
            || found.definition != null
            || packages.isBuiltInMember.test(found.path)) {
          return found;
        }
      }
    }
    return dot < 0 ? new Found(null, null, null, path) : global(path);
  }

  private boolean declares(String name) {
    return components.containsKey(name) || classes.containsKey(name);
  }

  private Found global(String path) {
    Namespace top = this;
    while (top.parent != null) {
      top = top.parent;
    }
    String first = path.split("\\.", 2)[0];
    Namespace file = top.declares(first) ? top : packages.load(first);
    return file == null ? new Found(null, null, null, path) : file.member(path);
  }

  private Found member(String path) {
    if (declares(path)) {
      return new Found(this, components.get(path), classes.get(path), path);
    }
    String[] parts = path.split("\\.", 2);
    Namespace inner = parts.length == 2 ? classes.get(parts[0]) : null;
    if (inner == null && components.containsKey(parts[0])) {
      return new Found(this, null, null, path);
    }
    return inner == null ? new Found(null, null, null, path) : inner.member(parts[1]);
  }

  public List<String> visibleNames() {
    List<String> names = new ArrayList<>(components.keySet());
    names.addAll(classes.keySet());
    return parent == null ? names : Lists.concat(names, parent.visibleNames());
  }
}
