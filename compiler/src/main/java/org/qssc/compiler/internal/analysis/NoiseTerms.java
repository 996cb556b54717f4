package org.qssc.compiler.internal.analysis;

import java.util.List;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.report.Log;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.model.FamilyInfo;
import org.qssc.internal.model.FamilyKind;
import org.qssc.internal.model.ValueType;

/** Takes the terms in whiteNoise out of each derivative, which reads their held value instead. */
final class NoiseTerms {
  private NoiseTerms() {}

  static void separate(FlatModel model, Log log) {
    for (Family family : model.families) {
      log.attempt(() -> separate(family));
    }
    log.stopIfErrors();
  }

  private static void separate(Family family) {
    for (Expr value : family.values) {
      Expr noise = value.reads(Expr.NOISE) ? value.find(expr -> expr.op == Op.NOISE) : null;
      if (noise == null) {
        continue;
      }
      if (family.kind != FamilyKind.DERIVATIVE) {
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
      family.noise = linear.part();
      family.values =
          List.of(Exprs.add(linear.rest(), Expr.of(Op.HELD, ValueType.REAL, noise.site)));
      family.flags |= FamilyInfo.NOISY;
    }
  }
}
