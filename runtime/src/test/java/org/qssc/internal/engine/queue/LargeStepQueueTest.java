package org.qssc.internal.engine.queue;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qssc.internal.roots.Roots;

/** Each test steps the queue beside the plain tree, which {@link QueuesTest} holds to a scan. */
class LargeStepQueueTest {
  private static final int STATES = 5_003;

  private final SplittableRandom random = new SplittableRandom(7);
  private final BitSet announced = new BitSet();
  private final StepQueue plain = new StepQueue(STATES);
  private final StepQueue large =
      LargeStepQueue.create(
          STATES,
          (states, count, queue) -> {
            for (int k = 0; k < count; k++) {
              announced.set(states[k]);
            }
          });
  private double now;
  private int foreseen;

  @Test
  void keepsTheOrderOfEvenWaitsAndAnnouncesMostSteps() {
    start(this::evenly);
    step(4 * STATES, this::evenly);
    assertThat(foreseen).isGreaterThan(3 * STATES);
  }

  @Test
  void keepsTheOrderOfWaitsOfEverySize() {
    start(this::evenly);
    step(4 * STATES, time -> time + Math.pow(10, random.nextDouble(-9, 3)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 40})
  void keepsTheOrderOfTies(int instants) {
    DoubleUnaryOperator onGrid = time -> time + 1 + random.nextInt(instants);
    start(onGrid);
    step(4 * STATES, onGrid);
  }

  @Test
  void keepsTheOrderWhileTheStatesComeToRestAndWakeAgain() {
    start(this::evenly);
    for (int round = 0; round < 3; round++) {
      step(4 * STATES, time -> random.nextInt(500) == 0 ? evenly(time) : Roots.NEVER);
      step(4 * STATES, this::evenly);
    }
    foreseen = 0;
    step(STATES, this::evenly);
    assertThat(foreseen).isGreaterThan(STATES / 2);
  }

  @Test
  void keepsTheOrderOnceSharpenedAndAfterARestart() {
    start(this::evenly);
    step(STATES, this::evenly);
    plain.sharpen();
    large.sharpen();
    step(STATES, this::evenly);
    start(this::evenly);
    step(STATES, this::evenly);
  }

  @Test
  void letsADrivenStateSkipTheQueueOnlyIfItIsFirst() {
    start(this::evenly);
    int skipped = 0;
    for (int turn = 0; turn < STATES; turn++) {
      step(1, this::evenly);
      int driven = random.nextInt(STATES);
      double time = now + Math.pow(10, random.nextDouble(-7, 0));
      plain.note(driven, time);
      large.note(driven, time);
      plain.enter(driven);
      if (large.wouldLead(driven)) {
        assertThat(plain.first()).isEqualTo(driven);
        skipped++;
        reschedule(this::evenly, driven);
      } else {
        large.enter(driven);
      }
    }
    assertThat(skipped).isGreaterThan(STATES / 10);
  }

  private double evenly(double time) {
    return time + random.nextDouble();
  }

  private void start(DoubleUnaryOperator next) {
    now = 0;
    plain.clear(now);
    large.clear(now);
    for (int state = 0; state < STATES; state++) {
      reschedule(next, state);
    }
  }

  private void step(int steps, DoubleUnaryOperator next) {
    for (int turn = 0; turn < steps; turn++) {
      int expected = plain.first();
      int first = large.first();
      assertThat(large.time(first)).isEqualTo(plain.time(expected));
      if (plain.time(expected) < Roots.NEVER) {
        assertThat(first).isEqualTo(expected);
        now = plain.time(expected);
      }
      foreseen += announced.get(first) ? 1 : 0;
      announced.clear(first);
      reschedule(next, first, (first + 1) % STATES, random.nextInt(STATES));
    }
  }

  private void reschedule(DoubleUnaryOperator next, int... states) {
    for (int state : states) {
      double time = next.applyAsDouble(now);
      plain.note(state, time);
      large.note(state, time);
    }
    for (int k = 0; k < states.length; k++) {
      plain.enter(states[k]);
      if (k + 1 < states.length) {
        large.enterBefore(states[k], states[k + 1]);
      } else {
        large.enter(states[k]);
      }
    }
  }
}
