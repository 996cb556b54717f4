package org.qssc.compiler.internal.emit.jvm;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.qssc.compiler.internal.emit.bytecode.Code;
import org.qssc.compiler.internal.emit.bytecode.Val;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Shifted;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.internal.code.Changes;
import org.qssc.internal.code.Checks;
import org.qssc.internal.code.State;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.meta.VariableInfo;

/** Writes statements, moving parts of a long block to methods of their own. */
final class StatementWriter {
  /** The most methods that one block is split into at a time. */
  private static final int FAN_OUT = 16;

  private final Body body;
  private final Code code;
  private final int budget;
  private final ArrayDeque<Label> loopEnds = new ArrayDeque<>();
  private int spent;

  StatementWriter(Body body) {
    this.body = body;
    code = body.code;
    budget = body.routine.budget(body.reading.width());
  }

  void block(List<Stmt> block) {
    long total = weight(block);
    if (block.isEmpty()
        || spent + total <= budget
        || (block.size() == 1 && (spent <= budget / 2 || Stmt.jumps(block.get(0))))) {
      block.forEach(this::statement);
      return;
    }
    long share = Math.max(budget, total / FAN_OUT + 1);
    List<Stmt> group = new ArrayList<>();
    long weight = 0;
    for (Stmt stmt : block) {
      long own = weight(List.of(stmt));
      if (weight + own > share || Stmt.jumps(stmt)) {
        outline(group);
        weight = 0;
      }
      if (Stmt.jumps(stmt)) {
        statement(stmt);
      } else {
        group.add(stmt);
        weight += own;
      }
    }
    outline(group);
  }

  private void outline(List<Stmt> group) {
    if (!group.isEmpty()) {
      code.fix(
          body.outline(
              inner -> {
                inner.statements.block(group);
                return Val.ZERO;
              }));
      group.clear();
    }
  }

  private long weight(List<Stmt> block) {
    long weight = 0;
    for (Stmt stmt : block) {
      weight += ownWeight(stmt) + weight(Stmt.children(stmt));
    }
    return weight;
  }

  private int ownWeight(Stmt stmt) {
    long weight = 3;
    for (Expr expr : Stmt.expressions(stmt)) {
      weight += expr.size;
    }
    return (int) Math.min(budget, weight);
  }

  private void statement(Stmt stmt) {
    spent += ownWeight(stmt);
    if (stmt instanceof Stmt.While loop) {
      whileLoop(loop);
      return;
    }
    body.series.begin(Stmt.expressions(stmt));
    if (stmt instanceof Stmt.Assign assign) {
      assign(assign);
    } else if (stmt instanceof Stmt.Evaluate evaluate) {
      // Whatever has an effect is written as soon as it is met.
      body.series.of(evaluate.expr());
    } else if (stmt instanceof Stmt.If branch) {
      branch(branch);
    } else if (stmt instanceof Stmt.For loop) {
      body.loop(loop.loop(), end -> loopBody(loop.body(), end));
    } else if (stmt instanceof Stmt.With with) {
      body.calls.invoke(with.call(), () -> block(with.body()));
    } else if (stmt instanceof Stmt.Allocate allocate) {
      body.calls.allocate(
          allocate.variable(), allocate.sizes(), body.functionFrame, body.reading.width());
    } else if (stmt instanceof Stmt.Jump jump && jump.isReturn()) {
      code.returnValue(Val.ZERO);
    } else {
      code.jump(Opcodes.GOTO, loopEnds.getLast());
    }
  }

  private void branch(Stmt.If branch) {
    Label other = new Label();
    Label end = new Label();
    body.series.jump(branch.condition(), false, other);
    block(branch.then());
    code.jump(Opcodes.GOTO, end);
    code.mark(other);
    block(branch.otherwise());
    code.mark(end);
  }

  private void whileLoop(Stmt.While loop) {
    Val turns = code.variable(Val.of(0));
    Label test = new Label();
    Label end = new Label();
    code.mark(test);
    body.series.begin(List.of(loop.condition()));
    body.series.jump(loop.condition(), false, end);
    code.store(turns, Val.call("", Checks.class, "turn", "(II)I", turns, Val.of(loop.site())));
    loopBody(loop.body(), end);
    code.jump(Opcodes.GOTO, test);
    code.mark(end);
  }

  private void loopBody(List<Stmt> block, Label end) {
    loopEnds.addLast(end);
    block(block);
    loopEnds.removeLast();
  }

  private void assign(Stmt.Assign assign) {
    Expr target = assign.target();
    Variable variable = target.variable();
    Val[] series = body.series.of(assign.value());
    if (variable.role == Role.LOCAL) {
      int width = body.reading.width();
      body.calls.storeCells(
          body.access.cell(target, body.functionFrame, width),
          series,
          variable.type == ValueType.REAL ? width : 1);
      return;
    }
    boolean safe =
        Double.isFinite(series[0].constant())
            || variable.has(VariableInfo.HIDDEN)
            || isCount(assign.value());
    Val value =
        safe
            ? series[0]
            : Val.call(
                "",
                Checks.class,
                "finite",
                "(DLjava/lang/String;I)D",
                series[0],
                Val.text(variable.name),
                Val.of(target.site));
    Val address = body.access.address(target, true);
    boolean state = variable.role == Role.STATE;
    if (assign.store() == Stmt.Store.DIRECT) {
      (state ? Access.STATES : Access.DISCRETES)
          .set(code, state ? address.times(State.STRIDE).plus(State.X0) : address, value);
    } else if (state && assign.store() == Stmt.Store.EVENT) {
      code.perform(
          Val.call("changes", Changes.class, "reinit", "(IDD)V", address, value, Val.TIME));
    } else {
      code.perform(
          Val.call(
              "changes", Changes.class, state ? "reinitLater" : "assign", "(ID)V", address, value));
    }
  }

  /** A discrete value is finite, and stays so if a whole number of everyday size is added. */
  private static boolean isCount(Expr value) {
    Shifted shifted = Shifted.of(value);
    return shifted.base().isRef(Role.DISCRETE) && Math.abs(shifted.shift()) <= Integer.MAX_VALUE;
  }
}
