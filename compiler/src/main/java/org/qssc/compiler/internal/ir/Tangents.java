package org.qssc.compiler.internal.ir;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.meta.ValueType;

/**
 * Differentiates functions. A function's tangent takes the derivatives of the Real inputs after the
 * inputs, and gives those of the Real outputs after the outputs.
 */
public final class Tangents {
  private final Map<UserFunction, UserFunction> tangents = new HashMap<>();

  /** By function, each Real variable's derivative. */
  private final Map<UserFunction, Map<Variable, Variable>> slopes = new HashMap<>();

  Expr call(Expr call, Differential arguments, boolean inTime) {
    UserFunction function = call.symbol(UserFunction.class);
    List<Expr> inputs = call.operands.subList(0, function.inputs.size());
    if (inputs.stream().allMatch(input -> isZero(arguments.of(input)))) {
      return Exprs.ZERO;
    }
    for (UserFunction.Derivative given :
        inTime ? function.derivatives : List.<UserFunction.Derivative>of()) {
      if (given.steady().stream().allMatch(k -> isZero(slope(inputs.get(k), arguments)))) {
        long position =
            function.outputs.stream()
                .limit((long) (call.value % UserFunction.MAX_OUTPUTS))
                .filter(output -> output.type == ValueType.REAL)
                .count();
        List<Expr> slopes = Lists.map(given.moving(), k -> slope(inputs.get(k), arguments));
        return Expr.of(
            Op.CALL,
            ValueType.REAL,
            given.function(),
            (double) position,
            call.site,
            Lists.concat(Lists.concat(inputs, slopes), Lists.from(call.operands, inputs.size())));
      }
    }
    UserFunction tangent = of(function);
    Variable output = function.outputs.get((int) (call.value % UserFunction.MAX_OUTPUTS));
    return Expr.of(
        Op.CALL,
        ValueType.REAL,
        tangent,
        tangent.outputs.indexOf(slopesOf(function).get(output)),
        call.site,
        Lists.concat(
            withSlopes(function, inputs, arguments), Lists.from(call.operands, inputs.size())));
  }

  private static boolean isZero(Expr slope) {
    return slope.op == Op.ARRAY ? isZero(slope.operand(1)) : slope.is(0);
  }

  private static List<Expr> withSlopes(
      UserFunction function, List<Expr> inputs, Differential differential) {
    List<Expr> all = new ArrayList<>(inputs);
    for (int k = 0; k < inputs.size(); k++) {
      if (function.inputs.get(k).type == ValueType.REAL) {
        all.add(slope(inputs.get(k), differential));
      }
    }
    return all;
  }

  private static Expr slope(Expr argument, Differential differential) {
    return argument.op == Op.ARRAY
        ? Expr.of(
            Op.ARRAY,
            ValueType.REAL,
            argument.symbol(Index.class),
            0,
            argument.site,
            List.of(argument.operand(0), slope(argument.operand(1), differential)))
        : differential.of(argument);
  }

  private Map<Variable, Variable> slopesOf(UserFunction function) {
    return slopes.computeIfAbsent(function, absent -> new HashMap<>());
  }

  /** It shares the function's variables, and has its own after them in the frame. */
  private UserFunction of(UserFunction function) {
    UserFunction tangent = tangents.get(function);
    if (tangent != null) {
      return tangent;
    }
    if (function.callsC) {
      throw new Refusal(
          function.site,
          "the model needs the derivative of "
              + function.name
              + ", which calls C; give it a derivative annotation, or relax the constraint that it stands in with a state of its own");
    }
    tangent = new UserFunction("der(" + function.name + ")", function.site);
    tangents.put(function, tangent);
    tangent.frameSize = function.frameSize;
    tangent.inputs.addAll(function.inputs);
    tangent.outputs.addAll(function.outputs);
    tangent.variables.addAll(function.variables);
    Map<Variable, Variable> own = slopesOf(function);
    for (Variable variable : function.variables) {
      if (variable.type == ValueType.REAL) {
        own.put(
            variable,
            tangent.declare(variable.name, ValueType.REAL, variable.sizes, variable.site));
      }
    }
    function.inputs.stream().filter(own::containsKey).map(own::get).forEach(tangent.inputs::add);
    function.outputs.stream().filter(own::containsKey).map(own::get).forEach(tangent::addOutput);
    tangent.finish(block(function.body, own, Map.of()));
    return tangent;
  }

  private List<Stmt> block(
      List<Stmt> block, Map<Variable, Variable> own, Map<Variable, Variable> results) {
    Differential differential =
        new Differential(
            this,
            leaf -> {
              Variable slope = (leaf.op == Op.RESULT ? results : own).get(leaf.variable());
              return slope == null
                  ? Exprs.ZERO
                  : Expr.of(leaf.op, ValueType.REAL, slope, 0, leaf.site, leaf.operands);
            });
    List<Stmt> code = new ArrayList<>();
    for (Stmt stmt : block) {
      if (stmt instanceof Stmt.Assign assign && own.containsKey(assign.target().variable())) {
        // First, since it reads the values from before the assignment.
        code.add(
            new Stmt.Assign(
                differential.of(assign.target()), differential.of(assign.value()), assign.store()));
      } else if (stmt instanceof Stmt.Allocate allocate && own.containsKey(allocate.variable())) {
        code.add(new Stmt.Allocate(own.get(allocate.variable()), allocate.sizes()));
      }
      code.add(nested(stmt, own, results, differential));
    }
    return code;
  }

  private Stmt nested(
      Stmt stmt,
      Map<Variable, Variable> own,
      Map<Variable, Variable> results,
      Differential differential) {
    if (stmt instanceof Stmt.If branch) {
      return new Stmt.If(
          branch.condition(),
          block(branch.then(), own, results),
          block(branch.otherwise(), own, results));
    } else if (stmt instanceof Stmt.For loop) {
      return new Stmt.For(loop.loop(), block(loop.body(), own, results));
    } else if (stmt instanceof Stmt.While loop) {
      return new Stmt.While(loop.condition(), block(loop.body(), own, results), loop.site());
    } else if (stmt instanceof Stmt.With with) {
      UserFunction called = with.call().symbol(UserFunction.class);
      Expr call =
          Expr.of(
              Op.CALL,
              ValueType.REAL,
              of(called),
              0,
              with.call().site,
              withSlopes(called, with.call().operands, differential));
      return new Stmt.With(call, block(with.body(), own, slopesOf(called)));
    }
    return stmt;
  }
}
