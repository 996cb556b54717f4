package org.qssc.compiler.internal.layout;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.optimize.OptimizedModel;
import org.qssc.internal.meta.FamilyKind;
import org.qssc.internal.meta.ModelInfo;
import org.qssc.internal.meta.Role;

/** Finds the parameters that shape the dependency graph, and whether chance has a hand in them. */
final class StructuralParameters {
  private final Set<Variable> shaping = new HashSet<>();
  private final boolean areRandom;
  private boolean drawn;

  StructuralParameters(PlacedModel model) {
    model.variables().all().forEach(variable -> variable.sizes.forEach(this::collect));
    Stmt.visit(Procedures.columns(model), this::collect);
    for (PlacedFamily family : model.families()) {
      Stmt.visit(Procedures.enumerate(family.evaluated()), this::collect);
      Stmt.visit(Incidence.of(family), this::collect);
      if (family.kind() == FamilyKind.SAMPLE) {
        family.forms().written().values().forEach(this::collect);
      }
    }
    areRandom = drawn || !Collections.disjoint(shaping, random(model.optimized()));
    for (Variable variable : model.variables().all()) {
      if (variable.role == Role.PARAMETER && variable.value != null) {
        collect(variable.value.sample());
      }
    }
  }

  boolean contains(Variable variable) {
    return shaping.contains(variable);
  }

  /** Whether a path may need a dependency graph of its own. */
  boolean areRandom() {
    return areRandom;
  }

  private void collect(Expr root) {
    drawn |= root.reads(Expr.RANDOM);
    root.walk(
        expr -> {
          if (expr.op == Op.ADDRESS) {
            expr.operand(0).operands.forEach(this::collect);
          } else if (expr.isRef(Role.PARAMETER)) {
            shaping.add(expr.variable());
          }
          return expr.op != Op.ADDRESS;
        });
  }

  /** The variables whose first values may differ from path to path. */
  private static Set<Variable> random(OptimizedModel model) {
    Set<Variable> random = new HashSet<>();
    Predicate<Expr> byChance =
        root ->
            root.reads(Expr.RANDOM)
                || root.contains(expr -> expr.op == Op.REF && random.contains(expr.variable()));
    for (int before = -1; model.header().has(ModelInfo.DRAWS) && random.size() > before; ) {
      before = random.size();
      for (Variable variable : model.variables().all()) {
        if (variable.value != null && byChance.test(variable.value.sample())) {
          random.add(variable);
        }
      }
      taint(model.start(), false, byChance, random);
    }
    return random;
  }

  private static void taint(
      List<Stmt> block, boolean underChance, Predicate<Expr> byChance, Set<Variable> random) {
    for (Stmt stmt : block) {
      boolean chance =
          underChance
              || Stmt.expressions(stmt).stream().anyMatch(byChance)
              || Stmt.children(stmt).stream().anyMatch(Stmt::jumps);
      if (chance && stmt instanceof Stmt.Assign assign) {
        random.add(assign.target().variable());
      }
      taint(Stmt.children(stmt), chance, byChance, random);
    }
  }
}
