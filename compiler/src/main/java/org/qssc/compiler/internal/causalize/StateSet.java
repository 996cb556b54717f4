package org.qssc.compiler.internal.causalize;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qssc.compiler.internal.ir.Domain;
import org.qssc.compiler.internal.ir.Equation;
import org.qssc.compiler.internal.ir.Expr;
import org.qssc.compiler.internal.ir.Exprs;
import org.qssc.compiler.internal.ir.Family;
import org.qssc.compiler.internal.ir.Intrinsic;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.ir.MathFunction;
import org.qssc.compiler.internal.ir.Op;
import org.qssc.compiler.internal.ir.Stmt;
import org.qssc.compiler.internal.ir.Tensor;
import org.qssc.compiler.internal.ir.Variable;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.meta.VariableInfo;

/**
 * States that stand for changing candidates, where no one choice is regular throughout: x or y of a
 * pendulum. Each time a row of the constraints' Jacobian has turned by some degrees, the choice is
 * made anew.
 */
final class StateSet {
  /** The cosine of that turn, 14°. A choice by complete pivoting is much farther from singular. */
  private static final double TURN = 0.97;

  /** Which candidate it stands for, from 1; and that with its value, while it changes. */
  private record Member(Expr state, Expr choice, Expr nextChoice, Expr nextValue, int first) {}

  private final List<List<Expr>> jacobian;
  private final List<Expr> candidates;
  private final int site;
  private final List<Member> members = new ArrayList<>();

  /** Keeps the direction of each row that moves. */
  private final List<Stmt.Assign> directions = new ArrayList<>();

  private Expr turned = Exprs.FALSE;

  /**
   * The Jacobian's last columns are the candidates'; {@code first} are the positions of those that
   * start as states.
   */
  StateSet(
      List<List<Expr>> jacobian,
      List<Expr> candidates,
      List<Integer> first,
      int site,
      Draft draft) {
    this.jacobian = jacobian;
    this.candidates = candidates;
    this.site = site;
    for (int position : first) {
      Expr candidate = candidates.get(position);
      Tensor start =
          candidate.op != Op.REF
              ? null
              : candidate.isRef(Role.STATE)
                  ? Tensor.of(candidate)
                  : candidate.variable().value == null
                      ? null
                      : Tensor.of(candidate.variable().value.at(candidate.operands));
      Variable state =
          Variable.declared(
              new Variable.Signature(
                  "the state among " + Imbalance.some(Lists.map(candidates, Expr::toString)),
                  Role.STATE,
                  ValueType.REAL,
                  List.of(),
                  site),
              VariableInfo.HIDDEN,
              Variable.Attributes.NONE,
              start);
      members.add(
          new Member(
              draft.add(state).whole(site).at(),
              slot(ValueType.INTEGER, draft),
              slot(ValueType.INTEGER, draft),
              slot(ValueType.REAL, draft),
              position));
    }
    jacobian.stream()
        .filter(row -> !row.stream().allMatch(Expr::isStatic))
        .forEach(row -> watch(row, draft));
  }

  private Expr slot(ValueType type, Draft draft) {
    return draft
        .add(Variable.hidden("choice", Role.DISCRETE, type, List.of(), site))
        .whole(site)
        .at();
  }

  private void watch(List<Expr> row, Draft draft) {
    List<Expr> entries = row.stream().filter(entry -> !entry.is(0)).toList();
    Expr squares =
        entries.stream()
            .map(entry -> Exprs.multiply(entry, entry))
            .reduce(Exprs.real(Double.MIN_NORMAL), Exprs::add);
    Expr length = Exprs.apply(MathFunction.SQRT, squares, site);
    // Just above the length of a row of zeros, which has thus not turned.
    Expr along = Exprs.real(2 * Math.sqrt(Double.MIN_NORMAL));
    for (Expr entry : entries) {
      Expr kept = slot(ValueType.REAL, draft);
      directions.add(new Stmt.Assign(kept, Exprs.divide(entry, length), Stmt.Store.EVENT));
      along = Exprs.add(along, Exprs.multiply(kept, entry));
    }
    turned =
        Exprs.or(
            turned, Exprs.binary(Op.LESS, along, Exprs.multiply(Exprs.real(TURN), length), site));
  }

  List<Expr> candidates() {
    return candidates;
  }

  int size() {
    return members.size();
  }

  List<Equation> constraints() {
    return Lists.map(
        members,
        member ->
            new Equation(
                Domain.SINGLE,
                Exprs.pick(ValueType.REAL, member.choice, candidates),
                member.state,
                site));
  }

  List<Assigned> derivatives() {
    return Lists.map(
        members,
        member ->
            new Assigned(
                new Equation(
                    Domain.SINGLE,
                    Exprs.derivative(member.state),
                    Exprs.pick(
                        ValueType.REAL, member.choice, Lists.map(candidates, Exprs::derivative)),
                    site),
                Exprs.derivative(member.state)));
  }

  /** The choices under which the start is solved. */
  Map<Expr, Expr> firstChoices() {
    Map<Expr, Expr> choices = new HashMap<>();
    members.forEach(member -> choices.put(member.choice, Exprs.integer(member.first + 1)));
    return choices;
  }

  /** Finds the best choice, and changes nothing that equations read. */
  List<Stmt> choose() {
    List<Stmt> code = new ArrayList<>(directions);
    int columns = jacobian.get(0).size();
    code.add(
        Stmt.call(
            Intrinsic.BEGIN_CHOICE, site, Exprs.integer(jacobian.size()), Exprs.integer(columns)));
    for (int row = 0; row < jacobian.size(); row++) {
      for (int column = 0; column < columns; column++) {
        if (!jacobian.get(row).get(column).is(0)) {
          code.add(
              Stmt.call(
                  Intrinsic.CHOICE_ENTRY,
                  site,
                  Exprs.integer(row),
                  Exprs.integer(column),
                  jacobian.get(row).get(column)));
        }
      }
    }
    code.add(Stmt.call(Intrinsic.CHOOSE, site, Exprs.integer(columns - candidates.size())));
    for (int k = 0; k < members.size(); k++) {
      Member member = members.get(k);
      code.add(
          new Stmt.Assign(
              member.nextChoice,
              Exprs.runtime(Intrinsic.CHOSEN, site, Exprs.integer(k)),
              Stmt.Store.EVENT));
      code.add(
          new Stmt.Assign(
              member.nextValue,
              Exprs.pick(ValueType.REAL, member.nextChoice, candidates),
              Stmt.Store.EVENT));
    }
    return code;
  }

  List<Stmt> change() {
    List<Stmt> code = new ArrayList<>();
    for (Member member : members) {
      code.addAll(
          Stmt.when(
              Exprs.equal(member.choice, member.nextChoice),
              List.of(),
              List.of(
                  new Stmt.Assign(member.choice, member.nextChoice, Stmt.Store.EVENT),
                  new Stmt.Assign(member.state, member.nextValue, Stmt.Store.EVENT))));
    }
    return code;
  }

  Family.Clause clause() {
    return Family.Clause.implicit(Domain.SINGLE, turned, Lists.concat(choose(), change()), site);
  }
}
