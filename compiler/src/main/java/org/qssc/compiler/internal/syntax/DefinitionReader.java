package org.qssc.compiler.internal.syntax;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.report.Log;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.grammar.ModelicaParser;

/** Turns the parse tree of a class into a {@link Definition}. */
final class DefinitionReader {
  private final TermReader terms;
  private final ItemReader items;
  private final Log log;

  DefinitionReader(TermReader terms, Log log) {
    this.terms = terms;
    this.items = new ItemReader(terms);
    this.log = log;
  }

  Definition.Draft draft(ModelicaParser.ClassDefinitionContext context) {
    ModelicaParser.ClassBodyContext body = context.classBody();
    Definition.Draft definition =
        new Definition.Draft(
            terms.site(body.first),
            terms.site(context.stop),
            context.classKind().stop.getText(),
            body.first.getText());
    for (Token prefix :
        Arrays.asList(context.encapsulated, context.partial, context.classKind().start)) {
      if (prefix != null) {
        definition.prefixes.add(prefix.getText());
      }
    }
    if (body.shortClass() != null) {
      shortClass(body.shortClass(), definition);
      return definition;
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
      definition.bases.add(
          new Definition.Base(
              definition.site,
              definition.name,
              modifiers(body.classModification()),
              List.of(),
              false,
              true));
    }
    Set<String> names = new HashSet<>(Set.of("time"));
    boolean hidden = false;
    for (ModelicaParser.PartContext part : body.composition().part()) {
      hidden = part.visibility == null ? hidden : part.visibility.getText().equals("protected");
      boolean isProtected = hidden;
      log.attempt(() -> terms.nested(part, 0, () -> part(part, isProtected, names, definition)));
    }
    if (definition.kind.equals("function") || definition.kind.equals("record")) {
      return definition;
    }
    definition.components.stream()
        .filter(component -> component.name().equals("time"))
        .forEach(component -> declare("time", component.site(), names));
    return definition;
  }

  private void shortClass(ModelicaParser.ShortClassContext context, Definition.Draft definition) {
    String first = context.start.getText();
    if (first.equals("enumeration")) {
      context.IDENT().forEach(literal -> definition.literals.add(literal.getText()));
    }
    if (first.equals("der") || (first.equals("enumeration") && definition.literals.isEmpty())) {
      definition.unsupported.add(
          new Item.Unsupported(
              terms.site(context),
              first.equals("der")
                  ? "partial derivatives of functions are not supported; write the derivative as a function"
                  : "this enumeration has no literals; redeclare it with some"));
    } else if (context.name() != null) {
      definition.prefixes.add("short");
      if (first.equals("input") || first.equals("output")) {
        definition.prefixes.add(first);
      }
      definition.bases.add(
          new Definition.Base(
              terms.site(context.name()),
              context.name().getText(),
              modifiers(context.classModification()),
              terms.subscripts(context.subscripts()),
              false,
              false));
    }
  }

  private Definition.Draft part(
      ModelicaParser.PartContext part,
      boolean isProtected,
      Set<String> names,
      Definition.Draft definition) {
    if (part.element() != null) {
      element(part.element(), isProtected, names, definition);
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
              external.name() == null
                  ? definition.name
                  : external.name().getText().replace("'", ""),
              external.name() == null ? null : terms.all(external.expression()),
              external.annotation() == null
                  ? List.of()
                  : modifiers(external.annotation().classModification()));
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

  private void element(
      ModelicaParser.ElementContext element,
      boolean isProtected,
      Set<String> names,
      Definition.Draft definition) {
    Set<String> prefixes = new HashSet<>(isProtected ? Set.of("protected") : Set.of());
    element.elementPrefix().forEach(prefix -> prefixes.add(prefix.getText()));
    ModelicaParser.ExtendsClauseContext base = element.extendsClause();
    ModelicaParser.ComponentClauseContext clause = element.componentClause();
    if (base != null) {
      definition.bases.add(
          new Definition.Base(
              terms.site(base.name()),
              base.name().getText(),
              modifiers(base.classModification()),
              List.of(),
              isProtected,
              false));
    } else if (element.importClause() != null) {
      imports(element.importClause(), definition);
    } else if (clause == null) {
      Definition inner = inner(element.classDefinition(), prefixes, element.constraint());
      declare(inner.name, inner.site, names);
      definition.classes.put(inner.name, () -> inner);
    } else {
      clause.typePrefix().forEach(prefix -> prefixes.add(prefix.getText()));
      for (ModelicaParser.DeclarationContext declaration : clause.declaration()) {
        Definition.Component component =
            component(
                clause.name(), clause.subscripts(), declaration, prefixes, element.constraint());
        if (!component.name().equals("time")) {
          declare(component.name(), component.site(), names);
        }
        definition.components.add(component);
      }
    }
  }

  private void declare(String name, int site, Set<String> names) {
    if (!names.add(name)) {
      log.error(site, name + " is already declared; rename or remove one");
    }
  }

  private Definition inner(
      ModelicaParser.ClassDefinitionContext context,
      Set<String> prefixes,
      ModelicaParser.@Nullable ConstraintContext constraint) {
    Definition.Draft inner = draft(context);
    inner.prefixes.addAll(prefixes);
    inner.constraint = constraint == null ? null : modifiers(constraint.classModification());
    return new Definition(inner);
  }

  private void imports(ModelicaParser.ImportClauseContext context, Definition.Draft definition) {
    int site = terms.site(context.name());
    String written = context.name().getText();
    String path = written.startsWith(".") ? written.substring(1) : written;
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
              : opens ? "" : context.name().stop.getText();
      definition.imports.add(new Definition.Import(site, path, alias));
    }
  }

