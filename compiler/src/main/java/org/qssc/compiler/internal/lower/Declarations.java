package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.flatten.Declaration;
import org.qssc.compiler.internal.ir.Assignments;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Item;
import org.qssc.compiler.internal.syntax.Term;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.meta.VariableInfo;

/** Turns declarations into variables, each on first use, so that they may stand in any order. */
final class Declarations {
  private static final int MAX_CHAIN = 50_000;

  /**
   * A component's size up to this, such as a number of phases, is compiled in, and its arrays are
   * written out.
   */
  static final int SMALL_SIZE = 8;

  /** A larger value of an array of components stays in its parameter. */
  private static final int MOST_SHARED = 50;

  /** A variable, and what stands for it in expressions if that is not itself. */
  private record Declared(Variable variable, Attributes attributes, @Nullable Tensor folded) {}

  final Presets presets;

  private final Lowering lowering;
  private final Usage usage;
  private final Roles roles;
  private final Map<String, Optional<Declared>> done = new HashMap<>();
  private final Set<String> chain = new LinkedHashSet<>();

  Declarations(Lowering lowering, Usage usage, Presets presets) {
    this.lowering = lowering;
    this.usage = usage;
    this.presets = presets;
    roles = new Roles(lowering, usage);
  }

  /** Declares the model's variables, and makes equations of the bindings of those that vary. */
  void declareAll(List<Declaration> declarations, Equations equations) {
    for (Declaration declaration : declarations) {
      lowering.log.attempt(
          () -> {
            Declared declared = declared(declaration);
            declared.attributes.addStartConditions(declared.variable);
            declared.attributes.addBounds(declared.variable);
            Term binding = declaration.binding();
            int site = declaration.site();
            if (binding != null
                && !declared.variable.has(VariableInfo.INPUT)
                && (declared.variable.role == Role.ALGEBRAIC
                    || declared.variable.role == Role.STATE)) {
              Term element =
                  new Term.Name(
                      site,
                      declaration.name(),
                      Lists.map(
                          declaration.around(),
                          index -> new Term.Name(site, index.name(), List.of())));
              Item.inside(declaration.around(), List.of(new Item.Define(site, element, binding)))
                  .forEach(equations::equation);
            }
          });
    }
  }

  Variable variable(Declaration declaration) {
    return declared(declaration).variable;
  }

  Tensor reference(Declaration declaration, int site) {
    Declared declared = declared(declaration);
    return declared.folded != null
        ? declared.folded
        : declared.variable.role == Role.CONSTANT
            ? constant(declared.variable, site)
            : declared.variable.whole(site);
  }

  private static Tensor constant(Variable constant, int site) {
    return new Tensor(
        constant.type,
        constant.shape(),
        position -> {
          boolean known = true;
          for (int d = 0; d < position.size(); d++) {
            known &=
                position.get(d).isConstant()
                    && constant.sizes.get(d).isConstant()
                    && position.get(d).value >= 1
                    && position.get(d).value <= constant.sizes.get(d).value;
          }
          Expr value = known && constant.value != null ? constant.value.at(position) : Exprs.TIME;
          return value.isConstant()
              ? Exprs.constant(constant.type, value.value)
              : Exprs.ref(constant, position, site);
        });
  }

