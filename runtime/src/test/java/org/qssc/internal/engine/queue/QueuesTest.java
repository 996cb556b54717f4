package org.qssc.internal.engine.queue;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qssc.internal.roots.Roots;

class QueuesTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 13, 64, 70_001})
  void bothQueuesAgreeWithAScan(int size) {
    SplittableRandom random = new SplittableRandom(size);
    double[] times = new double[size];
    Arrays.fill(times, Roots.NEVER);
    TimeQueue exact = new TimeQueue(size);
    StepQueue steps = new StepQueue(size);
    steps.clear(0);
    for (int turn = 0; turn < 600; turn++) {
      int[] changed = {exact.first(), random.nextInt(size)};
      for (int entry : changed) {
        times[entry] = random.nextInt(8) == 0 ? Roots.NEVER : turn + 50 * random.nextDouble();
        exact.set(entry, times[entry]);
        steps.note(entry, times[entry]);
      }
      steps.enterBefore(changed[0], changed[1]);
      steps.enter(changed[1]);
      if (turn == 500) {
        steps.sharpen();
      }
      double least = Arrays.stream(times).min().orElseThrow();
      assertThat(new double[] {exact.firstTime(), times[exact.first()], times[steps.first()]})
          .containsOnly(least);
      assertThat(exact.secondTime())
          .isEqualTo(
              IntStream.range(0, size)
                  .filter(entry -> entry != exact.first())
                  .mapToDouble(entry -> times[entry])
                  .min()
                  .orElse(Roots.NEVER));
    }
  }

  @Test
  void aNotedStateLeadsOnlyIfItIsBeforeAllThatAreEntered() {
    StepQueue steps = new StepQueue(3);
    steps.clear(0);
    steps.note(2, 5);
    steps.enter(2);
    steps.note(0, 6);
    assertThat(steps.wouldLead(0)).isFalse();
    steps.note(0, 4);
    assertThat(steps.wouldLead(0)).isTrue();
    steps.sharpen();
    assertThat(steps.wouldLead(0)).isFalse();
  }
}
