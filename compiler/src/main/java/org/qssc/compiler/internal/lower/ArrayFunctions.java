package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.qssc.compiler.internal.ir.Assignments;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Term;
import org.qssc.internal.code.Frame;
import org.qssc.internal.meta.ValueType;

/** Modelica's built-in functions on arrays. */
final class ArrayFunctions {
  static final List<String> NAMES =
      List.of(
          "sum",
          "product",
          "min",
          "max",
          "size",
          "ndims",
          "fill",
          "zeros",
          "ones",
          "identity",
          "diagonal",
          "linspace",
          "transpose",
          "cat",
          "cross",
          "outerProduct",
          "array",
          "scalar",
          "vector",
          "matrix",
          "symmetric",
          "skew",
          "promote");

  private final Expressions expressions;
  private final Term.Call call;
  private final Scope scope;
  private final int site;

  ArrayFunctions(Expressions expressions, Term.Call call, Scope scope) {
    this.expressions = expressions;
    this.call = call;
    this.scope = scope;
    site = call.site();
  }

  Tensor lower(String name) {
    return switch (name) {
      case "sum" -> reduction(Op.SUM);
      case "product" -> reduction(Op.PRODUCT);
      case "min", "max" ->
          call.arguments().size() != 2
              ? reduction(name.equals("min") ? Op.LEAST : Op.GREATEST)
              : extreme(name.equals("min") ? Op.MIN : Op.MAX);
      case "size" -> size();
      case "ndims" -> Tensor.of(Exprs.integer(only().rank()));
      case "fill" -> {
        Calls.requireCount(call, 2, Frame.MAX_LOOPS);
        yield filled(argument(0), 1);
      }
      case "zeros", "ones" -> {
        Calls.requireCount(call, 1, Frame.MAX_LOOPS);
        yield filled(Tensor.of(name.equals("ones") ? Exprs.ONE : Exprs.ZERO), 0);
      }
      case "identity" ->
          diagonal(
              new Tensor(
                  ValueType.INTEGER,
                  List.of(Exprs.whole(Types.scalar(Types.number(only(), site), site))),
                  position -> Exprs.ONE));
      case "diagonal" -> diagonal(ofRank(1, Types.number(only(), site)));
      case "linspace" -> linspace();
      case "transpose" -> {
        Tensor matrix = only();
        if (matrix.rank() < 2) {
          ofRank(2, matrix);
        }
        yield new Tensor(
            matrix.type(), swapped(matrix.sizes()), position -> matrix.at(swapped(position)));
      }
      case "scalar", "matrix" -> withRank(only(), name.equals("scalar") ? 0 : 2);
      case "promote" -> {
        Calls.requireCount(call, 2, 2);
        yield withRank(argument(0), dimension(1, Frame.MAX_LOOPS) + 1);
      }
      case "vector" -> vector(only());
      case "symmetric" -> {
        Tensor matrix = ofRank(2, only());
        yield new Tensor(
            matrix.type(),
            matrix.sizes(),
            position ->
                Exprs.choose(
                    Exprs.binary(Op.LESS_EQUAL, position.get(0), position.get(1), site),
                    matrix.at(position),
                    matrix.at(swapped(position))));
      }
      case "skew" -> skew(ofRank(1, Types.number(only(), site)));
      case "cat" -> concatenation();
      case "array" ->
          call.arguments().size() == 1 && call.arguments().get(0) instanceof Term.Comprehension
              ? only()
              : ArrayForms.listed(from(0), site);
      default -> vectorProduct(name.equals("cross"));
    };
  }

  private Tensor reduction(Op op) {
    Calls.requireCount(call, 1, 1);
    if (call.arguments().get(0) instanceof Term.Comprehension comprehension) {
      List<Loop> loops = new ArrayList<>();
      Scope inner = expressions.iterateAll(comprehension.iterations(), scope, loops);
      Tensor term = reducible(op, expressions.lower(comprehension.item(), inner));
      return (op == Op.SUM ? term : ofRank(0, term))
          .map(term.type(), element -> ArrayForms.reduce(op, loops, element));
    }
    Tensor terms = reducible(op, argument(0));
    if (terms.rank() == 0) {
      throw new Refusal(
          site, call.function() + " of one argument takes an array, but this is a scalar");
    }
    return Tensor.of(ArrayForms.reduce(op, terms, site));
  }

  private Tensor size() {
    Calls.requireCount(call, 1, 2);
    Tensor array = argument(0);
    if (call.arguments().size() == 1) {
      return ArrayForms.listed(Lists.map(array.sizes(), Tensor::of), site);
    }
    Expr dimension = expressions.whole(call.arguments().get(1), scope);
    return Tensor.of(
        dimension.isConstant() || array.rank() == 0
            ? array.sizes().get(dimension(1, array.rank()))
            : ArrayForms.listed(Lists.map(array.sizes(), Tensor::of), site).at(dimension));
  }

  private int dimension(int position, int rank) {
    Expr dimension = expressions.whole(call.arguments().get(position), scope);
    if (!dimension.isConstant() || dimension.value < 1 || dimension.value > rank) {
      throw new Refusal(site, "the dimension must be a constant from 1 to the array's " + rank);
    }
    return (int) dimension.value - 1;
  }

  private Tensor filled(Tensor item, int first) {
    List<Expr> sizes = expressions.sizes(Lists.from(call.arguments(), first), null, scope);
    return new Tensor(
        item.type(),
        Lists.concat(sizes, item.sizes()),
        position -> item.at(Lists.from(position, sizes.size())));
  }

