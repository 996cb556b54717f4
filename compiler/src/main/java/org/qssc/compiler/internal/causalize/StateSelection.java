package org.qssc.compiler.internal.causalize;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Arithmetic;
import org.qssc.compiler.internal.ir.Differential;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.meta.VariableInfo;
import org.qssc.internal.util.Components;
import org.qssc.internal.util.Rows;

/**
 * Decides which differentiated variables the constraints define, as dummy derivatives do. The
 * others are the states.
 */
final class StateSelection {
  private static final int ALWAYS = 2;

  /** A value is moved off its start by up to this share, where a coefficient may happen to be 0. */
  private static final double OFFSET = 0.01;

  private record Column(Unknown unknown, Region region) {}

  /** A constraint, with the references that it may define and its derivative by each. */
  private record Row(Node node, Map<Column, Node.Option> options, Map<Column, Expr> slopes) {}

  private final Splitting splitting;
  private final Draft draft;
  private final Set<Variable> reset = new HashSet<>();
  private final Map<Expr, Double> trialValues = new HashMap<>();
  private final SplittableRandom offsets = new SplittableRandom(1);
  private final Arithmetic nearStart = new Arithmetic(leaf -> trialValue(leaf));
  private final Set<Column> dummies = new HashSet<>();
  private final List<StateSet> sets = new ArrayList<>();

  StateSelection(FlatModel model, Splitting splitting, Draft draft) {
    this.splitting = splitting;
    this.draft = draft;
    model
        .clauses()
        .forEach(
            clause ->
                clause
                    .bodies()
                    .forEach(
                        body ->
                            Stmt.targets(body).forEach(target -> reset.add(target.variable()))));
  }

  /**
   * Null if loops must be cut finer first. The predicate tells the options that are highest
   * derivatives.
   */
  Reduction.@Nullable Result complete(List<Node> nodes, BiPredicate<Node, Node.Option> isHighest) {
    List<Row> rows =
        nodes.stream()
            .filter(node -> node.derivative != null)
            .map(node -> row(node, isHighest))
            .toList();
    if (!haveSeparateColumns(rows)) {
      return null;
    }
    List<Node> constraints = new ArrayList<>(Lists.map(rows, Row::node));
    List<Assigned> equations =
        new ArrayList<>(
            nodes.stream().filter(node -> node.chosen != null).map(Node::assigned).toList());
    connected(rows).forEach(this::select);
    for (StateSet set : sets) {
      equations.addAll(set.derivatives());
      set.constraints()
          .forEach(
              equation ->
                  constraints.add(
                      new Node(equation, 0, false, reference -> true, draft.arithmetic)));
    }
    Map<Node, Row> rowOf = new HashMap<>();
    rows.forEach(row -> rowOf.put(row.node, row));
    Matching matching =
        new Matching(
            (node, option) -> {
              Column column = new Column(option.unknown(), option.region());
              Row row = rowOf.get(node);
              return dummies.contains(column) && (row == null || row.options.containsKey(column))
                  ? Matching.Access.OPEN
                  : Matching.Access.CLOSED;
            });
    for (Node node : matching.matchGreedily(constraints)) {
      if (!matching.augment(node)) {
        throw singular(node);
      }
    }
    List<Assigned> solved = Lists.map(constraints, Node::assigned);
    equations.addAll(solved);
    addOwnStates(equations, solved);
    return new Reduction.Result(equations, solved, sets);
  }

  /** Its columns are the references whose derivatives are unknowns of its last derivative. */
  private Row row(Node node, BiPredicate<Node, Node.Option> isHighest) {
    Row row = new Row(node, new LinkedHashMap<>(), new LinkedHashMap<>());
    for (Node.Option option : node.options) {
      Node last = node;
      Unknown unknown = option.unknown();
      for (; last.derivative != null; last = last.derivative) {
        unknown = unknown.next();
      }
      if (!option.unknown().isStepwise()
          && isHighest.test(last, new Node.Option(option.reference(), unknown, option.region()))) {
        Column column = new Column(option.unknown(), option.region());
        row.options.putIfAbsent(column, option);
        Differential partial =
            new Differential(draft.tangents, leaf -> indicator(leaf, option.reference()));
        row.slopes.put(
            column, partial.of(Calculus.withoutSlopes(Isolation.residual(node.equation))));
      }
    }
    return row;
  }

