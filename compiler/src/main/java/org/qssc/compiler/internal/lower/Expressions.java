package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.flatten.Declaration;
import org.qssc.compiler.internal.ir.Assignments;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Index;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Term;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.Limits;

/** Resolves names and checks types, turning terms into tensors of scalar expressions. */
final class Expressions {
  /** A loop, and the scope inside it. */
  record Iterating(Loop loop, Scope scope) {}

  private final Lowering lowering;

  Expressions(Lowering lowering) {
    this.lowering = lowering;
  }

  Tensor lower(Term term, Scope scope) {
    int site = term.site();
    if (term instanceof Term.Numeral numeral) {
      return Tensor.of(
          numeral.whole() ? Exprs.integer(numeral.value()) : Exprs.real(numeral.value()));
    } else if (term instanceof Term.Name name) {
      return subscript(named(name, scope), name.subscripts(), name.path(), scope, site);
    } else if (term instanceof Term.Binary binary) {
      return binary(binary, scope);
    } else if (term instanceof Term.Unary unary) {
      return Operators.unary(unary.operator(), lower(unary.operand(), scope), site);
    } else if (term instanceof Term.Call call) {
      return lowering.calls.lower(call, scope);
    } else if (term instanceof Term.Truth truth) {
      return Tensor.of(truth.value() ? Exprs.TRUE : Exprs.FALSE);
    } else if (term instanceof Term.Text text) {
      return Tensor.of(lowering.model.string(text.value()));
    } else if (term instanceof Term.Conditional conditional) {
      return conditional(conditional, scope);
    } else if (term instanceof Term.Share share) {
      return share(share, scope);
    } else if (term instanceof Term.Output output) {
      return lowering.calls.output(output, scope);
    } else if (term instanceof Term.Subscripted subscripted) {
      return subscript(
          lower(subscripted.base(), scope),
          subscripted.subscripts(),
          "this expression",
          scope,
          site);
    } else if (term instanceof Term.End && scope.end() != null) {
      return Tensor.of(scope.end());
    }
    return array(term, scope);
  }

  private Tensor array(Term term, Scope scope) {
    int site = term.site();
    if (term instanceof Term.Listed listed) {
      return ArrayForms.listed(Lists.map(listed.items(), item -> lower(item, scope)), site);
    } else if (term instanceof Term.Matrix matrix) {
      return ArrayForms.matrix(
          Lists.map(matrix.rows(), row -> Lists.map(row, item -> lower(item, scope))), site);
    } else if (term instanceof Term.Range range) {
      return range(range, scope);
    } else if (term instanceof Term.Comprehension comprehension) {
      List<Loop> loops = new ArrayList<>();
      Scope inner = iterateAll(comprehension.iterations(), scope, loops);
      return ArrayForms.comprehension(loops, lower(comprehension.item(), inner), site);
    }
    throw new Refusal(
        site,
        term instanceof Term.Unsupported unsupported
            ? unsupported.message()
            : term instanceof Term.Tuple
                ? "a list in parentheses can only take a function's results, as in (a, b) = f(x); an array is written {a, b}"
                : term instanceof Term.End
                    ? "'end' is a value only inside a subscript"
                    : "an expression is missing here");
  }

  Expr number(Term term, Scope scope) {
    return Types.scalar(Types.number(lower(term, scope), term.site()), term.site());
  }

  Expr whole(Term term, Scope scope) {
    return Exprs.whole(number(term, scope));
  }

  Expr condition(Term term, Scope scope) {
    return Types.scalar(
        Types.require(ValueType.BOOLEAN, lower(term, scope), term.site()), term.site());
  }

  /** A declaration's sizes; a : takes its size from the value. */
  List<Expr> sizes(List<Term> dimensions, @Nullable Tensor value, Scope scope) {
    List<Expr> sizes = new ArrayList<>();
    for (Term dimension : dimensions) {
      if (!(dimension instanceof Term.Blank)) {
        sizes.add(whole(dimension, scope));
      } else if (value != null && value.rank() == dimensions.size()) {
        sizes.add(value.sizes().get(sizes.size()));
      } else {
        throw new Refusal(
            dimension.site(),
            "the size : needs a binding of as many dimensions to take the size from; give the size");
      }
      Expr size = sizes.get(sizes.size() - 1);
      if (size.isConstant() && !(size.value >= 0 && size.value <= Limits.ELEMENTS)) {
        throw new Refusal(
            dimension.site(),
            "this size is "
                + Decimal.toString(size.value)
                + "; sizes run from 0 to the limit of "
                + Limits.ELEMENTS
                + " elements");
      }
    }
    return sizes;
  }

