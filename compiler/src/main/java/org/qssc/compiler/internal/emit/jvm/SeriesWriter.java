package org.qssc.compiler.internal.emit.jvm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.qssc.compiler.internal.emit.bytecode.Code;
import org.qssc.compiler.internal.emit.bytecode.Val;
import org.qssc.compiler.internal.emit.taylor.Taylor;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Index;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.MathFunction;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.internal.code.Elementary;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;

/** Writes the code that evaluates an expression as a Taylor series, an int or a branch. */
final class SeriesWriter {
  private final Body body;
  private final Code code;
  private final int width;

  /** Series already in locals, innermost branch or loop last. */
  private final List<Map<Expr, Val[]>> known = new ArrayList<>();

  private Sharing sharing = new Sharing(List.of(), 0);

  SeriesWriter(Body body) {
    this.body = body;
    code = body.code;
    width = body.reading.width();
    known.add(new HashMap<>());
  }

  /** Begins a statement: nothing evaluated so far can be relied on. */
  void begin(List<Expr> roots) {
    begin(roots, body.routine.budget(width));
  }

  void begin(List<Expr> roots, int budget) {
    known.forEach(Map::clear);
    sharing = new Sharing(roots, budget);
  }

  Val[] root(Expr expr) {
    begin(List.of(expr));
    return of(expr);
  }

  /** What is evaluated inside is not known outside. */
  void scoped(Runnable inside) {
    known.add(new HashMap<>());
    inside.run();
    known.remove(known.size() - 1);
  }

  Val value(Expr expr) {
    return of(expr)[0];
  }

  Val[] of(Expr expr) {
    if (expr.isConstant()) {
      return Taylor.constant(Val.of(expr.value), width);
    }
    for (int k = known.size() - 1; k >= 0; k--) {
      Val[] series = known.get(k).get(expr);
      if (series != null) {
        return series;
      }
    }
    Val[] series = sharing.isMoved(expr) ? moved(expr) : evaluate(expr);
    return sharing.isShared(expr) ? keep(expr, series) : series;
  }

  Val[] keep(Expr expr, Val[] series) {
    Val[] fixed = code.fix(series);
    known.get(known.size() - 1).put(expr, fixed);
    return fixed;
  }

  private Val[] moved(Expr expr) {
    Val value = code.fix(body.outline(inner -> inner.leave(inner.series.root(expr))));
    return Taylor.each(
        width, k -> k == 0 ? value : varies(expr) ? code.fix(Val.field("c" + k, false)) : Val.ZERO);
  }

  boolean varies(Expr expr) {
    return width > 1
        && expr.type == ValueType.REAL
        && expr.reads(Expr.STATE | Expr.TIME | Expr.ALGEBRAIC | Expr.LOCAL);
  }

  private Val[] evaluate(Expr expr) {
    return switch (expr.op) {
      case TIME ->
          Taylor.each(
              width,
              k -> k == 0 ? Val.TIME : k == 1 && body.reading.followsTime() ? Val.ONE : Val.ZERO);
      case REF, LEVEL, HELD, RESULT -> body.access.read(expr);
      case PRE -> constant(body.access.previous(expr.operand(0)));
      case NOISE -> constant(body.access.noise(integer(expr.operand(0))));
      case INDEX, SIZE, ADDRESS -> constant(wholeNumber(expr).toDouble());
      case RUNTIME ->
          expr.refersTo(Intrinsic.C_GET)
              ? body.calls.fromC(expr)
              : constant(body.calls.runtime(expr).toDouble());
      case NO_EVENT -> of(expr.operand(0));
      case APPLY -> body.taylor.apply(expr.symbol(MathFunction.class), of(expr.operand(0)));
      case NEGATE -> {
        Val[] a = of(expr.operand(0));
        yield Taylor.each(width, k -> a[k].negated());
      }
      case ADD, SUBTRACT, MULTIPLY, DIVIDE, POWER, ATAN2, MIN, MAX ->
          binary(expr.op, of(expr.operand(0)), of(expr.operand(1)));
      case LESS, LESS_EQUAL, EQUAL -> choice(expr, expr, Exprs.TRUE, Exprs.FALSE);
      case IF -> choice(expr, expr.operand(0), expr.operand(1), expr.operand(2));
      case PICK -> pick(expr);
      case SUM, PRODUCT, LEAST, GREATEST -> reduction(expr);
      case RUNNING_SUM -> {
        Val[] kept = body.access.runningSum(expr);
        yield kept != null ? kept : of(expr.operand(0));
      }
      case CALL -> body.calls.value(expr);
      case EXTERNAL -> body.calls.external(expr);
      case CONSTANT, HOMOTOPY, DELAY, SLOPED, DER, SAMPLE, OCCURS, ARRAY ->
          throw new IllegalStateException(expr.op + " has no code of its own");
    };
  }