  private static Expr indicator(Expr leaf, Expr reference) {
    if (leaf.op == Op.TIME || !Unknown.of(leaf).equals(Unknown.of(reference))) {
      return Exprs.ZERO;
    }
    Expr same = Exprs.TRUE;
    for (int d = 0; d < Exprs.element(leaf).operands.size() && !leaf.equals(reference); d++) {
      same =
          Exprs.and(
              same,
              Exprs.equal(Exprs.element(leaf).operand(d), Exprs.element(reference).operand(d)));
    }
    return Exprs.choose(same, Exprs.real(1), Exprs.ZERO);
  }

  private boolean haveSeparateColumns(List<Row> rows) {
    RegionMap<Row> columns = new RegionMap<>();
    for (Row row : rows) {
      for (Column column : row.options.keySet()) {
        for (RegionMap.Entry<Row> other : columns.near(column.unknown, column.region)) {
          if (!other.region().equals(column.region) || !column.region.known()) {
            splitting.request(row.node.source);
            splitting.request(other.item().node.source);
          }
        }
        columns.add(column.unknown, column.region, row);
      }
    }
    return !splitting.isRequested();
  }

  private static List<List<Row>> connected(List<Row> rows) {
    Rows.Builder edges = new Rows.Builder(0);
    Map<Column, Integer> first = new HashMap<>();
    for (int k = 0; k < rows.size(); k++) {
      for (Column column : rows.get(k).options.keySet()) {
        Integer other = first.putIfAbsent(column, k);
        if (other != null) {
          edges.add(k, other);
          edges.add(other, k);
        }
      }
    }
    return Lists.map(
        Components.of(edges.build(rows.size()), rows.size(), true),
        group -> Arrays.stream(group).mapToObj(rows::get).toList());
  }

  private void select(List<Row> rows) {
    List<Column> columns =
        rows.stream()
            .flatMap(row -> row.options.keySet().stream())
            .distinct()
            .sorted(
                Comparator.comparingInt(this::tier)
                    .thenComparingInt(StateSelection::merit)
                    .thenComparingInt(
                        column ->
                            column.unknown.order() > 0
                                ? 0
                                : -column.unknown.variable().startLevel())
                    .thenComparingInt(column -> -column.unknown.variable().site))
            .toList();
    Map<Column, Integer> numbers = new HashMap<>();
    columns.forEach(column -> numbers.put(column, numbers.size()));
    Pivots pivots = new Pivots(Lists.map(rows, row -> entries(row, numbers)));
    for (int tier = -ALWAYS; tier <= ALWAYS + 1; tier++) {
      int wanted = tier;
      pivots.takeFrom(
          IntStream.range(0, columns.size())
              .filter(k -> tier(columns.get(k)) == wanted)
              .boxed()
              .toList());
    }
    if (pivots.dependentRow() >= 0) {
      throw singular(rows.get(pivots.dependentRow()).node);
    }
    pivots.taken.forEach(k -> dummies.add(columns.get(k)));
    if (!pivots.rivals.isEmpty()
        && rows.stream().allMatch(row -> row.node.equation.domain().equals(Domain.SINGLE))
        && pivots.rivals.stream().allMatch(k -> tier(columns.get(k)) < ALWAYS)) {
      addSet(
          rows,
          pivots.taken.stream().filter(k -> !pivots.rivals.contains(k)).map(columns::get).toList(),
          Lists.map(pivots.rivals, columns::get));
    }
  }

  private void addSet(List<Row> rows, List<Column> forced, List<Column> rivals) {
    Map<Column, Expr> references = new HashMap<>();
    rows.forEach(
        row -> row.options.forEach((column, option) -> references.put(column, option.reference())));
    List<Column> order = Lists.concat(forced, rivals);
    List<Integer> first =
        IntStream.range(0, rivals.size())
            .filter(k -> !dummies.contains(rivals.get(k)))
            .boxed()
            .toList();
    sets.add(
        new StateSet(
            Lists.map(
                rows,
                row -> Lists.map(order, column -> row.slopes.getOrDefault(column, Exprs.ZERO))),
            Lists.map(rivals, references::get),
            first,
            rows.get(0).node.equation.site(),
            draft));
    dummies.addAll(rivals);
  }

