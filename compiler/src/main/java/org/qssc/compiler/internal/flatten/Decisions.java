package org.qssc.compiler.internal.flatten;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Item;
import org.qssc.compiler.internal.syntax.Term;
import org.qssc.internal.meta.ValueType;

/**
 * Decides the conditions on parameters that shape a model. Each decision is kept, so that a
 * compiled model can refuse parameters under which it would have gone the other way.
 */
public final class Decisions {
  /** A condition that must keep its value, for all values of some indices. */
  public record Decision(List<Term.Iteration> around, Term condition, boolean holds) {}

  private final Flattening flattening;
  private final List<Decision> taken = new ArrayList<>();

  Decisions(Flattening flattening) {
    this.flattening = flattening;
  }

  List<Decision> taken() {
    return taken;
  }

  boolean require(Term condition, Instance where, String subject) {
    if (condition instanceof Term.Unsupported fault) {
      throw new Refusal(fault.site(), fault.message());
    }
    Boolean holds = decide(condition, where);
    if (holds == null) {
      throw new Refusal(
          condition.site(),
          subject
              + " must be a Boolean that follows from parameters with values, and is the same for all elements of an array of components");
    }
    return holds;
  }

  /**
   * The model's own if-equations stay, unless they connect, so that their parameters can be set
   * after compiling.
   */
  @Nullable Boolean ofItem(Item.If branch, Term condition, Terms terms) {
    boolean decides =
        (isInherited(terms) || Items.connects(branch)) && readsParameters(condition, terms, true);
    return decides ? decide(condition, terms.body.instance) : null;
  }

  /** Only switches are decided; a comparison of Real parameters is cheap to keep. */
  @Nullable Boolean ofExpression(Term condition, Terms terms) {
    boolean decides = isInherited(terms) && readsParameters(condition, terms, false);
    return decides ? decide(condition, terms.body.instance) : null;
  }

  private static boolean isInherited(Terms terms) {
    Instance instance = terms.body.instance;
    return instance.origin == Instance.Origin.MODEL
        && (instance.parent != null || terms.body != instance.body);
  }

  private boolean readsParameters(Term term, Terms terms, boolean realsToo) {
    if (term instanceof Term.Name name) {
      Instance variable = flattening.symbols.instance(name.path());
      boolean settled =
          variable == null
              ? !name.path().equals("time")
              : variable.is("constant")
                  || (variable.is("parameter")
                      && (realsToo || Symbols.typeOf(variable) != ValueType.REAL));
      if (!settled || terms.isIndex(name.path())) {
        return false;
      }
    }
    List<Term> parts = Term.parts(term);
    for (Term part :
        term instanceof Term.Call call
                && call.function().equals("size")
                && !parts.isEmpty()
                && parts.get(0) instanceof Term.Name
            ? Lists.from(parts, 1)
            : parts) {
      if (!readsParameters(part, terms, realsToo)) {
        return false;
      }
    }
    return true;
  }

  private @Nullable Boolean decide(Term condition, Instance where) {
    if (condition instanceof Term.Truth truth) {
      return truth.value();
    }
    double value = flattening.semantics.evaluate(flattening.symbols, where.indices(), condition);
    if (Double.isNaN(value)) {
      return null;
    }
    taken.add(new Decision(where.indices(), condition, value != 0));
    return value != 0;
  }
}
