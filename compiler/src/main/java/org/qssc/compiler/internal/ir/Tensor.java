package org.qssc.compiler.internal.ir;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.meta.Sources;
import org.qssc.internal.meta.ValueType;

/** An array expression, as its sizes and a way to write any one element. A scalar has no sizes. */
public record Tensor(ValueType type, List<Expr> sizes, Function<List<Expr>, Expr> element) {
  public static Tensor of(Expr scalar) {
    return new Tensor(scalar.type, List.of(), none -> scalar);
  }

  public int rank() {
    return sizes.size();
  }

  public Expr at(List<Expr> subscripts) {
    return element.apply(subscripts);
  }

  public Expr at(Expr... subscripts) {
    return element.apply(List.of(subscripts));
  }

  /** Any one element, to see what the array reads. */
  public Expr sample() {
    return at(Loop.indices(Loop.over(sizes, Sources.NOWHERE)));
  }

  public Tensor map(ValueType newType, UnaryOperator<Expr> change) {
    return rank() == 0
        ? of(change.apply(at()))
        : new Tensor(newType, sizes, subscripts -> change.apply(at(subscripts)));
  }

  /**
   * The subscripts of all elements, if the sizes are constants and there are at most so many; else
   * null.
   */
  public @Nullable List<List<Expr>> positions(int most) {
    List<List<Expr>> positions = List.of(List.of());
    for (Expr size : sizes) {
      if (!size.isConstant() || positions.size() * size.value > most) {
        return null;
      }
      List<List<Expr>> longer = new ArrayList<>();
      for (List<Expr> position : positions) {
        for (int k = 1; k <= size.value; k++) {
          longer.add(Lists.append(position, Exprs.integer(k)));
        }
      }
      positions = longer;
    }
    return positions;
  }
}
