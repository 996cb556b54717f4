package org.qssc.compiler.internal.prelink;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Writes out the equals and hashCode that the JVM would put together for a record. */
final class RecordMethods {
  private static final Type OBJECTS = Type.getType(Objects.class);

  /** The JVM's own, so that sets keep their order whether or not the classes were rewritten. */
  private static final int HASH_FACTOR = 31;

  private RecordMethods() {}

  static boolean isWanted(InvokeDynamicInsnNode site) {
    return site.bsm.getOwner().equals("java/lang/runtime/ObjectMethods")
        && !site.name.equals("toString");
  }

  static void write(ClassNode owner, MethodNode method, InvokeDynamicInsnNode site) {
    method.instructions.clear();
    method.localVariables.clear();
    GeneratorAdapter code = new GeneratorAdapter(method, method.access, method.name, method.desc);
    // The record's class and its fields' names come before the fields.
    List<Handle> fields = Arrays.stream(site.bsmArgs).skip(2).map(Handle.class::cast).toList();
    if (site.name.equals("equals")) {
      writeEquals(code, Type.getObjectType(owner.name), fields);
    } else {
      writeHash(code, fields);
    }
  }

  private static void writeEquals(GeneratorAdapter code, Type self, List<Handle> fields) {
    Label differs = new Label();
    code.loadArg(0);
    code.instanceOf(self);
    code.ifZCmp(GeneratorAdapter.EQ, differs);
    for (Handle field : fields) {
      code.loadThis();
      readBoxed(code, field);
      code.loadArg(0);
      code.checkCast(self);
      readBoxed(code, field);
      code.invokeStatic(OBJECTS, Method.getMethod("boolean equals(Object, Object)"));
      code.ifZCmp(GeneratorAdapter.EQ, differs);
    }
    code.push(true);
    code.returnValue();
    code.mark(differs);
    code.visitFrame(
        Opcodes.F_NEW, 2, new String[] {self.getInternalName(), "java/lang/Object"}, 0, null);
    code.push(false);
    code.returnValue();
  }

  private static void writeHash(GeneratorAdapter code, List<Handle> fields) {
    code.push(0);
    for (Handle field : fields) {
      code.push(HASH_FACTOR);
      code.math(GeneratorAdapter.MUL, Type.INT_TYPE);
      code.loadThis();
      readBoxed(code, field);
      code.invokeStatic(OBJECTS, Method.getMethod("int hashCode(Object)"));
      code.math(GeneratorAdapter.ADD, Type.INT_TYPE);
    }
    code.returnValue();
  }

  private static void readBoxed(GeneratorAdapter code, Handle field) {
    Type type = Type.getType(field.getDesc());
    code.getField(Type.getObjectType(field.getOwner()), field.getName(), type);
    code.valueOf(type);
  }
}
