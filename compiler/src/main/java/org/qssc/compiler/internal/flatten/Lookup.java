package org.qssc.compiler.internal.flatten;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.qssc.SettingException;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.resolve.Libraries;
import org.qssc.compiler.internal.resolve.ModelSource;
import org.qssc.compiler.internal.resolve.Resolver;
import org.qssc.compiler.internal.syntax.Definition;
import org.qssc.compiler.internal.syntax.DottedName;
import org.qssc.internal.util.NearMiss;

/** Finds what a name stands for (Modelica 3.6, chapter 5). */
final class Lookup {
  /**
   * What the first parts of a name stand for.
   *
   * @param element null if nothing declares them; the parts are then the name as its import
   *     completes it
   * @param rest the parts after those
   */
  record Found(@Nullable Element element, List<String> rest) {
    String missing() {
      return String.join(".", rest);
    }
  }

  private final Flattening flattening;
  final Libraries libraries;
  private final Map<String, Type> predefined = new HashMap<>();
  private final Map<String, Type> top = new HashMap<>();
  private final Body file;
  private final boolean fileIsTop;

  /** Stands for a class of icons, where the standard library is absent. */
  private final Type empty = new Type(Definition.holding(List.of()), null, Modification.NONE, "");

  Lookup(Flattening flattening, ModelSource source) {
    this.flattening = flattening;
    libraries = source.libraries();
    for (String name : List.of("Real", "Integer", "Boolean", "String", "ExternalObject")) {
      predefine(name, List.of());
    }
    predefine("StateSelect", List.of("never", "avoid", "default", "prefer", "always"));
    predefine("AssertionLevel", List.of("warning", "error"));
    Found within =
        source.within().isEmpty() ? null : descend(stored(DottedName.parts(source.within())));
    Type holder =
        within != null && within.rest.isEmpty() && within.element instanceof Type type
            ? type
            : null;
    fileIsTop = holder == null;
    file =
        new Type(
                source.file(),
                holder == null ? null : holder.members(flattening).body,
                Modification.NONE,
                holder == null ? "" : holder.name)
            .members(flattening)
            .body;
  }

  private void predefine(String name, List<String> literals) {
    predefined.put(
        name, new Type(Definition.predefined(name, literals), null, Modification.NONE, name));
  }

  Type model(ModelSource source) {
    Found found =
        descend(
            source.inFile()
                ? new Found(
                    file.instance.element(source.path().get(0)), Lists.from(source.path(), 1))
                : global(source.path()));
    String name = String.join(".", source.path());
    if (!(found.element instanceof Type type) || !found.rest.isEmpty()) {
      throw new SettingException("there is no model " + name + advice(found, file, List.of()));
    }
    if (!Resolver.MODEL_KINDS.contains(type.definition.kind) || type.definition.is("partial")) {
      throw new SettingException(
          name
              + " is a "
              + (type.definition.is("partial") ? "partial " : "")
              + type.definition.kind
              + ", and only a whole model or block can run");
    }
    return type;
  }

  /** Goes as far into classes as the name leads, and stops at the first component. */
  Found find(List<String> parts, Body from) {
    return descend(first(parts, from));
  }

  private Found first(List<String> parts, Body from) {
    String name = parts.get(0);
    List<String> rest = Lists.from(parts, 1);
    if (name.isEmpty()) {
      return global(rest);
    }
    if (!name.equals("StateSelect")
        && !name.equals("AssertionLevel")
        && predefined.containsKey(name)) {
      return new Found(predefined.get(name), rest);
    }
    for (Body scope = from;
        scope != null;
        scope = scope.definition.is("encapsulated") ? null : scope.type.enclosing) {
      Found found =
          scope.definition.is("short")
              ? null
              : scope.declaring(name) != null
                  ? new Found(scope.instance.element(name), rest)
                  : imported(parts, scope, false);
      if (found != null) {
        return found;
      }
    }
    if (predefined.containsKey(name)) {
      return new Found(predefined.get(name), rest);
    }
    // As in µ-Modelica, importing a package also opens it.
    for (Body scope = from; scope != null && !libraryCode(scope); scope = scope.type.enclosing) {
      Found found = imported(parts, scope, true);
      if (found != null) {
        return found;
      }
    }
    return rest.isEmpty() && (name.equals("time") || flattening.semantics.isBuiltIn(name))
        ? new Found(null, parts)
        : global(parts);
  }

  private static boolean libraryCode(Body scope) {
    return scope.type.name.startsWith(Libraries.STANDARD + ".");
  }

  private @Nullable Found imported(List<String> parts, Body scope, boolean openNamed) {
    for (Definition.Import imported : scope.definition.imports) {
      if (imported.alias().equals(parts.get(0))) {
        return global(Lists.concat(DottedName.parts(imported.path()), Lists.from(parts, 1)));
      }
    }
    for (Definition.Import imported : scope.definition.imports) {
      if (imported.alias().isEmpty() != openNamed) {
        List<String> holder = DottedName.parts(imported.path());
        Found found = descend(global(Lists.concat(holder, parts)));
        if (found.element != null
            ? found.rest.size() < parts.size() || isLiteral(found)
            : isSupplied(found.missing())) {
          return found;
        }
      }
    }
    return null;
  }

