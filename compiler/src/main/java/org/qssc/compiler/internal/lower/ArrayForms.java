package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.qssc.compiler.internal.ir.Assignments;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Index;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.MathFunction;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.meta.ValueType;

/** Array literals, ranges, slices and reductions. */
final class ArrayForms {
  /** A reduction over so few elements is written out. */
  private static final int SHORT = 8;

  private ArrayForms() {}

  static Tensor listed(List<Tensor> items, int site) {
    if (items.isEmpty()) {
      throw new Refusal(
          site, "an array literal needs at least one element; zeros(0) is the empty vector");
    }
    Tensor shape = items.get(0);
    for (Tensor item : items) {
      shape =
          new Tensor(
              Exprs.wider(shape.type(), Types.require(shape.type(), item, site).type()),
              Assignments.commonSizes(shape, item, site),
              shape.element());
    }
    ValueType type = shape.type();
    Expr count = Exprs.integer(items.size());
    return new Tensor(
        type,
        Lists.concat(List.of(count), shape.sizes()),
        position -> {
          Expr first = position.get(0);
          List<Expr> rest = Lists.from(position, 1);
          if (first.isConstant() && first.value >= 1 && first.value <= items.size()) {
            return items.get((int) first.value - 1).at(rest);
          }
          return Exprs.pick(
              type,
              Exprs.runtime(Intrinsic.POSITION, site, first, count),
              Lists.map(items, item -> item.at(rest)));
        });
  }

  /** [a, b; c, d] */
  static Tensor matrix(List<List<Tensor>> rows, int site) {
    if (rows.stream().flatMap(List::stream).allMatch(item -> item.rank() == 0)) {
      return listed(Lists.map(rows, row -> listed(row, site)), site);
    }
    return concatenate(
        0,
        Lists.map(rows, row -> concatenate(1, Lists.map(row, ArrayForms::asMatrix), site)),
        site);
  }

  private static Tensor asMatrix(Tensor item) {
    int rank = item.rank();
    return rank >= 2
        ? item
        : new Tensor(
            item.type(),
            Lists.concat(item.sizes(), Collections.nCopies(2 - rank, Exprs.ONE)),
            position -> item.at(position.subList(0, rank)));
  }

