package org.qssc.compiler.internal.ir;

import java.util.List;
import java.util.Map;
import org.qssc.internal.meta.Sources;
import org.qssc.internal.meta.ValueType;

/** Makes expressions, folding constants on the way. Parameters are never folded. */
public final class Exprs {
  public static final Expr ZERO = integer(0);
  public static final Expr ONE = integer(1);
  public static final Expr TRUE = constant(ValueType.BOOLEAN, 1);
  public static final Expr FALSE = constant(ValueType.BOOLEAN, 0);
  public static final Expr TIME = Expr.of(Op.TIME, ValueType.REAL, Sources.NOWHERE);

  /** The most items in one PICK, so that any can be split over methods. */
  private static final int PICK_WIDTH = 32;

  private Exprs() {}

  public static Expr constant(ValueType type, double value) {
    return Expr.of(Op.CONSTANT, type, null, value + 0.0, Sources.NOWHERE, List.of());
  }

  public static Expr integer(double value) {
    return constant(ValueType.INTEGER, value);
  }

  public static Expr real(double value) {
    return constant(ValueType.REAL, value);
  }

  public static Expr index(Index index) {
    return Expr.of(Op.INDEX, ValueType.INTEGER, index, 0, Sources.NOWHERE, List.of());
  }

  public static Expr ref(Variable variable, List<Expr> subscripts, int site) {
    return Expr.of(Op.REF, variable.type, variable, 0, site, subscripts);
  }

  /** The reference itself, or the one that is differentiated. */
  public static Expr element(Expr unknown) {
    return unknown.op == Op.DER ? element(unknown.operand(0)) : unknown;
  }

  public static Expr derivative(Expr of) {
    return Expr.of(Op.DER, ValueType.REAL, of.site, of);
  }

  public static Expr equal(Expr a, Expr b) {
    return binary(Op.EQUAL, a, b, a.site);
  }

  /** A product that is 0 if a factor is, even where the other has no value. */
  public static Expr times(Expr a, Expr b) {
    return a.is(0) || b.is(0) ? ZERO : multiply(a, b);
  }

  public static Expr address(Expr reference) {
    return Expr.of(Op.ADDRESS, ValueType.INTEGER, reference.site, reference);
  }

  public static Expr runtime(Intrinsic intrinsic, int site, Expr... arguments) {
    ValueType type =
        intrinsic.descriptor.endsWith("D")
            ? ValueType.REAL
            : intrinsic.descriptor.endsWith("Z") ? ValueType.BOOLEAN : ValueType.INTEGER;
    return simplify(Expr.of(Op.RUNTIME, type, intrinsic, 0, site, List.of(arguments)));
  }

  public static ValueType wider(ValueType a, ValueType b) {
    return a == b ? a : ValueType.REAL;
  }

  public static Expr binary(Op op, Expr a, Expr b, int site) {
    ValueType type =
        switch (op) {
          case DIVIDE, POWER, ATAN2 -> ValueType.REAL;
          case LESS, LESS_EQUAL, EQUAL -> ValueType.BOOLEAN;
          default -> wider(a.type, b.type);
        };
    return simplify(Expr.of(op, type, site, a, b));
  }

  public static Expr add(Expr a, Expr b) {
    return binary(Op.ADD, a, b, a.site);
  }

  public static Expr subtract(Expr a, Expr b) {
    return binary(Op.SUBTRACT, a, b, a.site);
  }

  public static Expr multiply(Expr a, Expr b) {
    return binary(Op.MULTIPLY, a, b, a.site);
  }

  public static Expr divide(Expr a, Expr b) {
    return binary(Op.DIVIDE, a, b, a.site);
  }

  public static Expr negate(Expr a) {
    return simplify(Expr.of(Op.NEGATE, a.type, a.site, a));
  }

  public static Expr apply(MathFunction function, Expr argument, int site) {
    ValueType type =
        function == MathFunction.ABS
            ? argument.type
            : function.isSmooth() ? ValueType.REAL : ValueType.INTEGER;
    return simplify(Expr.of(Op.APPLY, type, function, 0, site, List.of(argument)));
  }

  /** A number as an Integer, truncated if it is a Real. */
  public static Expr whole(Expr number) {
    return number.type == ValueType.REAL
        ? apply(MathFunction.TRUNCATE, number, number.site)
        : number;
  }

  public static Expr choose(Expr condition, Expr then, Expr otherwise) {
    return simplify(
        Expr.of(
            Op.IF, wider(then.type, otherwise.type), condition.site, condition, then, otherwise));
  }

