package org.qssc.compiler.internal.flatten;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Definition;
import org.qssc.compiler.internal.syntax.Item;
import org.qssc.compiler.internal.syntax.Term;

/** Takes connects apart into their variables, and counts them. */
final class Connectors {
  record Stated(Item.Connect connect, Terms terms) {}

  private final Flattening flattening;
  private @Nullable List<Stated> stated;

  Connectors(Flattening flattening) {
    this.flattening = flattening;
  }

  List<Item> joins(Item.Connect connect, Terms terms) {
    int site = terms.body.site(connect.site());
    Reference left = connector(connect.left(), terms);
    Reference right = connector(connect.right(), terms);
    if (!left.target().isPresent() || !right.target().isPresent()) {
      return List.of();
    }
    Map<String, Reference> lefts = left.leaves();
    Map<String, Reference> rights = right.leaves();
    if (!lefts.keySet().equals(rights.keySet())) {
      throw mismatch(left, right, "their variables differ", site);
    }
    List<Item> joins = new ArrayList<>();
    lefts.forEach(
        (key, a) -> {
          Reference b = Objects.requireNonNull(rights.get(key));
          if (a.target().is("flow") != b.target().is("flow")) {
            throw mismatch(
                left,
                right,
                "only one of " + a.target().path + " and " + b.target().path + " is a flow",
                site);
          }
          joins.add(
              new Item.Join(
                  site,
                  new Item.End(a.name(), isOutside(left.target(), terms)),
                  new Item.End(b.name(), isOutside(right.target(), terms))));
        });
    return joins;
  }

  private static Refusal mismatch(Reference left, Reference right, String reason, int site) {
    return new Refusal(
        site,
        left.target().path
            + " ("
            + left.target().body.definition.name
            + ") cannot be connected to "
            + right.target().path
            + " ("
            + right.target().body.definition.name
            + "): "
            + reason);
  }

  private static Reference connector(Term term, Terms terms) {
    int site = terms.body.site(term.site());
    Reference reference =
        term instanceof Term.Name || term instanceof Term.Member ? terms.reference(term) : null;
    if (reference == null) {
      throw new Refusal(
          site,
          terms.term(term) instanceof Term.Unsupported fault
              ? fault.message()
              : "the name of a connector is needed here");
    }
    Instance part = reference.target();
    while (part != null && !part.isConnector()) {
      part = part.parent;
    }
    if (part == null && reference.target().isPresent()) {
      List<String> connectors =
          reference.target().components().stream()
              .filter(Instance::isConnector)
              .map(inner -> inner.declared.name())
              .toList();
      throw new Refusal(
          site,
          reference.target().path
              + " is no connector"
              + (connectors.isEmpty()
                  ? ""
                  : "; it has the connectors " + String.join(", ", connectors)));
    }
    return reference;
  }

  private static boolean isOutside(Instance connector, Terms terms) {
    Instance holder = connector.parent;
    while (holder != null && holder.isConnector()) {
      holder = holder.parent;
    }
    // An outer connector belongs to a class further out.
    Instance around = terms.body.instance;
    while (around != null && around != holder) {
      around = around.parent;
    }
    return around != null;
  }

  /** The number of connects that name a connector. */
  int cardinality(Term term, Terms terms) {
    Reference asked = connector(term, terms);
    int count = 0;
    for (Stated one : stated()) {
      Reference left = connector(one.connect.left(), one.terms);
      Reference right = connector(one.connect.right(), one.terms);
      for (Reference end :
          left.target().isPresent() && right.target().isPresent()
              ? List.of(left, right)
              : List.<Reference>of()) {
        count += end.target() == asked.target() ? 1 : 0;
      }
    }
    if (count > 0 && !asked.subscripts().isEmpty()) {
      throw new Refusal(asked.site(), "cardinality of a connector in an array is not supported");
    }
    return count;
  }

  List<Stated> stated() {
    if (stated == null) {
      stated = new ArrayList<>();
      for (Instance instance : flattening.structured()) {
        for (Body body : instance.body.lineage()) {
          for (Definition.Section section : body.definition.sections) {
            collect(section.items(), new Terms(body), stated);
          }
        }
      }
    }
    return stated;
  }

  private void collect(List<Item> items, Terms terms, List<Stated> found) {
    for (Item item : items) {
      if (item instanceof Item.Connect connect) {
        found.add(new Stated(connect, terms));
      } else if (item instanceof Item.If branch && Items.connects(item)) {
        Boolean holds = flattening.decisions.ofItem(branch, terms.term(branch.condition()), terms);
        collect(
            holds == null ? Item.children(item) : holds ? branch.then() : branch.otherwise(),
            terms,
            found);
      } else if (item instanceof Item.For loop) {
        collect(loop.body(), terms.inside(loop.iteration()), found);
      }
    }
  }
}
