package org.qssc.compiler.internal.lower;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Tensor;

/**
 * Where an expression stands: the names in sight and the rules in force.
 *
 * @param locals loop indices and a function's variables
 * @param end the size that {@code end} means in the subscript in hand
 */
record Scope(Place place, Map<String, Tensor> locals, @Nullable Expr end) {
  enum Place {
    DECLARATION,
    INITIAL,
    EQUATION,
    /** The condition of a when-clause. */
    CONDITION,
    /** An algorithm outside when-clauses. */
    ALGORITHM,
    WHEN_STATEMENT,
    WHEN_EQUATION,
    FUNCTION;

    /**
     * Whether its expressions are evaluated whenever the solver likes, so that they cannot draw.
     */
    boolean isContinuous() {
      return this == EQUATION || this == CONDITION || this == ALGORITHM;
    }

    boolean isHandler() {
      return this == WHEN_STATEMENT || this == WHEN_EQUATION;
    }
  }

  static Scope of(Place place) {
    return new Scope(place, Map.of(), null);
  }

  Scope at(Place other) {
    return new Scope(other, locals, end);
  }

  Scope with(String name, Tensor value) {
    Map<String, Tensor> more = new LinkedHashMap<>(locals);
    more.put(name, value);
    return new Scope(place, more, end);
  }

  Scope ending(Expr size) {
    return new Scope(place, locals, size);
  }
}
