package org.qssc.compiler.internal.ir;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qssc.internal.meta.Role;
import org.qssc.internal.meta.ValueType;
import org.qssc.internal.meta.VariableInfo;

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
  public final int flags;

  /** For a parameter: the code counts on its keeping its value throughout a run. */
  public boolean pinned;

  public final Attributes attributes;

  /** A parameter's binding, another variable's start value, or an input's default. */
  public final @Nullable Tensor value;

  /** For a function's variable, its place in the function's frame. */
  public final int cell;

  /** −1 until it is asked for, since a long array is slow to sample. */
  private int startLevel = -1;

  /**
   * What a declaration says beside the type and the value.
   *
   * @param stateSelect from −2 for never to 2 for always
   * @param preset the value that a scalar parameter is given when compiling, or NaN
   * @param startLevel how deep among the components its start value, or a parameter's binding, was
   *     written
   */
  public record Attributes(
      String unit,
      String description,
      double nominal,
      boolean fixed,
      int stateSelect,
      double preset,
      int startLevel) {
    /** The level of a start value that a type gives, which yields to any other. */
    public static final int IN_A_TYPE = 1000;

    public static final Attributes NONE = new Attributes("", "", 1, false, 0, Double.NaN, 0);
  }

  /** What every variable has. */
  public record Signature(String name, Role role, ValueType type, List<Expr> sizes, int site) {}

  private Variable(
      Signature signature, int flags, Attributes attributes, @Nullable Tensor value, int cell) {
    name = signature.name;
    role = signature.role;
    type = signature.type;
    sizes = List.copyOf(signature.sizes);
    site = signature.site;
    this.flags = flags;
    this.attributes = attributes;
    this.cell = cell;
    this.value =
        value != null && value.rank() == 0 && !sizes.isEmpty() && role != Role.LOCAL
            ? new Tensor(value.type(), shape(), position -> value.at())
            : value;
  }

  /** A scalar value serves all elements of an array. */
  public static Variable declared(
      Signature signature, int flags, Attributes attributes, @Nullable Tensor value) {
    return new Variable(signature, flags, attributes, value, 0);
  }

  /** One of the compiler's own. */
  public static Variable hidden(
      String name, Role role, ValueType type, List<Expr> sizes, int site) {
    return declared(
        new Signature(name, role, type, sizes, site), VariableInfo.HIDDEN, Attributes.NONE, null);
  }

  static Variable local(Signature signature, @Nullable Tensor byDefault, int cell) {
    return new Variable(signature, 0, Attributes.NONE, byDefault, cell);
  }

  /** A hidden variable of the same type and sizes. */
  public Variable companion(String companionName, Role companionRole, @Nullable Tensor start) {
    return declared(
        new Signature(companionName, companionRole, type, shape(), site),
        VariableInfo.HIDDEN | (flags & VariableInfo.STEPWISE),
        new Attributes("", "", attributes.nominal, attributes.fixed, 0, Double.NaN, 0),
        start);
  }

  /** A hidden state of the same sizes, whose start is left to the initial system. */
  public Variable freeCompanion(String companionName, @Nullable Tensor start) {
    return declared(
        new Signature(companionName, Role.STATE, type, shape(), site),
        VariableInfo.HIDDEN,
        new Attributes("", "", attributes.nominal, false, 0, Double.NaN, 0),
        start);
  }

  /**
   * Of two start values the one of the lesser level counts. One that is a parameter has the level
   * of that, if it is less.
   */
  public int startLevel() {
    if (startLevel < 0) {
      Expr start = value == null ? Exprs.ZERO : value.sample();
      startLevel =
          start.isRef(Role.PARAMETER)
              ? Math.min(attributes.startLevel, start.variable().startLevel())
              : attributes.startLevel;
    }
    return startLevel;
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
