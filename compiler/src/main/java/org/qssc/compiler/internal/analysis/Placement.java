package org.qssc.compiler.internal.analysis;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.code.Checks;
import org.qssc.internal.code.Frame;
import org.qssc.internal.model.FamilyInfo;
import org.qssc.internal.model.FamilyKind;
import org.qssc.internal.model.ModelInfo;
import org.qssc.internal.model.Role;
import org.qssc.internal.model.Sources;
import org.qssc.internal.model.VariableInfo;

/**
 * Numbers the families, gives variables of constant size their places, and describes the result for
 * the runtime.
 */
public final class Placement {
  private final FlatModel model;
  private final long[] used = new long[Role.values().length];
  private int ints = Frame.RESERVED_INTS;

  Placement(FlatModel model) {
    this.model = model;
    model.variables.forEach(this::place);
    // The sort is stable, so clauses stay in their order of firing.
    model.families.sort(Comparator.comparing(family -> family.kind));
    int sums = 0;
    for (int k = 0; k < model.families.size(); k++) {
      Family family = model.families.get(k);
      family.number = k;
      family.sumNumber = family.kind == FamilyKind.TERM ? sums++ : 0;
      family.layoutAt = ints;
      ints += 1 + family.domain.loops().size();
      family.flags |=
          family.isNumberedByIndex() || family.hasIndicesAsSubscripts() ? 0 : FamilyInfo.TABLED;
    }
  }

  private void place(Variable variable) {
    variable.layoutAt = ints;
    ints += 1 + variable.rank();
    if (variable.sizes.stream().allMatch(Expr::isConstant)) {
      int store =
          (variable.role == Role.STATE || variable.role == Role.ALGEBRAIC
                  ? variable.role
                  : Role.DISCRETE)
              .ordinal();
      double count =
          variable.sizes.stream().mapToDouble(size -> size.value).reduce(1, (a, b) -> a * b);
      if (count + used[0] + used[1] + used[2] > Checks.LIMIT) {
        throw new Refusal(
            variable.site,
            variable.name
                + " takes the model past "
                + Checks.LIMIT
                + " elements, which is the limit");
      }
      variable.base = (int) used[store];
      used[store] += (long) count;
    }
  }

  public FlatModel model() {
    return model;
  }

  public int fixedStates() {
    return (int) used[Role.STATE.ordinal()];
  }

  public ModelInfo describe(Sources sources) {
    return new ModelInfo(
        model.name,
        sources,
        Lists.map(model.variables, Placement::describe),
        Lists.map(model.families, Placement::describe),
        model.strings,
        model.experiment,
        model.flags,
        ints,
        fixedStates(),
        (int) used[Role.ALGEBRAIC.ordinal()],
        (int) used[Role.DISCRETE.ordinal()]);
  }

  private static VariableInfo describe(Variable v) {
    int[] place =
        v.base < 0
            ? new int[0]
            : IntStream.concat(
                    IntStream.of(v.base), v.sizes.stream().mapToInt(size -> (int) size.value))
                .toArray();
    return new VariableInfo(
        v.name,
        v.role,
        v.type,
        v.rank(),
        v.site,
        v.flags,
        v.layoutAt,
        place,
        v.twin == null ? -1 : v.twin.number,
        v.nominal,
        v.unit,
        v.description);
  }

  private static FamilyInfo describe(Family f) {
    int[] branches = f.branches.stream().mapToInt(Integer::intValue).toArray();
    if (f.partner != null) {
      branches[0] = f.partner.number;
    }
    return new FamilyInfo(f.kind, f.domain.loops().size(), f.site, f.flags, f.layoutAt, branches);
  }
}
