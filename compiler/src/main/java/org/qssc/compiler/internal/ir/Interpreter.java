package org.qssc.compiler.internal.ir;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Runs a model's functions at compile time, for {@link Arithmetic}. What fails or takes long is
 * unknown.
 */
final class Interpreter {
  private static final int MOST_STEPS = 2_000_000;
  private static final int MOST_DEPTH = 100;

  private record Array(int[] sizes, double[] elements) {}

  private enum Exit {
    NEXT,
    BREAK,
    RETURN,
    FAILED
  }

  private final Arithmetic arithmetic;
  private Map<Variable, Array> locals = new HashMap<>();
  private Map<Variable, Array> results = Map.of();
  private int depth;
  private int steps;

  Interpreter(Arithmetic arithmetic) {
    this.arithmetic = arithmetic;
  }

  /** Returns false once the call in hand has used up its steps. */
  boolean spend() {
    return depth == 0 || steps++ < MOST_STEPS;
  }

  double call(Expr call) {
    UserFunction function = call.symbol(UserFunction.class);
    Map<Variable, Array> frame = invoke(call);
    return frame == null
        ? Double.NaN
        : element(
            frame,
            function.outputs.get((int) (call.value % UserFunction.MAX_OUTPUTS)),
            Lists.from(call.operands, function.inputs.size()));
  }

  /** A function's variable, its size, or a result of the call in hand. */
  double read(Expr reference) {
    if (reference.op == Op.SIZE) {
      Array array = locals.get(reference.variable());
      return array == null ? Double.NaN : array.sizes[(int) reference.value];
    }
    return element(
        reference.op == Op.RESULT ? results : locals, reference.variable(), reference.operands);
  }

  private double element(Map<Variable, Array> frame, Variable variable, List<Expr> subscripts) {
    Array array = frame.get(variable);
    if (array == null) {
      return subscripts.isEmpty() && depth > 0 ? 0 : Double.NaN;
    }
    int offset = offset(array, subscripts);
    return offset < 0 ? Double.NaN : array.elements[offset];
  }

  private int offset(Array array, List<Expr> subscripts) {
    int offset = 0;
    for (int d = 0; d < subscripts.size(); d++) {
      double subscript = arithmetic.byDefault(subscripts.get(d));
      if (!(subscript >= 1 && subscript <= array.sizes[d])) {
        return -1;
      }
      offset = offset * array.sizes[d] + (int) subscript - 1;
    }
    return offset;
  }

  private @Nullable Map<Variable, Array> invoke(Expr call) {
    UserFunction function = call.symbol(UserFunction.class);
    Map<Variable, Array> frame = new HashMap<>();
    for (int k = 0; k < function.inputs.size(); k++) {
      List<Expr> sizes = new ArrayList<>();
      for (Expr level = call.operand(k); level.op == Op.ARRAY; level = level.operand(1)) {
        sizes.add(level.operand(0));
      }
      Array array = allocate(sizes);
      if (array == null || !fill(call.operand(k), array.elements, new int[1])) {
        return null;
      }
      frame.put(function.inputs.get(k), array);
    }
    Map<Variable, Array> caller = locals;
    locals = frame;
    steps = depth == 0 ? 0 : steps;
    Exit exit = ++depth > MOST_DEPTH || function.body.isEmpty() ? Exit.FAILED : run(function.body);
    depth--;
    locals = caller;
    return exit == Exit.FAILED ? null : frame;
  }

  private @Nullable Array allocate(List<Expr> given) {
    int[] sizes = new int[given.size()];
    double count = 1;
    for (int d = 0; d < sizes.length; d++) {
      double size = arithmetic.byDefault(given.get(d));
      sizes[d] = (int) size;
      count *= size >= 0 ? size : Double.NaN;
    }
    return count <= MOST_STEPS ? new Array(sizes, new double[(int) count]) : null;
  }

  private boolean fill(Expr argument, double[] elements, int[] next) {
    if (argument.op == Op.ARRAY) {
      return arithmetic.repeat(
          Exprs.loopOf(argument), () -> fill(argument.operand(1), elements, next));
    }
    elements[next[0]++] = arithmetic.byDefault(argument);
    return true;
  }

  private Exit run(List<Stmt> block) {
    for (Stmt stmt : block) {
      Exit exit = spend() ? run(stmt) : Exit.FAILED;
      if (exit != Exit.NEXT) {
        return exit;
      }
    }
    return Exit.NEXT;
  }

  private Exit run(Stmt stmt) {
    if (stmt instanceof Stmt.Assign assign) {
      double value = arithmetic.byDefault(assign.value());
      Array array =
          assign.target().operands.isEmpty()
              ? locals.computeIfAbsent(
                  assign.target().variable(), scalar -> new Array(new int[0], new double[1]))
              : locals.get(assign.target().variable());
      int offset = array == null ? -1 : offset(array, assign.target().operands);
      if (array == null || offset < 0) {
        return Exit.FAILED;
      }
      array.elements[offset] = value;
    } else if (stmt instanceof Stmt.If branch) {
      double condition = arithmetic.byDefault(branch.condition());
      return Double.isNaN(condition)
          ? Exit.FAILED
          : run(condition != 0 ? branch.then() : branch.otherwise());
    } else if (stmt instanceof Stmt.For || stmt instanceof Stmt.While) {
      Exit exit = loop(stmt);
      return exit == Exit.BREAK ? Exit.NEXT : exit;
    } else if (stmt instanceof Stmt.Jump jump) {
      return jump.isReturn() ? Exit.RETURN : Exit.BREAK;
    } else if (stmt instanceof Stmt.With with) {
      return with(with);
    } else if (stmt instanceof Stmt.Allocate allocate) {
      Array array = allocate(allocate.sizes());
      if (array == null) {
        return Exit.FAILED;
      }
      locals.put(allocate.variable(), array);
    }
    return Exit.NEXT;
  }

  private Exit loop(Stmt loop) {
    Exit[] exit = {Exit.NEXT};
    if (loop instanceof Stmt.For counted) {
      boolean known =
          arithmetic.repeat(
              counted.loop(),
              () -> {
                exit[0] = run(counted.body());
                return exit[0] == Exit.NEXT;
              });
      return known ? exit[0] : Exit.FAILED;
    }
    while (exit[0] == Exit.NEXT) {
      double condition = arithmetic.byDefault(((Stmt.While) loop).condition());
      exit[0] =
          Double.isNaN(condition)
              ? Exit.FAILED
              : condition == 0 ? Exit.BREAK : run(Stmt.children(loop));
    }
    return exit[0];
  }

  private Exit with(Stmt.With with) {
    Map<Variable, Array> frame = invoke(with.call());
    if (frame == null) {
      return Exit.FAILED;
    }
    Map<Variable, Array> outer = results;
    results = frame;
    Exit exit = run(with.body());
    results = outer;
    return exit;
  }
}
