package org.qssc.compiler.internal.ir;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.ToDoubleFunction;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.VariableInfo;

/**
 * Evaluates at compile time, for folding constants and for what the parameters' defaults imply. NaN
 * stands for unknown.
 */
public final class Arithmetic {
  private static final int MAX_DEPTH = 200;

  private final Map<Variable, Double> known = new HashMap<>();
  private final Map<Index, Double> indices = new HashMap<>();
  private final ToDoubleFunction<Expr> varying;
  private final Interpreter interpreter = new Interpreter(this);
  private int depth;

  public Arithmetic() {
    this(leaf -> Double.NaN);
  }

  /**
   * The function gives a value to time, to a derivative, or to a variable that has none by default.
   */
  public Arithmetic(ToDoubleFunction<Expr> varying) {
    this.varying = varying;
  }

  static double apply(Expr expr, double[] v) {
    return switch (expr.op) {
      case CONSTANT -> expr.value;
      case ADD -> v[0] + v[1];
      case SUBTRACT -> v[0] - v[1];
      case MULTIPLY -> v[0] * v[1];
      case DIVIDE -> v[0] / v[1];
      case NEGATE -> -v[0];
      case POWER -> Math.pow(v[0], v[1]);
      case APPLY -> expr.symbol(MathFunction.class).apply(v[0]);
      case ATAN2 -> Math.atan2(v[0], v[1]);
      case MIN -> Math.min(v[0], v[1]);
      case MAX -> Math.max(v[0], v[1]);
      case LESS -> v[0] < v[1] ? 1 : 0;
      case LESS_EQUAL -> v[0] <= v[1] ? 1 : 0;
      case EQUAL -> v[0] == v[1] ? 1 : 0;
      case IF -> v[0] != 0 ? v[1] : v[2];
      case NO_EVENT, HOMOTOPY, SLOPED -> v[0];
      case RUNTIME -> intrinsic(expr.symbol(Intrinsic.class), v);
      default -> Double.NaN;
    };
  }

  /** How often a loop runs; not positive if it is empty. */
  public double turnsByDefault(Loop loop) {
    return Math.floor((byDefault(loop.to()) - byDefault(loop.from())) / byDefault(loop.step())) + 1;
  }

  private static double intrinsic(Intrinsic intrinsic, double[] v) {
    return switch (intrinsic) {
      case COUNT -> v[1] == 0 ? Double.NaN : Math.max(0, Math.floor((v[2] - v[0]) / v[1]) + 1);
      case REMAINDER -> v[0] % v[1];
      case SAME_SIZE -> v[0] == v[1] ? v[0] : Double.NaN;
      case POSITION -> v[0] >= 1 && v[0] <= v[1] ? v[0] : Double.NaN;
      default -> Double.NaN;
    };
  }

  /** The value with every parameter at its default. */
  public double byDefault(Expr expr) {
    if (!interpreter.spend()) {
      return Double.NaN;
    }
    return switch (expr.op) {
      case SIZE ->
          expr.variable().role == Role.LOCAL
              ? interpreter.read(expr)
              : byDefault(expr.variable().sizes.get((int) expr.value));
      case INDEX -> indices.getOrDefault(expr.symbol(Index.class), Double.NaN);
      case TIME, DER, PRE -> varying.applyAsDouble(expr);
      case IF, PICK -> {
        double position = byDefault(expr.operand(0));
        int item = expr.op == Op.PICK ? (int) position : position != 0 ? 1 : 2;
        yield Double.isNaN(position) || item < 1 || item >= expr.operands.size()
            ? Double.NaN
            : byDefault(expr.operand(item));
      }
      case SUM, PRODUCT, LEAST, GREATEST -> reduction(expr);
      case CALL -> interpreter.call(expr);
      case RESULT -> interpreter.read(expr);
      default -> expr.isRef(Role.LOCAL) ? interpreter.read(expr) : strict(expr);
    };
  }

  private double strict(Expr expr) {
    double[] values = new double[expr.operands.size()];
    for (int k = 0; k < values.length; k++) {
      values[k] = byDefault(expr.operand(k));
      if (Double.isNaN(values[k])) {
        return Double.NaN;
      }
    }
    if (expr.op != Op.REF) {
      return apply(expr, values);
    }
    double bound = binding(expr.variable(), values);
    return Double.isNaN(bound) ? varying.applyAsDouble(expr) : bound;
  }

  private double reduction(Expr expr) {
    double[] total = {
      expr.op == Op.SUM
          ? 0
          : expr.op == Op.PRODUCT ? 1 : expr.op == Op.LEAST ? Double.MAX_VALUE : -Double.MAX_VALUE
    };
    boolean counted =
        repeat(
            Exprs.loopOf(expr),
            () -> {
              double term = byDefault(expr.operand(3));
              total[0] =
                  expr.op == Op.SUM
                      ? total[0] + term
                      : expr.op == Op.PRODUCT
                          ? total[0] * term
                          : expr.op == Op.LEAST
                              ? Math.min(total[0], term)
                              : Math.max(total[0], term);
              return !Double.isNaN(term);
            });
    return counted ? total[0] : Double.NaN;
  }

  /** Runs a body for each turn, while it says true. Returns false if the turns are not known. */
  boolean repeat(Loop loop, BooleanSupplier body) {
    double from = byDefault(loop.from());
    double step = byDefault(loop.step());
    double turns = turnsByDefault(loop);
    Double outer = indices.get(loop.index());
    for (int turn = 0; turn < turns; turn++) {
      indices.put(loop.index(), from + turn * step);
      if (!body.getAsBoolean()) {
        break;
      }
    }
    indices.compute(loop.index(), (index, last) -> outer);
    return !Double.isNaN(turns);
  }

  /** The same with some loop indices at given values. */
  public double byDefault(Expr expr, Map<Index, Double> at) {
    indices.putAll(at);
    double value = byDefault(expr);
    at.keySet().forEach(indices::remove);
    return value;
  }

  private double binding(Variable variable, double[] subscripts) {
    if (!Double.isNaN(variable.attributes.preset())) {
      return variable.attributes.preset();
    }
    Tensor value = variable.value;
    if (value == null
        || !variable.attributes.fixed()
        || variable.has(VariableInfo.INITIALIZED)
        || (variable.role != Role.PARAMETER && variable.role != Role.CONSTANT)
        || depth > MAX_DEPTH) {
      return Double.NaN;
    }
    Double result = known.get(variable);
    if (result == null) {
      List<Expr> position = new ArrayList<>();
      for (double subscript : subscripts) {
        position.add(Exprs.integer(subscript));
      }
      depth++;
      result = byDefault(value.at(position));
      depth--;
      if (variable.rank() == 0) {
        known.put(variable, result);
      }
    }
    return result;
  }
}