  private Declared declared(Declaration declaration) {
    String name = declaration.name();
    if (!done.containsKey(name)) {
      if (chain.size() > MAX_CHAIN || !chain.add(name)) {
        List<String> names = new ArrayList<>(chain);
        throw new Refusal(
            declaration.site(),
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
      lowering.log.attempt(() -> done.put(name, Optional.of(declare(declaration))));
      done.putIfAbsent(name, Optional.empty());
      chain.remove(name);
    }
    return done.getOrDefault(name, Optional.empty()).orElseThrow(Refusal::alreadyReported);
  }

  private Declared declare(Declaration declaration) {
    Role role = roles.of(declaration);
    ValueType type = declaration.type();
    Shape shape = new Shape(lowering.expressions, declaration, Scope.of(Scope.Place.DECLARATION));
    Term binding = declaration.binding();
    Term written = valueOf(declaration, roles.isInput(declaration) ? Role.DISCRETE : role);
    Tensor own =
        written == null
            ? null
            : Types.require(type, lowering.expressions.lower(written, shape.scope), written.site());
    boolean sizedByEquation =
        written != binding
            && declaration.dimensions().stream().anyMatch(Term.Blank.class::isInstance);
    List<Expr> sizes =
        checked(
            shape.sizes(
                sizedByEquation && binding != null
                    ? lowering.expressions.lower(binding, shape.scope.at(Scope.Place.EQUATION))
                    : own),
            declaration);
    Variable.Signature signature =
        new Variable.Signature(declaration.name(), role, type, sizes, declaration.site());
    if (own != null && written != null) {
      requireFit(declaration, signature, own, written);
    }
    Expr preset = declaration.isSettled() ? presets.value(declaration) : null;
    boolean shared =
        role == Role.PARAMETER
            && type != ValueType.REAL
            && !declaration.around().isEmpty()
            && !declaration.attributes().containsKey("fixed")
            && !usage.assignedInitially.contains(declaration.name())
            && !presets.differ(declaration)
            && (preset != null
                || (own != null
                    && own.sample().isStatic()
                    && own.sample().size < MOST_SHARED
                    && !shape.differs(own.sample())));
    if (preset != null && (shared || role == Role.CONSTANT)) {
      own = Tensor.of(preset);
      presets.useUp(declaration);
    }
    Tensor value =
        own == null
            ? null
            : shape.spread(type == ValueType.INTEGER ? own.map(type, Exprs::whole) : own, sizes);
    Attributes attributes = new Attributes(lowering.model, declaration, shape, signature);
    Variable variable =
        lowering.model.add(
            Variable.declared(
                signature,
                roles.flags(declaration, role) | (shared ? VariableInfo.FINAL : 0),
                attributes.read(preset == null ? Double.NaN : preset.value),
                value));
    warnOfGaps(variable, declaration);
    return new Declared(variable, attributes, folded(variable, declaration, shared));
  }

  /**
   * An Integer or Boolean that all elements of an array of components share may then decide their
   * sizes and branches.
   */
  private @Nullable Tensor folded(Variable variable, Declaration declaration, boolean shared) {
    Tensor value = variable.value;
    Tensor folded =
        shared && value != null
            ? new Tensor(variable.type, variable.shape(), value.element())
            : null;
    if (variable.role == Role.PARAMETER
        && variable.type == ValueType.INTEGER
        && declaration.is(Declaration.NESTED)
        && usage.shaping.contains(declaration.name())) {
      Expr element = (folded != null ? folded : variable.whole(variable.site)).sample();
      if (Math.abs(lowering.model.defaults.byDefault(element)) <= SMALL_SIZE) {
        Expr size = lowering.model.fix(element, variable.site);
        return new Tensor(variable.type, variable.shape(), position -> size);
      }
    }
    return folded;
  }

  private static @Nullable Term valueOf(Declaration declaration, Role role) {
    Term binding = declaration.binding();
    String name = declaration.name();
    if (role == Role.CONSTANT && binding == null) {
      throw new Refusal(declaration.site(), "the constant " + name + " has no value; add '= ...'");
    }
    if (binding != null && role == Role.DISCRETE && !declaration.is("input")) {
      throw new Refusal(
          declaration.site(),
          name
              + " has two equations: this binding and a when-clause. For a first value, write "
              + name
              + "(start = ...)");
    }
    Term value =
        binding != null && role != Role.STATE && role != Role.ALGEBRAIC
            ? binding
            : declaration.attributes().get("start");
    return value != null || declaration.literals().isEmpty()
        ? value
        : declaration
            .attributes()
            .getOrDefault("min", new Term.Numeral(declaration.site(), 1, true));
  }

  private void warnOfGaps(Variable variable, Declaration declaration) {
    if (variable.has(VariableInfo.HIDDEN)
        && !declaration.presumedUnit().isEmpty()
        && !declaration.presumedUnit().contains(".")) {
      throw new Refusal(
          variable.site,
          "there is no type "
              + declaration.presumedUnit()
              + ", unless it is a unit of the standard library, and nothing uses "
              + variable.name
              + " as a Real; give the library with --package-path");
    }
    if (variable.has(VariableInfo.HIDDEN)
        && !variable.whole(variable.site).sizes().contains(Exprs.ZERO)) {
      lowering.log.warn(
          variable.site, variable.name + " has no equation and is never used, so it is left out");
    } else if (variable.role == Role.PARAMETER
        && variable.value == null
        && variable.attributes.fixed()
        && Double.isNaN(variable.attributes.preset())
        && !variable.has(VariableInfo.INITIALIZED)
        && usage.mentioned.contains(declaration.name())) {
      lowering.log.warn(
          variable.site,
          "the parameter " + variable.name + " has no value, so it is 0 unless it is set");
    }
  }

  private static List<Expr> checked(List<Expr> sizes, Declaration declaration) {
    for (int d = 0; d < sizes.size(); d++) {
      Expr size = sizes.get(d);
      int own = d - declaration.around().size();
      if (size.reads(~Expr.RANDOM & ~Expr.INDEX)
          || size.contains(
              expr -> expr.op == Op.REF && expr.variable().has(VariableInfo.INITIALIZED))) {
        throw new Refusal(
            own < 0 ? declaration.around().get(d).site() : declaration.dimensions().get(own).site(),
            "a size may read only constants, and parameters that the initial algorithm does not assign");
      }
    }
    return sizes;
  }

  private static void requireFit(
      Declaration declaration, Variable.Signature variable, Tensor value, Term written) {
    int site = written.site();
    Expr sample = value.sample();
    if (sample.reads(Expr.ALGEBRAIC)
        || (declaration.isSettled() && sample.reads(Expr.STATE | Expr.DISCRETE | Expr.TIME))) {
      throw new Refusal(
          site,
          "the value of "
              + variable.name()
              + " must be known before the start, but it reads something that varies; use parameters and constants only");
    }
    if (variable.role() == Role.CONSTANT
        && !declaration.is(Declaration.NESTED)
        && sample.contains(expr -> expr.isRef(Role.PARAMETER))) {
      throw new Refusal(
          site,
          "the constant " + variable.name() + " reads a parameter; declare it as a parameter too");
    }
    // As in µ-Modelica, a scalar start value serves a whole array with or without 'each'.
    int rank = declaration.dimensions().size();
    int matched =
        written == declaration.binding() && !declaration.is(Declaration.NESTED)
            ? rank
            : Math.min(rank, value.rank());
    Assignments.commonSizes(
        new Tensor(
            variable.type(),
            Lists.from(variable.sizes(), variable.sizes().size() - matched),
            position -> sample),
        value,
        site);
  }
}
