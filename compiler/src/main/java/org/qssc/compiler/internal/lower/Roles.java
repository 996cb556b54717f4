package org.qssc.compiler.internal.lower;

import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.flatten.Declaration;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Term;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.meta.VariableInfo;

/** Tells what a declared variable is, from its prefixes and from how the model uses it. */
final class Roles {
  private final Lowering lowering;
  private final Usage usage;

  Roles(Lowering lowering, Usage usage) {
    this.lowering = lowering;
    this.usage = usage;
  }

  Role of(Declaration declaration) {
    String name = declaration.name();
    if (declaration.is("stream")) {
      throw new Refusal(
          declaration.site(), "stream variables are not supported; write the mixing equations out");
    }
    if (declaration.isSettled()) {
      return declaration.is("constant") ? Role.CONSTANT : Role.PARAMETER;
    }
    if (declaration.is(Declaration.OUTSIDE)) {
      throw new Refusal(
          declaration.site(), name + " must be a constant to be used outside its class");
    }
    boolean stepwise = declaration.is("discrete") || declaration.type() != ValueType.REAL;
    if (isInput(declaration)
        ? lowering.rampsInputs() && !stepwise && !usage.assignedInitially.contains(name)
        : usage.differentiated.contains(name)
            && !stepwise
            && !usage.assignedAtEvents.contains(name)) {
      return Role.STATE;
    }
    if (usage.assignedAtEvents.contains(name)
        || (declaration.is("input") && !varies(declaration.binding()))) {
      return Role.DISCRETE;
    }
    boolean holds =
        declaration.is("discrete") || (stepwise && usage.assignedInitially.contains(name));
    return holds && !usage.defined.contains(name) ? Role.DISCRETE : Role.ALGEBRAIC;
  }

  boolean isInput(Declaration declaration) {
    return declaration.is("input")
        && !declaration.isSettled()
        && declaration.type() != ValueType.STRING
        && !varies(declaration.binding())
        && !usage.assignedAtEvents.contains(declaration.name());
  }

  private boolean varies(@Nullable Term term) {
    if (term instanceof Term.Name name) {
      Declaration read = lowering.symbols.declaration(name.path());
      return read == null ? name.path().equals("time") : !read.isSettled();
    }
    return term != null && Term.parts(term).stream().anyMatch(this::varies);
  }

  int flags(Declaration declaration, Role role) {
    String name = declaration.name();
    boolean stepwise =
        !declaration.isSettled()
            && (role == Role.DISCRETE
                || declaration.type() != ValueType.REAL
                || declaration.is("discrete"));
    return (isInput(declaration) ? VariableInfo.INPUT : 0)
        | (declaration.is("output") && !declaration.is(Declaration.NESTED)
            ? VariableInfo.OUTPUT
            : 0)
        | (declaration.is("final") ? VariableInfo.FINAL : 0)
        | (declaration.is("protected") && lowering.hasComponents ? VariableInfo.PROTECTED : 0)
        | (declaration.attributes().get("unbounded") instanceof Term.Truth truth && truth.value()
            ? VariableInfo.UNBOUNDED
            : 0)
        | (stepwise ? VariableInfo.STEPWISE : 0)
        | (usage.assignedInitially.contains(name) ? VariableInfo.INITIALIZED : 0)
        | (role == Role.ALGEBRAIC && usage.isUnused(name) ? VariableInfo.HIDDEN : 0);
  }
}
