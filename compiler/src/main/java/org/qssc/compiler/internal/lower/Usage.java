package org.qssc.compiler.internal.lower;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.qssc.compiler.internal.syntax.Definition;
import org.qssc.compiler.internal.syntax.Item;
import org.qssc.compiler.internal.syntax.Term;

/**
 * How the model's text uses each name, which decides whether it is a state, discrete or algebraic.
 */
final class Usage {
  final Set<String> differentiated = new HashSet<>();
  final Set<String> assignedAtEvents = new HashSet<>();
  final Set<String> assignedInitially = new HashSet<>();

  /** Alone on the left of an equation, or assigned by an algorithm outside when-clauses. */
  final Set<String> defined = new HashSet<>();

  final Set<String> mentioned = new HashSet<>();

  Usage(Definition model) {
    for (Definition.Component component : model.components) {
      Term binding = component.modifier().value();
      if (binding != null) {
        defined.add(component.name());
        mentioned.add(component.name());
        scan(binding);
      }
    }
    for (Definition.Section section : model.sections) {
      scan(
          section.items(),
          !section.initial() ? defined : section.algorithm() ? assignedInitially : new HashSet<>());
    }
  }

  Usage(Item statement) {
    scan(List.of(statement), defined);
  }

  /** Whether a statement is u := u, which µ-Modelica models use to fill a section. */
  static boolean isIdle(Item item) {
    return item instanceof Item.Define define
        && define.left() instanceof Term.Name left
        && define.right() instanceof Term.Name right
        && left.path().equals(right.path())
        && left.subscripts().isEmpty()
        && right.subscripts().isEmpty();
  }

  private void scan(List<Item> items, Set<String> targets) {
    for (Item item : items) {
      if (item instanceof Item.Define define && !isIdle(item)) {
        for (Term target :
            define.left() instanceof Term.Tuple tuple ? tuple.items() : List.of(define.left())) {
          if (target instanceof Term.Name name) {
            targets.add(name.path());
          }
        }
        scan(define.left());
        scan(define.right());
      } else if (item instanceof Item.Invoke invoke) {
        scan(invoke.call());
      } else if (item instanceof Item.If branch) {
        scan(branch.condition());
        scan(branch.then(), targets);
        scan(branch.otherwise(), targets);
      } else if (item instanceof Item.For loop) {
        scan(loop.body(), targets);
      } else if (item instanceof Item.While loop) {
        scan(loop.condition());
        scan(loop.body(), targets);
      } else if (item instanceof Item.When when) {
        for (Item.Branch branch : when.branches()) {
          scan(branch.condition());
          scan(branch.body(), assignedAtEvents);
        }
      }
    }
  }

  private void scan(Term term) {
    if (term instanceof Term.Name name) {
      mentioned.add(name.path());
    }
    if (term instanceof Term.Call call
        && call.function().equals("der")
        && call.arguments().size() == 1
        && call.arguments().get(0) instanceof Term.Name state) {
      differentiated.add(state.path());
    }
    Term.parts(term).forEach(this::scan);
  }
}
