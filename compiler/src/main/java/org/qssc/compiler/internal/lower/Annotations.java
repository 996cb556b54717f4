package org.qssc.compiler.internal.lower;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.qssc.SettingException;
import org.qssc.compiler.internal.ir.Arithmetic;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Definition;
import org.qssc.compiler.internal.syntax.Term;
import org.qssc.internal.meta.Experiment;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.solve.Methods;
import org.qssc.internal.util.NearMiss;
import org.qssc.internal.util.Notes;

/** Reads the experiment annotation. What does not apply to qssc is ignored. */
final class Annotations {
  private static final List<String> KNOWN =
      List.of(
          "StartTime",
          "StopTime",
          "Interval",
          "Tolerance",
          "AbsTolerance",
          "NoiseStep",
          "BatchStep",
          "MMO_Solver",
          "MMO_Period",
          "MMO_Output",
          "MMO_RandomSeed");

  private final Lowering lowering;
  private final Scope scope;
  private final Map<String, Term> settings = new HashMap<>();

  Annotations(Lowering lowering) {
    this.lowering = lowering;
    scope = Scope.of(Scope.Place.EQUATION);
  }

  void read(List<Definition.Modifier> experiment) {
    experiment.forEach(this::note);
    double start = number("StartTime", false);
    double stop = number("StopTime", false);
    if (stop < (Double.isNaN(start) ? 0 : start)) {
      throw new Refusal(
          Objects.requireNonNull(settings.get("StopTime")).site(),
          "StopTime lies before StartTime");
    }
    double seed = number("MMO_RandomSeed", false);
    lowering.model.experiment =
        new Experiment(
            method(),
            start,
            stop,
            number(settings.containsKey("Interval") ? "Interval" : "MMO_Period", true),
            numbers("Tolerance"),
            numbers("AbsTolerance"),
            number("NoiseStep", true),
            number("BatchStep", false),
            Double.isNaN(seed) ? 0 : (long) seed,
            lowering.declarations.presets.remaining());
    Term output = settings.get("MMO_Output");
    if (output != null) {
      columns(
          output instanceof Term.Listed listed
              ? listed
              : new Term.Listed(output.site(), List.of(output), List.of("output")));
    }
  }

  private void note(Definition.Modifier setting) {
    Term value = setting.value();
    String near = NearMiss.suggest(setting.name(), KNOWN);
    if (value != null && KNOWN.contains(setting.name())) {
      settings.put(setting.name(), value);
    } else if (setting.name().equals("MMO_Parallel")
        && value instanceof Term.Truth truth
        && truth.value()) {
      lowering.log.note(
          setting.site(),
          "MMO_Parallel is ignored; to run one path on several threads, give --partitions");
    } else if (!near.isEmpty()) {
      lowering.log.warn(setting.site(), "the setting " + setting.name() + " is ignored" + near);
    }
  }

  private String method() {
    Term term = settings.get("MMO_Solver");
    if (term == null) {
      return "";
    }
    String name =
        term instanceof Term.Name word
            ? word.path()
            : term instanceof Term.Text text ? text.value() : "?";
    try {
      Methods.parse(name, new Notes(null));
    } catch (SettingException e) {
      throw new Refusal(term.site(), String.valueOf(e.getMessage()).replace('\n', ' '));
    }
    return name;
  }

  private double[] numbers(String name) {
    Term term = settings.get(name);
    List<Term> items =
        term == null
            ? List.of()
            : term instanceof Term.Listed listed ? listed.items() : List.of(term);
    double[] numbers = new double[items.size()];
    for (int k = 0; k < numbers.length; k++) {
      numbers[k] = new Arithmetic().byDefault(lowering.expressions.number(items.get(k), scope));
      if (!Double.isFinite(numbers[k]) || (numbers[k] < 0 && !name.endsWith("Time"))) {
        throw new Refusal(
            items.get(k).site(),
            name
                + " must be a finite number"
                + (name.endsWith("Time") ? "" : ", not negative,")
                + " that follows from constants");
      }
    }
    return numbers;
  }

  private double number(String name, boolean zeroMeansUnset) {
    double[] numbers = numbers(name);
    double least = Double.NaN;
    for (double number : numbers) {
      least = least <= number ? least : number;
    }
    return zeroMeansUnset && least == 0 ? Double.NaN : least;
  }

  private void columns(Term.Listed listed) {
    for (int k = 0; k < listed.items().size(); k++) {
      Term item = listed.items().get(k);
      String text = listed.texts().get(k).replaceAll("\\s+", "");
      lowering.log.attempt(() -> column(item, text));
    }
    lowering.model.flags |= lowering.model.columns.isEmpty() ? 0 : ModelInfo.HAS_COLUMNS;
  }

  private void column(Term item, String text) {
    int site = item.site();
    Tensor value = lowering.expressions.lower(item, scope);
    if (value.type() == ValueType.STRING || !value.sizes().stream().allMatch(Expr::isStatic)) {
      throw new Refusal(
          site, "an output is a number or a Boolean, or an array of them whose size does not vary");
    }
    List<Loop> loops = Loop.over(value.sizes(), site);
    Domain domain = Domain.SINGLE.inside(loops);
    Expr element = value.at(Loop.indices(loops));
    if (element.op == Op.TIME) {
      return;
    }
    if (element.op != Op.REF || !element.operands.stream().allMatch(Expr::isStatic)) {
      // The brackets keep a spreadsheet from reading a name such as -x as a formula.
      Variable column =
          Variable.hidden(
              Character.isLetter(text.charAt(0)) && value.rank() == 0 ? text : "(" + text + ")",
              Role.ALGEBRAIC,
              value.type(),
              value.sizes(),
              site);
      Expr target = Exprs.ref(lowering.model.add(column), Loop.indices(loops), site);
      lowering.model.equations.add(
          new Equation(domain, target, Expr.of(Op.NO_EVENT, element.type, site, element), site));

      element = target;
    }
    lowering.model.columns.add(new Equation(domain, element, element, site));
  }
}
