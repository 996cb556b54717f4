package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.flatten.FlatClass;
import org.qssc.compiler.internal.flatten.Semantics;
import org.qssc.compiler.internal.flatten.Symbols;
import org.qssc.compiler.internal.report.Log;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Term;

/** Answers flattening's questions, with a lowering of its own that sees no equations. */
public final class Evaluation implements Semantics {
  private final Map<String, String> settings;
  private final ClassLoader classPath;
  private final Log log;
  private @Nullable Lowering lowering;

  public Evaluation(Map<String, String> settings, ClassLoader classPath, Log log) {
    this.settings = settings;
    this.classPath = classPath;
    this.log = log;
  }

  @Override
  public Collection<String> functions() {
    return Calls.NAMES;
  }

  @Override
  public boolean isBuiltIn(String path) {
    return path.startsWith("Modelica.")
        ? Library.hasQualified(path)
        : Calls.isKnown(Library.shortName(path));
  }

  @Override
  public double evaluate(Symbols symbols, List<Term.Iteration> around, Term term) {
    if (lowering == null) {
      lowering =
          new Lowering(
              new FlatClass("", List.of(), List.of(), List.of(), symbols),
              settings,
              classPath,
              log);
    }
    try {
      Scope scope =
          lowering.expressions.iterateAll(
              around, Scope.of(Scope.Place.DECLARATION), new ArrayList<>());
      return lowering.model.defaults.byDefault(lowering.expressions.condition(term, scope));
    } catch (Refusal varies) {
      // If the term is wrong, it is refused where it is lowered in earnest.
      return Double.NaN;
    }
  }
}