  private boolean isLiteral(Found found) {
    return found.rest.size() == 1
        && found.element instanceof Type type
        && literals(type).contains(found.rest.get(0));
  }

  List<String> literals(Type type) {
    Body core =
        type.definition.kind.equals("package") ? null : type.members(flattening).body.predefined();
    return core == null ? List.of() : core.definition.literals;
  }

  private boolean isSupplied(String path) {
    return (path.startsWith(Libraries.STANDARD + ".") && flattening.semantics.isBuiltIn(path))
        || isUnitType(path);
  }

  private static boolean isUnitType(String path) {
    String holder = path.substring(0, path.lastIndexOf('.') + 1);
    return (holder.equals("Modelica.Units.SI.") || holder.equals("Modelica.SIunits."))
        && Character.isUpperCase(path.charAt(holder.length()));
  }

  private Found global(List<String> parts) {
    Element own = fileIsTop ? file.instance.element(parts.get(0)) : null;
    return own != null ? new Found(own, Lists.from(parts, 1)) : stored(parts);
  }

  private Found stored(List<String> parts) {
    String name = parts.get(0);
    Definition definition = libraries.load(name);
    return definition == null
        ? new Found(null, parts)
        : new Found(
            top.computeIfAbsent(
                name, absent -> new Type(definition, null, Modification.NONE, name)),
            Lists.from(parts, 1));
  }

  private Found descend(Found start) {
    Found found = start;
    while (found.element instanceof Type type && !found.rest.isEmpty()) {
      Element inner = type.members(flattening).element(found.rest.get(0));
      if (inner == null) {
        break;
      }
      found = new Found(inner, Lists.from(found.rest, 1));
    }
    return found;
  }

  /** Without the standard library, its units are plain Reals and its icons are nothing. */
  Type type(String name, Body from, int site) {
    Found found = find(DottedName.parts(name), from);
    if (found.element instanceof Type type && found.rest.isEmpty()) {
      return type;
    }
    if (found.element == null && isUnitType(found.missing())) {
      return new Type(
          Objects.requireNonNull(predefined.get("Real")).definition, null, Modification.NONE, name);
    }
    if (found.element == null && found.missing().startsWith("Modelica.Icons.")) {
      return empty;
    }
    if (isOfVersion3(found)
        && descend(
                    global(
                        Lists.concat(
                            List.of(Libraries.STANDARD, "Units", "SI"), Lists.from(found.rest, 1))))
                .element
            instanceof Type unit
        && unit.definition.kind.equals("type")) {
      return unit;
    }
    throw new Refusal(
        site,
        found.element instanceof Instance
            ? name + " is a component, and a class is needed here"
            : "there is no "
                + (name.contains(".") ? "class " : "type ")
                + name
                + advice(found, from, List.of("Real", "Integer", "Boolean", "String")));
  }

  private static boolean isOfVersion3(Found found) {
    return found.element instanceof Type holder
        && holder.name.equals(Libraries.STANDARD)
        && !found.rest.isEmpty()
        && found.rest.get(0).equals("SIunits");
  }

  /**
   * Why a name was not found, or what may have been meant; it begins with "; " unless it is empty.
   */
  String advice(Found found, Body from, Collection<String> others) {
    if (found.rest.isEmpty()) {
      return "";
    }
    String name = found.rest.get(0);
    if (isOfVersion3(found)) {
      return "; the model is written for version 3 of the standard library, and version 4 was found. Give the folder of 3.2.3 with --package-path";
    }
    if (found.element != null) {
      Instance holder =
          found.element instanceof Type type ? type.members(flattening) : (Instance) found.element;
      Body core = holder.body.predefined();
      return "; "
          + holder.declared.name()
          + " has no "
          + name
          + NearMiss.suggest(name, core == null ? holder.body.names() : core.definition.literals);
    }
    List<String> visible = new ArrayList<>(others);
    for (Body scope = from; scope != null; scope = scope.type.enclosing) {
      visible.addAll(scope.names());
    }
    String near = NearMiss.suggest(name, visible);
    return found.rest.size() > 1
            && !Libraries.isBuiltIn(name)
            && (near.isEmpty() || name.equals(Libraries.STANDARD))
        ? "; " + libraries.advice(name)
        : near;
  }

  void checkImports(Body body) {
    for (Definition.Import imported : body.definition.imports) {
      List<String> parts = DottedName.parts(imported.path());
      Found found = descend(global(parts));
      if (!found.rest.isEmpty()
          && !isLiteral(found)
          && !isOfVersion3(found)
          && !(found.element == null
              && (Libraries.isBuiltIn(parts.get(0)) || parts.get(0).equals(Libraries.STANDARD)))) {
        flattening.log.error(
            imported.site(),
            "cannot find "
                + imported.path()
                + (found.element == null
                    ? "; " + libraries.advice(parts.get(0))
                    : advice(found, body, List.of())));
      }
    }
  }

  String resource(String address) {
    return libraries.resource(address);
  }
}
