package org.qssc.compiler.internal.lower;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.qssc.compiler.internal.flatten.Declaration;
import org.qssc.compiler.internal.ir.Assignments;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.Loop;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Item;
import org.qssc.compiler.internal.syntax.Term;

/**
 * Turns connects into equations: equal potentials, flows that add up to 0, and no flow where
 * nothing is connected.
 */
final class Connections {
  private final Lowering lowering;
  private final ModelDraft model;
  private final List<Link> links = new ArrayList<>();

  Connections(Lowering lowering) {
    this.lowering = lowering;
    model = lowering.model;
  }

  void add(Item.Join join, Scope scope, Domain domain) {
    int site = join.site();
    Tensor left = elements(join.left(), scope);
    Tensor right = elements(join.right(), scope);
    if (left.type() != right.type()) {
      throw new Refusal(
          site, "type mismatch: this connects " + left.type() + " to " + right.type());
    }
    List<Expr> sizes = Assignments.commonSizes(left, right, site);
    sizes.stream()
        .filter(size -> size.refersTo(Intrinsic.SAME_SIZE))
        .forEach(size -> model.initialChecks.addAll(domain.each(List.of(new Stmt.Evaluate(size)))));
    List<Loop> loops = Loop.over(sizes, site);
    links.add(
        new Link(
            domain.inside(loops),
            end(left.at(Loop.indices(loops)), join.left()),
            end(right.at(Loop.indices(loops)), join.right()),
            site));
  }

  private Tensor elements(Item.End end, Scope scope) {
    Term.Name name = end.variable();
    Variable variable =
        lowering.declarations.variable(
            Objects.requireNonNull(lowering.symbols.declaration(name.path())));
    return lowering.expressions.subscript(
        variable.whole(name.site()), name.subscripts(), name.path(), scope, name.site());
  }

  private static Link.End end(Expr element, Item.End written) {
    return new Link.End(new Link.Side(element.variable(), written.outside()), element.operands);
  }

  void finish(List<Declaration> declarations) {
    Map<Variable, Declaration> flows = new LinkedHashMap<>();
    declarations.stream()
        .filter(declaration -> declaration.is("flow"))
        .forEach(flow -> flows.put(lowering.declarations.variable(flow), flow));
    if (links.isEmpty() && flows.isEmpty()) {
      return;
    }
    ConnectionSets sets = ConnectionSets.of(links, model);
    for (ConnectionSets.Family family : sets.families()) {
      if (flows.containsKey(family.members().get(0).element().variable())) {
        balance(family);
      } else {
        equate(family);
      }
    }
    for (Variable flow : flows.keySet()) {
      for (ConnectionSets.Member open : sets.unconnected(new Link.Side(flow, false))) {
        model.equations.add(
            new Equation(
                Domain.SINGLE.inside(open.loops()), open.element(), Exprs.ZERO, flow.site));
      }
    }
  }

  private void balance(ConnectionSets.Family family) {
    Expr sum = Exprs.ZERO;
    for (ConnectionSets.Member member : family.members()) {
      Expr flow = ArrayForms.reduce(Op.SUM, member.loops(), member.element());
      sum = member.outside() ? Exprs.subtract(sum, flow) : Exprs.add(sum, flow);
    }
    model.equations.add(
        new Equation(
            Domain.SINGLE.inside(family.loops()), sum, Exprs.ZERO, family.members().get(0).site()));
  }

  private void equate(ConnectionSets.Family family) {
    Expr first = family.members().get(0).element();
    for (ConnectionSets.Member member : Lists.from(family.members(), 1)) {
      Domain domain = Domain.SINGLE.inside(family.loops()).inside(member.loops());
      if (first.isStatic() && member.element().isStatic()) {
        model.initialChecks.addAll(
            domain.each(
                model.require(
                    Exprs.equal(member.element(), first),
                    "the connected parameters "
                        + first.variable().name
                        + " and "
                        + member.element().variable().name
                        + " differ",
                    member.site())));
      } else {
        model.equations.add(new Equation(domain, member.element(), first, member.site()));
      }
    }
  }
}
