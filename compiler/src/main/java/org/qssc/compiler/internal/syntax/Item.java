package org.qssc.compiler.internal.syntax;

import java.util.List;

/** An equation or statement as written. */
public sealed interface Item {
  int site();

  /** left = right in an equation section, left := right in an algorithm. */
  record Define(int site, Term left, Term right) implements Item {}

  record Invoke(int site, Term.Call call) implements Item {}

  record If(int site, Term condition, List<Item> then, List<Item> otherwise) implements Item {}

  record For(int site, Term.Iteration iteration, List<Item> body) implements Item {}

  record While(int site, Term condition, List<Item> body) implements Item {}

  record When(int site, List<Branch> branches) implements Item {}

  record Jump(int site, boolean isReturn) implements Item {}

  record Unsupported(int site, String message) implements Item {}

  record Branch(Term condition, List<Item> body) {}
}
