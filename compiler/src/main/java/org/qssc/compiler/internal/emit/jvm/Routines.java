package org.qssc.compiler.internal.emit.jvm;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import org.qssc.compiler.internal.emit.bytecode.Val;
import org.qssc.compiler.internal.ir.Divisors;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Index;
import org.qssc.compiler.internal.ir.MathFunction;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.layout.Incidence;
import org.qssc.compiler.internal.layout.PlacedFamily;
import org.qssc.compiler.internal.layout.PlacedModel;
import org.qssc.compiler.internal.layout.Procedures;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;

/** Says what code each {@link Purpose} has, for which families. */
final class Routines {
  private static final int FIRST_BUDGET = 600;
  private static final Set<Purpose> QUANTIZED =
      Set.of(
          Purpose.UPDATE_2,
          Purpose.UPDATE_3,
          Purpose.DERIVATIVE_2,
          Purpose.DERIVATIVE_3,
          Purpose.ALGEBRAIC_Q2,
          Purpose.ALGEBRAIC_Q3);

  private final PlacedModel model;
  private final BlockStep blockStep;

  Routines(PlacedModel model, BlockStep blockStep) {
    this.model = model;
    this.blockStep = blockStep;
  }

  /** Writes a routine, and again with smaller methods while any is too long. */
  Map<String, byte[]> write(Purpose purpose, String name) {
    for (int budget = FIRST_BUDGET; ; budget /= 2) {
      RoutineWriter writer = new RoutineWriter(model, name, budget, QUANTIZED.contains(purpose));
      RoutineWriter.Handle entry = entry(purpose, writer);
      if (!writer.isOversized() || budget < 16) {
        return writer.finish(entry);
      }
    }
  }