  private Definition.Component component(
      ModelicaParser.NameContext type,
      ModelicaParser.@Nullable SubscriptsContext typeSizes,
      ModelicaParser.DeclarationContext declaration,
      Set<String> prefixes,
      ModelicaParser.@Nullable ConstraintContext constraint) {
    List<Term> dimensions = terms.subscripts(declaration.subscripts());
    dimensions.addAll(terms.subscripts(typeSizes));
    StringBuilder description = new StringBuilder();
    for (TerminalNode string : declaration.comment().description().STRING()) {
      description.append(TermReader.unquote(string));
    }
    ModelicaParser.ModificationContext modification = declaration.modification();
    return new Definition.Component(
        terms.site(type),
        type.getText(),
        prefixes,
        dimensions,
        Definition.Modifier.plain(
            terms.site(declaration),
            declaration.IDENT().getText(),
            children(modification),
            value(modification)),
        description.toString(),
        declaration.expression() == null ? null : terms.expression(declaration.expression()),
        constraint == null ? null : modifiers(constraint.classModification()));
  }

  private List<Definition.Modifier> children(
      ModelicaParser.@Nullable ModificationContext modification) {
    return modification == null ? List.of() : modifiers(modification.classModification());
  }

  private @Nullable Term value(ModelicaParser.@Nullable ModificationContext modification) {
    if (modification != null && modification.stop.getText().equals("break")) {
      throw noBreak(modification.stop);
    }
    return modification == null || modification.expression() == null
        ? null
        : terms.expression(modification.expression());
  }

  private Refusal noBreak(Token token) {
    return new Refusal(
        terms.site(token),
        "break in a modifier is not supported; extend a class that lacks the element");
  }

  private List<Definition.Modifier> modifiers(
      ModelicaParser.@Nullable ClassModificationContext context) {
    List<Definition.Modifier> modifiers = new ArrayList<>();
    if (context != null) {
      for (ModelicaParser.ArgumentContext argument : context.argument()) {
        modifiers.add(modifier(argument));
      }
    }
    return modifiers;
  }

  /** a.b = 1 is read as a(b = 1). */
  private Definition.Modifier modifier(ModelicaParser.ArgumentContext argument) {
    int site = terms.site(argument);
    boolean each = argument.each != null;
    boolean isFinal = argument.isFinal != null;
    if (argument.classDefinition() != null) {
      Definition replacement = inner(argument.classDefinition(), Set.of(), argument.constraint());
      return new Definition.Modifier(
          site,
          replacement.name,
          List.of(),
          null,
          each,
          isFinal,
          new Definition.Redeclared(null, replacement));
    }
    if (argument.declaration() != null) {
      Set<String> prefixes = new HashSet<>();
      argument.typePrefix().forEach(prefix -> prefixes.add(prefix.getText()));
      Definition.Component replacement =
          component(
              argument.name(),
              argument.subscripts(),
              argument.declaration(),
              prefixes,
              argument.constraint());
      return new Definition.Modifier(
          site,
          replacement.name(),
          List.of(),
          null,
          each,
          isFinal,
          new Definition.Redeclared(replacement, null));
    }
    if (argument.name() == null) {
      throw noBreak(argument.start);
    }
    List<TerminalNode> path = argument.name().IDENT();
    if (path.size() > SourceParser.MAX_NESTING) {
      throw new Refusal(
          site,
          "this name has more than " + SourceParser.MAX_NESTING + " parts, which is the limit");
    }
    int last = path.size() - 1;
    Definition.Modifier modifier =
        new Definition.Modifier(
            site,
            path.get(last).getText(),
            children(argument.modification()),
            value(argument.modification()),
            each && last == 0,
            isFinal,
            null);
    for (int k = last - 1; k >= 0; k--) {
      modifier =
          new Definition.Modifier(
              site, path.get(k).getText(), List.of(modifier), null, each && k == 0, false, null);
    }
    return modifier;
  }
}
