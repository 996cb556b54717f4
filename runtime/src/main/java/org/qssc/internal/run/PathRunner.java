package org.qssc.internal.run;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.qssc.Method;
import org.qssc.ModelException;
import org.qssc.RowObserver;
import org.qssc.SettingException;
import org.qssc.SimulationException;
import org.qssc.internal.auto.AutoSolver;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.column.Columns;
import org.qssc.internal.column.Header;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.instance.Structure;
import org.qssc.internal.measure.LaneMeter;
import org.qssc.internal.measure.Measures;
import org.qssc.internal.measure.Term;
import org.qssc.internal.meta.Fault;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Overrides;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.VariableInfo;
import org.qssc.internal.parts.Solvers;
import org.qssc.internal.random.Keys;
import org.qssc.internal.roots.Roots;
import org.qssc.internal.solve.Monitor;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Solver;
import org.qssc.internal.util.Decimal;

/** Runs one path after another on one instance, and words whatever goes wrong. */
public final class PathRunner {
  private final Setup setup;
  private final Plan plan;
  private final Monitor monitor;
  private final Instance instance;
  private final Frame frame;
  private @Nullable Solver solver;
  private @Nullable Structure structure;
  private @Nullable Columns columns;
  private double[] row = new double[0];
  private long path;
  private long pathKey;
  private long nextRow;
  private double time;
  private double goal;
  private double nextLook;
  private @Nullable Outlook outlook;
  private @Nullable Instance spare;
  private @Nullable PoleCheck poles;
  private @Nullable RowChecks checks;
  private @Nullable Measures measures;
  private double nextPoleLook;
  private boolean finished;
  private boolean steered;

  public PathRunner(Setup setup, Plan plan, Monitor monitor) {
    this.setup = setup;
    this.plan = plan;
    this.monitor = monitor;
    instance = setup.newInstance(plan);
    frame = instance.frame();
  }

  /** Before the start: says that {@link #set} may be called. */
  public void expectChanges() {
    steered = true;
  }

  /** Instantiates the model for a path. */
  public void prepare(long number) {
    path = number;
    pathKey = Keys.path(plan.seed(), number);
    time = plan.start();
    nextRow = 0;
    goal = plan.stop();
    outlook = null;
    nextLook =
        plan.method() == Method.AUTO || plan.traits().isFixedStep()
            ? Roots.NEVER
            : Outlook.FIRST_LOOK;
    finished = false;
    try {
      Structure prepared = instance.prepare(pathKey, plan.start());
      if (!isSame(prepared)) {
        structure = prepared;
        solver = null;
        poles = PoleCheck.of(instance);
        Settings settings = setup.settings();
        checks = new RowChecks(instance);
        Columns chosen =
            Columns.choose(
                instance, settings.variables, settings.filter, settings.posixFilter, setup.notes());
        if (settings.measures.length > 0) {
          measures =
              new Measures(
                  settings.measures,
                  settings.from,
                  instance,
                  plan,
                  settings.paths > 1,
                  setup.notes());
          monitor.trace(measures.tracers());
        }
        if (columns != null && chosen.size() != row.length) {
          throw new SettingException(
              "the number of columns differs from path to path; choose some that all paths have with --vars");
        }
        columns = chosen;
        row = new double[chosen.size()];
      }
    } catch (Fault fault) {
      throw new ModelException(
          describe(
              fault, "", instance.program().info().has(ModelInfo.DRAWS) && frame.math.draws() > 0));
    }
  }

  @SuppressWarnings("ReferenceEquality") // Paths share one structure unless chance shapes it.
  private boolean isSame(Structure prepared) {
    return prepared == structure;
  }

  /** Makes the solver, if it is not there yet; that counts as instantiating, not as simulating. */
  public Solver solver() {
    if (solver == null) {
      solver =
          plan.method() == Method.AUTO
              ? new AutoSolver(instance, plan, monitor)
              : steered && setup.requested().method() == Method.AUTO
                  ? AutoSolver.untilChanged(instance, plan, monitor)
                  : Solvers.create(instance, plan, monitor);
    }
    return solver;
  }

  public void start() {
    try {
      if (measures != null) {
        measures.begin(solver());
      }
      solver().start(pathKey);
      StartCheck.advise(instance, plan.start(), setup.notes());
      Objects.requireNonNull(checks).reset();
      checks.look(plan.start(), solver(), false);
      nextPoleLook = Roots.NEVER;
      if (poles != null) {
        poles.reset();
        lookForPoles(poles, plan.start());
      }
    } catch (Fault fault) {
      throw failure(fault, plan.start());
    }
  }

