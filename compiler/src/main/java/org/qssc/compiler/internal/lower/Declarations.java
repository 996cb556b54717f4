package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Arithmetic;
import org.qssc.compiler.internal.ir.Assignments;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.resolve.Namespace;
import org.qssc.compiler.internal.syntax.Definition;
import org.qssc.compiler.internal.syntax.Item;
import org.qssc.compiler.internal.syntax.Term;
import org.qssc.internal.code.Frame;
import org.qssc.internal.meta.Overrides;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.meta.VariableInfo;

/** Turns declarations into variables, each on first use, so that they may stand in any order. */
final class Declarations {
  private static final int MAX_CHAIN = 50_000;

  private final Lowering lowering;
  private final Namespace home;
  private final Usage usage;

  /** Values for constants; those that are used are removed. */
  private final Map<String, String> settings;

  private final IdentityHashMap<Definition.Component, Optional<Variable>> done =
      new IdentityHashMap<>();
  private final Set<String> chain = new LinkedHashSet<>();

  Declarations(Lowering lowering, Namespace home, Map<String, String> settings) {
    this.lowering = lowering;
    this.home = home;
    this.settings = settings;
    usage = new Usage(home.definition);
  }

  /** Declares the model's own variables, and makes equations of the bindings of those that vary. */
  void declareAll(Equations equations) {
    for (Definition.Component component : home.definition.components) {
      lowering.log.attempt(
          () -> {
            Variable variable = variable(component, home);
            if (variable.role == Role.ALGEBRAIC
                && variable.attributes.fixed()
                && !variable.has(VariableInfo.STEPWISE | VariableInfo.HIDDEN)) {
              fixStart(variable);
            }
            Term binding = component.modifier().value();
            if (binding != null
                && (variable.role == Role.ALGEBRAIC || variable.role == Role.STATE)) {
              equations.equation(
                  new Item.Define(
                      component.site(),
                      new Term.Name(component.site(), component.name(), List.of()),
                      binding));
            }
          });
    }
  }

  Variable variable(Definition.Component component, Namespace owner) {
    Optional<Variable> known = done.get(component);
    if (known == null) {
      String name =
          owner == home ? component.name() : owner.definition.name + "." + component.name();
      if (chain.size() > MAX_CHAIN || !chain.add(name)) {
        List<String> names = new ArrayList<>(chain);
        throw new Refusal(
            component.site(),
            chain.size() > MAX_CHAIN
                ? "declarations refer ahead through more than "
                    + MAX_CHAIN
                    + " others, which is the limit"
                : "the declaration of "
                    + name
                    + " depends on itself: "
                    + String.join(" -> ", Lists.from(names, names.indexOf(name)))
                    + " -> "
                    + name);
      }
      lowering.log.attempt(() -> done.put(component, Optional.of(declare(name, component, owner))));
      done.putIfAbsent(component, Optional.empty());
      chain.remove(name);
    }
    return done.getOrDefault(component, Optional.empty()).orElseThrow(Refusal::alreadyReported);
  }

  private Variable declare(String name, Definition.Component component, Namespace owner) {
    Types.Resolved resolved = Types.resolve(component, owner);
    Role role = role(component, resolved.type(), owner);
    Scope scope = Scope.of(owner, Scope.Place.DECLARATION);
    Term written = valueOf(component, role, resolved);
    Tensor value =
        written == null
            ? null
            : Types.require(
                resolved.type(), lowering.expressions.lower(written, scope), written.site());
    if (role == Role.CONSTANT && resolved.dimensions().isEmpty() && settings.containsKey(name)) {
      String text = settings.remove(name).strip();
      value =
          Tensor.of(
              resolved.type() == ValueType.STRING
                  ? lowering.model.string(text)
                  : Exprs.constant(resolved.type(), Overrides.number(name, resolved.type(), text)));
    }
    Term binding = component.modifier().value();
    boolean sizedByEquation =
        binding != null
            && written != binding
            && resolved.dimensions().stream().anyMatch(Term.Blank.class::isInstance);
    Tensor shape =
        sizedByEquation && binding != null
            ? lowering.expressions.lower(binding, scope.at(Scope.Place.EQUATION))
            : value;
    Variable.Signature signature =
        new Variable.Signature(
            name,
            role,
            resolved.type(),
            sizes(resolved.dimensions(), shape, scope),
            component.site());
    if (value != null && written != null) {
      value = fit(signature, value, written != binding, written.site());
    }
    Variable variable =
        Variable.declared(
            signature,
            flags(signature, component, owner) | unbounded(resolved),
            attributes(role, component, resolved, owner),
            value);
    warnOfGaps(variable, component.name());
    return lowering.model.add(variable);
  }

