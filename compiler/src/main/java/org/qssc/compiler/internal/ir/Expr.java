package org.qssc.compiler.internal.ir;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;

/** A typed scalar expression. Equality is by structure, so equal parts are evaluated once. */
public final class Expr {
  /** What an expression reads or holds, anywhere inside it. */
  public static final int STATE = 1;

  public static final int TIME = 2;
  public static final int ALGEBRAIC = 4;
  public static final int DISCRETE = 8;
  public static final int LOCAL = 16;

  /** A draw, or a call of C that may keep state: it is made once, where it stands. */
  public static final int RANDOM = 32;

  public static final int INDEX = 64;
  public static final int NOISE = 128;

  /** A Real algebraic variable, which may be continuous. */
  public static final int REAL_ALGEBRAIC = 256;

  private static final int MAX_SIZE = 1 << 30;

  public final Op op;
  public final ValueType type;
  public final List<Expr> operands;

  /**
   * A constant's value, or the number that its Op describes. Random calls differ in it, so that
   * none are merged.
   */
  public final double value;

  public final int site;

  /** The number of nodes if nothing were shared. */
  public final int size;

  private final @Nullable Symbol symbol;
  private final int reads;
  private final int hash;

  private Expr(
      Op op, ValueType type, @Nullable Symbol symbol, double value, int site, List<Expr> operands) {
    this.op = op;
    this.type = type;
    this.symbol = symbol;
    this.value = value;
    this.site = site;
    this.operands = operands;
    int all = ownReads(op, symbol, value);
    long nodes = 1;
    int code = (op.ordinal() * 31 + System.identityHashCode(symbol)) * 31 + Double.hashCode(value);
    for (Expr operand : operands) {
      all |= operand.reads;
      nodes += operand.size;
      code = (Integer.rotateLeft(code, 5) + operand.hash) * 0x9e3779b1;
    }
    reads = op == Op.ADDRESS ? subscriptReads(operands.get(0)) : all;
    size = (int) Math.min(MAX_SIZE, nodes);
    hash = code;
  }

  private static int subscriptReads(Expr reference) {
    int reads = 0;
    for (Expr subscript : reference.operands) {
      reads |= subscript.reads;
    }
    return reads;
  }

  public static Expr of(
      Op op, ValueType type, @Nullable Symbol symbol, double value, int site, List<Expr> operands) {
    return new Expr(op, type, symbol, value, site, operands);
  }

  public static Expr of(Op op, ValueType type, int site, Expr... operands) {
    return new Expr(op, type, null, 0, site, List.of(operands));
  }

  private static int ownReads(Op op, @Nullable Symbol symbol, double value) {
    if (symbol instanceof Variable variable) {
      return switch (variable.role) {
        case LOCAL -> LOCAL;
        case STATE -> op == Op.SIZE ? 0 : STATE;
        case ALGEBRAIC ->
            op == Op.SIZE
                ? 0
                : variable.type == ValueType.REAL ? ALGEBRAIC | REAL_ALGEBRAIC : ALGEBRAIC;
        case DISCRETE -> op == Op.SIZE ? 0 : DISCRETE;
        case PARAMETER, CONSTANT -> 0;
      };
    }
    if ((symbol instanceof Intrinsic intrinsic && intrinsic.draws())
        || (symbol instanceof UserFunction function
            && (function.draws || value >= UserFunction.MAX_OUTPUTS))) {
      return RANDOM;
    }
    return switch (op) {
      case TIME -> TIME;
      case INDEX -> INDEX;
      case LEVEL, HELD, SAMPLE, OCCURS, DELAY -> DISCRETE;
      case NOISE -> NOISE;
      case RUNTIME ->
          symbol instanceof Intrinsic intrinsic && intrinsic.varies()
              ? DISCRETE
              : symbol == Intrinsic.C_GET ? LOCAL : 0;
      default -> 0;
    };
  }

  public boolean reads(int what) {
    return (reads & what) != 0;
  }

  public boolean isConstant() {
    return op == Op.CONSTANT;
  }

  public boolean is(double constant) {
    return op == Op.CONSTANT && value == constant;
  }

  /** Whether its value is settled once the model is instantiated. */
  public boolean isStatic() {
    return (reads & ~INDEX) == 0;
  }

  /** Whether it may change between events. */
  public boolean mayBeContinuous() {
    return reads(STATE | TIME | REAL_ALGEBRAIC);
  }

