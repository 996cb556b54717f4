package org.qssc.compiler.internal.ir;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.meta.ValueType;

/** Turns the assignment of one array to another into scalar statements. */
public final class Assignments {
  /** A literal with up to this many elements is assigned element by element. */
  public static final int MAX_UNROLLED = 1_000_000;

  private Assignments() {}

  /**
   * All positions of an array that is written as a list, since a loop would choose among all its
   * items on every turn; else null.
   */
  public static @Nullable List<List<Expr>> positionsIfListed(Tensor value) {
    return value.rank() > 0 && value.sample().contains(expr -> expr.op == Op.PICK)
        ? value.positions(MAX_UNROLLED)
        : null;
  }

  /** The sizes of both, checked now if they are constants and else when they are evaluated. */
  public static List<Expr> commonSizes(Tensor a, Tensor b, int site) {
    if (a.rank() != b.rank()) {
      throw new Refusal(
          site,
          describe(a)
              + " does not match "
              + describe(b)
              + "; add subscripts, or use fill() or an element-wise operator such as .+");
    }
    List<Expr> sizes = new ArrayList<>();
    for (int d = 0; d < a.rank(); d++) {
      sizes.add(commonSize(a.sizes().get(d), b.sizes().get(d), site));
    }
    return sizes;
  }

  public static Expr commonSize(Expr a, Expr b, int site) {
    if (a.isConstant() && b.isConstant() && a.value != b.value) {
      throw new Refusal(
          site, "the array sizes " + (long) a.value + " and " + (long) b.value + " do not match");
    }
    return Exprs.runtime(Intrinsic.SAME_SIZE, site, a, b);
  }

  public static String describe(Tensor tensor) {
    return tensor.rank() == 0
        ? "a scalar"
        : tensor.rank() == 1
            ? "a vector"
            : tensor.rank() == 2 ? "a matrix" : "an array of " + tensor.rank() + " dimensions";
  }

  /** The value must not read the target. */
  public static List<Stmt> of(Tensor target, Tensor value, Stmt.Store store, int site) {
    List<Expr> sizes = commonSizes(target, value, site);
    List<List<Expr>> positions = positionsIfListed(value);
    if (positions == null) {
      List<Loop> loops = Loop.over(sizes, site);
      Expr call = loops.isEmpty() ? Exprs.ZERO : value.at(Loop.indices(loops));
      if (call.op == Op.CALL
          && call.reads(Expr.RANDOM)
          && Lists.from(call.operands, call.symbol(UserFunction.class).inputs.size())
              .equals(Loop.indices(loops))) {
        return List.of(fromOneCall(target, call, loops, store));
      }
      return Stmt.inside(loops, List.of(element(target, value, Loop.indices(loops), store)));
    }
    List<Stmt> statements = new ArrayList<>();
    for (Expr size : sizes) {
      statements.add(new Stmt.Evaluate(size));
    }
    for (List<Expr> position : positions) {
      statements.add(element(target, value, position, store));
    }
    return statements;
  }

  private static Stmt element(Tensor target, Tensor value, List<Expr> position, Stmt.Store store) {
    Expr element = value.at(position);
    return new Stmt.Assign(
        target.at(position),
        target.type() == ValueType.INTEGER ? Exprs.whole(element) : element,
        store);
  }

  private static Stmt fromOneCall(Tensor target, Expr call, List<Loop> loops, Stmt.Store store) {
    UserFunction function = call.symbol(UserFunction.class);
    Variable output = function.outputs.get((int) (call.value % UserFunction.MAX_OUTPUTS));
    Expr result = Expr.of(Op.RESULT, output.type, output, 0, call.site, Loop.indices(loops));
    return new Stmt.With(
        Expr.of(
            Op.CALL,
            ValueType.REAL,
            function,
            call.value,
            call.site,
            call.operands.subList(0, function.inputs.size())),
        Stmt.inside(
            loops, List.of(new Stmt.Assign(target.at(Loop.indices(loops)), result, store))));
  }
}
