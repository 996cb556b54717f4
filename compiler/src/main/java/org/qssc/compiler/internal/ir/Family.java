package org.qssc.compiler.internal.ir;

import java.util.List;
import java.util.function.UnaryOperator;
import org.qssc.internal.meta.FamilyInfo;
import org.qssc.internal.meta.FamilyKind;

/** An equation, watched function or when-clause over its domain: a node of the dependency graph. */
public sealed interface Family {
  FamilyKind kind();

  Domain domain();

  int site();

  /** The right-hand side or watched function; a sampler's start and interval; the conditions. */
  List<Expr> values();

  /** Changes every expression that its members evaluate. */
  Family map(UnaryOperator<Expr> change);

  /** What expressions know a watcher or a running sum by, whatever later stages make of it. */
  final class Name implements Symbol {
    public final String text;

    public Name(String text) {
      this.text = text;
    }
  }

  /** An equation that is solved for an element, or for its derivative. */
  sealed interface Solved extends Family {
    Expr target();

    Expr value();

    @Override
    default List<Expr> values() {
      return List.of(value());
    }

    /** Which subscript of the target is a loop's index plus a constant; −1 if none is. */
    default int subscriptOf(Loop loop) {
      return Lists.map(target().operands, subscript -> Shifted.of(subscript).base())
          .indexOf(Exprs.index(loop.index()));
    }
  }

  /**
   * Once the terms in whiteNoise are taken out into {@code noise}, the value reads them as HELD.
   */
  record Derivative(Domain domain, Expr target, Expr value, Expr noise, int site)
      implements Solved {
    @Override
    public FamilyKind kind() {
      return FamilyKind.DERIVATIVE;
    }

    @Override
    public Derivative map(UnaryOperator<Expr> change) {
      return with(change.apply(value), change.apply(noise));
    }

    public Derivative with(Expr newValue, Expr newNoise) {
      return new Derivative(domain, target, newValue, newNoise, site);
    }
  }

  /**
   * An equation for an algebraic element.
   *
   * @param flags see {@code FamilyInfo}
   * @param guess where the search begins, if the element is iterated
   */
  record Algebraic(Domain domain, Expr target, Expr value, int flags, Expr guess, int site)
      implements Solved {
    @Override
    public FamilyKind kind() {
      return FamilyKind.ALGEBRAIC;
    }

    @Override
    public Algebraic map(UnaryOperator<Expr> change) {
      return new Algebraic(domain, target, change.apply(value), flags, guess, site);
    }

    public boolean has(int flag) {
      return (flags & flag) != 0;
    }
  }

  /** A family that expressions refer to. */
  sealed interface Named extends Family {
    Name name();
  }

  /** The terms of a running sum. */
  record Terms(Name name, Domain domain, Expr value, int site) implements Named {
    @Override
    public FamilyKind kind() {
      return FamilyKind.TERM;
    }

    @Override
    public List<Expr> values() {
      return List.of(value);
    }

    @Override
    public Terms map(UnaryOperator<Expr> change) {
      return new Terms(name, domain, change.apply(value), site);
    }
  }

  /** Its flags are {@code FamilyInfo}'s SHELTERED, MIXED and RECORDING. */
  record Watcher(Name name, FamilyKind kind, Domain domain, List<Expr> values, int flags, int site)
      implements Named {
    public Watcher {
      values = List.copyOf(values);
    }

    @Override
    public Watcher map(UnaryOperator<Expr> change) {
      return new Watcher(name, kind, domain, Lists.map(values, change), flags, site);
    }

    public Watcher withFlags(int others) {
      return new Watcher(name, kind, domain, values, others, site);
    }
  }

  /**
   * A when-clause, whose values are its conditions.
   *
   * @param branches the branch of each condition
   * @param bodies the body of each branch
   * @param flags see {@code FamilyInfo}
   */
  record Clause(
      Domain domain,
      List<Expr> values,
      List<Integer> branches,
      List<List<Stmt>> bodies,
      int flags,
      int site)
      implements Family {
    public Clause {
      values = List.copyOf(values);
      branches = List.copyOf(branches);
      bodies = List.copyOf(Lists.map(bodies, List::copyOf));
    }

    /** One of the compiler's own, which runs whenever its condition holds. */
    public static Clause implicit(Domain domain, Expr condition, List<Stmt> body, int site) {
      return new Clause(
          domain,
          List.of(condition),
          List.of(0),
          List.of(body),
          FamilyInfo.IMPLICIT | FamilyInfo.LEVEL_TRIGGERED,
          site);
    }

    @Override
    public FamilyKind kind() {
      return FamilyKind.CLAUSE;
    }

    @Override
    public Clause map(UnaryOperator<Expr> change) {
      return mapConditions(change).mapBodies(change);
    }

    public Clause mapConditions(UnaryOperator<Expr> change) {
      return new Clause(domain, Lists.map(values, change), branches, bodies, flags, site);
    }

    public Clause mapBodies(UnaryOperator<Expr> change) {
      return withBodies(Lists.map(bodies, body -> Stmt.map(body, change)));
    }

    public Clause withBodies(List<List<Stmt>> others) {
      return new Clause(domain, values, branches, others, flags, site);
    }

    public boolean has(int flag) {
      return (flags & flag) != 0;
    }

    public Clause flagged(int more) {
      return new Clause(domain, values, branches, bodies, flags | more, site);
    }
  }
}