  private Tensor named(Term.Name name, Scope scope) {
    Tensor local = scope.locals().get(name.path());
    if (local != null) {
      Expr element = local.sample();
      // A function's variable is referred to afresh, so that a wrong subscript is reported here.
      return element.isRef(Role.LOCAL) && element.variable().name.equals(name.path())
          ? element.variable().whole(name.site())
          : local;
    }
    Declaration declaration = lowering.symbols.declaration(name.path());
    if (declaration != null) {
      if (scope.place() == Scope.Place.FUNCTION && !declaration.is("constant")) {
        throw new Refusal(
            name.site(),
            "a function cannot read the model's " + name.path() + "; pass it as an input");
      }
      return lowering.declarations.reference(declaration, name.site());
    }
    Expr value =
        name.path().equals("time") && scope.place() != Scope.Place.FUNCTION
            ? Exprs.TIME
            : Library.constant(name.path());
    if (value == null) {
      throw new Refusal(
          name.site(),
          name.path().equals("time")
              ? "a function cannot read time; pass it as an input"
              : name.path() + " has no value here");
    }
    return Tensor.of(value);
  }

  /** A scalar serves each element, with or without 'each'. */
  private Tensor share(Term.Share share, Scope scope) {
    Tensor part = lower(share.whole(), scope);
    for (int d = 0; d < share.element().size() && part.rank() > 0; d++) {
      Term.Iteration index = share.element().get(d);
      Tensor whole = part;
      Expr size =
          Assignments.commonSize(
              whole.sizes().get(0), iterate(index, scope).loop.to(), share.site());
      if (!size.isConstant() && size.isStatic() && !size.reads(Expr.INDEX)) {
        lowering.model.initialChecks.add(new Stmt.Evaluate(size));
      }
      List<Expr> position = List.of(Objects.requireNonNull(scope.locals().get(index.name())).at());
      part =
          whole.rank() == 1
              ? Tensor.of(whole.at(position))
              : new Tensor(
                  whole.type(),
                  Lists.from(whole.sizes(), 1),
                  rest -> whole.at(Lists.concat(position, rest)));
    }
    return part;
  }

  /** Branches of different sizes are allowed where parameters choose between them. */
  private Tensor conditional(Term.Conditional term, Scope scope) {
    Expr condition = condition(term.condition(), scope);
    if (condition.isConstant() && lowering.hasComponents) {
      return lower(condition.is(0) ? term.otherwise() : term.then(), scope);
    }
    Tensor then = lower(term.then(), scope);
    Tensor otherwise = lower(term.otherwise(), scope);
    if (then.rank() != otherwise.rank()
        || then.sizes().equals(otherwise.sizes())
        || condition.isConstant()
        || condition.reads(~Expr.LOCAL)) {
      return Operators.conditional(condition, then, otherwise, term.site());
    }
    List<Expr> sizes = new ArrayList<>();
    for (int d = 0; d < then.rank(); d++) {
      Expr size = then.sizes().get(d);
      sizes.add(
          size.equals(otherwise.sizes().get(d))
              ? size
              : Exprs.choose(condition, size, otherwise.sizes().get(d)));
    }
    return Operators.conditional(
        condition,
        new Tensor(then.type(), sizes, then.element()),
        new Tensor(otherwise.type(), sizes, otherwise.element()),
        term.site());
  }

  private Tensor binary(Term.Binary term, Scope scope) {
    Tensor left = lower(term.left(), scope);
    Tensor right = lower(term.right(), scope);

    boolean isPowerOfMatrix = term.operator().equals("^") && left.rank() == 2 && right.rank() == 0;
    return Operators.binary(
        term.operator(),
        left,
        isPowerOfMatrix ? Tensor.of(lowering.model.fix(right.at(), term.site())) : right,
        term.site());
  }

  /** As a subscript or a bound, false is 1 and true is 2. */
  private static Expr position(Expr value) {
    return value.type == ValueType.BOOLEAN
        ? Exprs.choose(value, Exprs.integer(2), Exprs.ONE)
        : Exprs.whole(value);
  }

