package org.qssc.compiler.internal.lower;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.qssc.compiler.internal.flatten.Declaration;
import org.qssc.compiler.internal.flatten.FlatClass;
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

  /** Read by a size, or by the range of a loop. */
  final Set<String> shaping = new HashSet<>();

  private final Set<String> declared = new HashSet<>();

  Usage(FlatClass model) {
    for (Declaration variable : model.variables()) {
      Term binding = variable.binding();
      declared.add(variable.name());
      if (binding != null) {
        defined.add(variable.name());
        scan(binding);
      }
      if (binding != null || variable.is("flow")) {
        mentioned.add(variable.name());
      }
      variable.dimensions().forEach(this::scanShape);
      variable.around().forEach(index -> scanShape(index.range()));
    }
    for (Definition.Section section : model.sections()) {
      scan(
          section.items(),
          !section.initial() ? defined : section.algorithm() ? assignedInitially : new HashSet<>());
    }
  }

  boolean isUnused(String name) {
    return declared.contains(name) && !mentioned.contains(name);
  }

  private void scanShape(Term size) {
    Term.each(
        size,
        term -> {
          if (term instanceof Term.Name name) {
            shaping.add(name.path());
          }
        });
  }

  Usage(Item statement) {
    scan(List.of(statement), defined);
  }

  /** Of a loop: whether its body assigns or resets anything that its range names. */
  boolean changesItsRange(Term range) {
    Set<String> read = new HashSet<>();
    Term.each(
        range,
        term -> {
          if (term instanceof Term.Name name) {
            read.add(name.path());
          }
        });
    return !Collections.disjoint(read, defined) || !Collections.disjoint(read, differentiated);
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
        scanShape(loop.iteration().range());
        scan(loop.body(), targets);
      } else if (item instanceof Item.Join join) {
        for (Item.End end : List.of(join.left(), join.right())) {
          targets.add(end.variable().path());
          scan(end.variable());
        }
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
        && call.arguments().size()
            == (call.function().equals("der") ? 1 : call.function().equals("reinit") ? 2 : -1)
        && call.arguments().get(0) instanceof Term.Name state) {
      differentiated.add(state.path());
    }
    Term.parts(term).forEach(this::scan);
  }
}
