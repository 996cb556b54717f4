package org.qssc.compiler.internal.lower;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.MathFunction;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.meta.ValueType;

/**
 * The scalar functions and constants that every model has: Modelica's own, Modelica.Math and
 * Modelica.Constants, and C's maths library.
 */
final class Library {
  /** A function of so many numbers; it is given the site of the call too. */
  record Scalar(int arity, BiFunction<List<Expr>, Integer, Expr> apply) {}

  private static final String CONSTANTS = "Modelica.Constants.";
  private static final String MATH = "Modelica.Math.";

  private static final Map<String, Double> VALUES =
      Map.ofEntries(
          Map.entry("pi", Math.PI),
          Map.entry("e", Math.E),
          Map.entry("gamma", 0.5772156649015329),
          Map.entry("D2R", Math.PI / 180),
          Map.entry("R2D", 180 / Math.PI),
          Map.entry("eps", Math.ulp(1.0)),
          Map.entry("small", Double.MIN_NORMAL),
          Map.entry("inf", Double.MAX_VALUE),
          Map.entry("Integer_inf", 2147483647.0),
          Map.entry("c", 299792458.0),
          Map.entry("g_n", 9.80665),
          Map.entry("G", 6.67430e-11),
          Map.entry("q", 1.602176634e-19),
          Map.entry("F", 1.602176634e-19 * 6.02214076e23),
          Map.entry("h", 6.62607015e-34),
          Map.entry("k", 1.380649e-23),
          Map.entry("R", 1.380649e-23 * 6.02214076e23),
          Map.entry("sigma", 5.670374419e-8),
          Map.entry("N_A", 6.02214076e23),
          Map.entry("mu_0", 1.25663706212e-6),
          Map.entry("epsilon_0", 8.8541878128e-12),
          Map.entry("T_zero", -273.15));

  static final List<String> NAMES =
      List.of(
          "sin",
          "cos",
          "tan",
          "asin",
          "acos",
          "atan",
          "atan2",
          "sinh",
          "cosh",
          "tanh",
          "asinh",
          "acosh",
          "atanh",
          "exp",
          "log",
          "log10",
          "sqrt",
          "abs",
          "sign",
          "floor",
          "ceil",
          "integer",
          "div",
          "mod",
          "rem",
          "fabs",
          "pow",
          "root",
          "semiLinear",
          "nthRoot");

  private static final List<String> C_NAMES =
      List.of(
          "expm1",
          "log1p",
          "cbrt",
          "erf",
          "erfc",
          "exp2",
          "log2",
          "hypot",
          "fmod",
          "fmin",
          "fmax",
          "fdim",
          "trunc",
          "round",
          "copysign");

  private Library() {}

  static @Nullable Expr constant(String path) {
    Double value =
        path.startsWith(CONSTANTS) ? VALUES.get(path.substring(CONSTANTS.length())) : null;
    return value == null
        ? null
        : Exprs.constant(path.endsWith("Integer_inf") ? ValueType.INTEGER : ValueType.REAL, value);
  }

  /** Whether a full name is one of the Modelica library's that qssc has. */
  static boolean hasQualified(String path) {
    return constant(path) != null
        || (path.startsWith(MATH) && NAMES.contains(path.substring(MATH.length())));
  }

  /** A built-in function's name without its package. */
  static String shortName(String path) {
    for (String prefix : List.of(MATH, "math.", "network.")) {
      if (path.startsWith(prefix)) {
        return path.substring(prefix.length());
      }
    }
    return path;
  }

  static @Nullable Scalar function(String name) {
    return NAMES.contains(name) ? make(name) : null;
  }

  static @Nullable Scalar cFunction(String name) {
    return C_NAMES.contains(name)
            || (NAMES.contains(name)
                && !Set.of("sign", "integer", "div", "mod", "rem", "root", "semiLinear", "nthRoot")
                    .contains(name))
        ? make(name)
        : null;
  }

