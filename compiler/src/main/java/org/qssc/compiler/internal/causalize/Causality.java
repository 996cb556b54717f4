package org.qssc.compiler.internal.causalize;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Arithmetic;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.ir.Variables;
import org.qssc.compiler.internal.report.Log;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.meta.Role;

/**
 * Solves each equation for its unknown, making the families of derivatives and algebraic variables.
 */
final class Causality {
  record Solution(Variables variables, List<Family> families) {}

  private final FlatModel model;
  private final Map<Variable, Variable> twins = new LinkedHashMap<>();

  /** The algebraic variable for each derivative that other code reads. */
  private final Map<Variable, Variable> derivativeNames = new LinkedHashMap<>();

  private final Log log;
  private final Arithmetic arithmetic = new Arithmetic();

  /**
   * Where each array of states is differentiated; only filled for arrays that may also have
   * algebraic elements.
   */
  private final Map<Variable, List<Region>> differentiated = new HashMap<>();

  private Causality(FlatModel model, Log log) {
    this.model = model;
    this.log = log;
  }

  static Solution solve(FlatModel model, Log log) {
    return new Causality(model, log).solve();
  }

  private Solution solve() {
    List<Family> families = new ArrayList<>(model.clauses());
    findMixedArrays();
    @Nullable Expr[] unknowns = Matching.match(model.equations(), this::unknowns);
    for (int k = 0; k < unknowns.length; k++) {
      Equation equation = model.equations().get(k);
      Expr unknown = unknowns[k];
      log.attempt(() -> families.add(family(equation, unknown)));
    }
    log.stopIfErrors();
    List<Family> named = nameDerivatives(families);
    return new Solution(
        model.variables().withTwins(twins).with(List.copyOf(derivativeNames.values())),
        twins.isEmpty() ? named : Lists.map(named, family -> family.map(this::chooseHalves)));
  }

  private void findMixedArrays() {
    for (Equation equation : model.equations()) {
      if (isStateElement(equation.left())
          && !equation.right().contains(expr -> expr.op == Op.DER)) {
        differentiated.put(equation.left().variable(), new ArrayList<>());
      }
    }
    for (Equation equation : differentiated.isEmpty() ? List.<Equation>of() : model.equations()) {
      for (Expr derivative : Matching.references(equation, expr -> expr.op == Op.DER)) {
        differentiated
            .getOrDefault(derivative.operand(0).variable(), new ArrayList<>())
            .add(new Region(derivative.operand(0), equation.domain(), arithmetic));
      }
    }
  }

  private static boolean isStateElement(Expr expr) {
    return expr.isRef(Role.STATE) && !expr.operands.isEmpty();
  }

  private List<Expr> unknowns(Equation equation) {
    List<Expr> unknowns =
        new ArrayList<>(
            Matching.references(equation, expr -> expr.op == Op.DER || expr.isRef(Role.ALGEBRAIC)));
    Expr left = equation.left();
    if (isStateElement(left)
        && differentiated.containsKey(left.variable())
        && unknowns.stream().noneMatch(unknown -> unknown.op == Op.DER)) {
      Region region = new Region(left, equation.domain(), arithmetic);
      List<Region> states = differentiated.get(left.variable());
      boolean certain = region.known && states.stream().allMatch(other -> other.known);
      if (states.stream().noneMatch(region::overlaps) && (certain || unknowns.isEmpty())) {
        return List.of(left);
      }
    }
    return unknowns;
  }

  private Family family(Equation equation, @Nullable Expr unknown) {
    if (unknown == null) {
      Expr left = equation.left();
      String about =
          left.op != Op.REF
              ? ""
              : switch (left.variable().role) {
                case STATE ->
                    ": "
                        + left.variable().name
                        + " is a state, since der() is applied to it, so it would have two equations. qssc does not reduce the index of a model; differentiate the equation by hand";
                case DISCRETE ->
                    ": "
                        + left.variable().name
                        + " is assigned in a when-clause, so it would have two equations";
                default -> ": " + left.variable().name + " is a parameter or constant";
              };
      throw new Refusal(
          equation.site(),
          "this equation has no unknown to define"
              + (about.isEmpty()
                  ? "; it reads only states, discrete variables and parameters"
                  : about));
    }
    Expr value = Matching.solve(equation, unknown);
    if (unknown.op == Op.DER) {
      return new Family.Derivative(
          equation.domain(), unknown.operand(0), value, Exprs.ZERO, equation.site());
    }
    Variable variable = unknown.variable();
    if (variable.role == Role.STATE) {
      variable =
          twins.computeIfAbsent(
              variable, mixed -> mixed.companion(mixed.name, Role.ALGEBRAIC, null));
    }
    return new Family.Algebraic(
        equation.domain(),
        Exprs.ref(variable, unknown.operands, unknown.site),
        value,
        equation.site());
  }

  /** A derivative that other code reads becomes an algebraic variable. */
  private List<Family> nameDerivatives(List<Family> families) {
    List<Family> renamed =
        Lists.map(
            families,
            family ->
                family.map(root -> root.reads(Expr.STATE) ? root.rewrite(this::rename) : root));
    for (int k = 0; k < families.size(); k++) {
      if (renamed.get(k) instanceof Family.Derivative derivative) {
        Variable name = derivativeNames.get(derivative.target().variable());
        if (name != null) {
          Expr element = Exprs.ref(name, derivative.target().operands, derivative.site());
          renamed.add(
              new Family.Algebraic(
                  derivative.domain(), element, derivative.value(), derivative.site()));
          renamed.set(k, derivative.with(element, Exprs.ZERO));
        }
      }
    }
    return renamed;
  }

  private Expr rename(Expr expr) {
    if (expr.op != Op.DER) {
      return expr;
    }
    Variable state = expr.operand(0).variable();
    if (twins.containsKey(state)) {
      throw new Refusal(
          expr.site,
          "der("
              + state.name
              + ") cannot be read, since some of its elements are not states; give those a variable of their own");
    }
    Variable name =
        derivativeNames.computeIfAbsent(
            state, key -> state.companion("der(" + state.name + ")", Role.ALGEBRAIC, null));
    return Exprs.ref(name, expr.operand(0).operands, expr.site);
  }

  /** In a mixed array, whether an element is a state is known only at instantiation. */
  private Expr chooseHalves(Expr expr) {
    if (!expr.reads(Expr.STATE)) {
      return expr;
    }
    Expr element = expr.op == Op.PRE ? expr.operand(0) : expr;
    Variable twin = element.op == Op.REF ? twins.get(element.variable()) : null;
    if (twin == null) {
      return expr.map(this::chooseHalves);
    }
    Expr other = Exprs.ref(twin, element.operands, element.site);
    return Exprs.choose(
        Exprs.runtime(Intrinsic.DEFINED, expr.site, Exprs.address(other)),
        expr.op == Op.PRE ? expr.with(List.of(other)) : other,
        expr);
  }
}
