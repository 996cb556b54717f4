package org.qssc.compiler.internal.ir;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.VariableInfo;

/**
 * A model's variables, each after all that its sizes and value read. Later stages only append, so a
 * variable keeps its number.
 */
public final class Variables {
  private final List<Variable> all;
  private final Map<Variable, Integer> numbers = new HashMap<>();
  private final Map<Variable, Variable> twins;
  private final Set<Variable> initialized;
  private final Set<Variable> late;

  public Variables(List<Variable> all) {
    this(all, Map.of(), Set.of(), Set.of());
  }

  private Variables(
      List<Variable> all,
      Map<Variable, Variable> twins,
      Set<Variable> initialized,
      Set<Variable> late) {
    this.late = Set.copyOf(late);
    this.all = List.copyOf(all);
    this.twins = Map.copyOf(twins);
    this.initialized = Set.copyOf(initialized);
    all.forEach(variable -> numbers.put(variable, numbers.size()));
  }

  public Variables with(List<Variable> more) {
    return more.isEmpty() ? this : new Variables(Lists.concat(all, more), twins, initialized, late);
  }

  /**
   * From each differentiated variable with elements that are no states, to a variable for those.
   */
  public Variables withTwins(Map<Variable, Variable> halves) {
    return new Variables(
        Lists.concat(all, List.copyOf(halves.values())), halves, initialized, late);
  }

  /**
   * Those that initial equations turned out to define, and those whose first value must wait for
   * them.
   */
  public Variables withInitialized(Set<Variable> defined, Set<Variable> waiting) {
    return new Variables(all, twins, defined, waiting);
  }

  public boolean isLate(Variable variable) {
    return late.contains(variable);
  }

  public List<Variable> all() {
    return all;
  }

  public int number(Variable variable) {
    return Objects.requireNonNull(numbers.get(variable));
  }

  public @Nullable Variable twin(Variable variable) {
    return twins.get(variable);
  }

  public boolean isInitialized(Variable variable) {
    return variable.has(VariableInfo.INITIALIZED) || initialized.contains(variable);
  }

  /** A binding or start value, then whatever the user set in its place. */
  public List<Stmt> firstValue(Variable variable) {
    List<Stmt> code = new ArrayList<>();
    if (variable.value != null) {
      code.addAll(
          Assignments.of(
              variable.whole(variable.site), variable.value, Stmt.Store.DIRECT, variable.site));
    }
    code.addAll(override(variable));
    return code;
  }

  public List<Stmt> override(Variable variable) {
    return variable.has(VariableInfo.HIDDEN) || variable.role == Role.CONSTANT
        ? List.of()
        : List.of(Stmt.call(Intrinsic.OVERRIDE, variable.site, Exprs.integer(number(variable))));
  }
}
