package org.qssc.compiler.internal.cli;

import java.io.File;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.util.TraceClassVisitor;
import org.qssc.Method;
import org.qssc.compiler.internal.emit.jvm.ModelClasses;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.layout.PlacedFamily;
import org.qssc.compiler.internal.layout.PlacedModel;
import org.qssc.internal.auto.Opening;
import org.qssc.internal.code.LoopShape;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.instance.Instance;
import org.qssc.internal.instance.Structure;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.Space;
import org.qssc.internal.run.NoiseSurvey;
import org.qssc.internal.run.Setup;
import org.qssc.internal.solve.Plan;
import org.qssc.internal.study.SinglePath;

/**
 * What the compiler made of a model: counts, the dependency graph between families, and the
 * bytecode.
 */
final class Explanation {
  private static final int NAMES_SHOWN = 8;

  private final ModelClasses classes;
  private final PlacedModel model;
  private final Setup setup;
  private final Instance instance;
  private final Structure structure;

  /** By family. */
  private final long[] members;

  Explanation(ModelClasses classes, Setup setup) {
    this.setup = setup;
    instance = new SinglePath(setup).instance();
    this.classes = classes;
    model = classes.model();
    structure = instance.structure();
    members = new long[model.families().size()];
    for (Space space : Space.values()) {
      Arrays.stream(structure.members().of(space))
          .filter(family -> family >= 0)
          .forEach(family -> members[family]++);
    }
  }

  private long count(FamilyKind... kinds) {
    return model.families(kinds).stream()
        .filter(family -> !family.has(FamilyInfo.VALUE_ONLY))
        .mapToLong(family -> members[family.number()])
        .sum();
  }

  String brief() {
    return count(FamilyKind.DERIVATIVE)
        + " states, "
        + count(FamilyKind.ALGEBRAIC)
        + " algebraic variables, "
        + count(FamilyKind.CLAUSE)
        + " when-clauses";
  }

  /** One part by name, or all if that is empty. */
  String text(String part) {
    return switch (part) {
      case "counts" -> counts();
      case "graph" -> graph();
      case "bytecode" -> bytecode();
      default -> counts() + "\n" + graph() + "\n" + bytecode();
    };
  }

  private String counts() {
    long edges =
        IntStream.range(0, structure.states())
            .mapToLong(
                id ->
                    structure.derivativeReaders().end(id) - structure.derivativeReaders().first(id))
            .sum();
    long nonlinear =
        model.families(FamilyKind.DERIVATIVE).stream()
            .filter(family -> family.has(FamilyInfo.NONLINEAR))
            .mapToLong(family -> members[family.number()])
            .sum();
    return "model "
        + model.header().name()
        + "\n  states: "
        + count(FamilyKind.DERIVATIVE)
        + " ("
        + nonlinear
        + " nonlinear)\n  algebraic variables: "
        + count(FamilyKind.ALGEBRAIC)
        + "\n  when-clauses: "
        + count(FamilyKind.CLAUSE)
        + "\n  watched conditions: "
        + count(FamilyKind.SIGN, FamilyKind.FLOOR, FamilyKind.SAMPLE)
        + "\n  random jumps: "
        + count(FamilyKind.JUMP)
        + "\n  Wiener processes: "
        + structure.noiseIndices().length
        + "\n  dependencies between states: "
        + edges
        + "\n  families: "
        + members.length
        + structure()
        + "\n  method: "
        + method()
        + "\n";
  }

  /** The loops as this instance has them, and what the compiler did to the equations. */
  private String structure() {
    Set<String> lines = new LinkedHashSet<>(model.header().remarks());
    Map<String, Integer> counts = new LinkedHashMap<>();
    Map<List<Integer>, String> kinds = new HashMap<>();
    for (LoopShape loop : structure.algebraicOrder().loops()) {
      List<Integer> families =
          Arrays.stream(loop.members())
              .map(id -> structure.members().of(Space.ALGEBRAIC)[id])
              .distinct()
              .boxed()
              .toList();
      counts.merge(
          kinds.computeIfAbsent(families, absent -> describe(loop, families)), 1, Integer::sum);
    }
    counts.forEach(
        (text, count) ->
            lines.add(text + (count > 1 ? ", and " + (count - 1) + " more like it" : "")));
    return lines.stream().map(line -> "\n  " + line).collect(Collectors.joining());
  }

