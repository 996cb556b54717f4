package org.qssc.compiler.internal.causalize;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qssc.compiler.internal.ir.Arithmetic;
import org.qssc.compiler.internal.ir.Assumptions;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Tangents;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.ir.Variables;
import org.qssc.compiler.internal.report.Log;

/** What the steps of causalization share, and what they add to the model beside its equations. */
final class Draft {
  final Log log;
  private final Variables declared;
  final Arithmetic arithmetic = new Arithmetic();
  final Tangents tangents = new Tangents();
  final List<Variable> variables = new ArrayList<>();
  final List<String> strings;

  /** For {@code explain}. */
  final List<String> remarks = new ArrayList<>();

  /** What must hold of the parameters, since the equations were taken apart for their defaults. */
  private final Map<Expr, Integer> assumed = new LinkedHashMap<>();

  Draft(FlatModel model, Log log) {
    declared = model.variables();
    this.log = log;
    strings = new ArrayList<>(model.header().strings());
  }

  Variable add(Variable variable) {
    variables.add(variable);
    return variable;
  }

  Variables allVariables() {
    return declared.with(variables);
  }

  void assume(Expr condition, int site) {
    if (!condition.isConstant()) {
      assumed.putIfAbsent(condition, site);
    }
  }

  List<Stmt> assumptions() {
    List<Stmt> code = new ArrayList<>();
    assumed.forEach(
        (condition, site) -> code.addAll(require(condition, Assumptions.message(condition), site)));
    return code;
  }

  List<Stmt> require(Expr condition, String message, int site) {
    strings.add(message);
    return Stmt.when(
        condition,
        List.of(),
        List.of(Stmt.call(Intrinsic.REFUSE, site, Exprs.integer(strings.size() - 1))));
  }
}
