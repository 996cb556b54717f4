package org.qssc.compiler.internal.prelink;

import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The class that the JVM would make for a lambda. It joins its owner's nest, and so may call
 * private methods.
 */
final class LambdaClass {
  private static final String FACTORY = "of";
  private static final Type OBJECT = Type.getObjectType("java/lang/Object");

  final ClassNode node = new ClassNode();

  private final InvokeDynamicInsnNode site;
  private final Type self;
  private final Type[] captured;

  LambdaClass(String name, ClassNode host, InvokeDynamicInsnNode site) {
    this.site = site;
    self = Type.getObjectType(name);
    captured = Type.getArgumentTypes(site.desc);
    node.visit(
        host.version,
        Opcodes.ACC_FINAL | Opcodes.ACC_SUPER | Opcodes.ACC_SYNTHETIC,
        name,
        null,
        OBJECT.getInternalName(),
        new String[] {Type.getReturnType(site.desc).getInternalName()});
    node.visitNestHost(host.name);
    host.visitNestMember(name);
    writeFactory(writeConstructor());
    writeCall();
  }

  /** What takes the place of the dynamic call. */
  AbstractInsnNode creation() {
    return new MethodInsnNode(Opcodes.INVOKESTATIC, node.name, FACTORY, site.desc);
  }

  private static String field(int position) {
    return "captured" + position;
  }

  private Method writeConstructor() {
    Method constructor = new Method("<init>", Type.VOID_TYPE, captured);
    GeneratorAdapter code =
        new GeneratorAdapter(Opcodes.ACC_PRIVATE, constructor, null, null, node);
    code.loadThis();
    code.invokeConstructor(OBJECT, new Method("<init>", "()V"));
    for (int k = 0; k < captured.length; k++) {
      node.visitField(
          Opcodes.ACC_PRIVATE | Opcodes.ACC_FINAL,
          field(k),
          captured[k].getDescriptor(),
          null,
          null);
      code.loadThis();
      code.loadArg(k);
      code.putField(self, field(k), captured[k]);
    }
    code.returnValue();
    return constructor;
  }

  private void writeFactory(Method constructor) {
    GeneratorAdapter code =
        new GeneratorAdapter(Opcodes.ACC_STATIC, new Method(FACTORY, site.desc), null, null, node);
    code.newInstance(self);
    code.dup();
    code.loadArgs();
    code.invokeConstructor(self, constructor);
    code.returnValue();
  }

  /**
   * The site's arguments are the interface's erased method, the code to call, and that method with
   * its generic types filled in.
   */
  private void writeCall() {
    Type erased = (Type) site.bsmArgs[0];
    Handle target = (Handle) site.bsmArgs[1];
    Type exact = (Type) site.bsmArgs[2];
    GeneratorAdapter code =
        new GeneratorAdapter(
            Opcodes.ACC_PUBLIC, new Method(site.name, erased.getDescriptor()), null, null, node);
    Type owner = Type.getObjectType(target.getOwner());
    boolean constructs = target.getTag() == Opcodes.H_NEWINVOKESPECIAL;
    boolean isStatic = target.getTag() == Opcodes.H_INVOKESTATIC;
    List<Type> wanted = new ArrayList<>(List.of(Type.getArgumentTypes(target.getDesc())));
    if (constructs) {
      code.newInstance(owner);
      code.dup();
    } else if (!isStatic) {
      wanted.add(0, owner);
    }
    for (int k = 0; k < captured.length; k++) {
      code.loadThis();
      code.getField(self, field(k), captured[k]);
    }
    for (int k = 0; k < erased.getArgumentTypes().length; k++) {
      code.loadArg(k);
      convert(code, erased.getArgumentTypes()[k], exact.getArgumentTypes()[k]);
      convert(code, exact.getArgumentTypes()[k], wanted.get(captured.length + k));
    }
    code.visitMethodInsn(
        isStatic
            ? Opcodes.INVOKESTATIC
            : constructs
                ? Opcodes.INVOKESPECIAL
                : target.isInterface() ? Opcodes.INVOKEINTERFACE : Opcodes.INVOKEVIRTUAL,
        target.getOwner(),
        target.getName(),
        target.getDesc(),
        target.isInterface());
    if (erased.getReturnType().getSort() != Type.VOID) {
      convert(
          code, constructs ? owner : Type.getReturnType(target.getDesc()), erased.getReturnType());
    }
    code.returnValue();
  }

  private static void convert(GeneratorAdapter code, Type from, Type to) {
    boolean fromPrimitive = from.getSort() < Type.ARRAY;
    boolean toPrimitive = to.getSort() < Type.ARRAY;
    if (fromPrimitive && toPrimitive) {
      code.cast(from, to);
    } else if (fromPrimitive) {
      code.valueOf(from);
    } else if (toPrimitive) {
      code.unbox(to);
    } else if (!from.equals(to)) {
      code.checkCast(to);
    }
  }
}
