package org.qssc.compiler.internal.events;

import java.util.ArrayList;
import java.util.List;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Linear;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.report.Log;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.meta.ValueType;

/** Takes the terms in whiteNoise out of each derivative, which reads their held value instead. */
final class NoiseTerms {
  private NoiseTerms() {}

  static List<Family> separate(List<Family> families, Log log) {
    List<Family> separated = new ArrayList<>();
    for (Family family : families) {
      log.attempt(() -> separated.add(separate(family)));
    }
    log.stopIfErrors();
    return separated;
  }

  private static Family separate(Family family) {
    for (Expr value : family.values()) {
      Expr noise = value.reads(Expr.NOISE) ? value.find(expr -> expr.op == Op.NOISE) : null;
      if (noise == null) {
        continue;
      }
      if (!(family instanceof Family.Derivative derivative)) {
        throw new Refusal(
            noise.site,
            "whiteNoise has no value at an instant, so it can only stand in a derivative that nothing else reads; write it directly in der(x) = ...");
      }
      Linear linear = Linear.split(value, expr -> expr.op == Op.NOISE, atom -> atom);
      if (linear == null) {
        throw new Refusal(
            noise.site,
            "whiteNoise must enter a derivative linearly, as in der(x) = f + g*whiteNoise(1); its powers, products and functions have no meaning");
      }
      return derivative.with(
          Exprs.add(linear.rest(), Expr.of(Op.HELD, ValueType.REAL, noise.site)), linear.part());
    }
    return family;
  }
}
