package org.qssc.internal.solve;

import java.io.IOException;
import java.io.InputStream;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.qssc.Method;
import org.qssc.internal.instance.Program;

/**
 * Gives each pair of model and method a copy of the engine's classes. The JIT keeps one profile per
 * class, so a copy that only ever sees one model and one quantizer keeps its calls direct and its
 * unused branches pruned.
 */
public final class Engines {
  /** This package and all below it are copied, so no class outside may name one of theirs. */
  private static final String ENGINE = "org.qssc.internal.engine.";

  /**
   * The first pair takes the classes that are already there, which keeps a one-off run's start
   * short.
   */
  private static final AtomicBoolean ORIGINAL_TAKEN = new AtomicBoolean();

  private static final ClassValue<Map<Method, SolverFactory>> COPIES =
      new ClassValue<>() {
        @Override
        protected Map<Method, SolverFactory> computeValue(Class<?> model) {
          return new EnumMap<>(Method.class);
        }
      };

  private Engines() {}

  public static SolverFactory of(Program program, Method method) {
    Map<Method, SolverFactory> copies = COPIES.get(program.codeClass());
    synchronized (copies) {
      SolverFactory factory = copies.get(method);
      if (factory == null) {
        factory = load(new Specialization(program, method), "entry.Engine", SolverFactory.class);
        copies.put(method, factory);
      }
      return factory;
    }
  }

  /** Makes an object in a copy of its own. The name is relative to the engine's package. */
  public static <T> T load(Specialization specialization, String name, Class<T> type) {
    ClassLoader original = Engines.class.getClassLoader();
    try {
      ClassLoader loader = ORIGINAL_TAKEN.getAndSet(true) ? new Copier(original) : original;
      return specialization.load(loader, ENGINE, name, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the qssc runtime is incomplete", e);
    }
  }

  private static final class Copier extends ClassLoader {
    Copier(ClassLoader parent) {
      super(parent);
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve)
        throws ClassNotFoundException {
      Class<?> loaded = findLoadedClass(name);
      if (loaded != null || !name.startsWith(ENGINE)) {
        return loaded != null ? loaded : super.loadClass(name, resolve);
      }
      try (InputStream in = getResourceAsStream(name.replace('.', '/') + ".class")) {
        if (in == null) {
          return super.loadClass(name, resolve);
        }
        byte[] bytes = in.readAllBytes();
        return defineClass(name, bytes, 0, bytes.length);
      } catch (IOException e) {
        throw new ClassNotFoundException(name, e);
      }
    }
  }
}
