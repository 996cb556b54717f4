package org.qssc.compiler.internal.ir;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** A statement over scalars. */
public sealed interface Stmt {
  enum Store {
    /** A plain store, in a function or before the start. */
    DIRECT,
    /** A handler's assignment or reinit, which is reported to the scheduler. */
    EVENT,
    /** A reinit that waits until all simultaneous clauses have run. */
    DEFERRED
  }

  record Assign(Expr target, Expr value, Store store) implements Stmt {}

  record Evaluate(Expr expr) implements Stmt {}

  record If(Expr condition, List<Stmt> then, List<Stmt> otherwise) implements Stmt {}

  record For(Loop loop, List<Stmt> body) implements Stmt {}

  record While(Expr condition, List<Stmt> body, int site) implements Stmt {}

  record Jump(boolean isReturn) implements Stmt {}

  /** Calls a function once, and runs a body that reads its results. */
  record With(Expr call, List<Stmt> body) implements Stmt {}

  /** Makes room for a function's array. */
  record Allocate(Variable variable, List<Expr> sizes) implements Stmt {}

  static Stmt call(Intrinsic intrinsic, int site, Expr... arguments) {
    return new Evaluate(Exprs.runtime(intrinsic, site, arguments));
  }

  static List<Stmt> inside(List<Loop> loops, List<Stmt> innermost) {
    List<Stmt> body = innermost;
    for (int k = loops.size() - 1; k >= 0 && !body.isEmpty(); k--) {
      body = List.of(new For(loops.get(k), body));
    }
    return body;
  }

  static List<Stmt> when(Expr condition, List<Stmt> then, List<Stmt> otherwise) {
    if (condition.isConstant()) {
      return condition.is(0) ? otherwise : then;
    }
    return then.isEmpty() && otherwise.isEmpty()
        ? List.of()
        : List.of(new If(condition, then, otherwise));
  }

  /** The expressions that a statement evaluates itself, apart from an assignment's target. */
  static List<Expr> expressions(Stmt stmt) {
    if (stmt instanceof Assign assign) {
      return Lists.append(assign.target.operands, assign.value);
    } else if (stmt instanceof Evaluate evaluate) {
      return List.of(evaluate.expr);
    } else if (stmt instanceof If branch) {
      return List.of(branch.condition);
    } else if (stmt instanceof For loop) {
      return loop.loop.bounds();
    } else if (stmt instanceof While loop) {
      return List.of(loop.condition);
    } else if (stmt instanceof With with) {
      return List.of(with.call);
    }
    return stmt instanceof Allocate allocate ? allocate.sizes : List.of();
  }

  /** The statements directly inside one. */
  static List<Stmt> children(Stmt stmt) {
    if (stmt instanceof If branch) {
      return Lists.concat(branch.then, branch.otherwise);
    }
    return stmt instanceof For loop
        ? loop.body
        : stmt instanceof While loop
            ? loop.body
            : stmt instanceof With with ? with.body : List.of();
  }

  /** Whether a break or return in it leaves it. */
  static boolean jumps(Stmt stmt) {
    return jumps(stmt, false);
  }

  private static boolean jumps(Stmt stmt, boolean insideLoop) {
    if (stmt instanceof Jump jump) {
      return jump.isReturn || !insideLoop;
    }
    for (Stmt child : children(stmt)) {
      if (jumps(child, insideLoop || stmt instanceof For || stmt instanceof While)) {
        return true;
      }
    }
    return false;
  }

  static void each(List<Stmt> block, Consumer<Stmt> visitor) {
    for (Stmt stmt : block) {
      visitor.accept(stmt);
      each(children(stmt), visitor);
    }
  }

  /** Visits every expression that a block evaluates. */
  static void visit(List<Stmt> block, Consumer<Expr> visitor) {
    each(block, stmt -> expressions(stmt).forEach(visitor));
  }

  static List<Expr> targets(List<Stmt> block) {
    List<Expr> targets = new ArrayList<>();
    each(
        block,
        stmt -> {
          if (stmt instanceof Assign assign) {
            targets.add(assign.target);
          }
        });
    return targets;
  }

  /** Changes every expression that a block evaluates, and the subscripts of its targets. */
  static List<Stmt> map(List<Stmt> block, UnaryOperator<Expr> change) {
    return map(block, change, target -> target.map(change));
  }

  static List<Stmt> map(
      List<Stmt> block, UnaryOperator<Expr> change, UnaryOperator<Expr> retarget) {
    return Lists.map(
        block,
        stmt -> {
          if (stmt instanceof Assign assign) {
            return new Assign(
                retarget.apply(assign.target), change.apply(assign.value), assign.store);
          } else if (stmt instanceof Evaluate evaluate) {
            return new Evaluate(change.apply(evaluate.expr));
          } else if (stmt instanceof If branch) {
            return new If(
                change.apply(branch.condition),
                map(branch.then, change, retarget),
                map(branch.otherwise, change, retarget));
          } else if (stmt instanceof For loop) {
            return new For(loop.loop.map(change), map(loop.body, change, retarget));
          } else if (stmt instanceof While loop) {
            return new While(
                change.apply(loop.condition), map(loop.body, change, retarget), loop.site);
          } else if (stmt instanceof With with) {
            return new With(with.call.map(change), map(with.body, change, retarget));
          }
          return stmt;
        });
  }

  /** Replaces each assignment of a block by some statements. */
  static List<Stmt> expand(List<Stmt> block, Function<Assign, List<Stmt>> replacement) {
    List<Stmt> expanded = new ArrayList<>();
    for (Stmt stmt : block) {
      if (stmt instanceof Assign assign) {
        expanded.addAll(replacement.apply(assign));
      } else if (stmt instanceof If branch) {
        expanded.add(
            new If(
                branch.condition,
                expand(branch.then, replacement),
                expand(branch.otherwise, replacement)));
      } else if (stmt instanceof For loop) {
        expanded.add(new For(loop.loop, expand(loop.body, replacement)));
      } else if (stmt instanceof While loop) {
        expanded.add(new While(loop.condition, expand(loop.body, replacement), loop.site));
      } else {
        expanded.add(
            stmt instanceof With with ? new With(with.call, expand(with.body, replacement)) : stmt);
      }
    }
    return expanded;
  }
}
