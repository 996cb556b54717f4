package org.qssc.compiler.internal.ir;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.meta.VariableInfo;

/** Differentiates expressions symbolically. What changes only at events has the derivative 0. */
public final class Differential {
  private final UnaryOperator<Expr> ofLeaf;
  private final Tangents tangents;
  private final boolean inTime;
  private final Map<Expr, Expr> done = new HashMap<>();

  /** The function gives the derivative of time, of a Real variable and of a derivative. */
  public Differential(Tangents tangents, UnaryOperator<Expr> ofLeaf) {
    this(tangents, false, ofLeaf);
  }

  private Differential(Tangents tangents, boolean inTime, UnaryOperator<Expr> ofLeaf) {
    this.inTime = inTime;
    this.tangents = tangents;
    this.ofLeaf = ofLeaf;
  }

  public static Differential inTime(Tangents tangents) {
    return new Differential(
        tangents,
        true,
        leaf ->
            leaf.op == Op.TIME
                ? Exprs.ONE
                : leaf.op == Op.REF
                        && (!leaf.mayBeContinuous() || leaf.variable().has(VariableInfo.STEPWISE))
                    ? Exprs.ZERO
                    : Exprs.derivative(leaf));
  }

  public Expr of(Expr expr) {
    if (expr.op == Op.SLOPED && inTime) {
      return expr.operand(1);
    }
    if (expr.type != ValueType.REAL
        || !(expr.mayBeContinuous() || expr.reads(Expr.LOCAL | Expr.NOISE))) {
      return Exprs.ZERO;
    }
    Expr result = done.get(expr);
    if (result == null) {
      result = rule(expr);
      done.put(expr, result);
    }
    return result;
  }

  private Expr rule(Expr expr) {
    Expr a = expr.operands.isEmpty() ? expr : expr.operand(0);
    Expr b = expr.operands.size() < 2 ? expr : expr.operand(1);
    return switch (expr.op) {
      case TIME, REF, DER, RESULT -> ofLeaf.apply(expr);
      case ADD, SUBTRACT, NEGATE, NO_EVENT, HOMOTOPY -> across(expr, 0);
      case IF, PICK -> across(expr, 1);
      case SLOPED -> of(a);
      case SUM -> across(expr, 3);
      case ARRAY -> expr.with(List.of(a, of(b)));
      case MULTIPLY -> Exprs.add(Exprs.times(of(a), b), Exprs.times(a, of(b)));
      case DIVIDE -> over(Exprs.subtract(of(a), Exprs.times(expr, of(b))), b);
      case POWER ->
          Exprs.add(
              Exprs.times(
                  of(a),
                  Exprs.times(
                      b, Exprs.binary(Op.POWER, a, Exprs.subtract(b, Exprs.ONE), expr.site))),
              Exprs.times(
                  of(b), Exprs.multiply(expr, Exprs.apply(MathFunction.LOG, a, expr.site))));
      case ATAN2 ->
          over(
              Exprs.subtract(Exprs.times(b, of(a)), Exprs.times(a, of(b))),
              Exprs.add(Exprs.multiply(a, a), Exprs.multiply(b, b)));
      case MIN, MAX ->
          Exprs.choose(
              Exprs.binary(Op.LESS, a, b, expr.site),
              of(expr.op == Op.MIN ? a : b),
              of(expr.op == Op.MIN ? b : a));
      case APPLY -> of(a).is(0) ? Exprs.ZERO : Exprs.times(slope(expr, a), of(a));
      case PRODUCT -> product(expr);
      case CALL -> tangents.call(expr, this, inTime);
      case NOISE, EXTERNAL, LEAST, GREATEST -> {
        if (expr.op != Op.NOISE && expr.operands.stream().allMatch(operand -> of(operand).is(0))) {
          yield Exprs.ZERO;
        }
        throw new Refusal(
            expr.site,
            "the model needs the derivative of this "
                + (expr.op == Op.NOISE
                    ? "noise"
                    : expr.op == Op.EXTERNAL ? "external function" : "min or max of an array")
                + ", and qssc cannot take it; relax the constraint that it stands in with a state of its own");
      }
      default -> Exprs.ZERO;
    };
  }