  private Tensor diagonal(Tensor vector) {
    Expr size = vector.sizes().get(0);
    return new Tensor(
        vector.type(),
        List.of(size, size),
        position ->
            Exprs.choose(
                Exprs.binary(Op.EQUAL, position.get(0), position.get(1), site),
                vector.at(position.get(0)),
                Exprs.ZERO));
  }

  private Tensor linspace() {
    Calls.requireCount(call, 3, 3);
    Expr from = Types.scalar(numbers(0), site);
    Expr length = Exprs.subtract(Types.scalar(numbers(1), site), from);
    Expr count = Exprs.whole(Types.scalar(numbers(2), site));
    return new Tensor(
        ValueType.REAL,
        List.of(count),
        position ->
            Exprs.add(
                from,
                Exprs.divide(
                    Exprs.multiply(length, Exprs.subtract(position.get(0), Exprs.ONE)),
                    Exprs.subtract(count, Exprs.ONE))));
  }

  private Tensor concatenation() {
    Calls.requireCount(call, 2, 1000);
    List<Tensor> parts = from(1);
    return ArrayForms.concatenate(dimension(0, parts.get(0).rank()), parts, site);
  }

  private Tensor vectorProduct(boolean cross) {
    Calls.requireCount(call, 2, 2);
    Tensor a = ofRank(1, numbers(0));
    Tensor b = ofRank(1, numbers(1));
    if (!cross) {
      return new Tensor(
          Exprs.wider(a.type(), b.type()),
          Lists.concat(a.sizes(), b.sizes()),
          position -> Exprs.multiply(a.at(position.get(0)), b.at(position.get(1))));
    }
    List<Tensor> items = new ArrayList<>();
    for (int k = 1; k <= 3; k++) {
      Expr next = Exprs.integer(k % 3 + 1);
      Expr last = Exprs.integer((k + 1) % 3 + 1);
      items.add(
          Tensor.of(
              Exprs.subtract(
                  Exprs.multiply(a.at(next), b.at(last)), Exprs.multiply(a.at(last), b.at(next)))));
    }
    Tensor product = ArrayForms.listed(items, site);
    return new Tensor(
        product.type(),
        List.of(
            Assignments.commonSize(
                Assignments.commonSizes(a, b, site).get(0), Exprs.integer(3), site)),
        product.element());
  }

  private Tensor extreme(Op op) {
    Tensor first = reducible(op, argument(0));
    return Operators.broadcast(
        first,
        Types.require(first.type(), argument(1), site),
        site,
        (a, b) -> Exprs.binary(op, a, b, site));
  }

  /** Booleans have a least and a greatest too. */
  private Tensor reducible(Op op, Tensor terms) {
    return op != Op.SUM && op != Op.PRODUCT && terms.type() == ValueType.BOOLEAN
        ? terms
        : Types.number(terms, site);
  }

  private static List<Expr> swapped(List<Expr> items) {
    List<Expr> swapped = new ArrayList<>(items);
    Collections.swap(swapped, 0, 1);
    return swapped;
  }

  /** Adds dimensions of size 1 at the end, or drops such. */
  private Tensor withRank(Tensor array, int rank) {
    int common = Math.min(rank, array.rank());
    List<Expr> ones =
        Lists.map(
            Lists.from(array.sizes(), common),
            size -> Assignments.commonSize(size, Exprs.ONE, site));
    Tensor result =
        new Tensor(
            array.type(),
            Lists.concat(
                array.sizes().subList(0, common), Collections.nCopies(rank - common, Exprs.ONE)),
            position -> array.at(Lists.concat(position.subList(0, common), ones)));
    return rank == 0 ? Tensor.of(result.at()) : result;
  }

  private Tensor vector(Tensor array) {
    if (array.sizes().stream().filter(size -> size.isConstant() && size.value > 1).count() > 1) {
      throw new Refusal(site, "vector takes an array with only one dimension longer than 1");
    }
    return new Tensor(
        array.type(),
        List.of(array.sizes().stream().reduce(Exprs.ONE, Exprs::multiply)),
        position ->
            array.at(
                Lists.map(
                    array.sizes(),
                    size ->
                        Exprs.choose(Exprs.equal(size, Exprs.ONE), Exprs.ONE, position.get(0)))));
  }

  private Tensor skew(Tensor vector) {
    Expr x = vector.at(Exprs.ONE);
    Expr y = vector.at(Exprs.integer(2));
    Expr z = vector.at(Assignments.commonSize(vector.sizes().get(0), Exprs.integer(3), site));
    List<List<Expr>> rows =
        List.of(
            List.of(Exprs.ZERO, Exprs.negate(z), y),
            List.of(z, Exprs.ZERO, Exprs.negate(x)),
            List.of(Exprs.negate(y), x, Exprs.ZERO));
    return ArrayForms.matrix(Lists.map(rows, row -> Lists.map(row, Tensor::of)), site);
  }

  private Tensor only() {
    Calls.requireCount(call, 1, 1);
    return argument(0);
  }

  private Tensor argument(int position) {
    return expressions.lower(call.arguments().get(position), scope);
  }

  private List<Tensor> from(int first) {
    return Lists.map(Lists.from(call.arguments(), first), term -> expressions.lower(term, scope));
  }

  private Tensor numbers(int position) {
    return Types.number(argument(position), site);
  }

  private Tensor ofRank(int rank, Tensor value) {
    if (value.rank() != rank) {
      throw new Refusal(
          site, call.function() + " cannot take " + Assignments.describe(value) + " here");
    }
    return value;
  }
}
