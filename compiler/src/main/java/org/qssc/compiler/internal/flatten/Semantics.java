package org.qssc.compiler.internal.flatten;

import java.util.Collection;
import java.util.List;
import org.qssc.compiler.internal.syntax.Term;

/** What flattening must ask of the stage that knows what terms mean. */
public interface Semantics {
  /** The names of the built-in functions. */
  Collection<String> functions();

  /** Whether a name, which may have a package, is that of a built-in function or constant. */
  boolean isBuiltIn(String path);

  /**
   * A flat term's value, with every parameter at its default; NaN unless it is known and the same
   * for all indices.
   */
  double evaluate(Symbols symbols, List<Term.Iteration> around, Term term);
}