  /** The same operation on the derivatives of the operands from {@code first} on. */
  private Expr across(Expr expr, int first) {
    return Linear.with(expr, first, Lists.map(Lists.from(expr.operands, first), this::of));
  }

  private static Expr over(Expr a, Expr b) {
    return a.is(0) ? Exprs.ZERO : Exprs.divide(a, b);
  }

  private Expr product(Expr expr) {
    Loop loop = Exprs.loopOf(expr);
    Loop chosen = new Loop(new Index("j"), loop.from(), loop.step(), loop.to(), loop.site());
    Expr isChosen = Exprs.equal(Exprs.index(loop.index()), Exprs.index(chosen.index()));
    return Exprs.reduce(
        Op.SUM,
        chosen,
        expr.with(
            Lists.append(
                loop.bounds(), Exprs.choose(isChosen, of(expr.operand(3)), expr.operand(3)))));
  }

  private static Expr slope(Expr value, Expr x) {
    int site = value.site;
    Expr square = Exprs.multiply(x, x);
    return switch (value.symbol(MathFunction.class)) {
      case SIN -> Exprs.apply(MathFunction.COS, x, site);
      case COS -> Exprs.negate(Exprs.apply(MathFunction.SIN, x, site));
      case TAN -> Exprs.add(Exprs.ONE, Exprs.multiply(value, value));
      case ASIN -> overRoot(1, Exprs.subtract(Exprs.ONE, square));
      case ACOS -> overRoot(-1, Exprs.subtract(Exprs.ONE, square));
      case ATAN -> Exprs.divide(Exprs.ONE, Exprs.add(Exprs.ONE, square));
      case SINH -> Exprs.apply(MathFunction.COSH, x, site);
      case COSH -> Exprs.apply(MathFunction.SINH, x, site);
      case TANH -> Exprs.subtract(Exprs.ONE, Exprs.multiply(value, value));
      case ASINH -> overRoot(1, Exprs.add(square, Exprs.ONE));
      case ACOSH -> overRoot(1, Exprs.subtract(square, Exprs.ONE));
      case ATANH -> Exprs.divide(Exprs.ONE, Exprs.subtract(Exprs.ONE, square));
      case EXP, EXPM1 -> Exprs.apply(MathFunction.EXP, x, site);
      case LOG -> Exprs.divide(Exprs.ONE, x);
      case LOG1P -> Exprs.divide(Exprs.ONE, Exprs.add(Exprs.ONE, x));
      case LOG2 -> Exprs.divide(Exprs.real(1 / Math.log(2)), x);
      case LOG10 -> Exprs.divide(Exprs.real(1 / Math.log(10)), x);
      case SQRT -> Exprs.divide(Exprs.real(0.5), value);
      case CBRT -> Exprs.divide(Exprs.real(1.0 / 3), Exprs.multiply(value, value));
      case ERF, ERFC ->
          Exprs.multiply(
              Exprs.real((value.refersTo(MathFunction.ERF) ? 2 : -2) / Math.sqrt(Math.PI)),
              Exprs.apply(MathFunction.EXP, Exprs.negate(square), site));
      case ABS ->
          Exprs.choose(Exprs.binary(Op.LESS, x, Exprs.ZERO, site), Exprs.real(-1), Exprs.real(1));
      case SIGNUM, FLOOR, TRUNCATE -> Exprs.ZERO;
    };
  }

  private static Expr overRoot(double numerator, Expr radicand) {
    return Exprs.divide(
        Exprs.real(numerator), Exprs.apply(MathFunction.SQRT, radicand, radicand.site));
  }
}
