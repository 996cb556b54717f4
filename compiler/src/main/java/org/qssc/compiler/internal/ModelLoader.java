package org.qssc.compiler.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.qssc.Model;
import org.qssc.compiler.internal.emit.jvm.ModelClasses;
import org.qssc.internal.code.Purpose;

/** Loads a model in memory. Each routine is written only when it is first used. */
public final class ModelLoader extends ClassLoader implements Supplier<String> {
  private final ModelClasses classes;
  private final Map<String, byte[]> written = new HashMap<>();

  private ModelLoader(ModelClasses classes, ClassLoader classPath) {
    super(classPath);
    this.classes = classes;
    written.put(classes.className().replace('.', '/'), classes.mainInMemory());
  }

  public static Model load(ModelClasses classes, ClassLoader classPath) {
    try {
      return new ModelLoader(classes, classPath)
          .loadClass(classes.className())
          .asSubclass(Model.class)
          .getConstructor()
          .newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot load the generated class", e);
    }
  }

  /** The model's description. */
  @Override
  public String get() {
    return classes.description(classes.model().header().sources());
  }

  // The model's own classes come first: an older build of it may be on the class path.
  @Override
  protected synchronized Class<?> loadClass(String name, boolean resolve)
      throws ClassNotFoundException {
    Class<?> loaded = findLoadedClass(name);
    if (loaded != null) {
      return loaded;
    }
    String internal = name.replace('.', '/');
    for (Purpose purpose :
        name.startsWith(classes.className()) ? Purpose.values() : new Purpose[0]) {
      if (internal.equals(classes.routineName(purpose))) {
        written.putAll(classes.routine(purpose));
      }
    }
    byte[] bytes = written.remove(internal);
    return bytes == null
        ? super.loadClass(name, resolve)
        : defineClass(name, bytes, 0, bytes.length);
  }
}
