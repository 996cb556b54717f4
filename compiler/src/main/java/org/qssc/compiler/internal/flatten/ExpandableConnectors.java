package org.qssc.compiler.internal.flatten;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.flatten.Connectors.Stated;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.DottedName;
import org.qssc.compiler.internal.syntax.Term;

/** Gives expandable connectors the elements that connects name. */
final class ExpandableConnectors {
  private boolean grown;

  /**
   * Modelica 3.6, section 9.1.3. A connect that is still wrong after this is refused with the
   * others.
   */
  void expand(List<Stated> connects) {
    do {
      grown = false;
      for (Stated one : connects) {
        Reference left = existing(one.connect().left(), one.terms());
        Reference right = existing(one.connect().right(), one.terms());
        if ((left == null || left.target().isPresent())
            && (right == null || right.target().isPresent())) {
          name(one.connect().left(), right, one.terms());
          name(one.connect().right(), left, one.terms());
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
