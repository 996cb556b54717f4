package org.qssc.compiler.internal.layout;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.ModelHeader;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Shifted;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.optimize.OptimizedFamily;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.Sources;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.meta.VariableInfo;

/** Describes a placed model for the runtime. */
public final class Description {
  private final PlacedModel model;
  private final StructuralParameters structural;
  private final IdentityHashMap<OptimizedFamily, Integer> numbers = new IdentityHashMap<>();

  public Description(PlacedModel model) {
    this.model = model;
    structural = new StructuralParameters(model);
    model.families().forEach(family -> numbers.put(family.forms(), family.number()));
  }

  /** With the flags of {@code ModelInfo} that only the emitter knows. */
  public ModelInfo with(Sources sources, int flags) {
    ModelHeader header = model.header();
    return new ModelInfo(
        header.name(),
        sources,
        Lists.map(model.variables().all(), this::describe),
        Lists.map(model.families(), this::describe),
        header.strings(),
        header.experiment(),
        header.flags()
            | flags
            | (jumpsOnlyCount() ? ModelInfo.JUMPS_COUNT : 0)
            | (isPreOnlyInBodies() ? ModelInfo.PRE_IN_BODIES : 0)
            | (structural.areRandom() ? ModelInfo.RANDOM_STRUCTURE : 0),
        model.intCount(),
        model.fixedRoom(Role.STATE),
        model.fixedRoom(Role.ALGEBRAIC),
        model.fixedRoom(Role.DISCRETE));
  }

  private VariableInfo describe(Variable variable) {
    PlacedModel.Place place = model.placeOf(variable);
    Variable twin = model.variables().twin(variable);
    return new VariableInfo(
        variable.name,
        variable.role,
        variable.type,
        variable.rank(),
        variable.site,
        variable.flags
            | (model.variables().isInitialized(variable) ? VariableInfo.INITIALIZED : 0)
            | (model.optimized().summed().contains(variable) ? VariableInfo.SUMMED : 0)
            | (structural.contains(variable) || variable.pinned ? VariableInfo.STRUCTURAL : 0),
        place.layoutAt(),
        place.base() < 0
            ? new int[0]
            : IntStream.concat(
                    IntStream.of(place.base()),
                    variable.sizes.stream().mapToInt(size -> (int) size.value))
                .toArray(),
        twin == null ? -1 : model.variables().number(twin),
        variable.attributes.nominal(),
        variable.attributes.unit(),
        variable.attributes.description());
  }

  private FamilyInfo describe(PlacedFamily family) {
    OptimizedFamily.Direct direct = family.forms().direct();
    List<Integer> branches = List.of();
    if (direct != null) {
      int clause =
          Objects.requireNonNull(numbers.get(model.optimized().families().get(direct.clause())));
      branches = Lists.concat(List.of(clause), direct.branches());
    } else if (family.evaluated() instanceof Family.Clause clause) {
      branches = clause.branches();
    }
    return new FamilyInfo(
        family.kind(),
        family.domain().loops().size(),
        family.evaluated().site(),
        family.forms().flags() | (family.isTabled() ? FamilyInfo.TABLED : 0),
        family.layoutAt(),
        branches.stream().mapToInt(Integer::intValue).toArray());
  }

  private boolean jumpsOnlyCount() {
    for (PlacedFamily jump : model.families(FamilyKind.JUMP)) {
      OptimizedFamily.Direct direct = jump.forms().direct();
      if (direct == null
          || !(model.optimized().families().get(direct.clause()).evaluated()
              instanceof Family.Clause clause)
          || !clause.bodies().stream()
              .allMatch(body -> body.stream().allMatch(stmt -> counts(stmt, body)))) {
        return false;
      }
    }
    return true;
  }

  private static boolean counts(Stmt stmt, List<Stmt> body) {
    if (!(stmt instanceof Stmt.Assign assign
        && assign.store() == Stmt.Store.EVENT
        && assign.target().isRef(Role.DISCRETE))) {
      return false;
    }
    Shifted value = Shifted.of(assign.value());
    Expr counted = value.base().op == Op.PRE ? value.base().operand(0) : value.base();
    return counted.equals(assign.target())
        && value.shift() == (int) value.shift()
        && (assign.target().type == ValueType.INTEGER || isOnlyAddition(assign, body))
        && assign.target().operands.stream()
            .map(subscript -> Shifted.of(subscript).base())
            .allMatch(base -> base.isConstant() || base.op == Op.INDEX);
  }

  private boolean isPreOnlyInBodies() {
    return model.header().has(ModelInfo.USES_PRE)
        && model.families().stream()
            .map(PlacedFamily::evaluated)
            .flatMap(
                family ->
                    family instanceof Family.Derivative derivative
                        ? Stream.of(derivative.value(), derivative.noise())
                        : family.values().stream())
            .noneMatch(value -> value.contains(expr -> expr.op == Op.PRE));
  }

  /** Two additions to a Real may round otherwise than their sum does. */
  private static boolean isOnlyAddition(Stmt.Assign assign, List<Stmt> body) {
    return assign.value().operands.stream()
            .allMatch(operand -> Shifted.of(operand).base().equals(operand) || operand.isConstant())
        && Stmt.targets(body).stream().filter(target -> mayBeSame(target, assign.target())).count()
            == 1;
  }

  private static boolean mayBeSame(Expr one, Expr other) {
    boolean same = one.variable() == other.variable();
    for (int d = 0; same && d < one.operands.size(); d++) {
      Shifted first = Shifted.of(one.operand(d));
      Shifted second = Shifted.of(other.operand(d));
      same = !first.base().equals(second.base()) || first.shift() == second.shift();
    }
    return same;
  }
}
