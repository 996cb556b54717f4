package org.qssc.internal.run;

import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.code.PiecewiseTable;
import org.qssc.internal.code.Routine;
import org.qssc.internal.code.RoutineTable;
import org.qssc.internal.foreign.CallMemory;
import org.qssc.internal.foreign.LoadedCode;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.instance.Program;
import org.qssc.internal.instance.Structure;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Overrides;
import org.qssc.internal.meta.Sources;
import org.qssc.internal.meta.VariableInfo;
import org.qssc.internal.network.DataCache;
import org.qssc.internal.network.Graph;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.table.InputTable;
import org.qssc.internal.table.Signal;
import org.qssc.internal.util.Notes;
import org.qssc.internal.util.Team;

/**
 * Copies a running path with all that it owns, field by field. A solver's state lies in some forty
 * classes, and a copying method in each would be wrong as soon as one gained a field. What never
 * changes is shared.
 */
final class DeepCopy {
  private static final List<Class<?>> SHARED =
      List.of(
          String.class,
          Double.class,
          Integer.class,
          Long.class,
          Boolean.class,
          Enum.class,
          Class.class,
          Throwable.class,
          Program.class,
          ModelInfo.class,
          VariableInfo.class,
          FamilyInfo.class,
          Sources.class,
          Routine.class,
          RoutineTable.class,
          Plan.class,
          Overrides.class,
          Notes.class,
          DataCache.class,
          InputTable.class,
          Signal.class,
          Graph.class,
          Instance.Shared.class,
          PiecewiseTable.class);

  /** How to make an empty object of a class, and the fields to fill. */
  private record Shape(Constructor<?> maker, List<Field> fields) {}

  private static final ClassValue<Shape> SHAPES =
      new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
          return shapeOf(type);
        }
      };

  private final IdentityHashMap<Object, Object> copies = new IdentityHashMap<>();

  private DeepCopy() {}

  static PathRunner of(PathRunner runner, Setup setup, Setup replacement, Structure structure) {
    DeepCopy copier = new DeepCopy();
    copier.copies.put(setup, replacement);
    try {
      copier.share(structure);
      return (PathRunner) Objects.requireNonNull(copier.copy(runner));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot copy a run", e);
    }
  }

  /** Solvers hold the structure's arrays directly. */
  private void share(@Nullable Object part) throws IllegalAccessException {
    if (part == null || copies.put(part, part) != null) {
      return;
    }
    if (part instanceof Object[] items) {
      for (Object item : items) {
        share(item);
      }
    } else if (isOurs(part.getClass())) {
      for (Field field : SHAPES.get(part.getClass()).fields) {
        share(field.getType().isPrimitive() ? null : field.get(part));
      }
    }
  }

  private static boolean isOurs(Class<?> type) {
    return type.getName().startsWith("org.qssc.");
  }

  private @Nullable Object copy(@Nullable Object original) throws ReflectiveOperationException {
    // C code without state is loaded anew when it is next called.
    if (original == null || original instanceof LoadedCode || original instanceof CallMemory) {
      return null;
    }
    Object copy = copies.get(original);
    Class<?> type = original.getClass();
    if (copy != null || SHARED.stream().anyMatch(shared -> shared.isAssignableFrom(type))) {
      return copy != null ? copy : original;
    }
    copy =
        original instanceof Team team
            ? new Team(team.parts, team.threads)
            : type.isArray()
                ? array(original)
                : isOurs(type) ? object(original) : collection(original);
    copies.put(original, copy);
    return copy;
  }

  private Object array(Object original) throws ReflectiveOperationException {
    int length = Array.getLength(original);
    Object copy = Array.newInstance(original.getClass().getComponentType(), length);
    copies.put(original, copy);
    System.arraycopy(original, 0, copy, 0, length);
    for (int k = 0; copy instanceof Object[] && k < length; k++) {
      Array.set(copy, k, copy(Array.get(original, k)));
    }
    return copy;
  }

  /** The fields of records and lambdas can be set only by their constructors. */
  private Object object(Object original) throws ReflectiveOperationException {
    Shape shape = SHAPES.get(original.getClass());
    if (isSealed(original.getClass())) {
      List<@Nullable Object> values = new ArrayList<>();
      for (Field field : shape.fields) {
        values.add(field.getType().isPrimitive() ? field.get(original) : copy(field.get(original)));
      }
      return shape.maker.newInstance(values.toArray());
    }
    Object copy = shape.maker.newInstance();
    copies.put(original, copy);
    for (Field field : shape.fields) {
      field.set(
          copy, field.getType().isPrimitive() ? field.get(original) : copy(field.get(original)));
    }
    return copy;
  }

  @SuppressWarnings("UnnecessaryStringBuilder") // The copy must be one too.
  private Object collection(Object original) throws ReflectiveOperationException {
    if (original instanceof Map<?, ?> map) {
      Map<@Nullable Object, @Nullable Object> copy = new LinkedHashMap<>();
      copies.put(original, copy);
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        copy.put(copy(entry.getKey()), copy(entry.getValue()));
      }
      return copy;
    }
    if (original instanceof List<?> || original instanceof Set<?>) {
      Collection<@Nullable Object> copy =
          original instanceof List<?> ? new ArrayList<>() : new LinkedHashSet<>();
      copies.put(original, copy);
      for (Object item : (Collection<?>) original) {
        copy.add(copy(item));
      }
      return copy;
    }
    if (original instanceof BitSet bits) {
      return bits.clone();
    }
    if (original instanceof StringBuilder text) {
      return new StringBuilder(text);
    }
    throw new InstantiationException(original.getClass().getName());
  }

  private static boolean isSealed(Class<?> type) {
    return type.isRecord() || type.isHidden();
  }

  private static Shape shapeOf(Class<?> type) {
    List<Field> fields = new ArrayList<>();
    for (Class<?> level = type; level != null && isOurs(level); level = level.getSuperclass()) {
      for (Field field : level.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers())) {
          field.setAccessible(true);
          fields.add(field);
        }
      }
    }
    try {
      Constructor<?> maker =
          isSealed(type)
              ? type.getDeclaredConstructor(
                  fields.stream().map(Field::getType).toArray(Class<?>[]::new))
              : bareMaker(type);
      maker.setAccessible(true);
      return new Shape(maker, fields);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot copy " + type, e);
    }
  }

  /** The JDK keeps this factory for libraries that serialize (JEP 260). */
  private static Constructor<?> bareMaker(Class<?> type) throws ReflectiveOperationException {
    Class<?> factory = Class.forName("sun.reflect.ReflectionFactory");
    return (Constructor<?>)
        factory
            .getMethod("newConstructorForSerialization", Class.class, Constructor.class)
            .invoke(
                factory.getMethod("getReflectionFactory").invoke(null),
                type,
                Object.class.getConstructor());
  }
}