  static Tensor concatenate(int dimension, List<Tensor> parts, int site) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    Tensor a = concatenate(dimension, parts.subList(0, parts.size() / 2), site);
    Tensor b =
        Types.require(
            a.type(), concatenate(dimension, Lists.from(parts, parts.size() / 2), site), site);
    if (a.rank() != b.rank() || dimension >= a.rank()) {
      throw new Refusal(
          site,
          Assignments.describe(a)
              + " and "
              + Assignments.describe(b)
              + " cannot be joined along dimension "
              + (dimension + 1));
    }
    Expr split = a.sizes().get(dimension);
    List<Expr> sizes = new ArrayList<>();
    for (int d = 0; d < a.rank(); d++) {
      sizes.add(
          d == dimension
              ? Exprs.add(split, b.sizes().get(d))
              : Assignments.commonSize(a.sizes().get(d), b.sizes().get(d), site));
    }
    return new Tensor(
        Exprs.wider(a.type(), b.type()),
        sizes,
        position -> {
          List<Expr> shifted = new ArrayList<>(position);
          shifted.set(dimension, Exprs.subtract(position.get(dimension), split));
          return Exprs.choose(
              Exprs.binary(Op.LESS_EQUAL, position.get(dimension), split, site),
              a.at(position),
              b.at(shifted));
        });
  }

  static Tensor range(Expr from, Expr step, Expr to, int site) {
    if (step.is(0)) {
      throw new Refusal(site, "the step of this range is 0");
    }
    if (from.type == ValueType.INTEGER && step.type == ValueType.INTEGER) {
      return values(new Loop(new Index("k"), from, step, Exprs.whole(to), site));
    }
    // The allowance keeps rounding from dropping the last value of 0:0.1:0.3.
    Expr steps =
        Exprs.apply(
            MathFunction.FLOOR,
            Exprs.add(Exprs.divide(Exprs.subtract(to, from), step), Exprs.real(1e-9)),
            site);
    Expr count = Exprs.runtime(Intrinsic.COUNT, site, Exprs.ZERO, Exprs.ONE, steps);
    return new Tensor(
        ValueType.REAL,
        List.of(count),
        position ->
            Exprs.add(from, Exprs.multiply(Exprs.subtract(position.get(0), Exprs.ONE), step)));
  }

  /** The values that a loop's index takes. */
  static Tensor values(Loop loop) {
    Expr count =
        loop.from().is(1) && loop.step().is(1) && loop.to().op == Op.SIZE
            ? loop.to()
            : Exprs.runtime(Intrinsic.COUNT, loop.site(), loop.from(), loop.step(), loop.to());
    return new Tensor(
        ValueType.INTEGER,
        List.of(count),
        position ->
            Exprs.add(
                Exprs.multiply(position.get(0), loop.step()),
                Exprs.subtract(loop.from(), loop.step())));
  }

  /** The last iterator gives the first dimension, as Modelica has it. */
  static Tensor comprehension(List<Loop> loops, Tensor item, int site) {
    Tensor result = item;
    for (Loop loop : loops) {
      Tensor inner = result;
      Tensor values = values(loop);
      for (Loop other : loops) {
        if (values.sizes().get(0).mentions(other.index())
            || inner.sizes().stream().anyMatch(size -> size.mentions(other.index()))) {
          throw new Refusal(
              site,
              "the sizes of this array depend on its own iterators, so it is not rectangular");
        }
      }
      result =
          new Tensor(
              item.type(),
              Lists.concat(values.sizes(), inner.sizes()),
              position ->
                  inner
                      .at(Lists.from(position, 1))
                      .substitute(Map.of(loop.index(), values.at(position.get(0)))));
    }
    return result;
  }

  /** Scalar subscripts drop their dimension, vectors keep it, and missing ones mean all. */
  static Tensor slice(Tensor base, List<Tensor> subscripts, int site) {
    List<Expr> sizes = new ArrayList<>();
    subscripts.forEach(subscript -> sizes.addAll(subscript.sizes()));
    sizes.addAll(Lists.from(base.sizes(), subscripts.size()));
    // A variable checks its own subscripts, and names itself when one is wrong.
    Expr sample = base.sample();
    boolean named =
        sample.op == Op.REF
            && sample.operands.size() == base.rank()
            && sample.operands.stream().allMatch(subscript -> subscript.op == Op.INDEX);
    Tensor slice =
        new Tensor(
            base.type(),
            sizes,
            position -> {
              List<Expr> full = new ArrayList<>();
              int used = 0;
              for (Tensor subscript : subscripts) {
                Expr value =
                    subscript.rank() == 0 ? subscript.at() : subscript.at(position.get(used++));
                full.add(
                    named
                        ? value
                        : Exprs.runtime(
                            Intrinsic.POSITION, site, value, base.sizes().get(full.size())));
              }
              return base.at(Lists.concat(full, Lists.from(position, used)));
            });
    return sizes.isEmpty() ? Tensor.of(slice.at()) : slice;
  }

  static Expr reduce(Op op, Tensor terms, int site) {
    List<List<Expr>> positions = terms.positions(SHORT);
    if (positions != null && !positions.isEmpty() && !terms.sample().reads(Expr.RANDOM)) {
      Op pair =
          op == Op.SUM ? Op.ADD : op == Op.PRODUCT ? Op.MULTIPLY : op == Op.LEAST ? Op.MIN : Op.MAX;
      Expr result = terms.at(positions.get(0));
      for (List<Expr> position : Lists.from(positions, 1)) {
        result = Exprs.binary(pair, result, terms.at(position), site);
      }
      return result;
    }
    List<Loop> loops = Loop.over(terms.sizes(), site);
    return reduce(op, loops, terms.at(Loop.indices(loops)));
  }

  static Expr reduce(Op op, List<Loop> loops, Expr term) {
    Expr result = term;
    for (int d = loops.size() - 1; d >= 0; d--) {
      result = Exprs.reduce(op, loops.get(d), result);
    }
    return result;
  }
}
