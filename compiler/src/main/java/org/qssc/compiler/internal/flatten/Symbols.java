package org.qssc.compiler.internal.flatten;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Definition;
import org.qssc.compiler.internal.syntax.Term;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.util.NearMiss;

/**
 * The variables and functions that flat terms name. Each is flattened when it is first asked for.
 */
public final class Symbols {
  /**
   * A call that gives its last argument. Before it stand two operands, each with the rank that it
   * has as a scalar record; they must not both be arrays.
   */
  public static final String ONE_SCALAR = "#oneScalar";

  /** It keeps a function's name apart from those of the built-ins. */
  private static final String FUNCTION_MARK = ".";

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
          "stateSelect",
          "uncertain");

  private final Flattening flattening;
  private final Map<Instance, String> variableNames = new HashMap<>();
  private final Map<String, Instance> variables = new HashMap<>();
  private final Map<Instance, Declaration> declarations = new HashMap<>();
  private final Map<Type, String> functionNames = new HashMap<>();
  private final Map<String, Type> functions = new HashMap<>();

  Symbols(Flattening flattening) {
    this.flattening = flattening;
  }

  String name(Instance leaf) {
    return leaf.origin == Instance.Origin.FUNCTION
        ? leaf.path
        : variableNames.computeIfAbsent(leaf, absent -> unique(leaf.path, leaf, variables));
  }

  String name(Type function) {
    return functionNames.computeIfAbsent(
        function, absent -> unique(FUNCTION_MARK + function.name, function, functions));
  }

  /** A name for one of the model's variables that no local variable or index can hide. */
  String unhidden(String name) {
    variables.put(FUNCTION_MARK + name, variables.get(name));
    return FUNCTION_MARK + name;
  }

  private static <T> String unique(String wanted, T owner, Map<String, T> taken) {
    String name = wanted;
    for (int k = 2; taken.putIfAbsent(name, owner) != null; k++) {
      name = wanted + "#" + k;
    }
    return name;
  }

  @Nullable Instance instance(String name) {
    return variables.get(name);
  }

  public @Nullable Declaration declaration(String name) {
    Instance leaf = variables.get(name);
    return leaf == null ? null : declaration(leaf);
  }

  public boolean isFunction(String name) {
    return functions.containsKey(name);
  }

  public FlatFunction function(String name) {
    return new FunctionBodies(Objects.requireNonNull(functions.get(name)).members(flattening))
        .flatten();
  }

  /** They grow as declarations are asked for. */
  public List<Decisions.Decision> decisions() {
    return Collections.unmodifiableList(flattening.decisions.taken());
  }

  static ValueType typeOf(Instance leaf) {
    Definition core = Objects.requireNonNull(leaf.body.predefined()).definition;
    return switch (core.is("predefined") ? core.name : "") {
      case "Real" -> ValueType.REAL;
      case "Boolean" -> ValueType.BOOLEAN;
      case "String" -> ValueType.STRING;
      default -> ValueType.INTEGER;
    };
  }

  Declaration declaration(Instance leaf) {
    Declaration declaration = declarations.get(leaf);
    if (declaration == null) {
      Body core = Objects.requireNonNull(leaf.body.predefined());
      Modification modification = leaf.declared.modification().over(core.applied);
      Binding start =
          leaf.is("parameter") && modification.binding() != null
              ? modification.binding()
              : modification.child("start").binding();
      Binding binding = leaf.declared.modification().binding();
      declaration =
          new Declaration(
              name(leaf),
              leaf.site,
              typeOf(leaf),
              prefixes(leaf, core),
              leaf.outerIndices(),
              Lists.map(leaf.dimensions, size -> new Terms(size.body()).size(size.term())),
              attributes(modification),
              binding == null ? null : binding.term(),
              leaf.declared.description(),
              core.definition.literals,
              core.definition.is("predefined") && !core.type.name.equals(core.definition.name)
                  ? core.type.name
                  : "",
              start == null ? 0 : start.level);
      declarations.put(leaf, declaration);
    }
    return declaration;
  }

  private static Map<String, Term> attributes(Modification modification) {
    Map<String, Term> attributes = new HashMap<>();
    modification
        .children()
        .forEach(
            (name, attribute) -> {
              Binding value = attribute.binding();
              if (!ATTRIBUTES.contains(name) || value == null) {
                throw new Refusal(
                    attribute.site(),
                    ATTRIBUTES.contains(name)
                        ? "the attribute " + name + " needs a value"
                        : "there is no attribute " + name + NearMiss.suggest(name, ATTRIBUTES));
              }
              attributes.put(name, value.term());
            });
    return attributes;
  }

  private static Set<String> prefixes(Instance leaf, Body core) {
    Set<String> prefixes = new HashSet<>(leaf.prefixes);
    if (core.definition.name.equals("ExternalObject")) {
      prefixes.add(Declaration.OBJECT);
    }
    if (leaf.origin == Instance.Origin.FUNCTION) {
      return prefixes;
    }
    if (leaf.origin == Instance.Origin.CLASS) {
      prefixes.add(Declaration.OUTSIDE);
    }
    if (leaf.parent != null && leaf.parent.parent != null) {
      prefixes.add(Declaration.NESTED);
    }
    if (leaf.is("input") && !isInputOfModel(leaf)) {
      prefixes.remove("input");
    }
    if (prefixes.contains(Declaration.OBJECT)) {
      Collections.addAll(prefixes, "parameter", "final", "protected");
    }
    return prefixes;
  }

  /** Any other input is an unknown, which a connect or a binding defines. */
  private static boolean isInputOfModel(Instance leaf) {
    for (Instance part = leaf.parent; part != null && part.parent != null; part = part.parent) {
      if (part.isExpandable()
          || !(part.isConnector() || part.body.definition.kind.equals("record"))) {
        return false;
      }
    }
    return !leaf.is("protected") || !leaf.isConnector();
  }
}
