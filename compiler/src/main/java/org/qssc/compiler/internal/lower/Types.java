package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Assignments;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.resolve.Namespace;
import org.qssc.compiler.internal.syntax.Definition;
import org.qssc.compiler.internal.syntax.Term;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.util.NearMiss;

/** Resolves type names, and checks that values suit their place. */
final class Types {
  private static final int MAX_ALIASES = 50;
  private static final List<String> ATTRIBUTES =
      List.of(
          "start",
          "fixed",
          "unit",
          "displayUnit",
          "quantity",
          "min",
          "max",
          "nominal",
          "unbounded",
          "stateSelect");

  /**
   * A declaration's built-in type, with the sizes and attributes that it and its type names give.
   */
  record Resolved(ValueType type, List<Term> dimensions, Map<String, Term> attributes) {}

  private Types() {}

  static Resolved resolve(Definition.Component declared, Namespace home) {
    List<Term> dimensions = new ArrayList<>();
    Map<String, Term> attributes = new HashMap<>();
    List<Definition.Modifier> modifiers = new ArrayList<>();
    Definition.Component component = declared;
    Namespace namespace = home;
    for (int step = 0; step < MAX_ALIASES; step++) {
      dimensions.addAll(component.dimensions());
      Set<String> given = new HashSet<>();
      for (Definition.Modifier modifier : component.modifier().children()) {
        if (!given.add(modifier.name())) {
          throw new Refusal(
              modifier.site(), "the attribute " + modifier.name() + " is given twice");
        }
        modifiers.add(modifier);
      }
      Namespace.Found found = namespace.find(component.type());
      Namespace named = found.definition();
      ValueType type = named == null ? builtIn(found.path()) : null;
      if (type != null) {
        modifiers.forEach(modifier -> addAttribute(modifier, attributes));
        return new Resolved(type, dimensions, attributes);
      }
      if (named != null) {
        named.check();
      }
      if (named == null || named.definition.alias == null) {
        break;
      }
      namespace = named;
      component = named.definition.alias;
    }
    String near =
        NearMiss.suggest(declared.type(), List.of("Real", "Integer", "Boolean", "String"));
    throw new Refusal(
        declared.typeSite(),
        !near.isEmpty()
            ? "there is no type " + declared.type() + near
            : declared.name()
                + " is a component of type "
                + declared.type()
                + ", and components are not supported: qssc takes flat models of Real, Integer and Boolean variables. Write its equations out, or export the flattened model from a Modelica tool");
  }

  private static void addAttribute(Definition.Modifier modifier, Map<String, Term> attributes) {
    if (!ATTRIBUTES.contains(modifier.name()) || modifier.value() == null) {
      throw new Refusal(
          modifier.site(),
          ATTRIBUTES.contains(modifier.name())
              ? "the attribute " + modifier.name() + " needs a value"
              : "there is no attribute "
                  + modifier.name()
                  + NearMiss.suggest(modifier.name(), ATTRIBUTES));
    }
    attributes.putIfAbsent(modifier.name(), modifier.value());
  }

  private static @Nullable ValueType builtIn(String path) {
    for (ValueType type : ValueType.values()) {
      if (type.toString().equals(path)) {
        return type;
      }
    }
    return isUnitType(path) ? ValueType.REAL : null;
  }

  static boolean isUnitType(String path) {
    return (path.startsWith("Modelica.Units.SI.") || path.startsWith("Modelica.SIunits."))
        && Character.isUpperCase(path.charAt(path.lastIndexOf('.') + 1));
  }

  static Tensor number(Tensor value, int site) {
    if (!value.type().isNumber()) {
      throw mismatch("a number", value.type(), site);
    }
    return value;
  }

  static Tensor require(ValueType wanted, Tensor value, int site) {
    if (wanted.isNumber() ? !value.type().isNumber() : wanted != value.type()) {
      throw mismatch(wanted.isNumber() ? "a number" : "a " + wanted, value.type(), site);
    }
    return value;
  }

  static Expr scalar(Tensor value, int site) {
    if (value.rank() != 0) {
      throw new Refusal(
          site,
          "a scalar is needed here, but this is "
              + Assignments.describe(value)
              + "; add a subscript");
    }
    return value.at();
  }

  private static Refusal mismatch(String wanted, ValueType found, int site) {
    String advice =
        found == ValueType.BOOLEAN
            ? "; write 'if b then 1 else 0' to make a number of it"
            : wanted.endsWith("Boolean") ? "; compare it, as in x > 0" : "";
    return new Refusal(
        site,
        "type mismatch: "
            + wanted
            + " is needed here, but this is "
            + (found == ValueType.INTEGER ? "an " : "a ")
            + found
            + advice);
  }
}