  private void lookForPoles(PoleCheck check, double at) {
    check.look(at);
    nextPoleLook = solver().work() + check.spacing();
  }

  public void begin(long number) {
    prepare(number);
    start();
  }

  /**
   * Advances, passing on the grid's rows on the way. A run that terminates early ends with a row at
   * that time.
   */
  public void runTo(double target, RowObserver observer) {
    for (long rows = plan.rows();
        !finished && nextRow < rows && plan.rowTime(nextRow) <= target + Plan.slack(target); ) {
      advanceTo(plan.rowTime(nextRow++));
      observer.row(time, read());
    }
    if (!finished && target > time) {
      advanceTo(target);
      if (finished) {
        observer.row(time, read());
      }
    }
  }

  /** The time that the caller means to reach, if that is not the stop time. */
  public void aimAt(double target) {
    goal = target;
  }

  /** Advances without rows. */
  public void advanceTo(double target) {
    advanceWithin(target, Roots.NEVER);
  }

  /** The same, unless the path's work passes a budget first. Returns whether it got there. */
  public boolean advanceWithin(double target, double budget) {
    if (finished) {
      return true;
    }
    setup.checkCancelled();
    Solver running = solver();
    try {
      do {
        running.pauseAt(Math.min(budget, Math.min(nextLook, nextPoleLook)));
        running.advanceTo(target);
        if (running.isPaused() && running.work() >= budget) {
          return false;
        }
        if (running.isPaused() && poles != null && running.work() >= nextPoleLook) {
          lookForPoles(poles, running.now());
        }
        if (running.isPaused() && running.work() >= nextLook) {
          outlook = outlook != null ? outlook : new Outlook(setup, plan, path);
          // Its trial is a second run, which would repeat what C does outside the model.
          nextLook = frame.foreign.keepsState() ? Roots.NEVER : outlook.look(running, goal);
        }
      } while (running.isPaused());
      boolean terminated = frame.texts.termination() != null;
      time = terminated ? Math.min(target, running.now()) : target;
      finished = terminated || target >= plan.stop();
      Objects.requireNonNull(checks).look(time, running, finished);
      if (measures != null && finished) {
        measures.include(time);
      }
      if (finished && poles != null) {
        poles.look(time);
      }
      if (finished) {
        frame.changes.assign(Frame.TERMINAL, 1);
        running.applyChanges(Math.max(time, running.now()));
      }
      return true;
    } catch (Fault fault) {
      throw failure(fault, Math.max(time, running.now()));
    }
  }

  /** The columns now, in an array that is reused. */
  public double[] read() {
    return readAt(time);
  }

  /** As {@link #readAt}, for a look that is not written. */
  public double[] peek(double at) {
    read(columns(), at, row);
    return row;
  }

  /** The columns at a time within the current step. */
  public double[] readAt(double at) {
    read(columns(), at, row);
    if (columns().undefined() >= 0) {
      setup.notes().add(columns().describeUndefined(at == plan.start()));
    }
    return row;
  }

  private void read(Columns some, double at, double[] values) {
    try {
      some.read(at, values, solver);
    } catch (Fault fault) {
      throw failure(fault, at);
    }
  }

  public double get(String name) {
    double[] value = new double[1];
    readDefined(single(name), value);
    return value[0];
  }

  /** The columns now, each of which must have a value. */
  public double[] readDefined() {
    readDefined(columns(), row);
    return row;
  }

  private void readDefined(Columns some, double[] values) {
    read(some, time, values);
    if (some.undefined() >= 0) {
      throw failure(some.undefinedFault(), time);
    }
  }

