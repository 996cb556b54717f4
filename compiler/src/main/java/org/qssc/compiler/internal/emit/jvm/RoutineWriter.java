package org.qssc.compiler.internal.emit.jvm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.CodeSizeEvaluator;
import org.objectweb.asm.tree.MethodNode;
import org.qssc.compiler.internal.emit.bytecode.ClassFiles;
import org.qssc.compiler.internal.emit.bytecode.Code;
import org.qssc.compiler.internal.emit.bytecode.Val;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.UserFunction;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.layout.PlacedModel;
import org.qssc.internal.code.Routine;

/** Gathers the methods of one routine into as many classes as their measured size needs. */
final class RoutineWriter {
  /** HotSpot does not compile a method over 8,000 bytes. */
  private static final int MAX_METHOD_BYTES = 7900;

  /** Small enough that a class's constant pool cannot overflow. */
  private static final int MAX_CLASS_BYTES = 30_000;

  private static final int MAX_CASES = 128;

  /** A static method that takes the frame, the id, the time and some ints. */
  record Handle(String owner, String name, String descriptor) {
    Val call(List<Val> extras) {
      List<Val> arguments = Lists.concat(List.of(Val.FRAME, Val.ID, Val.TIME), extras);
      return Val.call("", owner, name, descriptor, arguments.toArray(new Val[0]));
    }
  }

  /** Whether it evaluates series of q in time. */
  final boolean readsQuantized;

  final PlacedModel model;
  final PinnedLayout pinned;

  private final String name;
  private final int nodes;
  private final Map<String, List<MethodNode>> classes = new LinkedHashMap<>();
  private final Map<UserFunction, @Nullable Handle[]> functions = new HashMap<>();
  private String current;
  private int classBytes;
  private int methods;
  private boolean oversized;
  private @Nullable Handle nothing;

  /** A method of plain values is to hold about so many nodes. */
  RoutineWriter(PlacedModel model, String name, int nodes, boolean readsQuantized) {
    this.model = model;
    this.readsQuantized = readsQuantized;
    this.name = name;
    this.nodes = nodes;
    pinned = new PinnedLayout(name);
    current = name;
    classes.put(name, new ArrayList<>());
  }

  int budget(int width) {
    return Math.max(8, 2 * nodes / (width * (width + 1)));
  }

  /** Whether a method came out too long to be compiled by the JIT. */
  boolean isOversized() {
    return oversized;
  }

  Handle method(String stem, int extraInts, Reading reading, Function<Body, Val> content) {
    return method(stem, extraInts, reading, content, handle -> {});
  }

  private Handle method(
      String stem,
      int extraInts,
      Reading reading,
      Function<Body, Val> content,
      Consumer<Handle> announce) {
    if (classBytes > MAX_CLASS_BYTES) {
      current = name + "$" + classes.size();
      classBytes = 0;
    }
    Code code = new Code(stem + methods++, extraInts);
    Handle handle = new Handle(current, code.out.name, code.out.desc);
    classes.computeIfAbsent(current, absent -> new ArrayList<>()).add(code.out);
    announce.accept(handle);
    code.returnValue(content.apply(new Body(this, code, reading)));
    CodeSizeEvaluator size = new CodeSizeEvaluator(null);
    code.out.accept(size);
    oversized |= size.getMaxSize() > MAX_METHOD_BYTES;
    classBytes += size.getMaxSize() + 20;
    return handle;
  }

  /** For a family that has no code in this routine. */
  Handle nothing() {
    if (nothing == null) {
      nothing = method("nothing", 0, Reading.VALUE, body -> Val.ZERO);
    }
    return nothing;
  }

  /** A function's code for series of a width, written when first asked for. */
  Handle function(UserFunction function, int width) {
    @Nullable Handle[] byWidth =
        functions.computeIfAbsent(function, absent -> new Handle[Variable.CELLS + 1]);
    Handle known = byWidth[width];
    return known != null
        ? known
        : method(
            "function",
            1,
            Reading.function(width),
            body -> {
              body.functionFrame = Code.extra(0);
              body.statements.block(function.body);
              return Val.ZERO;
            },
            handle -> byWidth[width] = handle);
  }

  /** Chooses among the methods of consecutive families by the first extra parameter. */
  Val dispatch(Body body, int first, List<Handle> cases) {
    if (cases.size() <= 1) {
      return cases.isEmpty() ? Val.ZERO : cases.get(0).call(List.of());
    }
    int group = 1;
    while (cases.size() > group * MAX_CASES) {
      group *= MAX_CASES;
    }
    Label[] labels = new Label[(cases.size() + group - 1) / group];
    Arrays.setAll(labels, k -> new Label());
    Code.extra(0).plus(-first).over(Val.of(group)).push(body.code);
    Label none = new Label();
    body.code.out.visitTableSwitchInsn(0, labels.length - 1, none, labels);
    for (int k = 0; k < labels.length; k++) {
      int from = k * group;
      List<Handle> some = cases.subList(from, Math.min(cases.size(), from + group));
      body.code.mark(labels[k]);
      body.code.returnValue(
          group == 1
              ? some.get(0).call(List.of())
              : method("choose", 1, body.reading, inner -> dispatch(inner, first + from, some))
                  .call(List.of(Code.extra(0))));
    }
    body.code.mark(none);
    return Val.ZERO;
  }

  /**
   * The class files by internal name. The first implements {@code Routine} by calling the entry
   * with the family.
   */
  Map<String, byte[]> finish(Handle entry) {
    Map<String, byte[]> files = new LinkedHashMap<>();
    classes.forEach(
        (owner, members) -> {
          ClassWriter writer =
              ClassFiles.begin(
                  owner, "java/lang/Object", owner.equals(name) ? Code.name(Routine.class) : null);
          if (owner.equals(name)) {
            if (pinned.isUsed()) {
              pinned.declareIn(writer);
              files.put(pinned.className(), pinned.classFile());
            }
            ClassFiles.constructor(writer, "java/lang/Object", null);
            ClassFiles.method(
                writer,
                Opcodes.ACC_PUBLIC,
                "run",
                "(L" + Code.FRAME + ";IID)D",
                run -> {
                  run.visitVarInsn(Opcodes.ALOAD, 1);
                  run.visitVarInsn(Opcodes.ILOAD, 3);
                  run.visitVarInsn(Opcodes.DLOAD, 4);
                  run.visitVarInsn(Opcodes.ILOAD, 2);
                  run.visitMethodInsn(
                      Opcodes.INVOKESTATIC, entry.owner, entry.name, entry.descriptor, false);
                  run.visitInsn(Opcodes.DRETURN);
                });
          }
          members.forEach(member -> member.accept(writer));
          files.put(owner, writer.toByteArray());
        });
    return files;
  }
}
