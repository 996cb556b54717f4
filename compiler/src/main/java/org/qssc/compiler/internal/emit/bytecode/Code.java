package org.qssc.compiler.internal.emit.bytecode;

import java.util.function.BiConsumer;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodNode;
import org.qssc.internal.code.Frame;

/**
 * The instructions and locals of one static method, whose first parameters are the frame, the
 * member's id and the time.
 */
public final class Code {
  public static final String FRAME = name(Frame.class);
  static final int ID = 1;
  static final int TIME = 2;
  private static final int FIRST_EXTRA = 4;

  public final MethodNode out;
  private int nextLocal;

  /** The method has so many further int parameters, and returns a double. */
  public Code(String name, int extraInts) {
    out =
        new MethodNode(
            Opcodes.ACC_STATIC,
            name,
            "(L" + FRAME + ";ID" + "I".repeat(extraInts) + ")D",
            null,
            null);
    nextLocal = FIRST_EXTRA + extraInts;
  }

  public static String name(Class<?> type) {
    return type.getName().replace('.', '/');
  }

  public static Val extra(int position) {
    return Val.local(FIRST_EXTRA + position, true);
  }

  public int newLocal(int size) {
    nextLocal += size;
    return nextLocal - size;
  }

  /** A fresh variable, with a first value. */
  public Val variable(Val first) {
    Val local = Val.local(newLocal(first.isInt ? 1 : 2), first.isInt);
    store(local, first);
    return local;
  }

  public void store(Val local, Val value) {
    value.push(this);
    out.visitVarInsn(local.isInt ? Opcodes.ISTORE : Opcodes.DSTORE, local.slot);
  }

  /** Evaluates a value here and now, unless it costs nothing to repeat. */
  public Val fix(Val value) {
    return value.isCheap() ? value : variable(value);
  }

  public Val[] fix(Val[] series) {
    Val[] fixed = new Val[series.length];
    for (int k = 0; k < series.length; k++) {
      fixed[k] = fix(series[k]);
    }
    return fixed;
  }

  public void op(int opcode) {
    out.visitInsn(opcode);
  }

  void pushFrame() {
    out.visitVarInsn(Opcodes.ALOAD, 0);
  }

  void pushInt(int value) {
    if (value >= -1 && value <= 5) {
      op(Opcodes.ICONST_0 + value);
    } else if (value == (short) value) {
      out.visitIntInsn(value == (byte) value ? Opcodes.BIPUSH : Opcodes.SIPUSH, value);
    } else {
      out.visitLdcInsn(value);
    }
  }

  void pushField(String field, String descriptor) {
    pushFrame();
    out.visitFieldInsn(Opcodes.GETFIELD, FRAME, field, descriptor);
  }

  /** Pushes one of the frame's parts. */
  void pushPart(String field, Class<?> type) {
    pushField(field, "L" + name(type) + ";");
  }

  public void setField(String field, Val value) {
    pushFrame();
    value.push(this);
    out.visitFieldInsn(Opcodes.PUTFIELD, FRAME, field, value.isInt ? "I" : "D");
  }

  public void jump(int opcode, Label target) {
    out.visitJumpInsn(opcode, target);
  }

  public void mark(Label label) {
    out.visitLabel(label);
  }

  public void returnValue(Val value) {
    value.push(this);
    op(Opcodes.DRETURN);
  }

  /** Runs a call for its effect. */
  public void perform(Val call) {
    call.push(this);
  }

  /** Runs a body for turn = 0 to count − 1; it is given the turn and the label after the loop. */
  public void repeat(Val count, BiConsumer<Val, Label> body) {
    Val limit = fix(count);
    Val turn = variable(Val.of(0));
    Label test = new Label();
    Label end = new Label();
    mark(test);
    turn.push(this);
    limit.push(this);
    jump(Opcodes.IF_ICMPGE, end);
    body.accept(turn, end);
    out.visitIincInsn(turn.slot, 1);
    jump(Opcodes.GOTO, test);
    mark(end);
  }
}