  public static Expr and(Expr a, Expr b) {
    return choose(a, b, FALSE);
  }

  public static Expr or(Expr a, Expr b) {
    return choose(a, TRUE, b);
  }

  public static Expr not(Expr a) {
    return choose(a, FALSE, TRUE);
  }

  /** The item at a position that is known to be in range. */
  public static Expr pick(ValueType type, Expr position, List<Expr> items) {
    if (items.size() <= PICK_WIDTH) {
      return simplify(
          Expr.of(Op.PICK, type, null, 0, position.site, Lists.concat(List.of(position), items)));
    }
    int half = items.size() / 2;
    return choose(
        binary(Op.LESS_EQUAL, position, integer(half), position.site),
        pick(type, position, items.subList(0, half)),
        pick(type, subtract(position, integer(half)), Lists.from(items, half)));
  }

  public static Expr reduce(Op op, Loop loop, Expr term) {
    return Expr.of(op, term.type, loop.index(), 0, loop.site(), Lists.append(loop.bounds(), term));
  }

  public static Loop loopOf(Expr reduction) {
    return reduction.op == Op.ARRAY
        ? new Loop(reduction.symbol(Index.class), ONE, ONE, reduction.operand(0), reduction.site)
        : new Loop(
            reduction.symbol(Index.class),
            reduction.operand(0),
            reduction.operand(1),
            reduction.operand(2),
            reduction.site);
  }

  /** The same with new indices in its reductions, so that it can stand inside a copy of itself. */
  public static Expr withFreshIndices(Expr root) {
    return !root.reads(Expr.INDEX)
        ? root
        : root.rewrite(
            expr -> {
              if (!expr.op.isReduction() && expr.op != Op.ARRAY) {
                return expr;
              }
              Index old = expr.symbol(Index.class);
              Index fresh = new Index(old.name);
              int last = expr.operands.size() - 1;
              return Expr.of(
                  expr.op,
                  expr.type,
                  fresh,
                  expr.value,
                  expr.site,
                  Lists.append(
                      expr.operands.subList(0, last),
                      expr.operand(last).substitute(Map.of(old, index(fresh)))));
            });
  }

  /** One element of what {@link #argument} made. */
  public static Expr elementOfArgument(Expr argument, List<Expr> subscripts) {
    Expr element = argument;
    for (Expr subscript : subscripts) {
      element = element.operand(1).substitute(Map.of(element.symbol(Index.class), subscript));
    }
    return element;
  }

  /** A function's argument. */
  public static Expr argument(Tensor tensor, int site) {
    List<Loop> loops = Loop.over(tensor.sizes(), site);
    Expr argument = tensor.at(Loop.indices(loops));
    for (int d = loops.size() - 1; d >= 0; d--) {
      argument =
          Expr.of(
              Op.ARRAY,
              tensor.type(),
              loops.get(d).index(),
              0,
              site,
              List.of(loops.get(d).to(), argument));
    }
    return argument;
  }

  static Expr simplify(Expr expr) {
    double[] values = new double[expr.operands.size()];
    boolean constant = true;
    for (int k = 0; k < values.length; k++) {
      constant &= expr.operand(k).isConstant();
      values[k] = expr.operand(k).value;
    }
    double folded = constant ? Arithmetic.apply(expr, values) : Double.NaN;
    if (!Double.isNaN(folded)) {
      return constant(expr.type, folded);
    }
    Expr a = expr.operands.isEmpty() ? expr : expr.operand(0);
    Expr b = expr.operands.size() < 2 ? expr : expr.operand(1);
    return switch (expr.op) {
      case ADD -> b.is(0) ? a : a.is(0) ? b : expr;
      case SUBTRACT -> b.is(0) ? a : a.is(0) ? negate(b) : expr;
      case MULTIPLY -> b.is(1) ? a : a.is(1) ? b : expr;
      case DIVIDE, POWER -> b.is(1) ? a : expr;
      case NEGATE -> a.op == Op.NEGATE ? a.operand(0) : expr;
      case IF ->
          a.isConstant()
              ? expr.operand(a.is(0) ? 2 : 1)
              : b.equals(TRUE) && expr.operand(2).equals(FALSE) ? a : expr;
      case PICK ->
          a.isConstant() && a.value >= 1 && a.value < expr.operands.size()
              ? expr.operand((int) a.value)
              : expr;
      case RUNTIME -> expr.refersTo(Intrinsic.SAME_SIZE) && a.equals(b) ? a : expr;
      default -> expr;
    };
  }
}
