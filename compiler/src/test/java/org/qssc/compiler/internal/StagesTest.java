package org.qssc.compiler.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.qssc.compiler.internal.causalize.CausalModel;
import org.qssc.compiler.internal.events.EventModel;
import org.qssc.compiler.internal.flatten.Flattening;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.layout.PlacedModel;
import org.qssc.compiler.internal.lower.Evaluation;
import org.qssc.compiler.internal.lower.Lowering;
import org.qssc.compiler.internal.optimize.OptimizedModel;
import org.qssc.compiler.internal.report.Log;
import org.qssc.compiler.internal.resolve.ModelSource;
import org.qssc.compiler.internal.resolve.Resolver;
import org.qssc.compiler.internal.syntax.SourceParser;
import org.qssc.internal.meta.Sources;
import org.qssc.internal.util.Notes;

/** Each stage alone, by the text of what it returns. */
class StagesTest {
  private final Log log = new Log(new Sources(), new Notes(null));

  private FlatModel flat(String body) {
    ClassLoader classPath = getClass().getClassLoader();
    ModelSource source =
        Resolver.inFile(
            Path.of("m.mo"),
            SourceParser.parse("m.mo", "model m " + body + " end m;", log),
            "m",
            "",
            List.of(),
            log);
    return Lowering.lower(
        Flattening.flatten(source, new Evaluation(Map.of(), classPath, log), log),
        Map.of(),
        classPath,
        true,
        true,
        log);
  }

  private EventModel events(String body) {
    return EventModel.of(CausalModel.of(flat(body), log), log);
  }

  @Test
  void loweringKeepsALoopAndLeavesItsEquationUnsolved() {
    assertThat(
            flat(
                "parameter Integer n = 9; Real x[n]; equation for i in 1:n loop 2*der(x[i]) = -x[i]; end for;"))
        .hasToString(
            """
            variables
              parameter Integer n
              state Real x[n]
            equation
              for i in 1:n: (2*der(x[i])) = -x[i]
            """);
  }

  @Test
  void causalizingSolvesEquationsAndSortsTheirBlocks() {
    FlatModel flat =
        flat(
            "Real x, a, b, c[3]; equation der(x) = a; a = b + c[3]; b - x = 1; c[1] = x; for i in 2:3 loop c[i] = c[i - 1]; end for;");
    assertThat(CausalModel.of(flat, log).toString())
        .endsWith(
            """
            algebraic
              b := -(-x - 1)
              c[1] := x
              for i in 2:3: c[i] := c[(i - 1)]
              a := (b + c[3])
            derivatives
              der(x) := a
            """);
  }

  @Test
  void eventsReplaceRelationsByLevelsAndHoldTheNoise() {
    assertThat(
            events("Real x; equation der(x) = (if x > 1 then 2 else 3) + x*whiteNoise(1);")
                .toString())
        .endsWith(
            """
            families
              der(x) := ((if (0 < sign1) then 2 else 3) + held()) holding (x*noise(1))
              sign1 follows [(x - 1)]
            """);
  }

  @Test
  void optimizingInlinesAndHoists() {
    assertThat(
            OptimizedModel.of(
                events("parameter Real k = 2; Real x, y; equation y = exp(k)*x; der(x) = y;"), log))
        .hasToString(
            """
            hoisted
              hoisted1 := exp(k)
            families
              y := (hoisted1*x)
              der(x) := (hoisted1*x)
            """);
  }

  @Test
  void layoutPlacesWhatHasAConstantSize() {
    EventModel events =
        events(
            "parameter Integer n = 9; Real a[20], b[n], c; equation der(a) = a; der(b) = b; der(c) = 1;");
    assertThat(PlacedModel.of(OptimizedModel.of(events, log)).toString())
        .contains(
            "0: state Real a[20]", "-1: state Real b[n]", "20: state Real c", "2: der(c) := 1");
  }

  @Test
  void noStageChangesWhatItIsGiven() {
    FlatModel flat =
        flat(
            "parameter Real k = 2; Real x[20], y; Integer n = integer(y); discrete Real d; initial equation y = k;"
                + " equation der(x) = fill(sum(x)/k, 20) - x; der(y) = d; when n > pre(n) then d = 2*k; end when;");
    String flatText = flat.toString();
    CausalModel causal = CausalModel.of(flat, log);
    String causalText = causal.toString();
    EventModel events = EventModel.of(causal, log);
    String eventText = events.toString();
    String placedText = PlacedModel.of(OptimizedModel.of(events, log)).toString();
    assertThat(flat).hasToString(flatText);
    assertThat(causal).hasToString(causalText);
    assertThat(events).hasToString(eventText);
    assertThat(
            PlacedModel.of(OptimizedModel.of(EventModel.of(CausalModel.of(flat, log), log), log)))
        .hasToString(placedText);
  }
}