  private RoutineWriter.Handle entry(Purpose purpose, RoutineWriter writer) {
    return switch (purpose) {
      case DECLARE -> procedure(writer, Procedures.declare(model));
      case INITIALIZE -> procedure(writer, model.optimized().start());
      case HOIST -> procedure(writer, model.optimized().hoisted());
      case COLUMNS -> procedure(writer, Procedures.columns(model));
      case BLOCK_STEP -> writer.method("step", 1, Reading.LANES, blockStep::write);
      case BLOCK_VALUE -> blockStep.writeValues(writer);
      case ENUMERATE ->
          each(
              writer,
              model.families(),
              family -> Reading.VALUE,
              false,
              (body, family) -> run(body, Procedures.enumerate(family.evaluated())));
      case READS ->
          each(
              writer,
              model.families(),
              family -> Reading.VALUE,
              true,
              (body, family) -> run(body, Incidence.of(family)));
      case DERIVATIVE_1, DERIVATIVE_2, DERIVATIVE_3 ->
          series(
              writer,
              derivatives(),
              Reading.quantized(purpose.ordinal() - Purpose.DERIVATIVE_1.ordinal() + 1));
      case UPDATE_1, UPDATE_2, UPDATE_3 ->
          each(
              writer,
              derivatives(),
              family -> Reading.quantized(purpose.ordinal() - Purpose.UPDATE_1.ordinal() + 1),
              true,
              FusedUpdate::write);
      case DERIVATIVE_LITERAL -> series(writer, derivatives(), Reading.LITERAL);
      case DIAGONAL, PARTIAL ->
          each(
              writer,
              derivatives(),
              family -> purpose == Purpose.DIAGONAL ? Reading.DIAGONAL : Reading.PARTIAL,
              true,
              (body, family) -> trusted(body, family.value())[1]);
      case NOISE ->
          each(
              writer,
              derivatives(),
              family -> Reading.VALUE,
              true,
              (body, family) -> trusted(body, noise(family))[0]);
      case NOISE_SLOPE ->
          each(
              writer,
              derivatives(),
              family -> Reading.DIRECTION,
              true,
              (body, family) -> trusted(body, noise(family))[1]);
      case WATCH_1, WATCH_2, WATCH_3 ->
          each(
              writer,
              model.families(FamilyKind.SIGN, FamilyKind.FLOOR, FamilyKind.SAMPLE, FamilyKind.JUMP),
              family -> watching(family, purpose.ordinal() - Purpose.WATCH_1.ordinal() + 1),
              true,
              Routines::watch);
      case TEST ->
          each(
              writer,
              model.families(FamilyKind.CLAUSE),
              family -> Reading.VALUE,
              true,
              Routines::test);
      case FIRE ->
          each(
              writer,
              model.families(FamilyKind.CLAUSE),
              family -> Reading.VALUE,
              true,
              Routines::fire);
      case ALGEBRAIC_Q1, ALGEBRAIC_Q2, ALGEBRAIC_Q3 ->
          algebraics(
              writer, Reading.quantized(purpose.ordinal() - Purpose.ALGEBRAIC_Q1.ordinal() + 1));
      case ALGEBRAIC_X1, ALGEBRAIC_X2, ALGEBRAIC_X3 ->
          algebraics(
              writer, Reading.trajectory(purpose.ordinal() - Purpose.ALGEBRAIC_X1.ordinal() + 1));
      case ALGEBRAIC_LITERAL -> algebraics(writer, Reading.LITERAL);
      case ALGEBRAIC_PARTIAL -> algebraics(writer, Reading.PARTIAL);
      case ALGEBRAIC_VALUE -> algebraics(writer, Reading.VALUE);
      case ALGEBRAIC_PRE -> algebraics(writer, Reading.PRE);
      case ALGEBRAIC_DIRECTION -> algebraics(writer, Reading.DIRECTION);
      case ALGEBRAIC_DENSE -> algebraics(writer, Reading.DENSE);
      case ALGEBRAIC_TANGENT -> algebraics(writer, Reading.TANGENT);
      case DIVISORS -> each(writer, nearPoles(), family -> Reading.DENSE, true, Routines::divisors);
      case LOOP_SLOPE ->
          series(writer, algebraic(family -> family.has(FamilyInfo.LOOPED)), Reading.LOOP);
      case GUESS ->
          each(
              writer,
              algebraic(family -> family.has(FamilyInfo.IMPLICIT_CURVE | FamilyInfo.MIXED)),
              family -> Reading.VALUE,
              true,
              (body, family) ->
                  body.series.root(((Family.Algebraic) family.evaluated()).guess())[0]);
      case RATE_SWEEP -> new SweepWriter(writer).rates();
      case TOUCHES ->
          each(
              writer,
              model.families(FamilyKind.CLAUSE),
              family -> Reading.VALUE,
              true,
              (body, family) -> run(body, Incidence.touches(family)));
      case PART_SWEEP -> new SweepWriter(writer).shareOfDerivatives();
      case SWEEP -> new SweepWriter(writer).derivatives();
      case EULER_SWEEP -> new SweepWriter(writer).eulerStep();
      case CONDITION_SWEEP -> new SweepWriter(writer).conditions(false);
      case SUSPECT_SWEEP -> new SweepWriter(writer).conditions(true);
    };
  }

  private List<PlacedFamily> derivatives() {
    return model.families(FamilyKind.DERIVATIVE);
  }

  /** The equations that divide, and the derivatives that such an equation may drive. */
  private List<PlacedFamily> nearPoles() {
    return model.families().stream()
        .filter(
            family ->
                family.has(FamilyInfo.DIVIDES)
                    || (family.kind() == FamilyKind.DERIVATIVE
                        && family.has(FamilyInfo.NONLINEAR)
                        && family.value().reads(Expr.REAL_ALGEBRAIC)))
        .toList();
  }

  private static Expr noise(PlacedFamily derivative) {
    return ((Family.Derivative) derivative.evaluated()).noise();
  }

  private RoutineWriter.Handle algebraics(RoutineWriter writer, Reading reading) {
    boolean values = reading.algebraics() == Purpose.ALGEBRAIC_VALUE;
    return series(
        writer, algebraic(family -> values || !family.has(FamilyInfo.VALUE_ONLY)), reading);
  }

  private List<PlacedFamily> algebraic(Predicate<PlacedFamily> wanted) {
    return model.families(FamilyKind.ALGEBRAIC, FamilyKind.TERM).stream().filter(wanted).toList();
  }

  private static RoutineWriter.Handle procedure(RoutineWriter writer, List<Stmt> block) {
    return writer.method("block", 1, Reading.VALUE, body -> run(body, block));
  }

