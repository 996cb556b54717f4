package org.qssc.compiler.internal.ir;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;

/** A Modelica function. Its variables live in a frame on the call stack. */
public final class UserFunction implements Symbol {
  /**
   * A CALL's value is its output's position, plus this times the number that keeps random calls
   * apart.
   */
  public static final int MAX_OUTPUTS = 1 << 16;

  public final String name;
  public final int site;
  public final List<Variable> inputs = new ArrayList<>();
  public final List<Variable> outputs = new ArrayList<>();
  public final Set<Variable> variables = new LinkedHashSet<>();
  public List<Stmt> body = List.of();
  public int frameSize;
  public boolean draws;
  public boolean asserts;
  public boolean callsC;

  /**
   * Whether the C that it calls may keep state; and whether it surely does, being impure or without
   * inputs.
   */
  public boolean mayKeepState;

  public boolean keepsState;

  /** Whether it has branches or kinks; assumed until its body is known. */
  public boolean rough = true;

  /** The values of the variables that keep their bindings, which an output's size may read. */
  public final Map<Variable, Tensor> settled = new HashMap<>();

  /** Its outputs in terms of its inputs, if a call is to be replaced by those. */
  public final Map<Variable, Expr> formulas = new HashMap<>();

  /** They must be seen to hold for that. */
  public final List<Expr> sizeChecks = new ArrayList<>();

  /** Those that its annotations give, where they differ from what its body would give. */
  public final List<Derivative> derivatives = new ArrayList<>();

  /**
   * A function of the same inputs and then the time derivatives of some; it holds while those of
   * others are 0.
   */
  public record Derivative(UserFunction function, List<Integer> moving, List<Integer> steady) {}

  public UserFunction(String name, int site) {
    this.name = name;
    this.site = site;
  }

  /**
   * A scalar takes its coefficients' cells; an array takes one for where its elements are, and one
   * for each size.
   */
  public Variable declare(String variableName, ValueType type, List<Expr> sizes, int at) {
    return declare(new Variable.Signature(variableName, Role.LOCAL, type, sizes, at), null);
  }

  private Variable declare(Variable.Signature signature, @Nullable Tensor byDefault) {
    Variable variable = Variable.local(signature, byDefault, frameSize);
    variables.add(variable);
    frameSize += variable.rank() == 0 ? Variable.CELLS : 1 + variable.rank();
    return variable;
  }

  /** An input array whose sizes are the argument's. */
  public Variable declareInput(
      String variableName, ValueType type, int rank, @Nullable Tensor byDefault, int at) {
    List<Expr> sizes = Collections.nCopies(rank, Exprs.index(new Index(":")));
    Variable input =
        declare(new Variable.Signature(variableName, Role.LOCAL, type, sizes, at), byDefault);
    inputs.add(input);
    return input;
  }

  public void addOutput(Variable output) {
    if (outputs.size() == MAX_OUTPUTS) {
      throw new Refusal(
          output.site, name + " has more than " + MAX_OUTPUTS + " outputs, which is the limit");
    }
    outputs.add(output);
  }

  public void finish(List<Stmt> statements) {
    body = statements;
    List<Expr> all = new ArrayList<>();
    Stmt.visit(body, all::add);
    for (Expr root : all) {
      root.walk(
          part -> {
            draws |= part.op == Op.RUNTIME && part.symbol(Intrinsic.class).draws();
            if (part.op == Op.CALL) {
              UserFunction called = part.symbol(UserFunction.class);
              draws |= called.draws;
              callsC |= called.callsC;
              mayKeepState |= called.mayKeepState;
              keepsState |= called.keepsState;
            }
            return true;
          });
    }
    asserts =
        all.stream()
            .anyMatch(
                expr ->
                    expr.contains(
                        part ->
                            part.refersTo(Intrinsic.FAIL)
                                || part.refersTo(Intrinsic.WARN)
                                || (part.op == Op.CALL
                                    && part.symbol(UserFunction.class).asserts)));
    rough =
        callsC
            || all.stream()
                .anyMatch(
                    expr ->
                        expr.contains(part -> part.type == ValueType.BOOLEAN || part.isRough()));
  }
}
