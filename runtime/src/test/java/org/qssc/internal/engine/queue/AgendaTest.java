package org.qssc.internal.engine.queue;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AgendaTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 100, 1000})
  void sortsKeysThatAreEvenOrCrowdedOrEqual(int size) {
    SplittableRandom random = new SplittableRandom(size);
    Agenda agenda = new Agenda(1000);
    for (long[] keys :
        new long[][] {
          random.longs(size, 0, StepQueue.NEVER).toArray(),
          random.longs(size, 0, StepQueue.NEVER).map(key -> key >> random.nextInt(63)).toArray(),
          random.longs(size, 5, 7).toArray()
        }) {
      agenda.clear();
      Arrays.stream(keys).forEach(agenda::add);
      agenda.sort();
      long[] read = new long[agenda.left()];
      for (int k = 0; k < read.length; k++, agenda.dropFirst()) {
        read[k] = agenda.first();
      }
      assertThat(read).isEqualTo(Arrays.stream(keys).sorted().toArray());
      assertThat(agenda.first()).isEqualTo(Long.MAX_VALUE);
    }
  }

  @Test
  void refusesAKeyWhenItIsFull() {
    Agenda agenda = new Agenda(2);
    assertThat(new boolean[] {agenda.add(3), agenda.add(2), agenda.add(1)})
        .containsExactly(true, true, false);
  }
}
