package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.List;
import org.qssc.compiler.internal.ir.Assignments;
import org.qssc.compiler.internal.ir.DependencyOrder;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Item;
import org.qssc.compiler.internal.syntax.Term;
import org.qssc.internal.meta.Role;

/**
 * Lowers statements, and the equations inside a when-equation, which are sorted and then run like
 * statements.
 */
final class Statements {
  private final Lowering lowering;
  private final Expressions expressions;
  private final List<Variable> inputs;
  private int loopDepth;

  Statements(Lowering lowering, List<Variable> inputs) {
    this.lowering = lowering;
    this.expressions = lowering.expressions;
    this.inputs = inputs;
  }

  List<Stmt> block(List<Item> items, Scope scope) {
    List<DependencyOrder.Piece> pieces = new ArrayList<>();
    for (Item item : items) {
      lowering.log.attempt(
          () ->
              pieces.add(
                  new DependencyOrder.Piece(
                      statement(item, scope),
                      List.of(),
                      item instanceof Item.Define,
                      item.site())));
    }
    if (scope.place() == Scope.Place.WHEN_EQUATION) {
      return DependencyOrder.sorted(pieces);
    }
    List<Stmt> block = new ArrayList<>();
    pieces.forEach(piece -> block.addAll(piece.code()));
    return block;
  }

  private List<Stmt> statement(Item item, Scope scope) {
    if (item instanceof Item.Define define) {
      return assignment(define, scope);
    } else if (item instanceof Item.Invoke invoke) {
      return new CallStatements(lowering).lower(invoke.call(), scope);
    } else if (item instanceof Item.If branch) {
      Expr condition = expressions.condition(branch.condition(), scope);
      if (condition.isConstant() && lowering.hasComponents) {
        return block(condition.is(0) ? branch.otherwise() : branch.then(), scope);
      }
      return Stmt.when(condition, block(branch.then(), scope), block(branch.otherwise(), scope));
    } else if (item instanceof Item.For loop) {
      return List.of(loop(loop, scope));
    } else if (item instanceof Item.While loop) {
      return List.of(
          new Stmt.While(
              expressions.condition(loop.condition(), scope),
              loopBody(loop.body(), scope),
              loop.site()));
    } else if (item instanceof Item.Jump jump) {
      if (jump.isReturn() ? scope.place() != Scope.Place.FUNCTION : loopDepth == 0) {
        throw new Refusal(
            jump.site(),
            jump.isReturn()
                ? "return can only stand in a function"
                : "break can only stand in a loop");
      }
      return List.of(new Stmt.Jump(jump.isReturn()));
    }
    throw new Refusal(
        item.site(),
        item instanceof Item.Unsupported unsupported
            ? unsupported.message()
            : "a when-clause cannot stand here: not in a function, an initial section, a while-loop or another when-clause. Move it to an algorithm or equation section");
  }

  /** A loop runs over the values that its vector had when it began. */
  private Stmt loop(Item.For loop, Scope scope) {
    Term range = loop.iteration().range();
    if ((range instanceof Term.Range whole && expressions.isWhole(whole, scope))
        || !new Usage(loop).changesItsRange(range)) {
      return loop(loop, expressions.iterate(loop.iteration(), scope));
    }
    Copies copies = new Copies(loop.site());
    Tensor held = copies.hold(expressions.lower(range, scope));
    // A size that follows from values is held with them.
    Tensor count = copies.hold(Tensor.of(held.rank() == 1 ? held.sizes().get(0) : Exprs.ONE));
    Tensor values =
        held.rank() == 1 ? new Tensor(held.type(), List.of(count.at()), held.element()) : held;
    return copies.around(List.of(loop(loop, Expressions.over(values, loop.iteration(), scope))));
  }

  private Stmt loop(Item.For loop, Expressions.Iterating iterating) {
    return new Stmt.For(iterating.loop(), loopBody(loop.body(), iterating.scope()));
  }

  private List<Stmt> loopBody(List<Item> items, Scope scope) {
    loopDepth++;
    List<Stmt> body = block(items, scope);
    loopDepth--;
    return body;
  }

