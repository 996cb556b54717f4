package org.qssc.compiler.internal.ir;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.model.Role;
import org.qssc.internal.model.ValueType;
import org.qssc.internal.model.VariableInfo;

/** A variable or array of the model, or of a function. */
public final class Variable implements Symbol {
  /** The cells that a function's scalar takes in its frame: one for each Taylor coefficient. */
  public static final int CELLS = 4;

  public final String name;
  public final Role role;
  public final ValueType type;
  public final List<Expr> sizes;
  public final int site;

  /** See {@code VariableInfo}. */
  public int flags;

  public String unit = "";
  public String description = "";
  public double nominal = 1;

  /** A parameter's binding or another variable's start value. */
  public @Nullable Tensor value;

  /** The fixed attribute, or its default. */
  public boolean fixed;

  /** The algebraic elements of an array that also has states. */
  public @Nullable Variable twin;

  /** Its number in the model, or for a function's variable its place in the frame. */
  public int number;

  public int layoutAt;

  /** Its first id or slot, if all its sizes are constants; else −1. */
  public int base = -1;

  public Variable(String name, Role role, ValueType type, List<Expr> sizes, int site) {
    this.name = name;
    this.role = role;
    this.type = type;
    this.sizes = sizes;
    this.site = site;
  }

  /** A hidden variable of the same type and sizes. */
  public Variable companion(String companionName, Role companionRole) {
    Variable companion = new Variable(companionName, companionRole, type, shape(), site);
    companion.flags = VariableInfo.HIDDEN;
    return companion;
  }

  public int rank() {
    return sizes.size();
  }

  public boolean has(int flag) {
    return (flags & flag) != 0;
  }

  /** Its sizes as later code reads them. */
  public List<Expr> shape() {
    List<Expr> shape = new ArrayList<>();
    for (int d = 0; d < rank(); d++) {
      shape.add(
          sizes.get(d).isConstant()
              ? sizes.get(d)
              : Expr.of(Op.SIZE, ValueType.INTEGER, this, d, site, List.of()));
    }
    return shape;
  }

  public Tensor whole(int at) {
    return new Tensor(type, shape(), subscripts -> Exprs.ref(this, subscripts, at));
  }
}
