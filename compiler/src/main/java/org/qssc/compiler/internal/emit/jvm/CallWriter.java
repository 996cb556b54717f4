package org.qssc.compiler.internal.emit.jvm;

import java.util.ArrayList;
import java.util.List;
import org.qssc.compiler.internal.emit.bytecode.Code;
import org.qssc.compiler.internal.emit.bytecode.Val;
import org.qssc.compiler.internal.emit.taylor.Taylor;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.JavaMethod;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.UserFunction;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.internal.code.CallStack;
import org.qssc.internal.code.Foreign;
import org.qssc.internal.meta.ValueType;

/** Writes calls of the runtime, of the model's functions and of external Java methods. */
final class CallWriter {
  /** The relative step of a finite difference: a Java method cannot be differentiated. */
  private static final double NUDGE = 1e-6;

  /** An argument near 0 is nudged as if it had this size. */
  private static final double LEAST_SCALE = 1e-3;

  private final Body body;

  CallWriter(Body body) {
    this.body = body;
  }

  Val runtime(Expr call) {
    Intrinsic intrinsic = call.symbol(Intrinsic.class);
    String descriptor = intrinsic.descriptor;
    Val[] series = intrinsic == Intrinsic.C_PUT ? body.series.of(call.operand(0)) : new Val[0];
    Val[] arguments =
        series.length > 0
            ? Taylor.each(Variable.CELLS, k -> k < series.length ? series[k] : Val.ZERO)
            : Taylor.each(
                descriptor.indexOf(')') - 1,
                k ->
                    k >= call.operands.size()
                        ? Val.of(call.site)
                        : descriptor.charAt(k + 1) == 'I'
                            ? body.series.integer(call.operand(k))
                            : body.series.value(call.operand(k)));
    Val result =
        Val.call(intrinsic.field, intrinsic.owner, intrinsic.method, descriptor, arguments);
    if (descriptor.endsWith("V")) {
      body.code.perform(result);
      return Val.of(0);
    }
    return body.code.fix(result);
  }

  static Val push(Val cells, int site, Code code) {
    return code.fix(Val.call("calls", CallStack.class, "push", "(DI)I", cells, Val.of(site)));
  }

  /** Calls a function, runs code that may read its results, and pops its frame. */
  void invoke(Expr call, Runnable then) {
    UserFunction function = call.symbol(UserFunction.class);
    List<Expr> arguments = call.operands.subList(0, function.inputs.size());
    int width = arguments.stream().anyMatch(body.series::varies) ? body.reading.width() : 1;
    Val frame = push(Val.of((double) function.frameSize), call.site, body.code);
    for (int k = 0; k < arguments.size(); k++) {
      pass(arguments.get(k), function.inputs.get(k), frame, width);
    }
    body.code.perform(Val.call("calls", CallStack.class, "enter", "(I)V", Val.of(call.site)));
    body.code.fix(body.routine.function(function, width).call(List.of(frame)));
    body.code.perform(Val.call("calls", CallStack.class, "leave", "()V"));
    Val outerFrame = body.resultFrame;
    int outerWidth = body.resultWidth;
    body.resultFrame = frame;
    body.resultWidth = width;
    then.run();
    body.resultFrame = outerFrame;
    body.resultWidth = outerWidth;
    body.code.perform(Val.call("calls", CallStack.class, "pop", "(I)V", frame));
  }

  Val[] value(Expr call) {
    UserFunction function = call.symbol(UserFunction.class);
    Variable output = function.outputs.get((int) (call.value % UserFunction.MAX_OUTPUTS));
    List<Val[]> result = new ArrayList<>();
    invoke(
        call,
        () ->
            result.add(
                body.access.read(
                    Expr.of(
                        Op.RESULT,
                        output.type,
                        output,
                        0,
                        call.site,
                        Lists.from(call.operands, function.inputs.size())))));
    return result.get(0);
  }

  private void pass(Expr argument, Variable input, Val frame, int width) {
    if (input.rank() == 0) {
      storeCells(frame.plus(input.cell), body.series.of(argument), width);
      return;
    }
    List<Loop> loops = new ArrayList<>();
    Expr element = argument;
    for (int d = 0; d < input.rank(); d++) {
      loops.add(Exprs.loopOf(element));
      element = element.operand(1);
    }
    Val next = body.code.variable(allocate(input, Lists.map(loops, Loop::to), frame, width));
    fill(loops, element, next, width);
  }

  private void fill(List<Loop> loops, Expr element, Val next, int width) {
    if (loops.isEmpty()) {
      storeCells(next, body.series.of(element), width);
      body.code.store(next, next.plus(width));
    } else {
      body.loop(loops.get(0), end -> fill(Lists.from(loops, 1), element, next, width));
    }
  }

  /**
   * Makes room for a function's array and describes it in the frame. Returns where its elements
   * start.
   */
  Val allocate(Variable array, List<Expr> sizes, Val frame, int width) {
    Val cells = Val.of((double) width);
    for (int d = 0; d < sizes.size(); d++) {
      Val size = body.code.fix(body.series.integer(sizes.get(d)).toDouble());
      Access.CELLS.set(body.code, frame.plus(array.cell + 1 + d), size);
      cells = cells.times(size);
    }
    Val base = push(cells, array.site, body.code);
    Access.CELLS.set(body.code, frame.plus(array.cell), base.toDouble());
    return base;
  }

  void storeCells(Val cell, Val[] series, int width) {
    Val first = body.code.fix(cell);
    for (int k = 0; k < width; k++) {
      Access.CELLS.set(body.code, first.plus(k), series[k]);
    }
  }

  Val[] external(Expr call) {
    JavaMethod method = call.symbol(JavaMethod.class);
    List<Val[]> arguments =
        Lists.map(call.operands, operand -> body.code.fix(body.series.of(operand)));
    Val[] series = Taylor.constant(external(method, arguments, -1, Val.ZERO), body.reading.width());
    for (int k = 0; k < arguments.size() && body.series.varies(call); k++) {
      if (!Taylor.isConstant(arguments.get(k))) {
        Val nudge =
            body.code.fix(
                Val.math("abs", arguments.get(k)[0]).plus(Val.of(LEAST_SCALE)).times(NUDGE));
        Val slope =
            body.code.fix(
                external(method, arguments, k, nudge)
                    .minus(external(method, arguments, k, nudge.negated()))
                    .over(nudge.times(2)));
        for (int order = 1; order < series.length; order++) {
          series[order] = series[order].plus(slope.times(arguments.get(k)[order]));
        }
      }
    }
    return series;
  }

  private Val external(JavaMethod method, List<Val[]> arguments, int nudged, Val nudge) {
    Val[] values =
        Taylor.each(
            arguments.size(),
            k ->
                method.descriptor.charAt(k + 1) == 'D'
                    ? arguments.get(k)[0].plus(k == nudged ? nudge : Val.ZERO)
                    : arguments.get(k)[0].toInt());
    return body.code.fix(
        Val.call("", method.owner, method.name, method.descriptor, values).toDouble());
  }

  /** The series of the next result of a C function. */
  Val[] fromC(Expr get) {
    Val value = runtime(get);
    return Taylor.each(
        body.reading.width(),
        k ->
            k == 0
                ? value
                : get.type != ValueType.REAL
                    ? Val.ZERO
                    : body.code.fix(
                        Val.call("foreign", Foreign.class, "coefficient", "(I)D", Val.of(k))));
  }
}
