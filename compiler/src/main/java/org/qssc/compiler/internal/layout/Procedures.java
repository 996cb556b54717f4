package org.qssc.compiler.internal.layout;

import java.util.ArrayList;
import java.util.List;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.internal.meta.Role;

/** Writes the code that declares variables, enumerates families and lists columns. */
public final class Procedures {
  private Procedures() {}

  public static List<Stmt> declare(PlacedModel model) {
    List<Stmt> code = new ArrayList<>();
    for (Variable variable : model.variables().all()) {
      if (model.placeOf(variable).base() < 0) {
        code.addAll(point(variable.sizes));
        code.add(
            Stmt.call(
                Intrinsic.ALLOCATE,
                variable.site,
                Exprs.integer(model.variables().number(variable))));
      }
      if (variable.role != Role.ALGEBRAIC && !model.variables().isLate(variable)) {
        code.addAll(model.variables().firstValue(variable));
      }
    }
    return code;
  }

  public static List<Stmt> enumerate(Family family) {
    Expr target =
        family instanceof Family.Solved equation ? Exprs.address(equation.target()) : Exprs.ZERO;
    List<Expr> indices = Loop.indices(family.domain().loops());
    return family
        .domain()
        .each(Lists.append(point(indices), Stmt.call(Intrinsic.MEMBER, family.site(), target)));
  }

  public static List<Stmt> columns(PlacedModel model) {
    List<Stmt> code = new ArrayList<>();
    for (Equation column : model.header().columns()) {
      code.addAll(
          column
              .domain()
              .each(
                  List.of(
                      Stmt.call(
                          Intrinsic.COLUMN,
                          column.site(),
                          Exprs.integer(model.variables().number(column.left().variable())),
                          Exprs.address(column.left())))));
    }
    return code;
  }

  private static List<Stmt> point(List<Expr> values) {
    List<Stmt> code = new ArrayList<>();
    for (Expr value : values) {
      code.add(Stmt.call(Intrinsic.POINT, value.site, Exprs.integer(code.size()), value));
    }
    return code;
  }
}
