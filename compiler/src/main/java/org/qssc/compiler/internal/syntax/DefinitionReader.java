package org.qssc.compiler.internal.syntax;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.report.Log;
import org.qssc.grammar.ModelicaParser;

/** Turns the parse tree of a class into a {@link Definition}. */
final class DefinitionReader {
  private static final String INHERITANCE =
      "inheritance (extends) is not supported: qssc takes flat models. Copy the inherited declarations and equations in, or export the flattened model from a Modelica tool";

  private final TermReader terms;
  private final ItemReader items;
  private final Log log;

  DefinitionReader(TermReader terms, Log log) {
    this.terms = terms;
    this.items = new ItemReader(terms);
    this.log = log;
  }

  Definition definition(ModelicaParser.ClassDefinitionContext context) {
    ModelicaParser.ClassBodyContext body = context.classBody();
    Definition.Draft definition =
        new Definition.Draft(
            terms.site(body.first), context.classKind().stop.getText(), body.first.getText());
    if (body.shortClass() != null) {
      shortClass(body.shortClass(), definition);
      return Definition.of(definition);
    }
    if (!body.last.getText().equals(definition.name)) {
      log.error(
          terms.site(body.last),
          "'end "
              + body.last.getText()
              + "' closes "
              + definition.name
              + "; write 'end "
              + definition.name
              + ";'");
    }
    if (body.extension != null) {
      refuse(definition, body.extension, INHERITANCE);
    }
    for (ModelicaParser.PartContext part : body.composition().part()) {
      log.attempt(() -> terms.nested(part, 0, () -> part(part, definition)));
    }
    return Definition.of(definition);
  }

  private void shortClass(ModelicaParser.ShortClassContext context, Definition.Draft definition) {
    if (context.name() == null || context.start.getText().equals("der")) {
      refuse(
          definition,
          context.start,
          context.start.getText()
              + " types are not supported; use Integer constants or a plain function");
    } else {
      Definition.Modifier modifier =
          new Definition.Modifier(
              definition.site, definition.name, modifiers(context.classModification()), null);
      definition.alias =
          new Definition.Component(
              terms.site(context),
              path(context.name()),
              Set.of(),
              terms.subscripts(context.subscripts()),
              modifier,
              "");
    }
  }

  private Definition.Draft part(ModelicaParser.PartContext part, Definition.Draft definition) {
    if (part.element() != null) {
      element(part.element(), definition);
    } else if (part.section() != null) {
      ModelicaParser.SectionContext section = part.section();
      definition.sections.add(
          new Definition.Section(
              section.initial != null, section.algorithm != null, items.items(section)));
      collectStrayAnnotations(section, definition);
    } else if (part.annotation() != null) {
      definition.annotations.addAll(modifiers(part.annotation().classModification()));
    } else if (part.external() != null) {
      ModelicaParser.ExternalContext external = part.external();
      definition.external =
          new Definition.External(
              terms.site(external),
              external.STRING() == null ? "C" : TermReader.unquote(external.STRING()),
              external.reference() == null ? null : terms.reference(external.reference()),
              external.name() == null ? definition.name : path(external.name()).replace("'", ""),
              external.name() == null ? null : terms.all(external.expression()));
    }
    return definition;
  }

  // Without the ';' before it, the model's annotation would silently become the last equation's.
  private void collectStrayAnnotations(
      ModelicaParser.SectionContext section, Definition.Draft definition) {
    int last = section.getChildCount() - 2;
    ModelicaParser.CommentContext comment =
        section.getChild(Math.max(0, last)) instanceof ModelicaParser.EquationContext equation
            ? equation.comment()
            : section.getChild(Math.max(0, last))
                    instanceof ModelicaParser.StatementContext statement
                ? statement.comment()
                : null;
    if (comment != null
        && comment.annotation() != null
        && comment.annotation().getText().startsWith("annotation(experiment(")) {
      definition.annotations.addAll(modifiers(comment.annotation().classModification()));
    }
  }

