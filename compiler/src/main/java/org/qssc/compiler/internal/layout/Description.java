package org.qssc.compiler.internal.layout;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.ModelHeader;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.optimize.OptimizedFamily;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.Sources;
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
            | new Shortcuts(model).flags()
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
}