  private Val[] constant(Val value) {
    return Taylor.constant(value, width);
  }

  private Val[] binary(Op op, Val[] a, Val[] b) {
    return switch (op) {
      case ADD, SUM -> Taylor.each(width, k -> a[k].plus(b[k]));
      case SUBTRACT -> Taylor.each(width, k -> a[k].minus(b[k]));
      case MULTIPLY, PRODUCT -> body.taylor.multiply(a, b);
      case DIVIDE -> body.taylor.divide(a, b);
      case POWER -> body.taylor.power(a, b);
      case ATAN2 -> body.taylor.atan2(a, b);
      default -> extreme(op == Op.MIN || op == Op.LEAST, a, b);
    };
  }

  private Val[] extreme(boolean least, Val[] left, Val[] right) {
    String method = least ? "min" : "max";
    if (Taylor.isConstant(left) && Taylor.isConstant(right)) {
      return constant(Val.math(method, left[0], right[0]));
    }
    Val[] a = code.fix(left);
    Val[] b = code.fix(right);
    Val value = code.fix(Val.math(method, a[0], b[0]));
    return Taylor.each(
        width,
        k ->
            k == 0
                ? value
                : Val.call("", Elementary.class, "ofWinner", "(DDDD)D", value, a[0], a[k], b[k]));
  }

  /** Locals for a series that several paths assign. */
  private Val[] variables(Expr expr, double first) {
    return Taylor.each(
        width,
        k -> k == 0 || varies(expr) ? code.variable(Val.of(k == 0 ? first : 0.0)) : Val.ZERO);
  }

  private void store(Val[] variables, Val[] series) {
    for (int k = 0; k < width && !variables[k].isConstant(); k++) {
      code.store(variables[k], series[k]);
    }
  }

  private Val[] choice(Expr whole, Expr condition, Expr then, Expr otherwise) {
    Val[] result = variables(whole, 0);
    Label other = new Label();
    Label end = new Label();
    if (whole.op == Op.IF) {
      jump(condition, false, other);
    } else {
      compare(condition, false, other);
    }
    scoped(() -> store(result, of(then)));
    code.jump(Opcodes.GOTO, end);
    code.mark(other);
    scoped(() -> store(result, of(otherwise)));
    code.mark(end);
    return result;
  }

  private Val[] pick(Expr expr) {
    Val position = integer(expr.operand(0));
    Val[] result = variables(expr, 0);
    Label end = new Label();
    Label[] cases = new Label[expr.operands.size() - 1];
    Arrays.setAll(cases, k -> new Label());
    position.push(code);
    code.out.visitTableSwitchInsn(1, cases.length, end, cases);
    for (int k = 0; k < cases.length; k++) {
      Expr item = expr.operand(k + 1);
      code.mark(cases[k]);
      scoped(() -> store(result, of(item)));
      code.jump(Opcodes.GOTO, end);
    }
    code.mark(end);
    return result;
  }

  private Val[] reduction(Expr expr) {
    double neutral =
        switch (expr.op) {
          case SUM -> 0;
          case PRODUCT -> 1;
          case LEAST -> Double.MAX_VALUE;
          default -> -Double.MAX_VALUE;
        };
    Val[] total = variables(expr, neutral);
    body.loop(
        Exprs.loopOf(expr),
        end -> store(total, code.fix(binary(expr.op, total, term(expr.operand(3))))));
    return total;
  }

