package org.qssc.compiler.internal.analysis;

import java.util.ArrayList;
import java.util.List;
import org.qssc.compiler.internal.ir.Assignments;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.internal.model.Role;
import org.qssc.internal.model.VariableInfo;

/** Writes the code that declares variables, enumerates families and lists columns. */
public final class Procedures {
  private Procedures() {}

  public static List<Stmt> declare(FlatModel model) {
    List<Stmt> code = new ArrayList<>();
    for (Variable variable : model.variables) {
      if (variable.base < 0) {
        code.addAll(point(variable.sizes));
        code.add(Stmt.call(Intrinsic.ALLOCATE, variable.site, Exprs.integer(variable.number)));
      }
      if (variable.role != Role.ALGEBRAIC) {
        code.addAll(firstValue(variable));
      }
    }
    return code;
  }

  /** A binding or start value, then whatever the user set in its place. */
  static List<Stmt> firstValue(Variable variable) {
    List<Stmt> code = new ArrayList<>();
    if (variable.value != null) {
      code.addAll(
          Assignments.of(
              variable.whole(variable.site), variable.value, Stmt.Store.DIRECT, variable.site));
    }
    if (!variable.has(VariableInfo.HIDDEN) && variable.role != Role.CONSTANT) {
      code.add(Stmt.call(Intrinsic.OVERRIDE, variable.site, Exprs.integer(variable.number)));
    }
    return code;
  }

  public static List<Stmt> enumerate(Family family) {
    Expr target = family.kind.isEquation() ? Exprs.address(family.target) : Exprs.ZERO;
    List<Expr> indices = Loop.indices(family.domain.loops());
    return family.domain.each(
        Lists.append(point(indices), Stmt.call(Intrinsic.MEMBER, family.site, target)));
  }

  public static List<Stmt> columns(FlatModel model) {
    List<Stmt> code = new ArrayList<>();
    for (Equation column : model.columns) {
      code.addAll(
          column
              .domain()
              .each(
                  List.of(
                      Stmt.call(
                          Intrinsic.COLUMN,
                          column.site(),
                          Exprs.integer(column.left().variable().number),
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