  private @Nullable Term valueOf(
      Definition.Component component, Role role, Types.Resolved resolved) {
    Term binding = component.modifier().value();
    if (role == Role.CONSTANT && binding == null) {
      throw new Refusal(
          component.site(), "the constant " + component.name() + " has no value; add '= ...'");
    }
    if (binding != null && role == Role.DISCRETE && !component.prefixes().contains("input")) {
      throw new Refusal(
          component.site(),
          component.name()
              + " has two equations: this binding and a when-clause. For a first value, write "
              + component.name()
              + "(start = ...)");
    }
    return binding != null && role != Role.STATE && role != Role.ALGEBRAIC
        ? binding
        : resolved.attributes().get("start");
  }

  private Role role(Definition.Component component, ValueType type, Namespace owner) {
    String name = component.name();
    Set<String> prefixes = component.prefixes();
    if (prefixes.contains("flow") || prefixes.contains("stream")) {
      throw new Refusal(
          component.site(),
          "flow and stream variables belong to connectors, which are not supported; write the balance as an equation");
    }
    if (prefixes.contains("constant") || prefixes.contains("parameter")) {
      return prefixes.contains("constant") ? Role.CONSTANT : Role.PARAMETER;
    }
    if (owner != home || type == ValueType.STRING) {
      throw new Refusal(
          component.site(),
          name
              + " must be a constant"
              + (owner == home
                  ? " or a parameter, as all Strings are"
                  : " to be used outside its class"));
    }
    boolean stepwise = prefixes.contains("discrete") || type != ValueType.REAL;
    if (usage.differentiated.contains(name) && !stepwise) {
      return Role.STATE;
    }
    if (usage.assignedAtEvents.contains(name) || prefixes.contains("input")) {
      return Role.DISCRETE;
    }
    boolean holds =
        prefixes.contains("discrete") || (stepwise && usage.assignedInitially.contains(name));
    return holds && !usage.defined.contains(name) ? Role.DISCRETE : Role.ALGEBRAIC;
  }

  private Variable.Attributes attributes(
      Role role, Definition.Component component, Types.Resolved resolved, Namespace owner) {
    Term nominal = resolved.attributes().get("nominal");
    return new Variable.Attributes(
        resolved.attributes().get("unit") instanceof Term.Text unit ? unit.value() : "",
        component.description(),
        nominal != null && role == Role.STATE ? nominal(nominal, owner) : 1,
        resolved.attributes().get("fixed") instanceof Term.Truth fixed
            ? fixed.value()
            : isSettled(role),
        0,
        Double.NaN);
  }

  private static int unbounded(Types.Resolved resolved) {
    return resolved.attributes().get("unbounded") instanceof Term.Truth truth && truth.value()
        ? VariableInfo.UNBOUNDED
        : 0;
  }

  private static boolean isSettled(Role role) {
    return role == Role.PARAMETER || role == Role.CONSTANT;
  }

  private int flags(Variable.Signature variable, Definition.Component component, Namespace owner) {
    String name = component.name();
    boolean stepwise =
        !isSettled(variable.role())
            && (variable.role() == Role.DISCRETE
                || variable.type() != ValueType.REAL
                || component.prefixes().contains("discrete"));
    return (component.prefixes().contains("final") ? VariableInfo.FINAL : 0)
        | (stepwise ? VariableInfo.STEPWISE : 0)
        | (owner == home && usage.assignedInitially.contains(name) ? VariableInfo.INITIALIZED : 0)
        | (variable.role() == Role.ALGEBRAIC && !usage.mentioned.contains(name)
            ? VariableInfo.HIDDEN
            : 0);
  }

