package org.qssc.compiler.internal.ir;

import java.util.List;

/** A checked model: typed scalar equations over domains, of which none has an unknown yet. */
public record FlatModel(
    ModelHeader header,
    Variables variables,
    List<Equation> equations,
    List<Family.Clause> clauses,
    InitialSection initial) {
  public FlatModel {
    equations = List.copyOf(equations);
    clauses = List.copyOf(clauses);
  }

  /** The initial algorithms, the initial equations, and the asserts among those. */
  public record InitialSection(List<Stmt> algorithm, List<Equation> equations, List<Stmt> checks) {
    public InitialSection {
      algorithm = List.copyOf(algorithm);
      equations = List.copyOf(equations);
      checks = List.copyOf(checks);
    }

    public boolean isEmpty() {
      return algorithm.isEmpty() && equations.isEmpty() && checks.isEmpty();
    }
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
