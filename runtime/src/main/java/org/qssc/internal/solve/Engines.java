package org.qssc.internal.solve;

import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.qssc.internal.instance.Instance;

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

  private static final ClassValue<Map<String, SolverFactory>> COPIES =
      new ClassValue<>() {
        @Override
        protected Map<String, SolverFactory> computeValue(Class<?> model) {
          return new HashMap<>();
        }
      };

  private Engines() {}

  public static Relay create(Instance instance, Plan plan, Monitor monitor) {
    boolean adaptsQuanta = plan.traits().isLocal() && plan.tolerance().followsMotion();
    return of(new Specialization(
            instance.program(),
            plan.method(),
            adaptsQuanta,
            instance.team() != null,
            !monitor.tracers().isEmpty()))
        .create(instance, plan, monitor);
  }

  private static SolverFactory of(Specialization specialization) {
    Map<String, SolverFactory> copies = COPIES.get(specialization.program().codeClass());
    String key =
        specialization.method().name()
            + specialization.adaptsQuanta()
            + specialization.parted()
            + specialization.traced();
    synchronized (copies) {
      SolverFactory factory = copies.get(key);
      if (factory == null) {
        factory = load(specialization, "entry.Engine", SolverFactory.class);
        copies.put(key, factory);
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
