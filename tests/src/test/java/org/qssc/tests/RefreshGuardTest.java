package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qssc.tests.Rigs.polynomial;

import org.junit.jupiter.api.Test;

/** How long a derivative of order 3 may go on its series, against the series' known remainder. */
class RefreshGuardTest {
  private static final double QUANTUM = 1e-9;

  private static double span(String derivative, double time, double[] u) {
    Rigs.Stand stand =
        Rigs.Stand.of(
            "Real x, u; equation der(x) = " + derivative + "; der(u) = x;", 100, polynomial(0), u);
    return stand
        .rig("qss.GuardRig", Rigs.OfGuard.class)
        .span(stand.instance(), stand.plan(), time, QUANTUM);
  }

  @Test
  void anExactSeriesOrOneAtRestNeedsNoRefresh() {
    assertThat(span("2*u + time", 0, polynomial(1, 1))).isInfinite();
    assertThat(span("u^5", 0, polynomial(1))).isInfinite();
  }

  // With u = t, u³ leaves the remainder τ³, which adds τ⁴/4 to x.
  @Test
  void aSpanKeepsTheRemainderWithinTheQuantumAndIsNotFarShorter() {
    double longest = Math.pow(4 * QUANTUM, 0.25);
    assertThat(span("u^3", 0, polynomial(0, 1))).isBetween(longest / 8, longest);
  }

  @Test
  void aSpanStopsShortOfAPole() {
    assertThat(span("1e-30/u", 0, polynomial(1, -1))).isBetween(0.1, 0.5);
  }

  @Test
  void aSpanEndsBeforeAJumpThatMakesNoEvent() {
    assertThat(span("noEvent(if time > 1 then 1 else 0)", 0.99, polynomial(0)))
        .isBetween(1e-3, 0.01);
  }

  @Test
  void aForcingTermThatSeemsFlatIsStillLookedAt() {
    assertThat(span("exp(-(time - 50)^2)", 20, polynomial(0))).isBetween(0.01, 100.0 / 500);
  }
}