  private void warnOfGaps(Variable variable, String name) {
    if (variable.has(VariableInfo.HIDDEN)) {
      lowering.log.warn(
          variable.site, name + " has no equation and is never used, so it is left out");
    } else if (variable.role == Role.PARAMETER
        && variable.value == null
        && variable.attributes.fixed()
        && !variable.has(VariableInfo.INITIALIZED)
        && usage.mentioned.contains(name)) {
      lowering.log.warn(
          variable.site, "the parameter " + name + " has no value, so it is 0 unless it is set");
    }
  }

  /** With every parameter at its default; of several elements, the least. */
  private double nominal(Term term, Namespace owner) {
    Tensor value =
        Types.number(
            lowering.expressions.lower(term, Scope.of(owner, Scope.Place.DECLARATION)),
            term.site());
    List<List<Expr>> positions = value.positions(Assignments.MAX_UNROLLED);
    double least =
        (positions == null ? List.of(value.sample()) : Lists.map(positions, value::at))
            .stream()
                .mapToDouble(element -> Math.abs(new Arithmetic().byDefault(element)))
                .min()
                .orElse(1);
    if (!(least > 0 && Double.isFinite(least))) {
      throw new Refusal(
          term.site(),
          "nominal must be a number other than 0 that follows from constants and parameters");
    }
    return least;
  }

  /**
   * For a variable that an equation defines, fixed = true is an initial equation for what that
   * reads.
   */
  private void fixStart(Variable variable) {
    List<Loop> loops = Loop.over(variable.shape(), variable.site);
    lowering.model.initialEquations.add(
        new Equation(
            Domain.SINGLE.inside(loops),
            Exprs.ref(variable, Loop.indices(loops), variable.site),
            variable.value == null ? Exprs.ZERO : variable.value.at(Loop.indices(loops)),
            variable.site));
  }

  private List<Expr> sizes(List<Term> dimensions, @Nullable Tensor value, Scope scope) {
    if (dimensions.size() > Frame.MAX_LOOPS) {
      throw new Refusal(
          dimensions.get(0).site(),
          "this array has more than " + Frame.MAX_LOOPS + " dimensions, which is the limit");
    }
    List<Expr> sizes = lowering.expressions.sizes(dimensions, value, scope);
    for (int d = 0; d < sizes.size(); d++) {
      Expr size = sizes.get(d);
      if (size.reads(~Expr.RANDOM & ~Expr.INDEX)
          || size.contains(
              expr -> expr.op == Op.REF && expr.variable().has(VariableInfo.INITIALIZED))) {
        throw new Refusal(
            dimensions.get(d).site(),
            "a size may read only constants, and parameters that the initial algorithm does not assign");
      }
    }
    return sizes;
  }

  private static Tensor fit(Variable.Signature variable, Tensor value, boolean isStart, int site) {
    Expr sample = value.sample();
    if (sample.reads(Expr.ALGEBRAIC)
        || (isSettled(variable.role()) && sample.reads(Expr.STATE | Expr.DISCRETE | Expr.TIME))) {
      throw new Refusal(
          site,
          "the value of "
              + variable.name()
              + " must be known before the start, but it reads something that varies; use parameters and constants only");
    }
    if (variable.role() == Role.CONSTANT && sample.contains(expr -> expr.isRef(Role.PARAMETER))) {
      throw new Refusal(
          site,
          "the constant " + variable.name() + " reads a parameter; declare it as a parameter too");
    }
    // As in µ-Modelica, a scalar start value serves a whole array with or without 'each'.
    if (!isStart || value.rank() > 0) {
      Assignments.commonSizes(
          new Tensor(variable.type(), variable.sizes(), position -> sample), value, site);
    }
    return variable.type() == ValueType.INTEGER
        ? value.map(ValueType.INTEGER, Exprs::whole)
        : value;
  }
}
