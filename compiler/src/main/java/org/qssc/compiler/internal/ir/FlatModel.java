package org.qssc.compiler.internal.ir;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.qssc.internal.model.Experiment;
import org.qssc.internal.model.FamilyKind;
import org.qssc.internal.model.Role;
import org.qssc.internal.model.Sources;
import org.qssc.internal.model.ValueType;
import org.qssc.internal.model.VariableInfo;

/**
 * A checked model. Lowering fills in what was written; analysis turns its equations into families.
 */
public final class FlatModel {
  public final String name;
  public final Sources sources;

  /** Each after all that its sizes and value read. */
  public final List<Variable> variables = new ArrayList<>();

  public final List<Equation> equations = new ArrayList<>();
  public final List<Equation> initialEquations = new ArrayList<>();
  public final List<Family> families = new ArrayList<>();

  /** The clauses among the families that stand in equation sections. */
  public final List<Family> whenEquations = new ArrayList<>();

  /** The initial algorithms; after analysis, all initialization in order. */
  public List<Stmt> initialization = List.of();

  /** Asserts among the initial equations. */
  public List<Stmt> initialChecks = List.of();

  public final List<Stmt> hoisted = new ArrayList<>();

  /** The annotation's columns, each an element over a domain. */
  public final List<Equation> columns = new ArrayList<>();

  public final List<String> strings = new ArrayList<>(List.of(""));

  public final Variable initial;
  public final Variable terminal;
  public Experiment experiment =
      new Experiment(
          "",
          Double.NaN,
          Double.NaN,
          Double.NaN,
          new double[0],
          new double[0],
          Double.NaN,
          Double.NaN,
          0,
          List.of());

  /** See {@code ModelInfo}. */
  public int flags;

  public FlatModel(String name, Sources sources) {
    this.name = name;
    this.sources = sources;
    // They come first, and so take the slots that Frame reserves for them.
    initial = hidden("initial()", Role.DISCRETE, ValueType.BOOLEAN);
    terminal = hidden("terminal()", Role.DISCRETE, ValueType.BOOLEAN);
  }

  /** Adds a scalar of the compiler's own. */
  public Variable hidden(String variableName, Role role, ValueType type) {
    Variable variable = new Variable(variableName, role, type, List.of(), Sources.NOWHERE);
    variable.flags = VariableInfo.HIDDEN;
    return add(variable);
  }

  public Variable add(Variable variable) {
    variable.number = variables.size();
    variables.add(variable);
    return variable;
  }

  public List<Family> families(FamilyKind... kinds) {
    List<Family> found = new ArrayList<>();
    for (Family family : families) {
      if (Arrays.asList(kinds).contains(family.kind)) {
        found.add(family);
      }
    }
    return found;
  }

  public Expr string(String text) {
    strings.add(text);
    return Exprs.constant(ValueType.STRING, strings.size() - 1);
  }
}
