package org.qssc.compiler.internal.syntax;

import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.ParserRuleContext;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.grammar.ModelicaParser;

/** Turns the parse trees of equations and statements into {@link Item}s. */
final class ItemReader {
  private final TermReader terms;

  ItemReader(TermReader terms) {
    this.terms = terms;
  }

  /** The equations or statements directly inside a section or block. */
  List<Item> items(ParserRuleContext block) {
    List<Item> items = new ArrayList<>();
    for (ParserRuleContext child : block.getRuleContexts(ParserRuleContext.class)) {
      items.add(terms.nested(child, 0, () -> item(child)));
    }
    return items;
  }

  private Item item(ParserRuleContext context) {
    int site = terms.site(context);
    if (context instanceof ModelicaParser.StatementContext statement && statement.jump != null) {
      return new Item.Jump(site, statement.jump.getText().equals("return"));
    }
    ParserRuleContext first = context.getRuleContext(ParserRuleContext.class, 0);
    if (first instanceof ModelicaParser.SimpleContext simple) {
      return plain(site, terms.simple(simple), context);
    }
    if (first instanceof ModelicaParser.PrimaryContext primary) {
      return plain(site, terms.primary(primary), context);
    }
    if (first instanceof ModelicaParser.ConnectEquationContext connect) {
      return new Item.Connect(
          site, terms.reference(connect.reference(0)), terms.reference(connect.reference(1)));
    }
    return terms.nested(first, first.getChildCount() / 4, () -> compound(site, first));
  }

  private Item plain(int site, Term left, ParserRuleContext context) {
    ModelicaParser.ExpressionContext right =
        context.getRuleContext(ModelicaParser.ExpressionContext.class, 0);
    if (right != null) {
      return new Item.Define(site, left, terms.expression(right));
    }
    return left instanceof Term.Call call
        ? new Item.Invoke(site, call)
        : new Item.Unsupported(
            site, "this expression stands alone; an equation needs '=' and a statement ':='");
  }

  private Item compound(int site, ParserRuleContext context) {
    List<Term> conditions =
        terms.all(context.getRuleContexts(ModelicaParser.ExpressionContext.class));
    List<List<Item>> blocks = new ArrayList<>();
    for (ParserRuleContext child : context.getRuleContexts(ParserRuleContext.class)) {
      if (child instanceof ModelicaParser.EquationsContext
          || child instanceof ModelicaParser.StatementsContext) {
        blocks.add(items(child));
      }
    }
    return switch (context.start.getText()) {
      case "while" -> new Item.While(site, conditions.get(0), blocks.get(0));
      case "for" ->
          loops(
              site,
              terms.iterations(context.getRuleContext(ModelicaParser.IteratorsContext.class, 0)),
              blocks.get(0));
      case "if" -> branches(site, conditions, blocks);
      default -> when(site, conditions, blocks);
    };
  }

  private static Item loops(int site, List<Term.Iteration> iterations, List<Item> innermost) {
    if (iterations.size() > SourceParser.MAX_NESTING) {
      throw new Refusal(
          site,
          "loops nest deeper than " + SourceParser.MAX_NESTING + " levels, which is the limit");
    }
    List<Item> body = innermost;
    for (int k = iterations.size() - 1; k >= 0; k--) {
      body = List.of(new Item.For(site, iterations.get(k), body));
    }
    return body.get(0);
  }

  private static Item branches(int site, List<Term> conditions, List<List<Item>> blocks) {
    List<Item> rest = blocks.size() > conditions.size() ? blocks.get(conditions.size()) : List.of();
    for (int k = conditions.size() - 1; k >= 0; k--) {
      rest = List.of(new Item.If(site, conditions.get(k), blocks.get(k), rest));
    }
    return rest.get(0);
  }

  private static Item when(int site, List<Term> conditions, List<List<Item>> blocks) {
    List<Item.Branch> branches = new ArrayList<>();
    for (int k = 0; k < conditions.size(); k++) {
      branches.add(new Item.Branch(conditions.get(k), blocks.get(k)));
    }
    return new Item.When(site, branches);
  }
}