  private List<Stmt> assignment(Item.Define define, Scope scope) {
    int site = define.site();
    Stmt.Store store = scope.place().isHandler() ? Stmt.Store.EVENT : Stmt.Store.DIRECT;
    if (define.left() instanceof Term.Tuple tuple) {
      if (define.right() instanceof Term.Tuple values
          && values.items().size() == tuple.items().size()) {
        List<Tensor> targets = Lists.map(tuple.items(), item -> target(item, scope));
        return Copies.assignAll(
            targets,
            Lists.map(values.items(), item -> expressions.lower(item, scope)),
            store,
            site);
      }
      if (!(define.right() instanceof Term.Call call)) {
        throw new Refusal(
            site, "a list in parentheses takes a function's results, as in (a, b) := f(x)");
      }
      return results(tuple.items(), lowering.calls.invoke(call, scope), scope, store, site);
    }
    Tensor target = target(define.left(), scope);
    if (target.rank() > 0
        && define.right() instanceof Term.Call call
        && lowering.symbols.isFunction(call.function())) {
      Invocation invocation = lowering.calls.invoke(call, scope);
      if (!invocation.isElementwise()) {
        return results(List.of(define.left()), invocation, scope, store, site);
      }
    }
    Tensor value =
        Types.require(
            target.type(), expressions.lower(define.right(), scope), define.right().site());
    if (scope.place() == Scope.Place.WHEN_EQUATION && target.rank() == 0) {
      refuseSelfReference(target.at(), value.at(), site);
    }
    return Copies.assign(target, value, store, site);
  }

  private static void refuseSelfReference(Expr target, Expr value, int site) {
    value.walk(
        expr -> {
          if (expr.equals(target)) {
            String name = target.variable().name;
            throw new Refusal(
                site,
                "in a when-equation, "
                    + name
                    + " cannot be defined by itself; write pre("
                    + name
                    + ") for its value before the event");
          }
          return expr.op != Op.PRE;
        });
  }

  private List<Stmt> results(
      List<Term> targets, Invocation invocation, Scope scope, Stmt.Store store, int site) {
    if (invocation.isElementwise()) {
      throw new Refusal(
          site, "a function with several results cannot be applied element by element; use a loop");
    }
    List<Stmt> body = new ArrayList<>();
    for (int k = 0; k < targets.size(); k++) {
      if (!(targets.get(k) instanceof Term.Blank)) {
        Tensor target = target(targets.get(k), scope);
        body.addAll(
            Assignments.of(
                target, Types.require(target.type(), invocation.result(k), site), store, site));
      }
    }
    return List.of(new Stmt.With(invocation.call(), body));
  }

  private Tensor target(Term term, Scope scope) {
    Tensor target = expressions.lower(term, scope);
    if (!(term instanceof Term.Name name)
        || target.sample().op != Op.REF
        || target.sample().isRef(Role.CONSTANT)
        || (scope.locals().containsKey(name.path()) && !target.sample().isRef(Role.LOCAL))) {
      throw new Refusal(
          term.site(),
          "only a variable can be assigned here"
              + (term instanceof Term.Call call && call.function().equals("der")
                  ? "; a derivative is defined in an equation section, outside when-clauses"
                  : ", not a constant, a loop index or an expression"));
    }
    Variable variable = target.sample().variable();
    String problem =
        inputs.contains(variable)
            ? "it is an input; copy it to a protected variable"
            : scope.place() == Scope.Place.FUNCTION
                ? ""
                : scope.place() == Scope.Place.INITIAL
                    ? (variable.role == Role.ALGEBRAIC
                        ? "its equation defines it at all times. If it is to hold this value, declare it discrete"
                        : "")
                    : variable.role == Role.PARAMETER
                        ? "it is a parameter; declare it discrete"
                        : variable.role == Role.STATE
                            ? "it is a state; in a when-clause, write reinit("
                                + variable.name
                                + ", value)"
                            : scope.place() == Scope.Place.ALGORITHM
                                    && variable.role == Role.DISCRETE
                                ? "a when-clause assigns it too; assign it only there"
                                : "";
    if (!problem.isEmpty()) {
      throw new Refusal(term.site(), "cannot assign " + variable.name + ": " + problem);
    }
    return target;
  }
}
