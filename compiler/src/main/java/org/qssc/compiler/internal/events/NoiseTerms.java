package org.qssc.compiler.internal.events;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Inliner;
import org.qssc.compiler.internal.ir.Linear;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.report.Log;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.ValueType;

/**
 * Takes the terms in whiteNoise out of each derivative, which reads their held value instead.
 * Algebraic variables may pass noise on to derivatives, and keep the rest of their value.
 */
final class NoiseTerms {
  /** Far above any one equation, and it stops a chain of them from swelling. */
  private static final int MOST_SIZE = 100_000;

  private final Set<Variable> noisy = new HashSet<>();
  private final Inliner inliner;

  private NoiseTerms(List<Family.Algebraic> algebraics) {
    for (int before = -1; noisy.size() > before; ) {
      before = noisy.size();
      algebraics.stream()
          .filter(
              family ->
                  !family.has(FamilyInfo.VALUE_ONLY)
                      && (family.value().reads(Expr.NOISE) || carrier(family.value()) != null))
          .forEach(family -> noisy.add(family.target().variable()));
    }
    inliner =
        new Inliner(
            algebraics.stream()
                .filter(family -> noisy.contains(family.target().variable()))
                .toList(),
            MOST_SIZE,
            true);
  }

  static List<Family> separate(List<Family> families, Log log) {
    NoiseTerms terms = new NoiseTerms(Lists.only(Family.Algebraic.class, families));
    List<Family> separated = new ArrayList<>();
    for (Family family : families) {
      log.attempt(() -> separated.add(terms.separate(family)));
    }
    log.stopIfErrors();
    Lists.only(Family.Algebraic.class, families).stream()
        .filter(family -> family.value().reads(Expr.NOISE))
        .findFirst()
        .ifPresent(
            first -> {
              if (Lists.only(Family.Derivative.class, separated).stream()
                  .allMatch(derivative -> derivative.noise().is(0))) {
                throw new Refusal(
                    first.site(),
                    "whiteNoise has no value at an instant, so it must drive a derivative, as in der(x) = f + g*whiteNoise(1)");
              }
              log.note(
                  first.site(),
                  "white noise has no value at an instant, so the results of "
                      + first.target().variable().name
                      + " and of what is computed from it leave the noise out; the states have it");
            });
    return separated;
  }

  /** A reference to a variable with noise in it. */
  private @Nullable Expr carrier(Expr value) {
    return noisy.isEmpty() || !value.reads(Expr.ALGEBRAIC)
        ? null
        : value.find(expr -> expr.op == Op.REF && noisy.contains(expr.variable()));
  }

  private Family separate(Family family) {
    if (family instanceof Family.Clause clause) {
      clause.map(this::requireQuiet);
    } else if (family instanceof Family.Derivative derivative) {
      Expr value =
          noisy.isEmpty()
              ? derivative.value()
              : inliner.inline(derivative.value(), family.domain());
      Expr hidden = carrier(value);
      if (hidden != null) {
        throw new Refusal(
            hidden.site,
            "whiteNoise cannot pass through "
                + hidden.variable().name
                + ", whose equation is solved together with others; let the noise drive a state, as a current into a capacitor does");
      }
      if (value.reads(Expr.NOISE)) {
        Linear linear = split(value);
        return derivative.with(
            Exprs.add(linear.rest(), Expr.of(Op.HELD, ValueType.REAL, family.site())),
            linear.part());
      }
    } else if (family instanceof Family.Algebraic algebraic
        && noisy.contains(algebraic.target().variable())) {
      return algebraic.map(value -> value.reads(Expr.NOISE) ? split(value).rest() : value);
    }
    return family;
  }

  private Expr requireQuiet(Expr value) {
    Expr noise = value.reads(Expr.NOISE) ? value.find(expr -> expr.op == Op.NOISE) : carrier(value);
    if (noise != null) {
      throw new Refusal(
          noise.site,
          "whiteNoise has no value at an instant, so a when-clause cannot read "
              + (noise.op == Op.NOISE ? "it" : noise.variable().name + ", which holds it")
              + "; let it drive a state, and read that");
    }
    return value;
  }

  private static Linear split(Expr value) {
    Linear linear = Linear.split(value, expr -> expr.op == Op.NOISE, atom -> atom);
    if (linear == null) {
      throw new Refusal(
          Objects.requireNonNull(value.find(expr -> expr.op == Op.NOISE)).site,
          "whiteNoise must enter a derivative linearly, as in der(x) = f + g*whiteNoise(1); its powers, products and functions have no meaning");
    }
    return linear;
  }
}
