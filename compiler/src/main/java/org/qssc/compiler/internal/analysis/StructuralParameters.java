package org.qssc.compiler.internal.analysis;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.FlatModel;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.internal.model.FamilyKind;
import org.qssc.internal.model.ModelInfo;
import org.qssc.internal.model.Role;
import org.qssc.internal.model.VariableInfo;

/** Finds the parameters that shape the dependency graph, and whether chance has a hand in them. */
final class StructuralParameters {
  private final Set<Variable> shaping = new HashSet<>();
  private boolean drawn;

  private StructuralParameters() {}

  static void mark(FlatModel model) {
    StructuralParameters found = new StructuralParameters();
    model.variables.forEach(variable -> variable.sizes.forEach(found::collect));
    Stmt.visit(Procedures.columns(model), found::collect);
    for (Family family : model.families) {
      Stmt.visit(Procedures.enumerate(family), found::collect);
      Stmt.visit(Incidence.of(family), found::collect);
      if (family.kind == FamilyKind.SAMPLE) {
        family.values.forEach(found::collect);
      }
    }
    if (found.drawn || !Collections.disjoint(found.shaping, random(model))) {
      model.flags |= ModelInfo.RANDOM_STRUCTURE;
    }
    for (Variable variable : model.variables) {
      if (variable.role == Role.PARAMETER && variable.value != null) {
        found.collect(variable.value.sample());
      }
    }
    found.shaping.forEach(variable -> variable.flags |= VariableInfo.STRUCTURAL);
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
  private static Set<Variable> random(FlatModel model) {
    Set<Variable> random = new HashSet<>();
    Predicate<Expr> byChance =
        root ->
            root.reads(Expr.RANDOM)
                || root.contains(expr -> expr.op == Op.REF && random.contains(expr.variable()));
    for (int before = -1; (model.flags & ModelInfo.DRAWS) != 0 && random.size() > before; ) {
      before = random.size();
      for (Variable variable : model.variables) {
        if (variable.value != null && byChance.test(variable.value.sample())) {
          random.add(variable);
        }
      }
      taint(model.initialization, false, byChance, random);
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
