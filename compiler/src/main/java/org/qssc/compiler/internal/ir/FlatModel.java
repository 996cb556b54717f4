package org.qssc.compiler.internal.ir;

import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A checked model: typed scalar equations over domains, of which none has an unknown yet.
 *
 * @param bounds a hidden variable for each call that only checks, such as that of min and max
 */
public record FlatModel(
    ModelHeader header,
    Variables variables,
    List<Equation> equations,
    List<Family.Clause> clauses,
    List<Equation> bounds,
    InitialSection initial) {
  public FlatModel {
    equations = List.copyOf(equations);
    clauses = List.copyOf(clauses);
    bounds = List.copyOf(bounds);
  }

  /** The initial algorithms, the initial equations, and the asserts among those. */
  public record InitialSection(List<Stmt> algorithm, List<Equation> equations, List<Stmt> checks) {
    public InitialSection {
      algorithm = List.copyOf(algorithm);
      equations = List.copyOf(equations);
      checks = List.copyOf(checks);
    }
  }

  /** Changes every expression of the equations, clauses, bounds and initial sections. */
  public FlatModel map(UnaryOperator<Expr> change) {
    return new FlatModel(
        header,
        variables,
        Lists.map(equations, equation -> equation.map(change)),
        Lists.map(clauses, clause -> clause.map(change)),
        Lists.map(bounds, bound -> bound.map(change)),
        new InitialSection(
            Stmt.map(initial.algorithm, change),
            Lists.map(initial.equations, equation -> equation.map(change)),
            Stmt.map(initial.checks, change)));
  }

  @Override
  public String toString() {
    return new Listing()
        .variables(variables)
        .statements("initial algorithm", initial.algorithm)
        .equations("initial equation", initial.equations)
        .equations("equation", equations)
        .families("clauses", clauses)
        .toString();
  }
}
