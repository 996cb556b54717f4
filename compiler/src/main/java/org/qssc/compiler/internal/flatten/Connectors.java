package org.qssc.compiler.internal.flatten;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Definition;
import org.qssc.compiler.internal.syntax.DottedName;
import org.qssc.compiler.internal.syntax.Item;
import org.qssc.compiler.internal.syntax.Term;

/**
 * Takes connects apart into their variables, and gives expandable connectors the elements that
 * connects name.
 */
final class Connectors {
  private record Stated(Item.Connect connect, Terms terms) {}

  private final Flattening flattening;
  private @Nullable List<Stated> stated;
  private boolean grown;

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
    return holder == terms.body.instance;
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

  private List<Stated> stated() {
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

  /**
   * Modelica 3.6, section 9.1.3. A connect that is still wrong after this is refused with the
   * others.
   */
  void expand() {
    do {
      grown = false;
      for (Stated one : stated()) {
        Reference left = existing(one.connect.left(), one.terms);
        Reference right = existing(one.connect.right(), one.terms);
        if ((left == null || left.target().isPresent())
            && (right == null || right.target().isPresent())) {
          name(one.connect.left(), right, one.terms);
          name(one.connect.right(), left, one.terms);
          if (left != null && right != null) {
            unite(left.target(), right.target());
          }
        }
      }
    } while (grown);
  }

  private static @Nullable Reference existing(Term term, Terms terms) {
    try {
      return terms.reference(term);
    } catch (Refusal notYet) {
      return null;
    }
  }

  /**
   * Makes what a connect names in an expandable connector present, like the other end if it is not
   * declared.
   */
  private void name(Term term, @Nullable Reference other, Terms terms) {
    Term.Name first = Terms.first(term);
    Lookup.Found found = terms.find(first.path());
    List<String> rest = new ArrayList<>(found.rest());
    Term.Name last = term instanceof Term.Member member ? member.name() : first;
    for (Term part = term; part instanceof Term.Member member; part = member.base()) {
      rest.addAll(found.rest().size(), DottedName.parts(member.name().path()));
    }
    Element element = found.element();
    for (int k = 0; k < rest.size() && element instanceof Instance holder; k++) {
      element = holder.element(rest.get(k));
      if (element instanceof Instance inner && holder.isExpandable()) {
        add(holder, inner);
      } else if (holder.isExpandable() && other != null && k == rest.size() - 1) {
        if (!last.subscripts().isEmpty()) {
          throw new Refusal(
              terms.body.site(term.site()),
              "an array in an expandable connector must be declared there, or be connected as a whole");
        }
        add(holder, like(other, rest.get(k), holder));
      }
    }
  }

  private void unite(Instance a, Instance b) {
    if (a.isExpandable() && b.isExpandable()) {
      offer(a, b);
      offer(b, a);
    }
  }

  private void offer(Instance from, Instance to) {
    for (Instance member : List.copyOf(from.connected.values())) {
      String name = member.declared.name();
      Instance own =
          to.element(name) instanceof Instance declared
              ? declared
              : like(Reference.within(member, member.site), name, to);
      add(to, own);
      unite(member, own);
    }
  }

  private void add(Instance bus, Instance member) {
    grown |= bus.connected.putIfAbsent(member.declared.name(), member) == null;
  }

  private static Instance like(Reference other, String name, Instance bus) {
    List<Instance.Written> dimensions = new ArrayList<>();
    int position = other.subscripts().size();
    for (Instance part = other.target(); part != null; part = part.parent) {
      for (int d = part.dimensions.size() - 1; d >= 0; d--) {
        if (other.subscripts().get(--position) instanceof Term.Blank
            && (part != other.target() || d < part.declared.dimensions().size())) {
          dimensions.add(0, part.dimensions.get(d));
        }
      }
    }
    Set<String> prefixes = other.target().is("flow") ? Set.of("flow") : Set.of();
    return new Instance(
        bus,
        new Instance.Declared(
            name,
            bus.site,
            other.target().declared.type(),
            prefixes,
            dimensions,
            Modification.NONE,
            null,
            ""));
  }
}
