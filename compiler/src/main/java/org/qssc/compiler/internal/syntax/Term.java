package org.qssc.compiler.internal.syntax;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An expression as written. */
public sealed interface Term {
  int site();

  record Numeral(int site, double value, boolean whole) implements Term {}

  record Text(int site, String value) implements Term {}

  record Truth(int site, boolean value) implements Term {}

  /**
   * A name, with its dots, and its subscripts. Once flattened, the path is a variable's whole name.
   */
  record Name(int site, String path, List<Term> subscripts) implements Term {}

  record Subscripted(int site, Term base, List<Term> subscripts) implements Term {}

  /** What follows a subscripted name after a dot, as in c[k].v, until it is flattened. */
  record Member(int site, Term base, Name name) implements Term {}

  /** One output of a call, by its name. Flattening makes these of the fields of a record. */
  record Output(int site, Call call, String name) implements Term {}

  /** The part of an array's modifier that falls to one element of an array of components. */
  record Share(int site, Term whole, List<Iteration> element) implements Term {}

  record Call(int site, String function, List<Term> arguments, Map<String, Term> named)
      implements Term {}

  /** The operator is +, - or not. */
  record Unary(int site, String operator, Term operand) implements Term {}

  record Binary(int site, String operator, Term left, Term right) implements Term {}

  record Conditional(int site, Term condition, Term then, Term otherwise) implements Term {}

  record Range(int site, Term from, @Nullable Term step, Term to) implements Term {}

  /** An array literal, with each item's source text for naming columns. */
  record Listed(int site, List<Term> items, List<String> texts) implements Term {}

  record Comprehension(int site, Term item, List<Iteration> iterations) implements Term {}

  record Matrix(int site, List<List<Term>> rows) implements Term {}

  record Tuple(int site, List<Term> items) implements Term {}

  /** A : subscript, or an empty place in a tuple. */
  record Blank(int site) implements Term {}

  record End(int site) implements Term {}

  /** Valid Modelica outside the subset, refused if it is ever used. */
  record Unsupported(int site, String message) implements Term {}

  /** A blank range is left to the subscripts to tell. */
  record Iteration(int site, String name, Term range) {}

  /** The terms directly inside one. */
  static List<Term> parts(Term term) {
    List<Term> parts = new ArrayList<>();
    if (term instanceof Name name) {
      parts.addAll(name.subscripts);
    } else if (term instanceof Subscripted subscripted) {
      parts.add(subscripted.base);
      parts.addAll(subscripted.subscripts);
    } else if (term instanceof Member member) {
      Collections.addAll(parts, member.base, member.name);
    } else if (term instanceof Output output) {
      parts.add(output.call);
    } else if (term instanceof Share share) {
      parts.add(share.whole);
    } else if (term instanceof Range range) {
      Collections.addAll(
          parts, range.from, Objects.requireNonNullElse(range.step, range.from), range.to);
    } else if (term instanceof Call call) {
      parts.addAll(call.arguments);
      parts.addAll(call.named.values());
    } else if (term instanceof Unary unary) {
      parts.add(unary.operand);
    } else if (term instanceof Binary binary) {
      Collections.addAll(parts, binary.left, binary.right);
    } else if (term instanceof Conditional conditional) {
      Collections.addAll(parts, conditional.condition, conditional.then, conditional.otherwise);
    } else if (term instanceof Listed listed) {
      parts.addAll(listed.items);
    } else if (term instanceof Comprehension comprehension) {
      parts.add(comprehension.item);
      comprehension.iterations.forEach(iteration -> parts.add(iteration.range));
    } else if (term instanceof Matrix matrix) {
      matrix.rows.forEach(parts::addAll);
    } else if (term instanceof Tuple tuple) {
      parts.addAll(tuple.items);
    }
    return parts;
  }

  /** Visits a term and all inside it. */
  static void each(Term term, Consumer<Term> visitor) {
    visitor.accept(term);
    for (Term part : parts(term)) {
      each(part, visitor);
    }
  }
}
