package org.qssc.compiler.internal.emit.jvm;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.objectweb.asm.Label;
import org.qssc.compiler.internal.emit.bytecode.Code;
import org.qssc.compiler.internal.emit.bytecode.Val;
import org.qssc.compiler.internal.emit.taylor.Taylor;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Index;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.code.Checks;
import org.qssc.internal.meta.Sources;

/** One method being written, with what is in scope in it. */
final class Body {
  /** Each is a parameter, and a method has at most 255. */
  private static final int MOST_INDICES = 198;

  final RoutineWriter routine;
  final Code code;
  final Reading reading;
  final Taylor taylor;
  final Access access;
  final SeriesWriter series;
  final CallWriter calls;
  final StatementWriter statements;
  final Map<Index, Val> indices = new LinkedHashMap<>();

  /** The frame of the function that this belongs to, and of the call whose results it reads. */
  Val functionFrame = Val.of(0);

  Val resultFrame = Val.of(0);
  int resultWidth = 1;

  /** Whether the incidence code has checked the subscripts here that do not change at events. */
  boolean trusted;

  /** Whether places are those of the {@link PinnedLayout}. */
  boolean pinned;

  /** The element that the equation in hand defines. */
  Expr target = Exprs.ZERO;

  Body(RoutineWriter routine, Code code, Reading reading) {
    this.routine = routine;
    this.code = code;
    this.reading = reading;
    taylor = new Taylor(code, routine.readsQuantized);
    access = new Access(this);
    series = new SeriesWriter(this);
    calls = new CallWriter(this);
    statements = new StatementWriter(this);
  }

  /** Writes a loop; the body is given the label after it. */
  void loop(Loop loop, Consumer<Label> body) {
    Val from = code.fix(series.integer(loop.from()));
    Val step = code.fix(series.integer(loop.step()));
    Val count =
        Val.call(
            "",
            Checks.class,
            "count",
            "(IIII)I",
            from,
            step,
            series.integer(loop.to()),
            Val.of(loop.site()));
    boolean wasTrusted = trusted;
    trusted &= loop.isStatic();
    code.repeat(
        count,
        (turn, end) -> {
          indices.put(loop.index(), code.fix(from.plus(turn.times(step))));
          series.scoped(() -> body.accept(end));
        });
    indices.remove(loop.index());
    trusted = wasTrusted;
  }

  /** Moves some code to a method of its own, with the same things in scope. Returns the call. */
  Val outline(Function<Body, Val> content) {
    List<Val> arguments =
        Lists.concat(List.of(functionFrame, resultFrame), List.copyOf(indices.values()));
    if (indices.size() > MOST_INDICES) {
      throw new Refusal(
          Sources.NOWHERE,
          "loops nest deeper than "
              + MOST_INDICES
              + " around a large statement, which is the limit");
    }
    return routine
        .method(
            "part",
            arguments.size(),
            reading,
            inner -> {
              inner.functionFrame = Code.extra(0);
              inner.resultFrame = Code.extra(1);
              inner.resultWidth = resultWidth;
              inner.trusted = trusted;
              inner.target = target;
              indices
                  .keySet()
                  .forEach(index -> inner.indices.put(index, Code.extra(2 + inner.indices.size())));
              return content.apply(inner);
            })
        .call(arguments);
  }

  /** Leaves a series' higher coefficients in the frame, and gives its value. */
  Val leave(Val[] result) {
    Val[] fixed = result.length > 1 ? code.fix(result) : result;
    for (int k = 1; k < fixed.length; k++) {
      code.setField("c" + k, fixed[k]);
    }
    return fixed[0];
  }
}
