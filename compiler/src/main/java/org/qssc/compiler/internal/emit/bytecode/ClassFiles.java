package org.qssc.compiler.internal.emit.bytecode;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** The boilerplate of class files. */
public final class ClassFiles {
  private ClassFiles() {}

  public static ClassWriter begin(String name, String parent, @Nullable String implemented) {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
    writer.visit(
        Opcodes.V17,
        Opcodes.ACC_PUBLIC | Opcodes.ACC_FINAL | Opcodes.ACC_SUPER,
        name,
        null,
        parent,
        implemented == null ? null : new String[] {implemented});
    return writer;
  }

  public static void method(
      ClassWriter writer,
      int access,
      String name,
      String descriptor,
      Consumer<MethodVisitor> content) {
    MethodVisitor method = writer.visitMethod(access, name, descriptor, null, null);
    method.visitCode();
    content.accept(method);
    method.visitMaxs(0, 0);
    method.visitEnd();
  }

  /** A constructor without parameters, which may pass the parent's an int. */
  public static void constructor(ClassWriter writer, String parent, @Nullable Integer argument) {
    method(
        writer,
        Opcodes.ACC_PUBLIC,
        "<init>",
        "()V",
        method -> {
          method.visitVarInsn(Opcodes.ALOAD, 0);
          if (argument != null) {
            method.visitLdcInsn(argument);
          }
          method.visitMethodInsn(
              Opcodes.INVOKESPECIAL, parent, "<init>", argument == null ? "()V" : "(I)V", false);
          method.visitInsn(Opcodes.RETURN);
        });
  }

  public static void construct(MethodVisitor method, String name) {
    method.visitTypeInsn(Opcodes.NEW, name);
    method.visitInsn(Opcodes.DUP);
    method.visitMethodInsn(Opcodes.INVOKESPECIAL, name, "<init>", "()V", false);
  }
}
