package org.qssc.compiler.internal.ir;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.model.FamilyInfo;
import org.qssc.internal.model.FamilyKind;

/** An equation, watched function or when-clause over its domain: a node of the dependency graph. */
public final class Family implements Symbol {
  public final FamilyKind kind;
  public final Domain domain;
  public final int site;

  /** For an equation, the element that it defines. */
  public Expr target = Exprs.ZERO;

  /**
   * The right-hand side or watched function; a sampler's start and interval; a clause's conditions.
   */
  public List<Expr> values;

  /**
   * The same as they are evaluated: with algebraic variables put in and parameter expressions
   * hoisted.
   */
  public List<Expr> optimized = List.of();

  /** A derivative's terms in whiteNoise. */
  public Expr noise = Exprs.ZERO;

  /** For a clause, the branch of each condition and the body of each branch. */
  public List<Integer> branches = List.of();

  public List<List<Stmt>> bodies = List.of();

  /** For a watcher that decides a clause directly, that clause. */
  public @Nullable Family partner;

  /** See {@code FamilyInfo}. */
  public int flags;

  public int number;
  public int layoutAt;

  /** For terms, which running sum they make. */
  public int sumNumber;

  public Family(FamilyKind kind, Domain domain, int site, List<Expr> values) {
    this.kind = kind;
    this.domain = domain;
    this.site = site;
    this.values = values;
  }

  public static Family defining(FamilyKind kind, Domain domain, Expr target, Expr value, int site) {
    Family family = new Family(kind, domain, site, List.of(value));
    family.target = target;
    return family;
  }

  /** A clause of the compiler's own, which runs whenever its condition holds. */
  public static Family implicitClause(Domain domain, Expr condition, List<Stmt> body, int site) {
    Family clause = new Family(FamilyKind.CLAUSE, domain, site, List.of(condition));
    clause.branches = List.of(0);
    clause.bodies = List.of(body);
    clause.flags = FamilyInfo.IMPLICIT | FamilyInfo.LEVEL_TRIGGERED;
    return clause;
  }

  public Expr value() {
    return values.get(0);
  }

  public boolean has(int flag) {
    return (flags & flag) != 0;
  }

  /** Changes every expression that its members evaluate. */
  public void map(UnaryOperator<Expr> change) {
    values = Lists.map(values, change);
    noise = change.apply(noise);
    bodies = Lists.map(bodies, body -> Stmt.map(body, change));
  }

  /** An expression of this family's indices, at other values of them. */
  public Expr at(Expr expr, List<Expr> indices) {
    Map<Index, Expr> bound = new HashMap<>();
    for (int d = 0; d < indices.size(); d++) {
      bound.put(domain.loops().get(d).index(), indices.get(d));
    }
    return expr.substitute(bound);
  }

  /** Whether a member's id is its one loop index plus a constant, if it has a loop at all. */
  public boolean isNumberedByIndex() {
    List<Loop> loops = domain.loops();
    if (loops.size() != 1 || !kind.isEquation()) {
      return loops.size() <= 1;
    }
    int last = target.operands.size() - 1;
    return last >= 0
        && subscriptOf(loops.get(0)) == last
        && target.operands.subList(0, last).stream().noneMatch(other -> other.reads(Expr.INDEX));
  }

  /** Whether the element that an equation defines tells all its loop indices. */
  public boolean hasIndicesAsSubscripts() {
    return kind.isEquation() && domain.loops().stream().allMatch(loop -> subscriptOf(loop) >= 0);
  }

  /** Which subscript of an equation's target is a loop's index plus a constant; −1 if none is. */
  public int subscriptOf(Loop loop) {
    return Lists.map(target.operands, subscript -> Shifted.of(subscript).base())
        .indexOf(Exprs.index(loop.index()));
  }
}