  public void set(String name, double value) {
    Columns target = single(name);
    VariableInfo variable = target.variable(0);
    boolean parameter = variable.role() == Role.PARAMETER;
    if (target.isDerivative(0)
        || variable.role() == Role.ALGEBRAIC
        || variable.role() == Role.CONSTANT
        || (parameter && variable.has(VariableInfo.STRUCTURAL))) {
      throw new SettingException(
          "cannot change "
              + name
              + " in mid-run: "
              + (target.isDerivative(0) || variable.role() == Role.ALGEBRAIC
                  ? "its equation defines it"
                  : "it is a constant, or shapes the model: it sets a size, a subscript, another parameter, a branch, a sample or a delay. Set it before the run, or declare it as an input"));
    }
    if (frame.drives.drives(variable, target.address(0))) {
      throw new SettingException(
          "cannot change "
              + name
              + " in mid-run: "
              + setup.settings().input
              + " drives it. Take its column out of that table");
    }
    // A trial from the start would know nothing of this change.
    nextLook = Roots.NEVER;
    double checked = Overrides.number(name, variable.type(), Decimal.toString(value));
    double at = Math.max(time, solver().now());
    try {
      if (measures != null) {
        measures.flush(at);
      }
      if (variable.role() == Role.STATE) {
        frame.changes.reinit(target.address(0), checked, at);
      } else {
        frame.changes.assign(target.address(0), checked);
      }
      if (parameter || variable.has(VariableInfo.SUMMED)) {
        instance.program().routine(Purpose.HOIST).run(frame, 0, 0, at);
        solver().reconsiderAll(at);
      } else {
        solver().applyChanges(at);
      }
      if (variable.role() != Role.STATE || variable.has(VariableInfo.INPUT)) {
        checkNoiseStep();
      }
    } catch (Fault fault) {
      throw failure(fault, at);
    }
  }

  /** The noise step was chosen for the model as it was at the start. */
  private void checkNoiseStep() {
    if (setup.program().info().hasNoise() && !setup.isStepGiven()) {
      if (spare == null) {
        PathRunner silent = new PathRunner(setup.silent(), plan, new Watch(setup));
        silent.prepare(path);
        spare = silent.instance;
      }
      NoiseSurvey.adviseAfterChange(
          this, spare, plan.withMethod(setup.requested().method()), setup.notes());
    }
  }

  private Columns single(String name) {
    Columns one = new Columns(instance);
    one.addOne(name);
    return one;
  }

  private SimulationException failure(Fault fault, double at) {
    Fault lost = frame.loops.failure(at - Plan.slack(at));
    return new SimulationException(
        describe(
            lost != null ? lost : fault,
            "at time " + Decimal.rounded(at, 12) + ": ",
            instance.program().info().isRandom()));
  }

  private String describe(Fault fault, String when, boolean byChance) {
    String text =
        instance
            .program()
            .info()
            .sources()
            .describe(fault.site(), "error", when + fault.getMessage());
    return !byChance
        ? text
        : text
            + "\nThis was path "
            + path
            + " of seed "
            + plan.seed()
            + "; replay it with --seed "
            + plan.seed()
            + " --path "
            + path;
  }

  public Header header() {
    Columns parameters = new Columns(instance);
    parameters.addAll(true);
    double[] values = new double[parameters.size()];
    parameters.read(time, values, null);
    return new Header(columns().describe(), parameters.describe(), values);
  }

  public Columns columns() {
    return Objects.requireNonNull(columns);
  }

  public Instance instance() {
    return instance;
  }

  public double time() {
    return time;
  }

  public boolean isFinished() {
    return finished;
  }

  public long steps() {
    return solver().steps();
  }

  public Effort effort() {
    long noise =
        instance.structure().noiseIndices().length
            * (plan.stop() == Plan.FOREVER ? 0 : plan.cover(plan.noiseStep()))
            * plan.drawsPerSample();
    return new Effort(
        solver().steps(), solver().events(), frame.math.draws() + noise, 0, solver().choice(), 0);
  }

  public List<String> measureNames() {
    return measures == null ? List.of() : measures.names();
  }

  public List<Term> terms() {
    return measures == null ? List.of() : measures.terms();
  }

  /** Up to the time reached. */
  public double[] measures() {
    if (measures == null) {
      return new double[0];
    }
    try {
      if (!finished) {
        measures.include(time);
      }
    } catch (Fault fault) {
      throw failure(fault, time);
    }
    return finished ? measures.finalValues() : measures.values();
  }

  /** Null unless there are measures, and a block of paths can take them. */
  public @Nullable LaneMeter laneMeter(int lanes) {
    return measures == null ? null : measures.laneMeter(lanes);
  }

  /** An independent runner in the same state. */
  public PathRunner copy(Setup own) {
    if (frame.foreign.holdsState()) {
      throw new SettingException(
          "this run cannot be copied, since its C code keeps state that qssc cannot reach");
    }
    return DeepCopy.of(this, setup, own, instance.structure());
  }
}
