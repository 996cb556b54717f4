package org.qssc.compiler.internal.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Listing;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.ModelHeader;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.ir.Variables;
import org.qssc.compiler.internal.optimize.OptimizedFamily;
import org.qssc.compiler.internal.optimize.OptimizedModel;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Layout;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.Role;
import org.qssc.internal.util.Limits;

/** A model whose families are numbered, and whose variables of constant size have their places. */
public final class PlacedModel {
  /**
   * Where a variable is.
   *
   * @param layoutAt where the frame's ints hold its base and sizes
   * @param base its first id or slot, if all its sizes are constants; else −1
   */
  public record Place(int layoutAt, int base) {}

  private final OptimizedModel model;
  private final Map<Variable, Place> places = new HashMap<>();
  private final Map<Family.Name, PlacedFamily> named = new HashMap<>();
  private final List<PlacedFamily> families;
  private final Set<Variable> looped = new HashSet<>();
  private final int[] used = new int[Role.values().length];
  private int ints = Frame.RESERVED_INTS;

  private PlacedModel(OptimizedModel model) {
    this.model = model;
    model.variables().all().forEach(this::place);
    List<OptimizedFamily> sorted = new ArrayList<>(model.families());
    // The sort is stable, so clauses stay in their order of firing.
    sorted.sort(Comparator.comparing(family -> family.written().kind()));
    int[] ofKind = new int[FamilyKind.values().length];
    List<PlacedFamily> placed = new ArrayList<>();
    for (OptimizedFamily family : sorted) {
      PlacedFamily next =
          new PlacedFamily(
              family, placed.size(), ofKind[family.written().kind().ordinal()]++, ints);
      placed.add(next);
      ints += 1 + next.domain().loops().size();
      if (family.has(FamilyInfo.LOOPED)) {
        looped.add(((Family.Solved) family.written()).target().variable());
      }
      if (family.written() instanceof Family.Named known) {
        named.put(known.name(), next);
      }
    }
    families = List.copyOf(placed);
  }

  public static PlacedModel of(OptimizedModel model) {
    return new PlacedModel(model);
  }

  private void place(Variable variable) {
    int base = -1;
    if (variable.sizes.stream().allMatch(Expr::isConstant)) {
      Role store =
          variable.role == Role.STATE || variable.role == Role.ALGEBRAIC
              ? variable.role
              : Role.DISCRETE;
      double count =
          variable.sizes.stream().mapToDouble(size -> size.value).reduce(1, (a, b) -> a * b);
      if (count + Arrays.stream(used).sum() > Limits.ELEMENTS) {
        throw new Refusal(
            variable.site,
            variable.name
                + " takes the model past "
                + Limits.ELEMENTS
                + " elements, which is the limit");
      }
      base =
          store == Role.ALGEBRAIC
              ? used[store.ordinal()]
              : Layout.aligned(used[store.ordinal()], count);
      used[store.ordinal()] = base + (int) count;
    }
    places.put(variable, new Place(ints, base));
    ints += 1 + variable.rank();
  }

  public OptimizedModel optimized() {
    return model;
  }

  public ModelHeader header() {
    return model.header();
  }

  public Variables variables() {
    return model.variables();
  }

  public Place placeOf(Variable variable) {
    return Objects.requireNonNull(places.get(variable));
  }

  /** Whether any of its elements may be in an algebraic loop. */
  public boolean isLooped(Variable variable) {
    return looped.contains(variable);
  }

  /** The family that a level or a running sum names. */
  public PlacedFamily familyOf(Expr reference) {
    return Objects.requireNonNull(named.get(reference.symbol(Family.Name.class)));
  }

  public List<PlacedFamily> families() {
    return families;
  }

  public List<PlacedFamily> families(FamilyKind... kinds) {
    return families.stream()
        .filter(family -> Arrays.asList(kinds).contains(family.kind()))
        .toList();
  }

  /** The room that variables of constant size take among states, algebraics or discrete slots. */
  public int fixedRoom(Role store) {
    return used[store.ordinal()];
  }

  int intCount() {
    return ints;
  }

  @Override
  public String toString() {
    return new Listing()
        .section(
            "places",
            Lists.map(
                variables().all(),
                variable -> placeOf(variable).base + ": " + Listing.of(variable)))
        .section(
            "families",
            Lists.map(families, family -> family.number() + ": " + Listing.of(family.evaluated())))
        .toString();
  }
}
