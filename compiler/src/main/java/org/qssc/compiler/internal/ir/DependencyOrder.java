package org.qssc.compiler.internal.ir;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.qssc.compiler.internal.report.Refusal;

/**
 * Orders pieces of code so that each comes after those that define what it reads, and otherwise as
 * written.
 */
public final class DependencyOrder {
  /**
   * With {@code strict}, being part of a cycle of scalars is an error; without, the written order
   * decides.
   */
  public record Piece(List<Stmt> code, List<Expr> alsoReads, boolean strict, int site) {}

  private final List<Piece> pieces;

  /**
   * By variable, then by constant subscripts; the empty list stands for a scalar or for any
   * element.
   */
  private final Map<Variable, Map<List<Expr>, Set<Integer>>> writers = new HashMap<>();

  private final byte[] progress;
  private final List<Integer> order = new ArrayList<>();

  private DependencyOrder(List<Piece> pieces) {
    this.pieces = pieces;
    progress = new byte[pieces.size()];
    for (int k = 0; k < pieces.size(); k++) {
      int piece = k;
      Stmt.each(
          pieces.get(k).code,
          stmt -> {
            if (stmt instanceof Stmt.Assign assign && assign.store() != Stmt.Store.DEFERRED) {
              writers
                  .computeIfAbsent(assign.target().variable(), v -> new LinkedHashMap<>())
                  .computeIfAbsent(key(assign.target()), s -> new TreeSet<>())
                  .add(piece);
            }
          });
    }
  }

  /** The positions of the pieces, in the order in which to run them. */
  public static List<Integer> of(List<Piece> pieces) {
    DependencyOrder sorter = new DependencyOrder(pieces);
    for (int k = 0; k < pieces.size(); k++) {
      sorter.place(k);
    }
    return sorter.order;
  }

  public static List<Stmt> sorted(List<Piece> pieces) {
    List<Stmt> code = new ArrayList<>();
    for (int position : of(pieces)) {
      code.addAll(pieces.get(position).code);
    }
    return code;
  }

  private static List<Expr> key(Expr reference) {
    for (Expr subscript : reference.operands) {
      if (!subscript.isConstant()) {
        return List.of();
      }
    }
    return reference.operands;
  }

  private void place(int position) {
    if (progress[position] != 0) {
      return;
    }
    progress[position] = 1;
    Consumer<Expr> follow =
        root ->
            root.walk(
                expr -> {
                  if (expr.op == Op.REF) {
                    placeWriters(expr, position);
                  }
                  return expr.op != Op.PRE;
                });
    Stmt.visit(pieces.get(position).code, follow);
    pieces.get(position).alsoReads.forEach(follow);
    progress[position] = 2;
    order.add(position);
  }

  private void placeWriters(Expr read, int reader) {
    Map<List<Expr>, Set<Integer>> byKey = writers.getOrDefault(read.variable(), Map.of());
    List<Expr> key = key(read);
    boolean exact = key.size() == read.operands.size();
    for (List<Expr> written : exact ? List.of(key, List.<Expr>of()) : byKey.keySet()) {
      for (int writer : byKey.getOrDefault(written, Set.of())) {
        if (progress[writer] == 1
            && writer != reader
            && exact
            && written.equals(key)
            && pieces.get(reader).strict
            && pieces.get(writer).strict) {
          throw new Refusal(
              pieces.get(reader).site,
              "this equation needs "
                  + read.variable().name
                  + ", whose own equation needs this one: an algebraic loop, which cannot be solved in this place. Solve these by hand; in a when-equation, pre() gives the value before the event");
        }
        place(writer);
      }
    }
  }
}