  private String describe(LoopShape loop, List<Integer> families) {
    boolean curved = loop.has(FamilyInfo.IMPLICIT_CURVE);
    String tears =
        Arrays.stream(loop.members())
                .limit(Math.min(loop.tears(), NAMES_SHOWN))
                .mapToObj(id -> instance.frame().layout.name(Role.ALGEBRAIC, id))
                .collect(Collectors.joining(", "))
            + (loop.tears() > NAMES_SHOWN ? ", ..." : "");
    return (curved ? "nonlinear" : "linear")
        + (loop.has(FamilyInfo.MIXED) ? " mixed" : "")
        + " loop of "
        + loop.members().length
        + " ("
        + model
            .header()
            .sources()
            .lines(Lists.map(families, family -> model.families().get(family).evaluated().site()))
        + "), "
        + (curved ? "torn at " : "in ")
        + tears;
  }

  private String method() {
    Plan plan = setup.plan();
    if (setup.requested().method() != Method.AUTO) {
      return plan.method() + ", as the model names it";
    }
    return "auto chooses "
        + (plan.method() == Method.AUTO
            ? Opening.of(instance, plan).describe()
            : plan.method() + " (" + NoiseSurvey.EULER_REASON + ")");
  }

  /**
   * Variables are ellipses and families boxes; an arrow goes from what is read to its reader, and
   * from there to what it defines.
   */
  private String graph() {
    Set<String> lines = new LinkedHashSet<>();
    for (PlacedFamily placed : model.families()) {
      Family family = placed.forms().written();
      String node = "f" + placed.number();
      String place = new File(model.header().sources().place(family.site())).getName();
      lines.add(
          node
              + " [shape=box, label="
              + quoted(
                  family.kind().name().toLowerCase(Locale.ROOT)
                      + " x"
                      + members[placed.number()]
                      + "\n"
                      + place)
              + "]");
      targets(family)
          .forEach(target -> lines.add(node + " -> " + variable(target.variable(), lines)));
      Lists.append(
              family.values(),
              family instanceof Family.Derivative derivative ? derivative.noise() : Exprs.ZERO)
          .forEach(
              value ->
                  value.walk(
                      expr -> {
                        if (expr.op == Op.LEVEL || (expr.op == Op.REF && !expr.isStatic())) {
                          lines.add(
                              (expr.op == Op.LEVEL
                                      ? "f" + model.familyOf(expr).number()
                                      : variable(expr.variable(), lines))
                                  + " -> "
                                  + node);
                        }
                        return true;
                      }));
    }
    return lines.stream()
        .map(line -> "  " + line + ";\n")
        .collect(
            Collectors.joining("", "digraph " + quoted(model.header().name()) + " {\n", "}\n"));
  }

  private static List<Expr> targets(Family family) {
    if (family instanceof Family.Clause clause) {
      return clause.bodies().stream().flatMap(body -> Stmt.targets(body).stream()).toList();
    }
    return family instanceof Family.Solved equation ? List.of(equation.target()) : List.of();
  }

  private String variable(Variable variable, Set<String> lines) {
    String node = "v" + model.variables().number(variable);
    lines.add(node + " [label=" + quoted(variable.name) + "]");
    return node;
  }

  private static String quoted(String text) {
    return '"'
        + text.replace("\\", "\\\\")
            .replace("\"", "\\\"")
            .replace("&", "&amp;")
            .replace("\n", "\\n")
        + '"';
  }

  private String bytecode() {
    StringWriter text = new StringWriter();
    for (Purpose purpose :
        List.of(Purpose.UPDATE_2, Purpose.WATCH_2, Purpose.TEST, Purpose.FIRE, Purpose.READS)) {
      classes
          .routine(purpose)
          .values()
          .forEach(
              bytes ->
                  new ClassReader(bytes)
                      .accept(
                          new TraceClassVisitor(new PrintWriter(text)), ClassReader.SKIP_FRAMES));
    }
    return text.toString();
  }
}
