package org.qssc.compiler.internal.flatten;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Term;

/** A component, with a subscript for each dimension of the arrays around it and for its own. */
record Reference(Instance target, List<Term> subscripts, int site) {
  /** Of a component as its own class sees it. */
  static Reference within(Instance target, int site) {
    return new Reference(
            target,
            Lists.map(target.outerIndices(), index -> new Term.Name(site, index.name(), List.of())),
            site)
        .subscripted(List.of());
  }

  /** Subscripts for its own dimensions take the place of the blanks that stand there. */
  Reference subscripted(List<Term> own) {
    int rank = target.dimensions.size();
    if (own.size() > rank && !target.isLeaf()) {
      throw new Refusal(
          site,
          target.path
              + " has "
              + rank
              + " dimensions, so it cannot take "
              + own.size()
              + (own.size() == 1 ? " subscript" : " subscripts"));
    }
    List<Term> all = Lists.concat(subscripts.subList(0, target.outerIndices().size()), own);
    all.addAll(Collections.nCopies(Math.max(0, rank - own.size()), new Term.Blank(site)));
    return new Reference(target, all, site);
  }

  Reference into(Instance component) {
    return component.parent == target
        ? new Reference(component, subscripts, site).subscripted(List.of())
        : within(component, site);
  }

  /** Its variables, under the keys that a {@link Value} has for them. */
  Map<String, Reference> leaves() {
    Map<String, Reference> leaves = new LinkedHashMap<>();
    addLeaves(Value.PLAIN, leaves);
    return leaves;
  }

  private void addLeaves(String key, Map<String, Reference> leaves) {
    if (target.isLeaf()) {
      leaves.put(key, this);
      return;
    }
    for (Instance component : target.components()) {
      into(component).addLeaves(key + "." + component.declared.name(), leaves);
    }
  }

  Value value() {
    Map<String, Term> terms = new LinkedHashMap<>();
    leaves()
        .forEach(
            (key, leaf) ->
                terms.put(
                    key,
                    target.origin == Instance.Origin.CONSTRUCTOR ? leaf.bound() : leaf.name()));
    return new Value(terms, target.declared.type());
  }

  Term.Name name() {
    return new Term.Name(site, target.flattening.symbols.name(target), given());
  }

  private List<Term> given() {
    int count = subscripts.size();
    while (count > 0 && subscripts.get(count - 1) instanceof Term.Blank) {
      count--;
    }
    return subscripts.subList(0, count);
  }

  private Term bound() {
    Modification modification = target.declared.modification();
    Binding binding =
        modification.binding() != null
            ? modification.binding()
            : modification.child("start").binding();
    if (binding == null) {
      return new Term.Unsupported(site, "this record needs a value for its field " + target.path);
    }
    Term whole = binding.term();
    List<Term.Iteration> around = target.outerIndices();
    for (int d = around.size() - 1; d >= 0; d--) {
      whole = new Term.Comprehension(site, whole, List.of(around.get(d)));
    }
    return given().isEmpty() ? whole : new Term.Subscripted(site, whole, given());
  }
}