  private void element(ModelicaParser.ElementContext element, Definition.Draft definition) {
    for (ModelicaParser.ElementPrefixContext prefix : element.elementPrefix()) {
      if (!prefix.getText().equals("final")) {
        refuse(
            definition,
            prefix.start,
            prefix.getText()
                + " is not supported: qssc takes flat models. Declare the element directly");
      }
    }
    if (element.extendsClause() != null) {
      if (!path(element.extendsClause().name()).startsWith("Modelica.Icons.")) {
        refuse(definition, element.start, INHERITANCE);
      }
    } else if (element.importClause() != null) {
      imports(element.importClause(), definition);
    } else if (element.classDefinition() != null) {
      definition.classes.add(definition(element.classDefinition()));
    } else {
      components(element.componentClause(), !element.elementPrefix().isEmpty(), definition);
    }
  }

  private void imports(ModelicaParser.ImportClauseContext context, Definition.Draft definition) {
    int site = terms.site(context.name());
    String path = path(context.name());
    for (Token member : context.members) {
      definition.imports.add(
          new Definition.Import(
              terms.site(member), path + "." + member.getText(), member.getText()));
    }
    if (context.members.isEmpty()) {
      boolean opens = context.getChild(context.getChildCount() - 2).getText().endsWith("*");
      String alias =
          context.alias != null
              ? context.alias.getText()
              : opens ? "" : path.substring(path.lastIndexOf('.') + 1);
      definition.imports.add(new Definition.Import(site, path, alias));
    }
  }

  private void components(
      ModelicaParser.ComponentClauseContext clause, boolean isFinal, Definition.Draft definition) {
    Set<String> prefixes = new HashSet<>(isFinal ? Set.of("final") : Set.of());
    for (ModelicaParser.TypePrefixContext prefix : clause.typePrefix()) {
      prefixes.add(prefix.getText());
    }
    for (ModelicaParser.DeclarationContext declaration : clause.declaration()) {
      if (declaration.expression() != null) {
        refuse(
            definition,
            declaration.expression().start,
            "conditional declarations are not supported; use an if-equation or an array of size 0");
      }
      List<Term> dimensions = terms.subscripts(declaration.subscripts());
      dimensions.addAll(terms.subscripts(clause.subscripts()));
      StringBuilder description = new StringBuilder();
      for (TerminalNode string : declaration.comment().description().STRING()) {
        description.append(TermReader.unquote(string));
      }
      Definition.Modifier modifier =
          modifier(
              terms.site(declaration), declaration.IDENT().getText(), declaration.modification());
      definition.components.add(
          new Definition.Component(
              terms.site(clause.name()),
              path(clause.name()),
              prefixes,
              dimensions,
              modifier,
              description.toString()));
    }
  }

  private Definition.Modifier modifier(
      int site, String name, ModelicaParser.@Nullable ModificationContext modification) {
    if (modification == null) {
      return new Definition.Modifier(site, name, List.of(), null);
    }
    return new Definition.Modifier(
        site,
        name,
        modifiers(modification.classModification()),
        modification.expression() == null ? null : terms.expression(modification.expression()));
  }

  private List<Definition.Modifier> modifiers(
      ModelicaParser.@Nullable ClassModificationContext context) {
    List<Definition.Modifier> modifiers = new ArrayList<>();
    if (context != null) {
      for (ModelicaParser.ArgumentContext argument : context.argument()) {
        String name =
            argument.description() == null ? argument.start.getText() : path(argument.name());
        modifiers.add(modifier(terms.site(argument), name, argument.modification()));
      }
    }
    return modifiers;
  }

  private void refuse(Definition.Draft definition, Token token, String message) {
    definition.unsupported.add(new Item.Unsupported(terms.site(token), message));
  }

  private static String path(ModelicaParser.NameContext name) {
    String text = name.getText();
    return text.startsWith(".") ? text.substring(1) : text;
  }
}
