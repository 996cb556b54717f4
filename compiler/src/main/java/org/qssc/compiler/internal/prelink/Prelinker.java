package org.qssc.compiler.internal.prelink;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * A step of the build, which rewrites the compiler's class files. The JVM links each lambda, and
 * each record's equals and hashCode, when it is first used; a compilation meets some 500 of them,
 * and that was an eighth of a library example's time. Plain classes and methods come ready from the
 * launcher's archive.
 */
public final class Prelinker {
  private static final String MARK = "$$Linked";

  private final Map<String, ClassNode> classes = new TreeMap<>();
  private final Map<String, ClassNode> changed = new TreeMap<>();

  private Prelinker() {}

  /** Takes the folder of classes. Those that it has rewritten before stay as they are. */
  public static void main(String[] words) throws IOException {
    Path folder = Path.of(words[0]);
    Prelinker linker = new Prelinker();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(path -> path.toString().endsWith(".class")).toList()) {
        ClassNode node = new ClassNode();
        new ClassReader(Files.readAllBytes(file)).accept(node, 0);
        linker.classes.put(node.name, node);
      }
    }
    for (ClassNode node : linker.classes.values()) {
      if (linker.isStale(node)) {
        Files.delete(folder.resolve(node.name + ".class"));
      }
    }
    linker.classes.values().forEach(linker::link);
    for (ClassNode node : linker.changed.values()) {
      ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
      node.accept(writer);
      Files.write(folder.resolve(node.name + ".class"), writer.toByteArray());
    }
  }

  /** Whether it was made for a class that has since been compiled anew. */
  private boolean isStale(ClassNode node) {
    ClassNode host = node.name.contains(MARK) ? classes.get(node.nestHostClass) : null;
    return node.name.contains(MARK)
        && (host == null || host.nestMembers == null || !host.nestMembers.contains(node.name));
  }

  private void link(ClassNode owner) {
    int count = 0;
    for (MethodNode method : owner.methods) {
      for (AbstractInsnNode instruction : method.instructions.toArray()) {
        if (instruction instanceof InvokeDynamicInsnNode site
            && site.bsm.getName().equals("metafactory")) {
          ClassNode host =
              owner.nestHostClass == null
                  ? owner
                  : Objects.requireNonNull(classes.get(owner.nestHostClass));
          LambdaClass lambda = new LambdaClass(owner.name + MARK + count++, host, site);
          method.instructions.set(site, lambda.creation());
          List.of(owner, host, lambda.node).forEach(node -> changed.put(node.name, node));
        } else if (instruction instanceof InvokeDynamicInsnNode site
            && RecordMethods.isWanted(site)) {
          RecordMethods.write(owner, method, site);
          changed.put(owner.name, owner);
        }
      }
    }
  }
}
