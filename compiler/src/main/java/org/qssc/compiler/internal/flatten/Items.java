package org.qssc.compiler.internal.flatten;

import java.util.ArrayList;
import java.util.List;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Item;
import org.qssc.compiler.internal.syntax.Term;

/** Flattens the equations or statements of one class. */
final class Items {
  private final Terms terms;
  private final boolean algorithm;
  private final Flattening flattening;

  Items(Terms terms, boolean algorithm) {
    this.terms = terms;
    this.algorithm = algorithm;
    flattening = terms.body.instance.flattening;
  }

  static boolean connects(Item item) {
    return item instanceof Item.Connect || Item.children(item).stream().anyMatch(Items::connects);
  }

  List<Item> all(List<Item> items) {
    List<Item> flat = new ArrayList<>();
    for (Item item : items) {
      try {
        flat.addAll(flatten(item, terms.body.site(item.site())));
      } catch (Refusal refusal) {
        flat.add(new Item.Unsupported(refusal.site(), String.valueOf(refusal.getMessage())));
      }
    }
    return flat;
  }

  private List<Item> flatten(Item item, int site) {
    if (item instanceof Item.Define define) {
      return define(define, site);
    } else if (item instanceof Item.Connect connect) {
      return flattening.connectors.joins(connect, terms);
    } else if (item instanceof Item.If branch) {
      Term condition = terms.term(branch.condition());
      Boolean holds = flattening.decisions.ofItem(branch, condition, terms);
      return holds != null
          ? all(holds ? branch.then() : branch.otherwise())
          : List.of(new Item.If(site, condition, all(branch.then()), all(branch.otherwise())));
    } else if (item instanceof Item.For loop) {
      List<Item> body = new Items(terms.inside(loop.iteration()), algorithm).all(loop.body());
      return body.isEmpty()
          ? body
          : List.of(
              new Item.For(
                  site,
                  Terms.withRange(
                      terms.iteration(loop.iteration()), visitor -> Item.eachTerm(body, visitor)),
                  body));
    } else if (item instanceof Item.While loop) {
      return List.of(new Item.While(site, terms.term(loop.condition()), all(loop.body())));
    } else if (item instanceof Item.When when) {
      return List.of(
          new Item.When(
              site,
              Lists.map(
                  when.branches(),
                  branch -> new Item.Branch(terms.term(branch.condition()), all(branch.body())))));
    } else if (item instanceof Item.Invoke invoke) {
      Term call = new CallTerms(terms, invoke.call()).whole();
      return call instanceof Term.Call flat
          ? List.of(new Item.Invoke(site, flat))
          : call instanceof Term.Unsupported fault
              ? List.of(new Item.Unsupported(fault.site(), fault.message()))
              : List.of();
    }
    return List.of(item);
  }

  private List<Item> define(Item.Define define, int site) {
    if (define.right() instanceof Term.Call call
        && (define.left() instanceof Term.Tuple || algorithm)) {
      CallTerms called = new CallTerms(terms, call);
      List<Instance> outputs = called.outputs();
      if (outputs.stream().anyMatch(output -> !output.isLeaf())) {
        return List.of(
            new Item.Define(
                site,
                targets(
                    define.left() instanceof Term.Tuple tuple
                        ? tuple.items()
                        : List.of(define.left()),
                    outputs,
                    site),
                called.whole()));
      }
    }
    Value left = terms.value(define.left());
    Value written = terms.value(define.right());
    Value right =
        left.isRecord() && left.type() != null
            ? new Overloads(terms, site).converted(written, left.type())
            : written;
    left.requireLike(right, site);
    List<String> keys =
        left.leaves().keySet().stream()
            .filter(key -> !left.isRecord() || !isGiven(left.leaf(key), right.leaf(key)))
            .toList();
    return algorithm && keys.size() > 1
        ? List.of(
            new Item.Define(
                site,
                new Term.Tuple(site, Lists.map(keys, left::leaf)),
                new Term.Tuple(site, Lists.map(keys, right::leaf))))
        : Lists.map(keys, key -> new Item.Define(site, left.leaf(key), right.leaf(key)));
  }

  /**
   * A record's constants, and its parameters that have values, take no part in an equation of the
   * whole.
   */
  private boolean isGiven(Term left, Term right) {
    Declaration field =
        left instanceof Term.Name name && terms.body.instance.origin == Instance.Origin.MODEL
            ? flattening.symbols.declaration(name.path())
            : null;
    Declaration other =
        right instanceof Term.Name name ? flattening.symbols.declaration(name.path()) : null;
    return field != null
        && field.isSettled()
        && field.binding() != null
        && (other == null || other.isSettled());
  }

  private Term targets(List<Term> written, List<Instance> outputs, int site) {
    List<Term> targets = new ArrayList<>();
    for (int k = 0; k < written.size(); k++) {
      Term target = written.get(k);
      Value output =
          k < outputs.size() ? Reference.within(outputs.get(k), site).value() : Value.of(target);
      Value value =
          target instanceof Term.Blank ? output.map(field -> target) : terms.value(target);
      value.requireLike(output, site);
      output.leaves().keySet().forEach(key -> targets.add(value.leaf(key)));
    }
    return new Term.Tuple(site, targets);
  }
}
