package org.qssc.compiler.internal.lower;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import org.qssc.compiler.internal.ir.Assignments;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.meta.Sources;
import org.qssc.internal.meta.ValueType;

/** Modelica's operators on scalars and arrays. */
final class Operators {
  /** A power is written out as products. */
  private static final int MOST_POWER = 64;

  private Operators() {}

  static Tensor unary(String operator, Tensor operand, int site) {
    if (operator.equals("not")) {
      return Types.require(ValueType.BOOLEAN, operand, site).map(ValueType.BOOLEAN, Exprs::not);
    }
    Types.number(operand, site);
    return operator.equals("-") ? operand.map(operand.type(), Exprs::negate) : operand;
  }

  static Tensor binary(String operator, Tensor a, Tensor b, int site) {
    return switch (operator) {
      case "and", "or" ->
          pairwise(
              Types.require(ValueType.BOOLEAN, a, site),
              Types.require(ValueType.BOOLEAN, b, site),
              site,
              operator.equals("or") ? Exprs::or : Exprs::and);
      case "<", "<=", ">", ">=", "==", "<>" ->
          Tensor.of(
              relation(
                  operator,
                  Types.scalar(a, site),
                  Types.scalar(Types.require(a.type(), b, site), site),
                  site));
      default ->
          a.type() == ValueType.STRING && operator.endsWith("+")
              ? broadcast(
                  a, Types.require(a.type(), b, site), site, (x, y) -> Strings.join(x, y, site))
              : arithmetic(operator, Types.number(a, site), Types.number(b, site), site);
    };
  }

  private static Expr relation(String operator, Expr a, Expr b, int site) {
    if (a.type == ValueType.STRING && !operator.equals("==") && !operator.equals("<>")) {
      return relation(operator, Exprs.runtime(Intrinsic.COMPARE, site, a, b), Exprs.ZERO, site);
    }
    return switch (operator) {
      case "<" -> Exprs.binary(Op.LESS, a, b, site);
      case "<=" -> Exprs.binary(Op.LESS_EQUAL, a, b, site);
      case ">" -> Exprs.binary(Op.LESS, b, a, site);
      case ">=" -> Exprs.binary(Op.LESS_EQUAL, b, a, site);
      case "==" -> Exprs.binary(Op.EQUAL, a, b, site);
      default -> Exprs.not(Exprs.binary(Op.EQUAL, a, b, site));
    };
  }

  private static Tensor arithmetic(String operator, Tensor a, Tensor b, int site) {
    Op op =
        switch (operator.charAt(operator.length() - 1)) {
          case '+' -> Op.ADD;
          case '-' -> Op.SUBTRACT;
          case '*' -> Op.MULTIPLY;
          case '/' -> Op.DIVIDE;
          default -> Op.POWER;
        };
    BinaryOperator<Expr> combine = (x, y) -> Exprs.binary(op, x, y, site);
    if (operator.equals("+") || operator.equals("-")) {
      return pairwise(a, b, site, combine);
    }
    if (operator.equals("*") && a.rank() > 0 && b.rank() > 0) {
      return product(a, b, site);
    }
    if (operator.equals("^") && a.rank() == 2 && b.rank() == 0) {
      return power(a, b.at(), site);
    }
    if ((operator.equals("/") && b.rank() > 0)
        || (operator.equals("^") && a.rank() + b.rank() > 0)) {
      throw new Refusal(
          site,
          "'"
              + operator
              + "' does not take an array here; add a subscript, or write '."
              + operator
              + "' to work element by element");
    }
    return broadcast(a, b, site, combine);
  }

  /** Element by element, where a scalar goes with every element of the other side. */
  static Tensor broadcast(Tensor a, Tensor b, int site, BinaryOperator<Expr> combine) {
    return pairwise(spread(a, b, site), spread(b, a, site), site, combine);
  }

  private static Tensor spread(Tensor scalar, Tensor other, int site) {
    if (scalar.rank() > 0 || other.rank() == 0) {
      return scalar;
    }
    if (scalar.at().reads(Expr.RANDOM)) {
      throw new Refusal(
          site,
          "it is unclear whether this draws once or for each element; assign the draw to a variable first, or use a loop. A C function that keeps no state can be declared pure");
    }
    return new Tensor(scalar.type(), other.sizes(), position -> scalar.at());
  }

  static Tensor pairwise(Tensor a, Tensor b, int site, BinaryOperator<Expr> combine) {
    if (a.rank() == 0 && b.rank() == 0) {
      return Tensor.of(combine.apply(a.at(), b.at()));
    }
    ValueType type = combine.apply(placeholder(a.type()), placeholder(b.type())).type;
    return new Tensor(
        type,
        Assignments.commonSizes(a, b, site),
        position -> combine.apply(a.at(position), b.at(position)));
  }

  /** Stands for any value of a type. */
  static Expr placeholder(ValueType type) {
    return Expr.of(Op.TIME, type, Sources.NOWHERE);
  }

  private static Tensor product(Tensor a, Tensor b, int site) {
    if (a.rank() > 2 || b.rank() > 2) {
      throw new Refusal(
          site, "'*' multiplies vectors and matrices; write '.*' to work element by element");
    }
    int rows = a.rank() - 1;
    Expr inner = Assignments.commonSize(a.sizes().get(rows), b.sizes().get(0), site);
    return new Tensor(
        Exprs.wider(a.type(), b.type()),
        Lists.concat(a.sizes().subList(0, rows), Lists.from(b.sizes(), 1)),
        position -> {
          Tensor terms =
              new Tensor(
                  a.type(),
                  List.of(inner),
                  k ->
                      Exprs.multiply(
                          a.at(Lists.concat(position.subList(0, rows), k)),
                          b.at(Lists.concat(k, Lists.from(position, rows)))));
          return ArrayForms.reduce(Op.SUM, terms, site);
        });
  }

  static Tensor conditional(Expr condition, Tensor then, Tensor otherwise, int site) {
    Types.require(then.type(), otherwise, site);
    if (condition.isConstant()) {
      return condition.is(0) ? otherwise : then;
    }
    return pairwise(then, otherwise, site, (a, b) -> Exprs.choose(condition, a, b));
  }

  private static Tensor power(Tensor matrix, Expr exponent, int site) {
    if (!exponent.isConstant()
        || exponent.value < 0
        || exponent.value > MOST_POWER
        || exponent.value != Math.rint(exponent.value)) {
      throw new Refusal(
          site,
          "the power of a matrix is a whole number from 0 to "
              + MOST_POWER
              + " that follows from parameters; use '.^' for the powers of its elements");
    }
    Expr size = Assignments.commonSize(matrix.sizes().get(0), matrix.sizes().get(1), site);
    if (exponent.value < 2) {
      return exponent.is(1)
          ? matrix
          : new Tensor(
              matrix.type(),
              List.of(size, size),
              position ->
                  Exprs.choose(
                      Exprs.equal(position.get(0), position.get(1)), Exprs.ONE, Exprs.ZERO));
    }
    double half = Math.floor(exponent.value / 2);
    Tensor product =
        product(
            power(matrix, Exprs.integer(half), site),
            power(matrix, Exprs.integer(exponent.value - half), site),
            site);
    Map<List<Expr>, Expr> elements = new HashMap<>();
    return new Tensor(
        product.type(),
        product.sizes(),
        position -> elements.computeIfAbsent(position, product::at));
  }
}
