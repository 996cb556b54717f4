package org.qssc.compiler.internal.flatten;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.syntax.Term;
import org.qssc.internal.meta.ValueType;

/**
 * A variable of a built-in type, with all its modifiers merged and all names in it resolved.
 *
 * @param name its whole name, with [:] after each array of components, as in c[:].p.v
 * @param prefixes Modelica's, and {@link #OUTSIDE} or {@link #NESTED}
 * @param around an index for each dimension of those arrays; the other terms may read them
 * @param literals those of an enumeration, whose values count from 1
 * @param presumedUnit the name of its type, if that was taken for a unit of the absent standard
 *     library; else empty
 * @param startLevel see {@code Variable.Attributes}
 */
public record Declaration(
    String name,
    int site,
    ValueType type,
    Set<String> prefixes,
    List<Term.Iteration> around,
    List<Term> dimensions,
    Map<String, Term> attributes,
    @Nullable Term binding,
    String description,
    List<String> literals,
    String presumedUnit,
    int startLevel) {
  /** It belongs to a class, and not to the model that runs. */
  public static final String OUTSIDE = "outside";

  /** It belongs to a component. */
  public static final String NESTED = "nested";

  /** It is the number of an external object. */
  public static final String OBJECT = "object";

  public boolean is(String prefix) {
    return prefixes.contains(prefix);
  }

  public boolean isSettled() {
    return is("parameter") || is("constant");
  }

  public int rank() {
    return around.size() + dimensions.size();
  }
}