  private static Scalar make(String name) {
    return switch (name) {
      case "fabs" -> make("abs");
      case "sign" -> unary(MathFunction.SIGNUM);
      case "integer" -> unary(MathFunction.FLOOR);
      case "trunc" -> unary(MathFunction.TRUNCATE);
      case "ceil" ->
          new Scalar(
              1,
              (x, site) ->
                  Exprs.negate(Exprs.apply(MathFunction.FLOOR, Exprs.negate(x.get(0)), site)));
      case "round" ->
          new Scalar(
              1,
              (x, site) ->
                  Exprs.multiply(
                      Exprs.apply(MathFunction.SIGNUM, x.get(0), site),
                      Exprs.apply(
                          MathFunction.FLOOR,
                          Exprs.add(
                              Exprs.apply(MathFunction.ABS, x.get(0), site),
                              Exprs.real(Math.nextDown(0.5))),
                          site)));
      case "exp2" ->
          new Scalar(1, (x, site) -> Exprs.binary(Op.POWER, Exprs.real(2), x.get(0), site));
      case "atan2" -> binary(Op.ATAN2);
      case "pow" -> binary(Op.POWER);
      case "fmin" -> binary(Op.MIN);
      case "fmax" -> binary(Op.MAX);
      case "fdim" ->
          new Scalar(
              2,
              (x, site) ->
                  Exprs.binary(Op.MAX, Exprs.subtract(x.get(0), x.get(1)), Exprs.real(0), site));
      case "root" ->
          new Scalar(
              2,
              (x, site) ->
                  Exprs.binary(Op.POWER, x.get(0), Exprs.divide(Exprs.ONE, x.get(1)), site));
      case "nthRoot" -> new Scalar(2, (x, site) -> nthRoot(x.get(0), x.get(1), site));
      case "hypot" -> new Scalar(2, (x, site) -> hypot(x.get(0), x.get(1), site));
      case "fmod" -> new Scalar(2, (x, site) -> fmod(x.get(0), x.get(1), site));
      case "copysign" ->
          new Scalar(
              2,
              (x, site) ->
                  Exprs.multiply(
                      Exprs.apply(MathFunction.ABS, x.get(0), site),
                      Exprs.choose(
                          Exprs.binary(Op.LESS, x.get(1), Exprs.ZERO, site),
                          Exprs.integer(-1),
                          Exprs.ONE)));
      case "div" ->
          new Scalar(
              2,
              (x, site) ->
                  Exprs.apply(MathFunction.TRUNCATE, Exprs.divide(x.get(0), x.get(1)), site));
      case "mod" -> remainder(MathFunction.FLOOR);
      case "rem" -> remainder(MathFunction.TRUNCATE);
      case "semiLinear" ->
          new Scalar(
              3,
              (x, site) ->
                  Exprs.multiply(
                      x.get(0),
                      Exprs.choose(
                          Exprs.binary(Op.LESS, x.get(0), Exprs.ZERO, site), x.get(2), x.get(1))));
      default -> unary(MathFunction.valueOf(name.toUpperCase(Locale.ROOT)));
    };
  }

  private static Scalar unary(MathFunction function) {
    return new Scalar(1, (x, site) -> Exprs.apply(function, x.get(0), site));
  }

  private static Scalar binary(Op op) {
    return new Scalar(2, (x, site) -> Exprs.binary(op, x.get(0), x.get(1), site));
  }

  private static Scalar remainder(MathFunction rounding) {
    return new Scalar(
        2,
        (x, site) -> {
          if (x.get(1).is(0)) {
            throw new Refusal(site, "this is a remainder after division by 0");
          }
          return Exprs.subtract(
              x.get(0),
              Exprs.multiply(
                  Exprs.apply(rounding, Exprs.divide(x.get(0), x.get(1)), site), x.get(1)));
        });
  }

  /** An odd root of a negative number is negative. */
  private static Expr nthRoot(Expr radicand, Expr degree, int site) {
    Expr isOdd =
        Exprs.equal(
            remainder(MathFunction.FLOOR).apply().apply(List.of(degree, Exprs.integer(2)), site),
            Exprs.ONE);
    Expr sign =
        Exprs.choose(
            Exprs.and(isOdd, Exprs.binary(Op.LESS, radicand, Exprs.ZERO, site)),
            Exprs.integer(-1),
            Exprs.ONE);
    return Exprs.multiply(
        sign,
        Exprs.binary(
            Op.POWER, Exprs.multiply(sign, radicand), Exprs.divide(Exprs.ONE, degree), site));
  }

  /** A power of two keeps the squares within range, and changes no digit. */
  private static Expr hypot(Expr a, Expr b, int site) {
    Expr size =
        Exprs.add(Exprs.apply(MathFunction.ABS, a, site), Exprs.apply(MathFunction.ABS, b, site));
    Expr scale =
        Exprs.choose(
            Exprs.binary(Op.LESS, size, Exprs.real(0x1p-500), site),
            Exprs.real(0x1p600),
            Exprs.choose(
                Exprs.binary(Op.LESS, size, Exprs.real(0x1p500), site),
                Exprs.real(1),
                Exprs.real(0x1p-600)));
    Expr x = Exprs.multiply(a, scale);
    Expr y = Exprs.multiply(b, scale);
    return Exprs.divide(
        Exprs.apply(MathFunction.SQRT, Exprs.add(Exprs.multiply(x, x), Exprs.multiply(y, y)), site),
        scale);
  }

  /** The runtime gives the exact value, and terms that are 0 give the slopes. */
  private static Expr fmod(Expr a, Expr b, int site) {
    Expr turns = Exprs.apply(MathFunction.TRUNCATE, Exprs.divide(a, b), site);
    Expr bounded =
        Exprs.binary(
            Op.MAX,
            Exprs.binary(Op.MIN, turns, Exprs.real(Double.MAX_VALUE), site),
            Exprs.real(-Double.MAX_VALUE),
            site);
    return Exprs.add(
        Exprs.runtime(Intrinsic.REMAINDER, site, a, b),
        Exprs.subtract(motion(a, site), Exprs.multiply(bounded, motion(b, site))));
  }

  private static Expr motion(Expr value, int site) {
    return Exprs.subtract(
        value,
        Exprs.runtime(Intrinsic.REMAINDER, site, value, Exprs.real(Double.POSITIVE_INFINITY)));
  }
}
