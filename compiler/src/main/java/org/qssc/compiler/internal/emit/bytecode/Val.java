package org.qssc.compiler.internal.emit.bytecode;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/**
 * A double or int that can be pushed on the stack: a constant, a local, or straight-line code that
 * is written only where it is used. Constants, zeros and ones fold away, and what nobody uses is
 * never written.
 */
public final class Val {
  public static final Val ZERO = of(0.0);
  public static final Val ONE = of(1.0);
  public static final Val FRAME = written(false, Code::pushFrame);
  public static final Val ID = local(Code.ID, true);
  public static final Val TIME = local(Code.TIME, false);

  final boolean isInt;
  final int slot;
  private final double constant;
  private final @Nullable Consumer<Code> writer;

  private Val(boolean isInt, int slot, double constant, @Nullable Consumer<Code> writer) {
    this.isInt = isInt;
    this.slot = slot;
    this.constant = constant;
    this.writer = writer;
  }

  public static Val of(double constant) {
    return new Val(false, -1, constant, null);
  }

  public static Val of(int constant) {
    return new Val(true, -1, constant, null);
  }

  static Val local(int slot, boolean isInt) {
    return new Val(isInt, slot, Double.NaN, null);
  }

  public static Val written(boolean isInt, Consumer<Code> writer) {
    return new Val(isInt, -1, Double.NaN, writer);
  }

  /** A string constant, as an argument. */
  public static Val text(String text) {
    return written(
        false,
        code -> code.out.visitLdcInsn(text.length() > 1000 ? text.substring(0, 1000) : text));
  }

  public static Val field(String field, boolean isInt) {
    return written(isInt, code -> code.pushField(field, isInt ? "I" : "D"));
  }

  /** A reference to an array that is a field of the frame. */
  public static Val array(String field, String descriptor) {
    return written(false, code -> code.pushField(field, descriptor));
  }

  /** A reference to the double[] that one of the frame's parts has. */
  public static Val array(String part, Class<?> type, String field) {
    return written(
        false,
        code -> {
          code.pushPart(part, type);
          code.out.visitFieldInsn(Opcodes.GETFIELD, Code.name(type), field, "[D");
        });
  }

  /** A static method's result, or with a part named, that of a method of the frame's part. */
  public static Val call(
      String part, Class<?> owner, String method, String descriptor, Val... arguments) {
    return call(part, Code.name(owner), method, descriptor, arguments);
  }

  public static Val call(
      String part, String owner, String method, String descriptor, Val... arguments) {
    return written(
        !descriptor.endsWith("D"),
        code -> {
          if (!part.isEmpty()) {
            code.pushField(part, "L" + owner + ";");
          }
          for (Val argument : arguments) {
            argument.push(code);
          }
          code.out.visitMethodInsn(
              part.isEmpty() ? Opcodes.INVOKESTATIC : Opcodes.INVOKEVIRTUAL,
              owner,
              method,
              descriptor,
              false);
        });
  }

  public static Val math(String method, Val... arguments) {
    return call("", Math.class, method, "(" + "D".repeat(arguments.length) + ")D", arguments);
  }

  public boolean isConstant() {
    return writer == null && slot < 0;
  }

  boolean isCheap() {
    return writer == null;
  }

  public boolean is(double value) {
    return isConstant() && constant == value;
  }

  public double constant() {
    return constant;
  }

  public void push(Code code) {
    if (writer != null) {
      writer.accept(code);
    } else if (slot >= 0) {
      code.out.visitVarInsn(isInt ? Opcodes.ILOAD : Opcodes.DLOAD, slot);
    } else if (isInt) {
      code.pushInt((int) constant);
    } else if (constant == 0 || constant == 1) {
      code.op(Opcodes.DCONST_0 + (int) constant);
    } else {
      code.out.visitLdcInsn(constant);
    }
  }

  /** An element of the array that this refers to. */
  public Val at(Val index, int loadOpcode) {
    return combine(index, loadOpcode, loadOpcode == Opcodes.IALOAD);
  }

  public Val at(Val index) {
    return at(index, Opcodes.DALOAD);
  }

  public void set(Code code, Val index, Val value) {
    push(code);
    index.push(code);
    value.push(code);
    code.op(Opcodes.DASTORE);
  }

  public Val plus(Val other) {
    return is(0)
        ? other
        : other.is(0) ? this : arithmetic(other, Opcodes.IADD, constant + other.constant);
  }

  public Val plus(int number) {
    return plus(isInt ? of(number) : of((double) number));
  }

  public Val minus(Val other) {
    return other.is(0)
        ? this
        : is(0) ? other.negated() : arithmetic(other, Opcodes.ISUB, constant - other.constant);
  }

  public Val times(Val other) {
    return is(0) || other.is(1)
        ? this
        : other.is(0) || is(1) ? other : arithmetic(other, Opcodes.IMUL, constant * other.constant);
  }

  public Val times(double factor) {
    return times(isInt ? of((int) factor) : of(factor));
  }

  public Val over(Val other) {
    return other.is(1) ? this : arithmetic(other, Opcodes.IDIV, constant / other.constant);
  }

  public Val negated() {
    return isConstant()
        ? new Val(isInt, -1, 0 - constant, null)
        : then(isInt ? Opcodes.INEG : Opcodes.DNEG, isInt);
  }

  public Val toDouble() {
    return !isInt ? this : isConstant() ? of(constant) : then(Opcodes.I2D, false);
  }

  public Val toInt() {
    return isInt ? this : isConstant() ? of((int) constant) : then(Opcodes.D2I, true);
  }

  // A double's opcode is the int's plus 3.
  private Val arithmetic(Val other, int intOpcode, double folded) {
    return isConstant() && other.isConstant()
        ? new Val(isInt, -1, folded, null)
        : combine(other, isInt ? intOpcode : intOpcode + 3, isInt);
  }

  private Val combine(Val other, int opcode, boolean givesInt) {
    return written(
        givesInt,
        code -> {
          push(code);
          other.push(code);
          code.op(opcode);
        });
  }

  private Val then(int opcode, boolean givesInt) {
    return written(
        givesInt,
        code -> {
          push(code);
          code.op(opcode);
        });
  }
}
