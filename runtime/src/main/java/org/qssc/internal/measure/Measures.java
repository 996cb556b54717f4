package org.qssc.internal.measure;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qssc.SettingException;
import org.qssc.internal.column.Columns;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.meta.Role;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.util.Decimal;
import org.qssc.internal.util.Notes;

/** The measures of one path: their names, their formulas, and the gauges that those read. */
public final class Measures implements FormulaReader.Terms {
  /** Variables that are read together, and their gauges. */
  private record Group(Columns columns, List<Gauge> gauges) {
    Meter meter(Instance instance, Plan plan, boolean wide, @Nullable Meter next) {
      return new Meter(instance, plan, columns, gauges.toArray(new Gauge[0]), wide, next);
    }
  }

  private final Group narrow;
  private final Group wide;
  private final Instance instance;
  private final Plan plan;
  private final Notes notes;

  private final double defaultFrom;
  private final Map<String, Formula> formulas = new LinkedHashMap<>();
  private final Meter meter;

  /** The instance has been prepared. The start of the windows may be NaN. */
  public Measures(String[] written, double from, Instance instance, Plan plan, Notes notes) {
    this.notes = notes;
    this.instance = instance;
    this.plan = plan;
    narrow = new Group(new Columns(instance), new ArrayList<>());
    wide = new Group(new Columns(instance), new ArrayList<>());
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
    Meter ofWide = wide.gauges.isEmpty() ? null : wide.meter(instance, plan, true, null);
    meter =
        ofWide != null && narrow.gauges.isEmpty()
            ? ofWide
            : narrow.meter(instance, plan, false, ofWide);
  }

  @Override
  public Gauge gauge(String variable, double from, double to) {
    Columns alone = new Columns(instance);
    alone.addOne(variable);
    Group group =
        alone.statesBehind().length + alone.discretesBehind() > Meter.WIDE ? wide : narrow;
    List<Gauge> gauges = group.gauges;
    int column = group.columns.addOne(variable);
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

  public Meter meter() {
    return meter;
  }

  public List<String> names() {
    return List.copyOf(formulas.keySet());
  }

  public double[] values() {
    return formulas.values().stream().mapToDouble(Formula::value).toArray();
  }

  /** As {@link #values}, at the end of a path, when each should have one. */
  public double[] finalValues() {
    meter.advise(notes);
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

  /** Null unless they read only states. */
  public @Nullable LaneMeter laneMeter(int lanes) {
    List<LaneGauge> ofLanes = new ArrayList<>();
    Columns columns = narrow.columns;
    for (Gauge gauge : narrow.gauges) {
      if (columns.variable(gauge.column).role() != Role.STATE
          || columns.isDerivative(gauge.column)) {
        return null;
      }
      ofLanes.add(new LaneGauge(gauge, columns.address(gauge.column), lanes));
    }
    return wide.gauges.isEmpty() ? new LaneMeter(this, ofLanes) : null;
  }
}
