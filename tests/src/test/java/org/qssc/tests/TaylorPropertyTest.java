package org.qssc.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.analysis.differentiation.DerivativeStructure;
import org.qssc.internal.code.Frame;
import org.qssc.internal.code.Purpose;
import org.qssc.internal.code.State;
import org.qssc.internal.instance.Program;
import org.qssc.internal.run.Settings;
import org.qssc.internal.run.Setup;
import org.qssc.internal.study.SinglePath;
import org.qssc.internal.util.Notes;

/** Generated series of random expressions, against commons-math's automatic differentiation. */
class TaylorPropertyTest {
  /** An expression's text, and its derivatives in time and by y. */
  private record Term(String text, DerivativeStructure value) {}

  private static final double TIME = 0.3;

  @Property(tries = 150, seed = "1")
  void coefficientsAreExact(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] q = {random.doubles(3, -1, 1).toArray(), random.doubles(3, -1, 1).toArray()};
    DerivativeStructure time = new DerivativeStructure(2, 2, 0, TIME);
    Function<double[], DerivativeStructure> parabola =
        c -> time.multiply(c[2]).add(c[1]).multiply(time).add(c[0]);
    Term term =
        term(
            random,
            4,
            List.of(
                new Term("x", parabola.apply(q[0])),
                new Term("y", parabola.apply(q[1]).add(new DerivativeStructure(2, 2, 1, 0))),
                new Term("time", time),
                new Term("p", time.createConstant(0.7)),
                new Term("1.5", time.createConstant(1.5))));
    Program program =
        new Program(
            ModelText.compile(
                "model m function f input Real a, b; output Real c; algorithm c := a; for k in 1:2 loop c := c*b + 1; end for; end f;"
                    + " parameter Real p = 0.7; Real x, y; equation der(x) = noEvent("
                    + term.text
                    + "); der(y) = 0; end m;"));
    Frame frame =
        new SinglePath(new Setup(program, new Settings(), new Notes(null))).instance().frame();
    for (int state = 0; state < 2; state++) {
      System.arraycopy(q[state], 0, frame.states, state * State.STRIDE + State.Q0, 3);
    }
    frame.seed = 1;
    double[] generated = {
      program.routine(Purpose.DERIVATIVE_3).run(frame, 0, 0, TIME),
      frame.c1,
      2 * frame.c2,
      program.routine(Purpose.PARTIAL).run(frame, 0, 0, TIME)
    };
    double[] expected = {
      term.value.getValue(),
      term.value.getPartialDerivative(1, 0),
      term.value.getPartialDerivative(2, 0),
      term.value.getPartialDerivative(0, 1)
    };
    assertThat(generated)
        .as(term.text)
        .containsExactly(
            expected, within(1e-9 * (1 + Arrays.stream(expected).map(Math::abs).sum())));
  }

  private static Term term(SplittableRandom random, int depth, List<Term> leaves) {
    if (depth == 0) {
      return leaves.get(random.nextInt(leaves.size()));
    }
    Term left = term(random, depth - 1, leaves);
    Term right = term(random, random.nextInt(depth), leaves);
    String a = "(" + left.text + ")";
    String b = "(" + right.text + ")";
    DerivativeStructure u = left.value;
    DerivativeStructure v = right.value;
    // Some functions need an argument that is positive, or inside (−1, 1).
    String up = "(1.5 + sin" + a + ")";
    String in = "(0.9*cos" + a + ")";
    DerivativeStructure positive = u.sin().add(1.5);
    DerivativeStructure inside = u.cos().multiply(0.9);
    List<Term> choices =
        List.of(
            new Term(a + "+" + b, u.add(v)),
            new Term(a + "-" + b, u.subtract(v)),
            new Term("-" + a + "*" + b, u.multiply(v).negate()),
            new Term(b + "/" + up, v.divide(positive)),
            new Term(a + "^3", u.pow(3)),
            new Term(up + "^(-2)", positive.pow(-2)),
            new Term(up + "^p", positive.pow(0.7)),
            new Term(up + "^cos" + b, positive.pow(v.cos())),
            new Term("sqrt" + up, positive.sqrt()),
            new Term("log" + up, positive.log()),
            new Term("log10" + up, positive.log10()),
            new Term("exp" + in, inside.exp()),
            new Term("tan" + in, inside.tan()),
            new Term("asin" + in, inside.asin()),
            new Term("acos" + in, inside.acos()),
            new Term("atan" + a, u.atan()),
            new Term("sinh" + in, inside.sinh()),
            new Term("cosh" + in, inside.cosh()),
            new Term("tanh" + a, u.tanh()),
            new Term("asinh" + a, u.asinh()),
            new Term("acosh(1+" + up + ")", positive.add(1).acosh()),
            new Term("atanh" + in, inside.atanh()),
            new Term("atan2(" + b + "," + up + ")", DerivativeStructure.atan2(v, positive)),
            new Term("abs(" + a + "+0.01)", u.add(0.01).abs()),
            new Term(
                "max(" + a + "," + b + "+0.01)",
                u.getValue() > v.getValue() + 0.01 ? u : v.add(0.01)),
            new Term("if " + a + "<0.123 then " + b + " else " + a, u.getValue() < 0.123 ? v : u),
            new Term("f(" + a + "," + b + ")", u.multiply(v).add(1).multiply(v).add(1)));
    return choices.get(random.nextInt(choices.size()));
  }
}
