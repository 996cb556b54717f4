package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Assignments;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.MathFunction;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.ir.UserFunction;
import org.qssc.compiler.internal.report.Refusal;

/**
 * The C functions behind the standard library's tables, strings and messages, as calls of the
 * runtime.
 */
final class StandardExternals {
  private static final String TIME_TABLE = "ModelicaStandardTables_CombiTimeTable_";
  private static final String TABLE = "ModelicaStandardTables_CombiTable1D_";

  private final UserFunction function;
  private final List<Tensor> arguments;
  private final int site;

  StandardExternals(UserFunction function, List<Tensor> arguments, int site) {
    this.function = function;
    this.arguments = arguments;
    this.site = site;
  }

  /** Null for any other function. */
  @Nullable List<Stmt> body(String name) {
    return switch (name) {
      case TIME_TABLE + "init2", TIME_TABLE + "init3" -> table(6, at(8), at(9), at(5), at(10), 13);
      case TABLE + "init2", TABLE + "init3" ->
          table(5, at(7), at(8), Exprs.real(Double.NaN), Exprs.ZERO, 10);
      case TIME_TABLE + "getValue" ->
          formula(value(call(Intrinsic.TABLE_PIECE_BEFORE, at(0), at(3))));
      case TABLE + "getValue" -> formula(value(Exprs.apply(MathFunction.FLOOR, position(), site)));
      case TIME_TABLE + "nextTimeEvent" -> formula(call(Intrinsic.TABLE_NEXT, at(0), at(1)));
      case TIME_TABLE + "minimumTime", TABLE + "minimumAbscissa" ->
          formula(call(Intrinsic.TABLE_END, at(0), Exprs.ZERO));
      case TIME_TABLE + "maximumTime", TABLE + "maximumAbscissa" ->
          formula(call(Intrinsic.TABLE_END, at(0), Exprs.ONE));
      case "ModelicaStrings_length" -> formula(call(Intrinsic.LENGTH, at(0)));
      case "ModelicaStrings_substring" ->
          formula(Strings.made(Intrinsic.SUBSTRING, site, at(0), at(1), at(2)));
      case "ModelicaStrings_skipWhiteSpace" -> formula(call(Intrinsic.SKIP_BLANKS, at(0), at(1)));
      case "ModelicaStrings_compare" ->
          formula(
              Exprs.add(
                  Exprs.apply(
                      MathFunction.SIGNUM, call(Intrinsic.COMPARE, cased(0), cased(1)), site),
                  Exprs.integer(2)));
      case "ModelicaError" ->
          List.of(Stmt.call(Intrinsic.APPEND_TEXT, site, at(0)), Stmt.call(Intrinsic.FAIL, site));
      case "ModelicaInternal_print" -> List.of(Stmt.call(Intrinsic.PRINT, site, at(0), at(1)));
      default -> null;
    };
  }

  private Tensor argument(int position, int rank) {
    if (position >= arguments.size() || arguments.get(position).rank() != rank) {
      throw unlike();
    }
    return arguments.get(position);
  }

  private Refusal unlike() {
    return new Refusal(
        site, "this call does not have the form that the function has in the standard library");
  }

  private Expr at(int position) {
    return argument(position, 0).at();
  }

  private Expr call(Intrinsic intrinsic, Expr... operands) {
    return Exprs.runtime(intrinsic, site, operands);
  }

  private Expr cased(int position) {
    return Exprs.choose(
        at(2), at(position), Strings.made(Intrinsic.LOWER_CASE, site, at(position)));
  }

  private List<Stmt> formula(Expr value) {
    List<Stmt> body = result(value);
    function.formulas.put(function.outputs.get(0), value);
    return body;
  }

  private List<Stmt> result(Expr value) {
    if (function.outputs.size() != 1) {
      throw unlike();
    }
    return Assignments.of(
        function.outputs.get(0).whole(site), Tensor.of(value), Stmt.Store.DIRECT, site);
  }

  /** Only the later version of the call has the two arguments for CSV files. */
  private List<Stmt> table(
      int columns, Expr smoothness, Expr extrapolation, Expr start, Expr shift, int delimiter) {
    List<Stmt> code = new ArrayList<>();
    Tensor cells = argument(2, 2);
    boolean csv = arguments.size() > delimiter;
    for (Tensor numbers : List.of(cells, argument(columns, 1))) {
      List<Loop> loops = Loop.over(numbers.sizes(), site);
      code.addAll(
          Stmt.inside(
              loops,
              List.of(Stmt.call(Intrinsic.TABLE_NUMBER, site, numbers.at(Loop.indices(loops))))));
    }
    code.add(
        Stmt.call(
            Intrinsic.TABLE_SOURCE,
            site,
            cells.sizes().get(0),
            cells.sizes().get(1),
            at(0),
            at(1),
            csv ? at(delimiter) : Exprs.ZERO,
            csv ? at(delimiter + 1) : Exprs.ZERO));
    return Lists.concat(
        code, result(call(Intrinsic.TABLE_MAKE, smoothness, extrapolation, start, shift)));
  }

  /**
   * It passes a whole number at each knot, so that its floor is the piece and a knot is an event.
   */
  private Expr position() {
    Expr piece = call(Intrinsic.TABLE_PIECE, at(0), at(2));
    Expr offset = offset(piece);
    return Exprs.add(
        coefficient(Exprs.ZERO, piece, 0),
        Exprs.divide(
            offset,
            Exprs.add(
                coefficient(Exprs.ZERO, piece, 1),
                Exprs.multiply(coefficient(Exprs.ZERO, piece, 2), offset))));
  }

  /**
   * The piece's polynomial stands in the equation, and so is differentiated like the rest of it.
   */
  private Expr value(Expr piece) {
    Expr value = coefficient(at(1), piece, 3);
    for (int degree = 2; degree >= 0; degree--) {
      value = Exprs.add(Exprs.multiply(value, offset(piece)), coefficient(at(1), piece, degree));
    }
    return value;
  }

  private Expr offset(Expr piece) {
    return Exprs.subtract(at(2), call(Intrinsic.TABLE_ORIGIN, at(0), piece));
  }

  private Expr coefficient(Expr column, Expr piece, int degree) {
    return call(Intrinsic.TABLE_COEFFICIENT, at(0), column, piece, Exprs.integer(degree));
  }
}
