package org.qssc.compiler.internal.emit.jvm;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.qssc.Model;
import org.qssc.compiler.internal.emit.bytecode.ClassFiles;
import org.qssc.compiler.internal.emit.bytecode.Code;
import org.qssc.compiler.internal.layout.Description;
import org.qssc.compiler.internal.layout.PlacedModel;
import org.qssc.compiler.internal.report.DeepStack;
import org.qssc.internal.cli.JarMain;
import org.qssc.internal.code.ModelCode;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.Routine;
import org.qssc.internal.meta.InfoCodec;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Sources;

/** The class files of a placed model: its public class, and the classes of each routine. */
public final class ModelClasses {
  /** A string constant holds 65,535 bytes, and a character may take two. */
  private static final int CHUNK = 30_000;

  private static final String BUILDER = "java/lang/StringBuilder";

  private final PlacedModel model;
  private final Description description;
  private final int flags;
  private final String name;
  private final Routines routines;

  public ModelClasses(PlacedModel model, String className) {
    this.model = model;
    description = new Description(model);
    name = className.replace('.', '/');
    BlockStep blockStep = new BlockStep(model);
    flags =
        ModelInfo.HAS_SWEEPS
            | ModelInfo.HAS_PARTS
            | ModelInfo.HAS_TANGENTS
            | (blockStep.isPossible() ? ModelInfo.HAS_BLOCK_STEP | ModelInfo.HAS_BLOCK_VALUES : 0);
    routines = new Routines(model, blockStep);
  }

  public PlacedModel model() {
    return model;
  }

  public String className() {
    return name.replace('/', '.');
  }

  public String routineName(Purpose purpose) {
    return name + "$" + purpose.name();
  }

  /** By internal name. */
  public Map<String, byte[]> routine(Purpose purpose) {
    return DeepStack.call(() -> routines.write(purpose, routineName(purpose)));
  }

  /**
   * All classes, as they are shipped: messages name files without their folders, so the bytes do
   * not depend on where the source lay.
   */
  public Map<String, byte[]> all() {
    Map<String, byte[]> classes = new LinkedHashMap<>();
    classes.put(
        name,
        main(
            method -> description(method, description(model.header().sources().withoutFolders()))));
    for (Purpose purpose : Purpose.values()) {
      classes.putAll(routine(purpose));
    }
    return classes;
  }

  /** The encoded {@code ModelInfo}. */
  public String description(Sources sources) {
    return InfoCodec.encode(description.with(sources, flags));
  }

  /**
   * The public class of a model that stays in memory. It asks its loader, a {@link Supplier}, for
   * its description, whose copying into constants and out again would take as long as reading the
   * source.
   */
  public byte[] mainInMemory() {
    return main(
        method -> {
          method.visitLdcInsn(org.objectweb.asm.Type.getObjectType(name));
          method.visitMethodInsn(
              Opcodes.INVOKEVIRTUAL,
              "java/lang/Class",
              "getClassLoader",
              "()Ljava/lang/ClassLoader;",
              false);
          method.visitMethodInsn(
              Opcodes.INVOKEINTERFACE,
              Code.name(Supplier.class),
              "get",
              "()Ljava/lang/Object;",
              true);
          method.visitTypeInsn(Opcodes.CHECKCAST, "java/lang/String");
          method.visitInsn(Opcodes.ARETURN);
        });
  }

  private byte[] main(Consumer<MethodVisitor> describing) {
    String parent = Code.name(Model.class);
    ClassWriter writer = ClassFiles.begin(name, parent, Code.name(ModelCode.class));
    ClassFiles.constructor(writer, parent, ModelCode.INTERFACE_VERSION);
    ClassFiles.method(
        writer, Opcodes.ACC_PUBLIC, "description", "()Ljava/lang/String;", describing);
    ClassFiles.method(
        writer,
        Opcodes.ACC_PUBLIC,
        "routine",
        "(I)L" + Code.name(Routine.class) + ";",
        this::routineSwitch);
    ClassFiles.method(
        writer,
        Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC,
        "main",
        "([Ljava/lang/String;)V",
        method -> {
          method.visitLdcInsn(org.objectweb.asm.Type.getObjectType(name));
          method.visitVarInsn(Opcodes.ALOAD, 0);
          method.visitMethodInsn(
              Opcodes.INVOKESTATIC,
              Code.name(JarMain.class),
              "run",
              "(Ljava/lang/Class;[Ljava/lang/String;)V",
              false);
          method.visitInsn(Opcodes.RETURN);
        });
    return writer.toByteArray();
  }

  private static void description(MethodVisitor method, String encoded) {
    ClassFiles.construct(method, BUILDER);
    for (int from = 0; from < encoded.length(); from += CHUNK) {
      method.visitLdcInsn(encoded.substring(from, Math.min(encoded.length(), from + CHUNK)));
      method.visitMethodInsn(
          Opcodes.INVOKEVIRTUAL, BUILDER, "append", "(Ljava/lang/String;)L" + BUILDER + ";", false);
    }
    method.visitMethodInsn(
        Opcodes.INVOKEVIRTUAL, BUILDER, "toString", "()Ljava/lang/String;", false);
    method.visitInsn(Opcodes.ARETURN);
  }

  private void routineSwitch(MethodVisitor method) {
    Purpose[] purposes = Purpose.values();
    Label[] cases = new Label[purposes.length];
    Arrays.setAll(cases, k -> new Label());
    Label unknown = new Label();
    method.visitVarInsn(Opcodes.ILOAD, 1);
    method.visitTableSwitchInsn(0, cases.length - 1, unknown, cases);
    for (Purpose purpose : purposes) {
      method.visitLabel(cases[purpose.ordinal()]);
      ClassFiles.construct(method, routineName(purpose));
      method.visitInsn(Opcodes.ARETURN);
    }
    method.visitLabel(unknown);
    ClassFiles.construct(method, "java/lang/IllegalArgumentException");
    method.visitInsn(Opcodes.ATHROW);
  }
}
