package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.meta.VariableInfo;

/**
 * Makes hidden variables with an element for each member of a domain. Where inner loops vary in
 * length, the arrays have room for the longest.
 */
final class Slots {
  private final ModelDraft model;
  private final int site;
  private final List<Expr> sizes = new ArrayList<>();
  private final List<Expr> position = new ArrayList<>();

  Slots(Domain domain, ModelDraft model, int site) {
    this.model = model;
    this.site = site;
    for (Loop loop : domain.loops()) {
      Expr turns = ArrayForms.values(loop).sizes().get(0);
      sizes.add(
          turns.reads(Expr.INDEX)
              ? Exprs.binary(
                  Op.MAX,
                  Exprs.ZERO,
                  ArrayForms.reduce(Op.GREATEST, domain.loops().subList(0, sizes.size()), turns),
                  site)
              : turns);
      Expr index = Exprs.index(loop.index());
      position.add(
          loop.step().is(1)
              ? Exprs.subtract(index, Exprs.subtract(loop.from(), Exprs.ONE))
              : Exprs.add(
                  Exprs.whole(Exprs.divide(Exprs.subtract(index, loop.from()), loop.step())),
                  Exprs.ONE));
    }
  }

  /** One that starts at a value, which the initial system leaves alone. */
  Expr fixed(String name, ValueType type, double start) {
    return element(name, Role.DISCRETE, type, true, Tensor.of(Exprs.constant(type, start)));
  }

  /** One that an equation defines, at the start or throughout. */
  Expr open(String name, Role role, ValueType type) {
    return element(name, role, type, false, null);
  }

  private Expr element(
      String name, Role role, ValueType type, boolean fixed, @Nullable Tensor start) {
    Variable variable =
        Variable.declared(
            new Variable.Signature(name, role, type, sizes, site),
            VariableInfo.HIDDEN | (role == Role.DISCRETE ? VariableInfo.STEPWISE : 0),
            new Variable.Attributes("", "", 1, fixed, 0, Double.NaN, 0),
            start);
    return Exprs.ref(model.add(variable), position, site);
  }
}