  /** Whether this node may jump or bend as its operands move smoothly. */
  public boolean isRough() {
    return switch (op) {
      case LESS, LESS_EQUAL, EQUAL, MIN, MAX, LEAST, GREATEST, EXTERNAL, ATAN2 -> true;
      case APPLY -> !symbol(MathFunction.class).isSmooth();
      case CALL -> symbol(UserFunction.class).rough;
      case RUNTIME -> refersTo(Intrinsic.TABLE_PIECE);
      default -> false;
    };
  }

  /** Whether, where events are made, it keeps its value between them although its operands move. */
  public boolean isHeld() {
    return mayBeContinuous()
        && switch (op) {
          case LESS, LESS_EQUAL -> true;
          case APPLY, CALL, EXTERNAL -> type != ValueType.REAL && !refersTo(MathFunction.ABS);
          default -> false;
        };
  }

  /** Whether any part makes events, if it stands where they are made. */
  public boolean makesEvents() {
    List<Expr> found = new ArrayList<>();
    walk(
        expr -> {
          if (expr.mayBeContinuous()
              && (expr.isHeld()
                  || (expr.isRough()
                      && (expr.op == Op.MIN || expr.op == Op.MAX || expr.op == Op.APPLY)))) {
            found.add(expr);
          }
          return found.isEmpty()
              && expr.mayBeContinuous()
              && expr.op != Op.PRE
              && expr.passesEvents();
        });
    return !found.isEmpty();
  }

  /** Whether its operands make events, if it stands where they are made. */
  public boolean passesEvents() {
    return op != Op.NO_EVENT
        && (!(op.isReduction() || op == Op.ARRAY) || Exprs.loopOf(this).isStatic());
  }

  public Expr operand(int position) {
    return operands.get(position);
  }

  public boolean refersTo(Symbol other) {
    return symbol == other;
  }

  public <T extends Symbol> T symbol(Class<T> kind) {
    return kind.cast(Objects.requireNonNull(symbol));
  }

  public Variable variable() {
    return symbol(Variable.class);
  }

  public boolean isRef(Role role) {
    return op == Op.REF && variable().role == role;
  }

  /** The same node over other operands, simplified. */
  public Expr with(List<Expr> others) {
    return Exprs.simplify(new Expr(op, type, symbol, value, site, others));
  }

  /** Applies a change to each operand, and simplifies. */
  public Expr map(UnaryOperator<Expr> change) {
    List<Expr> changed = Lists.map(operands, change);
    for (int k = 0; k < changed.size(); k++) {
      if (!changed.get(k).isSame(operands.get(k))) {
        return with(changed);
      }
    }
    return this;
  }

  /** Rewrites from the leaves up; shared parts are rewritten once. */
  public Expr rewrite(UnaryOperator<Expr> rule) {
    return rewrite(rule, new IdentityHashMap<>());
  }

  private Expr rewrite(UnaryOperator<Expr> rule, IdentityHashMap<Expr, Expr> done) {
    Expr result = done.get(this);
    if (result == null) {
      result = rule.apply(map(operand -> operand.rewrite(rule, done)));
      done.put(this, result);
    }
    return result;
  }

  public Expr substitute(Map<Index, Expr> values) {
    return !reads(INDEX)
        ? this
        : rewrite(
            expr ->
                expr.op == Op.INDEX ? values.getOrDefault(expr.symbol(Index.class), expr) : expr);
  }

  /**
   * Visits each distinct node from the top, and goes into those for which the visitor says true.
   */
  public void walk(Predicate<Expr> visitor) {
    walk(visitor, new HashSet<>());
  }

  private void walk(Predicate<Expr> visitor, Set<Expr> seen) {
    if (seen.add(this) && visitor.test(this)) {
      for (Expr operand : operands) {
        operand.walk(visitor, seen);
      }
    }
  }

  /** The first node that passes a test. */
  public @Nullable Expr find(Predicate<Expr> test) {
    List<Expr> found = new ArrayList<>();
    walk(expr -> found.isEmpty() && !(test.test(expr) && found.add(expr)));
    return found.isEmpty() ? null : found.get(0);
  }

  public boolean contains(Predicate<Expr> test) {
    return find(test) != null;
  }

  public boolean mentions(Index index) {
    return reads(INDEX) && contains(expr -> expr.op == Op.INDEX && expr.symbol == index);
  }

  @SuppressWarnings("ReferenceEquality")
  private boolean isSame(Expr other) {
    return this == other;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Expr expr
        && (isSame(expr)
            || (hash == expr.hash
                && op == expr.op
                && type == expr.type
                && symbol == expr.symbol
                && Double.compare(value, expr.value) == 0
                && operands.equals(expr.operands)));
  }

  @Override
  public String toString() {
    return Printer.of(this);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