  private Tensor range(Term.Range range, Scope scope) {
    Tensor from = lower(range.from(), scope);
    if (from.type() != ValueType.BOOLEAN || range.step() != null) {
      return ArrayForms.range(
          Types.scalar(Types.number(from, range.site()), range.site()),
          range.step() == null ? Exprs.ONE : number(range.step(), scope),
          number(range.to(), scope),
          range.site());
    }
    return ArrayForms.range(
            position(Types.scalar(from, range.site())),
            Exprs.ONE,
            position(condition(range.to(), scope)),
            range.site())
        .map(ValueType.BOOLEAN, at -> Exprs.equal(at, Exprs.integer(2)));
  }

  Tensor subscript(Tensor base, List<Term> terms, String name, Scope scope, int site) {
    if (terms.size() > base.rank()) {
      throw new Refusal(
          site,
          name
              + " is "
              + Assignments.describe(base)
              + ", so it cannot take "
              + terms.size()
              + (terms.size() == 1 ? " subscript" : " subscripts"));
    }
    List<Tensor> subscripts = new ArrayList<>();
    for (Term term : terms) {
      Expr size = base.sizes().get(subscripts.size());
      Scope inner = scope.ending(size);
      Tensor subscript =
          term instanceof Term.Blank
              ? ArrayForms.range(Exprs.ONE, Exprs.ONE, size, site)
              : term instanceof Term.Range range && !(range.from() instanceof Term.Truth)
                  ? ArrayForms.values(wholeRange(new Index("k"), range, inner))
                  : positions(lower(term, inner), term.site());
      if (subscript.rank() > 1) {
        throw new Refusal(
            term.site(),
            "a subscript is a scalar or a vector, but this is " + Assignments.describe(subscript));
      }
      subscripts.add(subscript);
    }
    return terms.isEmpty() ? base : ArrayForms.slice(base, subscripts, site);
  }

  private Loop wholeRange(Index index, Term.Range range, Scope scope) {
    Expr step = range.step() == null ? Exprs.ONE : whole(range.step(), scope);
    if (step.is(0)) {
      throw new Refusal(range.site(), "the step of this range is 0");
    }
    return new Loop(
        index, whole(range.from(), scope), step, whole(range.to(), scope), range.site());
  }

  Scope iterateAll(List<Term.Iteration> iterations, Scope outer, List<Loop> loops) {
    Scope scope = outer;
    for (Term.Iteration iteration : iterations) {
      Iterating iterating = iterate(iteration, scope);
      loops.add(iterating.loop);
      scope = iterating.scope;
    }
    return scope;
  }

  Iterating iterate(Term.Iteration iteration, Scope scope) {
    Index index = new Index(iteration.name());
    if (iteration.range() instanceof Term.Range range && isWhole(range, scope)) {
      return new Iterating(
          wholeRange(index, range, scope),
          scope.with(iteration.name(), Tensor.of(Exprs.index(index))));
    }
    return over(lower(iteration.range(), scope), iteration, scope);
  }

  boolean isWhole(Term.Range range, Scope scope) {
    return !(range.from() instanceof Term.Truth) && !isFractional(range, scope);
  }

  static Iterating over(Tensor values, Term.Iteration iteration, Scope scope) {
    Index index = new Index(iteration.name());
    if (values.rank() != 1) {
      throw new Refusal(
          iteration.range().site(),
          "a loop runs over a range such as 1:n, or a vector, but this is "
              + Assignments.describe(values));
    }
    Loop loop = new Loop(index, Exprs.ONE, Exprs.ONE, values.sizes().get(0), iteration.site());
    return new Iterating(
        loop, scope.with(iteration.name(), Tensor.of(values.at(Exprs.index(index)))));
  }

  // Bounds such as N/2 are truncated, as in µ-Modelica; 0:0.1:1 and 0:dx:1 mean what they say.
  private boolean isFractional(Term.Range range, Scope scope) {
    Expr step = range.step() == null ? Exprs.ONE : number(range.step(), scope);
    boolean wholeQuotient =
        range.step() instanceof Term.Binary binary
            && binary.operator().equals("/")
            && step.isConstant()
            && step.value == Math.rint(step.value);
    Term from = range.from() instanceof Term.Unary unary ? unary.operand() : range.from();
    return (step.type == ValueType.REAL && !wholeQuotient)
        || (from instanceof Term.Numeral numeral && numeral.value() != Math.rint(numeral.value()));
  }

  private static Tensor positions(Tensor values, int site) {
    return (values.type() == ValueType.BOOLEAN ? values : Types.number(values, site))
        .map(ValueType.INTEGER, Expressions::position);
  }
}
