package org.qssc.compiler.internal.emit.jvm;

import java.util.Set;
import java.util.TreeSet;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.qssc.compiler.internal.emit.bytecode.ClassFiles;
import org.qssc.compiler.internal.emit.bytecode.Code;
import org.qssc.compiler.internal.emit.bytecode.Val;

/**
 * The places of arrays in the first instance that runs a routine, as constants of a class. The JIT
 * vectorises a loop over several arrays only if it knows how far apart they are.
 */
final class PinnedLayout {
  private static final String FIRST = "first";

  private final String routine;
  private final Set<Integer> positions = new TreeSet<>();
  private final Set<Integer> unchecked = new TreeSet<>();

  PinnedLayout(String routine) {
    this.routine = routine;
  }

  String className() {
    return routine + "$Layout";
  }

  boolean isUsed() {
    return !positions.isEmpty();
  }

  /**
   * An entry of the frame's ints. Code that reads it must be guarded by {@link #jumpUnlessSame}.
   */
  Val at(int position) {
    positions.add(position);
    unchecked.add(position);
    return constant(position);
  }

  private Val constant(int position) {
    return Val.written(
        true,
        code -> code.out.visitFieldInsn(Opcodes.GETSTATIC, className(), "at" + position, "I"));
  }

  /** Compares the entries that have been read since the last call. */
  void jumpUnlessSame(Code code, Label target) {
    if (unchecked.isEmpty()) {
      return;
    }
    Label known = new Label();
    code.out.visitFieldInsn(Opcodes.GETSTATIC, routine, FIRST, "[I");
    code.jump(Opcodes.IFNONNULL, known);
    Access.INTS.push(code);
    code.out.visitFieldInsn(Opcodes.PUTSTATIC, routine, FIRST, "[I");
    code.mark(known);
    for (int position : unchecked) {
      constant(position).push(code);
      Access.INTS.at(Val.of(position), Opcodes.IALOAD).push(code);
      code.jump(Opcodes.IF_ICMPNE, target);
    }
    unchecked.clear();
  }

  /** The routine's own class hands the first instance's ints over. */
  void declareIn(ClassWriter routineClass) {
    routineClass
        .visitField(Opcodes.ACC_STATIC | Opcodes.ACC_VOLATILE, FIRST, "[I", null, null)
        .visitEnd();
  }

  byte[] classFile() {
    ClassWriter writer = ClassFiles.begin(className(), "java/lang/Object", null);
    for (int position : positions) {
      writer
          .visitField(Opcodes.ACC_STATIC | Opcodes.ACC_FINAL, "at" + position, "I", null, null)
          .visitEnd();
    }
    ClassFiles.method(
        writer,
        Opcodes.ACC_STATIC,
        "<clinit>",
        "()V",
        method -> {
          for (int position : positions) {
            method.visitFieldInsn(Opcodes.GETSTATIC, routine, FIRST, "[I");
            method.visitLdcInsn(position);
            method.visitInsn(Opcodes.IALOAD);
            method.visitFieldInsn(Opcodes.PUTSTATIC, className(), "at" + position, "I");
          }
          method.visitInsn(Opcodes.RETURN);
        });
    return writer.toByteArray();
  }
}
