package org.qssc.compiler.internal.flatten;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.qssc.compiler.internal.ir.Lists;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.compiler.internal.syntax.Definition;
import org.qssc.compiler.internal.syntax.Item;
import org.qssc.compiler.internal.syntax.Term;

/** Flattens one function. */
final class FunctionBodies {
  private final Instance function;
  private final Flattening flattening;

  FunctionBodies(Instance function) {
    this.function = function;
    flattening = function.flattening;
  }

  FlatFunction flatten() {
    List<Declaration> variables =
        Reference.within(function, function.site).leaves().values().stream()
            .map(leaf -> flattening.symbols.declaration(leaf.target()))
            .toList();
    List<Item> items = new ArrayList<>();
    Definition.External external = null;
    boolean inline = false;
    List<FlatFunction.Derivative> derivatives = new ArrayList<>();
    for (Body body : function.body.lineage()) {
      Terms terms = new Terms(body);
      for (Definition.Section section : body.definition.sections) {
        if (!section.algorithm() || section.initial()) {
          throw new Refusal(
              body.definition.site, "a function has an algorithm section, not equations");
        }
        items.addAll(new Items(terms, true).all(section.items()));
      }
      Definition.External own = body.definition.external;
      if (own != null) {
        List<Term> arguments = own.arguments();
        external =
            new Definition.External(
                own.site(),
                own.language(),
                own.result() == null ? null : terms.term(own.result()),
                own.function(),
                arguments == null ? null : terms.all(arguments),
                Lists.concat(own.annotations(), body.definition.annotations));
      }
      for (Definition.Modifier annotation : body.definition.annotations) {
        inline |=
            annotation.name().equals("Inline")
                && annotation.value() instanceof Term.Truth truth
                && truth.value();
        if (annotation.name().equals("derivative")
            && annotation.value() instanceof Term.Name name
            && terms.find(name.path()).element() instanceof Type type
            && type.definition.kind.equals("function")) {
          derivatives.add(derivative(annotation, type));
        }
      }
    }
    return new FlatFunction(
        function.declared.name(),
        function.site,
        variables,
        items,
        external,
        inline,
        derivatives,
        new Linkages(function, external).linkage());
  }

  private FlatFunction.Derivative derivative(Definition.Modifier annotation, Type type) {
    Definition.Modifier order = annotation.child("order");
    return new FlatFunction.Derivative(
        flattening.symbols.name(type),
        order != null && order.value() instanceof Term.Numeral numeral ? (int) numeral.value() : 1,
        inputs(annotation, "noDerivative"),
        inputs(annotation, "zeroDerivative"));
  }

  private Set<String> inputs(Definition.Modifier annotation, String restriction) {
    Set<String> inputs = new HashSet<>();
    for (Definition.Modifier entry : annotation.children()) {
      // The older form is noDerivative(y = g(x)).
      String name =
          entry.value() instanceof Term.Name input
              ? input.path()
              : entry.children().isEmpty() ? "" : entry.children().get(0).name();
      if (entry.name().equals(restriction) && function.element(name) instanceof Instance input) {
        Reference.within(input, function.site)
            .leaves()
            .values()
            .forEach(leaf -> inputs.add(leaf.target().path));
      }
    }
    return inputs;
  }
}