  private Map<Integer, Pivots.Entry> entries(Row row, Map<Column, Integer> numbers) {
    Map<Integer, Pivots.Entry> entries = new TreeMap<>();
    row.slopes.forEach(
        (column, slope) -> {
          double value = nearStart.byDefault(slope, row.node.extent.first());
          if (value != 0 || (!slope.isStatic() && slope.contains(part -> part.op == Op.IF))) {
            // A branch that is not taken at the start may be later; it is a last resort.
            entries.put(
                numbers.get(column),
                new Pivots.Entry(
                    value == 0
                        ? OFFSET * OFFSET
                        : Double.isFinite(value) ? value : 1 + offsets.nextDouble(),
                    slope.isStatic()));
          }
        });
    return entries;
  }

  private double trialValue(Expr leaf) {
    Double known = trialValues.get(leaf);
    if (known == null) {
      Tensor start = leaf.op == Op.REF ? leaf.variable().value : null;
      double value = start == null ? 0 : draft.arithmetic.byDefault(start.at(leaf.operands));
      value = Double.isNaN(value) ? 1 : value;
      known =
          leaf.type != ValueType.REAL
              ? value
              : value + OFFSET * (0.5 + offsets.nextDouble()) * (value == 0 ? 1 : value);
      trialValues.put(leaf, known);
    }
    return known;
  }

  /** What a clause resets must be a state. */
  private int tier(Column column) {
    Variable variable = column.unknown.variable();
    return column.unknown.order() > 0
        ? 0
        : reset.contains(variable) ? ALWAYS + 1 : variable.attributes.stateSelect();
  }

  /** How good a state it would make, among those of its tier. */
  private static int merit(Column column) {
    Variable variable = column.unknown.variable();
    return column.unknown.order() > 0
        ? -column.unknown.order()
        : (variable.attributes.fixed() || variable.has(VariableInfo.INITIALIZED) ? 4 : 0)
            + (variable.value != null ? 2 : 0)
            + (variable.role == Role.STATE ? 1 : 0);
  }

  private static Refusal singular(Node constraint) {
    return new Refusal(
        constraint.equation.site(),
        "the model is singular: this equation follows from others or contradicts them, and so leaves one of "
            + Imbalance.some(
                new LinkedHashSet<>(
                    Lists.map(constraint.options, option -> option.unknown().variable().name)))
            + " open. Look for an equation that repeats others, or a circuit without a ground");
  }

  /**
   * A derivative, or a variable that the text never differentiates, is a state through a variable
   * of the compiler's own.
   */
  private void addOwnStates(List<Assigned> equations, List<Assigned> constraints) {
    RegionMap<Assigned> constrained = new RegionMap<>();
    constraints.forEach(
        constraint ->
            constrained.add(
                Unknown.of(constraint.unknown()),
                Region.of(constraint.unknown(), constraint.domain(), draft.arithmetic),
                constraint));
    Map<Unknown, Variable> states = new HashMap<>();
    for (int k = 0; k < equations.size(); k++) {
      Assigned slope = equations.get(k);
      Expr lower = slope.unknown().op == Op.DER ? slope.unknown().operand(0) : null;
      if (lower == null || lower.isRef(Role.STATE)) {
        continue;
      }
      Region region = Region.of(lower, slope.domain(), draft.arithmetic);
      if (constrained.near(Unknown.of(lower), region).isEmpty()) {
        Variable variable =
            states.computeIfAbsent(
                Unknown.of(lower),
                unknown ->
                    draft.add(
                        unknown
                            .variable()
                            .freeCompanion(
                                unknown.name(),
                                unknown.order() == 0 ? unknown.variable().value : null)));
        Expr state = Exprs.ref(variable, Exprs.element(lower).operands, slope.site());
        equations.add(
            new Assigned(new Equation(slope.domain(), lower, state, slope.site()), lower));
        equations.add(
            new Assigned(
                new Equation(
                    slope.domain(), Exprs.derivative(state), slope.unknown(), slope.site()),
                Exprs.derivative(state)));
      }
    }
  }
}
