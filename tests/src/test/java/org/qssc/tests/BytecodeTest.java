package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.commons.CodeSizeEvaluator;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;
import org.qssc.Method;
import org.qssc.Result;
import org.qssc.Simulation;
import org.qssc.compiler.internal.ModelLoader;
import org.qssc.compiler.internal.emit.jvm.ModelClasses;
import org.qssc.internal.code.Purpose;

class BytecodeTest {
  private static int longestMethod(Map<String, byte[]> classes) {
    int longest = 0;
    for (byte[] bytes : classes.values()) {
      ClassNode node = new ClassNode();
      new ClassReader(bytes).accept(node, ClassReader.SKIP_FRAMES);
      for (MethodNode method : node.methods) {
        CodeSizeEvaluator size = new CodeSizeEvaluator(null);
        method.accept(size);
        longest = Math.max(longest, size.getMaxSize());
      }
    }
    return longest;
  }

  @Test
  void twentyThousandEquationsRunInMethodsThatTheJitTakes() {
    ModelClasses classes = ModelText.classes(ModelText.writtenOutChain(20_000));
    for (Purpose purpose : List.of(Purpose.UPDATE_3, Purpose.DECLARE)) {
      assertThat(longestMethod(classes.routine(purpose))).isBetween(100, 8000);
    }
    Result result =
        Simulation.of(ModelLoader.load(classes, getClass().getClassLoader()))
            .method(Method.QSS2)
            .variables("x2")
            .run();
    assertThat(result.last("x2")).isCloseTo(1 - 2 / Math.E, within(1e-3));
  }

  @Test
  void oneHugeEquationIsSplitToo() {
    String terms =
        IntStream.rangeClosed(1, 1500)
            .mapToObj(k -> "sin(" + k + "*time)*" + k + "e-6")
            .collect(Collectors.joining(" + "));
    ModelClasses classes =
        ModelText.classes("model m Real x; equation der(x) = " + terms + "; end m;");
    assertThat(longestMethod(classes.all())).isLessThanOrEqualTo(8000);
    double exact =
        IntStream.rangeClosed(1, 1500).mapToDouble(k -> 1e-6 * (1 - Math.cos(0.01 * k))).sum();
    assertThat(
            Simulation.of(ModelLoader.load(classes, getClass().getClassLoader()))
                .method(Method.QSS3)
                .stop(0.01)
                .tolerances(0, 1e-8)
                .run()
                .last("x"))
        .isCloseTo(exact, within(1e-7));
  }

  @Test
  void aLoopsCodeDoesNotGrowWithItsLength() {
    int[] sizes =
        IntStream.of(100_000, 900_000)
            .map(
                n ->
                    ModelText.classes("model m Real x[" + n + "]; equation der(x) = -x; end m;")
                        .all()
                        .values()
                        .stream()
                        .mapToInt(bytes -> bytes.length)
                        .sum())
            .toArray();
    assertThat(sizes[1]).isCloseTo(sizes[0], within(20));
  }
}
