package org.qssc.internal.measure;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qssc.Method;
import org.qssc.SettingException;
import org.qssc.internal.column.Columns;
import org.qssc.internal.gauge.Gauge;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.Space;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.solve.Solver;
import org.qssc.internal.solve.Tracer;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.Notes;

/** The measures of one path: their names, their formulas, and the gauges that those read. */
public final class Measures implements FormulaReader.Terms {
  /** In a model of no more states, most steps concern most variables, so one group does best. */
  private static final int FEW_STATES = 64;

  /**
   * A quantized step serves every gauge of the groups that it concerns, and an event every group.
   */
  private static final int STATES_IN_A_GROUP = 4;

  private final List<Group> groups = new ArrayList<>();
  private final Instance instance;
  private final Plan plan;
  private final Notes notes;
  private final boolean ensemble;
  private final double defaultFrom;
  private final Map<String, Formula> formulas = new LinkedHashMap<>();
  private final List<Term> terms = new ArrayList<>();
  private final List<Meter> meters = new ArrayList<>();

  /**
   * The instance has been prepared. The start of the windows may be NaN. In an ensemble, nobody
   * changes a parameter in mid-run.
   */
  public Measures(
      String[] written, double from, Instance instance, Plan plan, boolean ensemble, Notes notes) {
    this.ensemble = ensemble;
    this.notes = notes;
    this.instance = instance;
    this.plan = plan;

    defaultFrom = Double.isNaN(from) ? plan.start() : from;
    for (String item : written) {
      int equals = item.indexOf('=');
      String name = (equals < 0 ? item : item.substring(0, equals)).strip();
      if (formulas.containsKey(name) || (equals >= 0 && !name.matches("[A-Za-z_]\\w*"))) {
        throw new SettingException(
            "each measure needs a name of its own, of letters and digits, as in eta=mean(pOut)/mean(pIn); not '"
                + name
                + "'");
      }
      formulas.put(name, FormulaReader.read(item.substring(equals + 1).strip(), this));
    }
    for (Group group : groups) {
      meters.add(new Meter(instance, plan, group));
    }
  }

  @Override
  public Term term(String function, String variable, double from, double to) {
    Term term = new Term(function, variable, gauge(variable, from, to));
    term.gauge().want(function);
    terms.add(term);
    return term;
  }

  public List<Term> terms() {
    return terms.stream().distinct().toList();
  }

  private Gauge gauge(String variable, double from, double to) {
    Group group = groupOf(variable);
    List<Gauge> gauges = group.gauges();
    int column = group.columns().addOne(variable);
    double first = Double.isNaN(from) ? defaultFrom : from;
    double last = Double.isNaN(to) ? plan.stop() : to;
    if (!(plan.start() <= first && first < last && last <= plan.stop() + Plan.slack(last))) {
      throw new SettingException(
          "the window from "
              + Decimal.toString(first)
              + " to "
              + Decimal.toString(last)
              + " for "
              + variable
              + " must have a length, and lie within the run");
    }
    for (Gauge gauge : gauges) {
      if (gauge.column == column && gauge.from == first && gauge.to == last) {
        return gauge;
      }
    }
    gauges.add(new Gauge(column, first, last));
    return gauges.get(gauges.size() - 1);
  }

  /** One that follows the variable's states already, else one with room for them. */
  private Group groupOf(String variable) {
    Columns alone = new Columns(instance);
    alone.addOne(variable);
    Meter.Manner manner = mannerOf(alone);
    int[] states =
        alone.variable(0).role() == Role.STATE
            ? new int[] {alone.address(0)}
            : alone.statesBehind();
    Group open = null;
    for (Group group : groups) {
      if (group.manner() == manner) {
        if (group.follows(states)) {
          return group;
        }
        open = group;
      }
    }
    if (open == null || isFull(open)) {
      open = new Group(manner, new Columns(instance), new ArrayList<>(), new BitSet());
      groups.add(open);
    }
    for (int state : states) {
      open.states().set(state);
    }
    return open;
  }

  /** Wide variables share one budget, and so one group. */
  private boolean isFull(Group group) {
    return group.manner() == Meter.Manner.EXACT
        && (plan.method() == Method.AUTO || plan.traits().isLocal())
        && instance.structure().states() > FEW_STATES
        && group.states().cardinality() >= STATES_IN_A_GROUP;
  }

  private Meter.Manner mannerOf(Columns alone) {
    if (alone.statesBehind().length + alone.discretesBehind() > Meter.WIDE) {
      return Meter.Manner.WIDE;
    }
    return (plan.method() == Method.EM || plan.method() == Method.MILSTEIN)
            && instance.program().info().hasNoise()
            && alone.variable(0).role() == Role.ALGEBRAIC
            && stepsFollow(alone.address(0))
        ? Meter.Manner.STRAIGHT
        : Meter.Manner.EXACT;
  }

  /** Whether an algebraic element does nothing between two noise steps that they would miss. */
  private boolean stepsFollow(int id) {
    FamilyInfo family = instance.family(Space.ALGEBRAIC, id);
    return !family.has(FamilyInfo.READS_ANGLE)
        && (!family.has(FamilyInfo.READS_TIME)
            || (ensemble && PartsOfTime.areSlow(instance, id, plan)));
  }

  @Override
  public Formula named(String name) {
    Formula earlier = formulas.get(name);
    if (earlier != null) {
      return earlier;
    }
    Columns one = new Columns(instance);
    one.addOne(name);
    if (one.variable(0).role() != Role.PARAMETER && one.variable(0).role() != Role.CONSTANT) {
      throw new SettingException(name + " changes with time; measure it, as in mean(" + name + ")");
    }
    return () -> instance.frame().discretes[one.address(0)];
  }

  public List<? extends Tracer> tracers() {
    return meters;
  }

  public void begin(Solver solver) {
    for (Meter meter : meters) {
      meter.begin(solver);
    }
  }

  /** Brings them up to a time at which they are read. */
  public void flush(double time) {
    for (Meter meter : meters) {
      meter.flush(time);
    }
  }

  /** As {@link #flush}, with the values at that very time. */
  public void include(double time) {
    for (Meter meter : meters) {
      meter.include(time);
    }
  }

  public List<String> names() {
    return List.copyOf(formulas.keySet());
  }

  public double[] values() {
    double[] values = new double[formulas.size()];
    int k = 0;
    for (Formula formula : formulas.values()) {
      values[k++] = formula.value();
    }
    return values;
  }

  /** As {@link #values}, at the end of a path, when each should have one. */
  public double[] finalValues() {
    for (Meter meter : meters) {
      meter.advise(notes);
    }
    double[] values = values();
    for (int k = 0; k < values.length; k++) {
      if (!Double.isFinite(values[k])) {
        notes.add(
            "warning: the measure "
                + names().get(k)
                + " has no value: it divides by 0, reads a variable that has none, or the run ended before its window");
      }
    }
    return values;
  }

  /** Null unless a block of paths can take them all. */
  public @Nullable LaneMeter laneMeter(int lanes) {
    List<LaneGauge> ofLanes = new ArrayList<>();
    for (Group group : groups) {
      Columns columns = group.columns();
      boolean straight = group.manner() == Meter.Manner.STRAIGHT;
      for (Gauge gauge : group.gauges()) {
        if (!straight && columns.variable(gauge.column).role() != Role.STATE) {
          return null;
        }
        ofLanes.add(new LaneGauge(gauge, columns.address(gauge.column), straight, lanes));
      }
    }
    return new LaneMeter(this, ofLanes);
  }
}
