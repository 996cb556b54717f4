package org.qssc.compiler.internal.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** An equation or statement as written. */
public sealed interface Item {
  int site();

  /** left = right in an equation section, left := right in an algorithm. */
  record Define(int site, Term left, Term right) implements Item {}

  record Invoke(int site, Term.Call call) implements Item {}

  record Connect(int site, Term left, Term right) implements Item {}

  /** What flattening makes of a connect: one for each variable of the connectors. */
  record Join(int site, End left, End right) implements Item {}

  /**
   * A connector's variable. An outside connector belongs to the class in which the connect stands.
   */
  record End(Term.Name variable, boolean outside) {}

  record If(int site, Term condition, List<Item> then, List<Item> otherwise) implements Item {}

  record For(int site, Term.Iteration iteration, List<Item> body) implements Item {}

  record While(int site, Term condition, List<Item> body) implements Item {}

  record When(int site, List<Branch> branches) implements Item {}

  record Jump(int site, boolean isReturn) implements Item {}

  record Unsupported(int site, String message) implements Item {}

  record Branch(Term condition, List<Item> body) {}

  /** The items directly inside one. */
  static List<Item> children(Item item) {
    List<Item> children = new ArrayList<>();
    if (item instanceof If branch) {
      children.addAll(branch.then);
      children.addAll(branch.otherwise);
    } else if (item instanceof For loop) {
      children.addAll(loop.body);
    } else if (item instanceof While loop) {
      children.addAll(loop.body);
    } else if (item instanceof When when) {
      when.branches.forEach(branch -> children.addAll(branch.body));
    }
    return children;
  }

  /** Visits every term of some items, and all inside those. */
  static void eachTerm(List<Item> items, Consumer<Term> visitor) {
    for (Item item : items) {
      terms(item).forEach(term -> Term.each(term, visitor));
      eachTerm(children(item), visitor);
    }
  }

  private static List<Term> terms(Item item) {
    if (item instanceof Define define) {
      return List.of(define.left, define.right);
    } else if (item instanceof Invoke invoke) {
      return List.of(invoke.call);
    } else if (item instanceof Join join) {
      return List.of(join.left.variable, join.right.variable);
    } else if (item instanceof If branch) {
      return List.of(branch.condition);
    } else if (item instanceof For loop) {
      return List.of(loop.iteration.range());
    } else if (item instanceof While loop) {
      return List.of(loop.condition);
    }
    return item instanceof When when
        ? when.branches.stream().map(Branch::condition).toList()
        : List.of();
  }

  /** Some items in a loop for each index, the first outermost. */
  static List<Item> inside(List<Term.Iteration> indices, List<Item> innermost) {
    List<Item> items = innermost;
    for (int d = indices.size() - 1; d >= 0 && !items.isEmpty(); d--) {
      items = List.of(new For(indices.get(d).site(), indices.get(d), items));
    }
    return items;
  }
}