  /**
   * A count over neighbours takes no branches, which would keep their cache misses from
   * overlapping.
   */
  private Val[] term(Expr term) {
    Expr test = term.op == Op.IF ? term.operand(0) : term;
    boolean counts =
        term.op == Op.IF
            && term.operand(1).is(1)
            && term.operand(2).is(0)
            && !sharing.isMoved(term)
            && (test.op == Op.EQUAL || test.op == Op.LESS)
            && test.operands.stream()
                .allMatch(
                    side ->
                        (side.isConstant() && Double.isFinite(side.value))
                            || side.isRef(Role.DISCRETE));
    if (!counts) {
      return of(term);
    }
    return constant(
        Val.call(
            "",
            Elementary.class,
            test.op == Op.EQUAL ? "equal" : "less",
            "(DD)D",
            value(test.operand(0)),
            value(test.operand(1))));
  }

  /** Jumps if a condition has the given value, and else falls through. */
  void jump(Expr condition, boolean when, Label target) {
    if (condition.isConstant()) {
      if (condition.is(0) != when) {
        code.jump(Opcodes.GOTO, target);
      }
    } else if (sharing.isMoved(condition) || !(condition.op == Op.IF || isComparison(condition))) {
      value(condition).push(code);
      code.op(Opcodes.DCONST_0);
      code.op(Opcodes.DCMPL);
      code.jump(when ? Opcodes.IFNE : Opcodes.IFEQ, target);
    } else if (condition.op == Op.IF) {
      Label other = new Label();
      Label end = new Label();
      jump(condition.operand(0), false, other);
      scoped(() -> jump(condition.operand(1), when, target));
      code.jump(Opcodes.GOTO, end);
      code.mark(other);
      scoped(() -> jump(condition.operand(2), when, target));
      code.mark(end);
    } else {
      compare(condition, when, target);
    }
  }

  private static boolean isComparison(Expr expr) {
    return expr.op == Op.LESS || expr.op == Op.LESS_EQUAL || expr.op == Op.EQUAL;
  }

  private void compare(Expr relation, boolean when, Label target) {
    Val a = value(relation.operand(0));
    Val b = value(relation.operand(1));
    a.push(code);
    b.push(code);
    code.op(Opcodes.DCMPG);
    code.jump(
        relation.op == Op.LESS
            ? (when ? Opcodes.IFLT : Opcodes.IFGE)
            : relation.op == Op.EQUAL
                ? (when ? Opcodes.IFEQ : Opcodes.IFNE)
                : when ? Opcodes.IFLE : Opcodes.IFGT,
        target);
  }

  /** A subscript, size or bound, truncated; loop indices and sizes never pass through a double. */
  Val integer(Expr expr) {
    if (expr.type != ValueType.INTEGER || sharing.isMoved(expr) || expr.reads(Expr.RANDOM)) {
      return value(expr).toInt();
    }
    return switch (expr.op) {
      case INDEX, SIZE, ADDRESS -> wholeNumber(expr);
      case ADD -> integer(expr.operand(0)).plus(integer(expr.operand(1)));
      case SUBTRACT -> difference(expr.operand(0), expr.operand(1));
      case RUNTIME -> body.calls.runtime(expr);
      case APPLY -> value(expr.refersTo(MathFunction.TRUNCATE) ? expr.operand(0) : expr).toInt();
      default -> value(expr).toInt();
    };
  }

  /** mod(a, b) is lowered to a − floor(a/b)·b, which ints do without a division of doubles. */
  private Val difference(Expr a, Expr other) {
    boolean isModulo =
        other.op == Op.MULTIPLY
            && other.operand(0).refersTo(MathFunction.FLOOR)
            && other.operand(0).operand(0).equals(Exprs.divide(a, other.operand(1)));
    return isModulo
        ? Val.call("", Elementary.class, "modulo", "(II)I", integer(a), integer(other.operand(1)))
        : integer(a).minus(integer(other));
  }

  private Val wholeNumber(Expr expr) {
    return switch (expr.op) {
      case INDEX -> Objects.requireNonNull(body.indices.get(expr.symbol(Index.class)));
      case SIZE -> body.access.size(expr.variable(), (int) expr.value, body.functionFrame);
      default -> body.access.address(expr.operand(0), true);
    };
  }
}