  private static RoutineWriter.Handle series(
      RoutineWriter writer, List<PlacedFamily> families, Reading reading) {
    boolean literal = reading.algebraics() == Purpose.ALGEBRAIC_LITERAL;
    return each(
        writer,
        families,
        family -> reading,
        true,
        (body, family) ->
            body.leave(
                trusted(body, literal ? literal(writer.model, family.value()) : family.value())));
  }

  private static RoutineWriter.Handle each(
      RoutineWriter writer,
      List<PlacedFamily> families,
      Function<PlacedFamily, Reading> reading,
      boolean forMember,
      BiFunction<Body, PlacedFamily, Val> content) {
    List<RoutineWriter.Handle> cases = new ArrayList<>();
    for (PlacedFamily family : families) {
      while (families.get(0).number() + cases.size() < family.number()) {
        cases.add(writer.nothing());
      }
      cases.add(
          writer.method(
              "family",
              0,
              reading.apply(family),
              body -> {
                if (forMember) {
                  body.access.enter(family);
                }
                return content.apply(body, family);
              }));
    }
    return writer.method(
        "choose",
        1,
        Reading.VALUE,
        body -> writer.dispatch(body, families.isEmpty() ? 0 : families.get(0).number(), cases));
  }

  private static Val run(Body body, List<Stmt> block) {
    body.statements.block(block);
    return Val.ZERO;
  }

  private static Val[] trusted(Body body, Expr expr) {
    body.trusted = true;
    return body.series.root(expr);
  }

  /** Takes each relation and floor as it stands. */
  private static Expr literal(PlacedModel model, Expr root) {
    return root.rewrite(
        expr -> {
          PlacedFamily watcher = expr.op == Op.LEVEL ? model.familyOf(expr) : null;
          if (watcher == null
              || watcher.has(FamilyInfo.MIXED)
              || (watcher.kind() != FamilyKind.SIGN && watcher.kind() != FamilyKind.FLOOR)) {
            return expr;
          }
          return Exprs.apply(
              watcher.kind() == FamilyKind.SIGN ? MathFunction.SIGNUM : MathFunction.FLOOR,
              literal(model, watcher.domain().at(watcher.value(), expr.operands)),
              expr.site);
        });
  }

  private static Reading watching(PlacedFamily watcher, int degree) {
    boolean varies = watcher.has(FamilyInfo.READS_STATES | FamilyInfo.READS_TIME);
    if (watcher.kind() == FamilyKind.JUMP || watcher.kind() == FamilyKind.SAMPLE) {
      return varies ? Reading.trajectory(3) : Reading.VALUE;
    }
    return Reading.trajectory(
        watcher.has(FamilyInfo.NONLINEAR) ? 3 : watcher.has(FamilyInfo.READS_STATES) ? degree : 1);
  }

  private static Val watch(Body body, PlacedFamily watcher) {
    Val[] series = trusted(body, watcher.value());
    return body.leave(
        watcher.kind() == FamilyKind.SAMPLE
            ? new Val[] {
              body.code.fix(series[0]), trusted(body, watcher.evaluated().values().get(1))[0]
            }
            : series);
  }

  private static Val divisors(Body body, PlacedFamily equation) {
    Expr value = literal(body.routine.model, equation.value());
    Val signature = body.code.fix(trusted(body, Divisors.signature(value))[0]);
    return body.leave(new Val[] {signature, trusted(body, value)[0]});
  }

  private static Val test(Body body, PlacedFamily clause) {
    List<Expr> conditions = clause.evaluated().values();
    Expr mask = Exprs.ZERO;
    for (int bit = 0; bit < conditions.size(); bit++) {
      mask =
          Exprs.add(
              mask,
              Exprs.choose(conditions.get(bit), Exprs.real(Math.scalb(1.0, bit)), Exprs.real(0)));
    }
    return trusted(body, mask)[0];
  }

  private static Val fire(Body body, PlacedFamily placed) {
    Family.Clause clause = (Family.Clause) placed.evaluated();
    Index branch = new Index("branch");
    body.indices.put(branch, body.code.fix(Val.field("branch", true)));
    int last = clause.bodies().size() - 1;
    List<Stmt> block = clause.bodies().get(last);
    for (int k = last - 1; k >= 0; k--) {
      block =
          Stmt.when(
              Exprs.binary(Op.EQUAL, Exprs.index(branch), Exprs.integer(k), clause.site()),
              clause.bodies().get(k),
              block);
    }
    return run(body, block);
  }
}
