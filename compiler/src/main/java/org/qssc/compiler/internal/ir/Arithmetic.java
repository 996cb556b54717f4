package org.qssc.compiler.internal.ir;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.VariableInfo;

/**
 * Evaluates at compile time, for folding constants and for what the parameters' defaults imply. NaN
 * stands for unknown.
 */
public final class Arithmetic {
  private static final int MAX_DEPTH = 200;

  private final Map<Variable, Double> known = new HashMap<>();
  private int depth;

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
      case NO_EVENT -> v[0];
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
      case SAME_SIZE -> v[0] == v[1] ? v[0] : Double.NaN;
      case POSITION -> v[0] >= 1 && v[0] <= v[1] ? v[0] : Double.NaN;
      default -> Double.NaN;
    };
  }

  /** The value with every parameter at its default. */
  public double byDefault(Expr expr) {
    if (expr.op == Op.SIZE) {
      return byDefault(expr.variable().sizes.get((int) expr.value));
    }
    double[] values = new double[expr.operands.size()];
    for (int k = 0; k < values.length; k++) {
      values[k] = byDefault(expr.operand(k));
      if (Double.isNaN(values[k])) {
        return Double.NaN;
      }
    }
    return expr.op == Op.REF ? binding(expr.variable(), values) : apply(expr, values);
  }

  private double binding(Variable variable, double[] subscripts) {
    Tensor value = variable.value;
    if (value == null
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
