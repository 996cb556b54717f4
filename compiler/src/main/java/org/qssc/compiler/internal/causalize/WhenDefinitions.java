package org.qssc.compiler.internal.causalize;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.qssc.compiler.internal.ir.Arithmetic;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.report.Log;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.Role;

/** Refuses an element that when-equations define twice, with every parameter at its default. */
final class WhenDefinitions {

  private final Arithmetic arithmetic = new Arithmetic();
  private final RegionMap<Integer> sites = new RegionMap<>();
  private final Log log;

  private WhenDefinitions(Log log) {
    this.log = log;
  }

  static void refuseDoubled(List<Family.Clause> clauses, Log log) {
    WhenDefinitions definitions = new WhenDefinitions(log);
    // All branches define the same variables, so the first speaks for the rest.
    clauses.stream()
        .filter(clause -> (clause.flags() & FamilyInfo.EQUATION) != 0)
        .sorted(Comparator.comparingInt(Family.Clause::site))
        .forEach(clause -> definitions.add(clause.bodies().get(0), clause.domain()));
    log.stopIfErrors();
  }

  private void add(List<Stmt> block, Domain domain) {
    for (Stmt stmt : block) {
      if (stmt instanceof Stmt.Assign assign && assign.target().isRef(Role.DISCRETE)) {
        define(assign.target(), domain);
      } else if (stmt instanceof Stmt.For loop) {
        add(loop.body(), new Domain(Lists.append(domain.loops(), loop.loop()), domain.guard()));
      } else if (stmt instanceof Stmt.With with) {
        add(with.body(), domain);
      } else if (stmt instanceof Stmt.If branch && branch.condition().isStatic()) {
        add(branch.then(), domain.where(branch.condition()));
        add(branch.otherwise(), domain.where(Exprs.not(branch.condition())));
      } else if (stmt instanceof Stmt.If branch) {
        add(branch.then(), domain);
      }
    }
  }

  private void define(Expr target, Domain domain) {
    Region region = Region.of(target, domain, arithmetic);
    if (!region.known()
        || arithmetic.byDefault(domain.guard()) != 1
        || !domain.loops().stream().allMatch(loop -> arithmetic.turnsByDefault(loop) >= 1)) {
      return;
    }
    if (domain.loops().stream()
        .anyMatch(loop -> arithmetic.turnsByDefault(loop) > 1 && !target.mentions(loop.index()))) {
      refuse(target, region.firstSharedWith(region), "this loop gives it both");
      return;
    }
    sites.overlapping(Unknown.of(target), region).stream()
        .findFirst()
        .ifPresent(
            other ->
                refuse(
                    target,
                    region.firstSharedWith(other.region()),
                    "the other is at " + log.sources().place(other.item())));
    sites.add(Unknown.of(target), region, target.site);
  }

  private void refuse(Expr target, List<Long> subscripts, String other) {
    log.error(
        target.site,
        target.variable().name
            + (subscripts.isEmpty()
                ? ""
                : subscripts.stream()
                    .map(String::valueOf)
                    .collect(Collectors.joining(",", "[", "]")))
            + " has two equations; "
            + other
            + ". Join the when-equations with elsewhen, or move them to an algorithm section");
  }
}
