package org.qssc.internal.engine.chance;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class RateTreeTest {
  @Test
  void findsWhatAWalkAlongTheRatesFinds() {
    SplittableRandom random = new SplittableRandom(1);
    for (int count : new int[] {1, 8, 9, 700}) {
      RateTree tree = new RateTree(count);
      for (int turn = 0; turn < 2000; turn++) {
        int changed = random.nextInt(count);
        tree.rates[changed] = random.nextInt(3);
        tree.addUp(new int[] {changed}, 1);
        assertThat(tree.total()).isEqualTo(Arrays.stream(tree.rates).sum());
        double share = random.nextDouble();
        int walked = 0;
        for (double left = share * tree.total();
            tree.total() > 0 && left >= tree.rates[walked];
            walked++) {
          left -= tree.rates[walked];
        }
        assertThat(tree.total() > 0 ? tree.find(share) : 0).isEqualTo(walked);
      }
    }
  }

  @Test
  void neverFindsAnEntryWithoutARate() {
    RateTree tree = new RateTree(100);
    tree.rates[17] = 0.1;
    tree.rates[18] = 0.2;
    tree.addUpAll();
    assertThat(tree.find(0)).isEqualTo(17);
    assertThat(tree.find(1)).isEqualTo(18);
  }
}
