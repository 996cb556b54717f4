package org.qssc.compiler.internal.causalize;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.internal.linear.Pattern;
import org.qssc.internal.linear.PivotedLu;

/**
 * Tells whether a loop is singular whatever its coefficients are, as that of a circuit without a
 * ground is. All but plain arithmetic is given a random value and random slopes, which can only
 * raise the rank.
 */
final class Rank {
  private final Map<Expr, Integer> columns = new HashMap<>();
  private final Map<Expr, Double> values = new HashMap<>();
  private final Map<Expr, Map<Integer, Double>> gradients = new HashMap<>();
  private final SplittableRandom random = new SplittableRandom(1);

  private Rank() {}

  static boolean isDeficient(List<Assigned> loop) {
    Rank rank = new Rank();
    loop.forEach(member -> rank.columns.putIfAbsent(member.unknown(), rank.columns.size()));
    List<Map<Integer, Double>> rows =
        Lists.map(loop, member -> rank.gradient(Isolation.residual(member.equation())));
    int[] start = new int[rows.size() + 1];
    for (int row = 0; row < rows.size(); row++) {
      start[row + 1] = start[row] + rows.get(row).size();
    }
    int[] where =
        rows.stream().flatMap(row -> row.keySet().stream()).mapToInt(Integer::intValue).toArray();
    double[] entries =
        rows.stream()
            .flatMap(row -> row.values().stream())
            .mapToDouble(Double::doubleValue)
            .toArray();
    return rank.columns.size() == rows.size()
        && Arrays.stream(entries).allMatch(Double::isFinite)
        && !new PivotedLu(new Pattern(start, where)).factorize(entries, new double[rows.size()]);
  }

  private double value(Expr expr) {
    return expr.isConstant()
        ? expr.value
        : expr.op == Op.NEGATE
            ? -value(expr.operand(0))
            : values.computeIfAbsent(expr, absent -> any());
  }

  private double any() {
    return 1 + random.nextDouble();
  }

  private Map<Integer, Double> gradient(Expr expr) {
    Map<Integer, Double> known = gradients.get(expr);
    if (known != null) {
      return known;
    }
    Map<Integer, Double> sum = new TreeMap<>();
    if (columns.containsKey(expr)) {
      sum.put(columns.get(expr), 1.0);
    } else if (expr.op != Op.PRE && expr.op != Op.DER && !expr.isStatic()) {
      for (int k = 0; k < expr.operands.size(); k++) {
        double slope = slope(expr, k);
        gradient(expr.operand(k))
            .forEach((column, inner) -> sum.merge(column, slope * inner, Double::sum));
      }
    }
    gradients.put(expr, sum);
    return sum;
  }

  private double slope(Expr expr, int operand) {
    return switch (expr.op) {
      case ADD, NO_EVENT -> 1;
      case SUBTRACT -> operand == 0 ? 1 : -1;
      case NEGATE -> -1;
      case MULTIPLY -> value(expr.operand(1 - operand));
      case DIVIDE -> operand == 0 ? 1 / value(expr.operand(1)) : any();
      default -> any();
    };
  }
}
