package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.flatten.Declaration;
import org.qssc.compiler.internal.ir.Assignments;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Index;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Term;
import org.qssc.internal.code.Frame;
import org.qssc.internal.meta.ValueType;

/**
 * Lowers the sizes and values of a declaration, with the dimensions of the arrays of components
 * around it in front.
 */
final class Shape {
  private final Expressions expressions;
  private final Declaration declaration;
  private final List<Loop> around = new ArrayList<>();

  /** Where the declaration's terms stand. */
  final Scope scope;

  Shape(Expressions expressions, Declaration declaration, Scope outer) {
    this.expressions = expressions;
    this.declaration = declaration;
    if (declaration.rank() > Frame.MAX_LOOPS) {
      throw new Refusal(
          declaration.site(),
          "this array has more than " + Frame.MAX_LOOPS + " dimensions, which is the limit");
    }
    scope = expressions.iterateAll(declaration.around(), outer, around);
  }

  /** The value is that of one component. */
  List<Expr> sizes(@Nullable Tensor value) {
    List<Expr> sizes =
        Lists.concat(
            Lists.map(around, Loop::to), expressions.sizes(declaration.dimensions(), value, scope));
    if (sizes.stream().anyMatch(this::differs)) {
      throw new Refusal(
          declaration.site(),
          "the size of "
              + declaration.name()
              + " differs between the elements of an array of components, which is not supported; declare those one by one");
    }
    return sizes;
  }

  boolean differs(Expr expr) {
    return around.stream().anyMatch(loop -> expr.mentions(loop.index()));
  }

  /**
   * From one component's value to that of all. A value of lower rank is repeated along the first
   * dimensions.
   */
  Tensor spread(Tensor value, List<Expr> sizes) {
    int missing = sizes.size() - value.rank();
    if (missing < around.size() || missing == 0 || (around.isEmpty() && value.rank() == 0)) {
      return value;
    }
    return new Tensor(
        value.type(),
        Lists.concat(sizes.subList(0, missing), value.sizes()),
        position -> {
          Map<Index, Expr> element = new HashMap<>();
          for (int d = 0; d < around.size(); d++) {
            element.put(around.get(d).index(), position.get(d));
          }
          return value.at(Lists.from(position, missing)).substitute(element);
        });
  }

  /** An attribute, with a value for each element. */
  @Nullable Tensor attribute(String name, ValueType type, List<Expr> sizes) {
    Term term = declaration.attributes().get(name);
    if (term == null) {
      return null;
    }
    Tensor value = spread(Types.require(type, expressions.lower(term, scope), term.site()), sizes);
    Tensor all =
        new Tensor(type, sizes, position -> value.rank() == 0 ? value.at() : value.at(position));
    if (value.rank() > 0) {
      Assignments.commonSizes(all, value, term.site());
    }
    return all;
  }
}
