package org.qssc.compiler.internal.syntax;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.jspecify.annotations.Nullable;
import org.qssc.compiler.internal.report.Refusal;
import org.qssc.grammar.ModelicaParser;

/** Turns the parse tree of an expression into a {@link Term}. */
final class TermReader {
  /** A longer sum is added up in groups of this many terms, which keeps its tree shallow. */
  private static final int GROUP = 64;

  private static final int MAX_BRANCHES = 2000;

  private final int base;
  private final String text;
  private int depth;

  TermReader(int base, String text) {
    this.base = base;
    this.text = text;
  }

  int site(ParserRuleContext context) {
    return site(context.start);
  }

  int site(Token token) {
    return base + token.getStartIndex();
  }

  /** Runs a reader so many levels deeper. */
  <T> T nested(ParserRuleContext context, int branches, Supplier<T> reader) {
    if (depth >= 2 * SourceParser.MAX_NESTING || branches > MAX_BRANCHES) {
      throw new Refusal(
          site(context),
          "nesting goes deeper than "
              + SourceParser.MAX_NESTING
              + " levels or "
              + MAX_BRANCHES
              + " branches, which are the limits; name the inner parts");
    }
    depth++;
    try {
      return reader.get();
    } finally {
      depth--;
    }
  }

  Term expression(ModelicaParser.ExpressionContext context) {
    List<Term> parts =
        nested(
            context,
            context.getChildCount() / 4,
            () ->
                context.simple() != null
                    ? List.of(simple(context.simple()))
                    : all(context.expression()));
    Term term = parts.get(parts.size() - 1);
    for (int k = parts.size() - 3; k >= 0; k -= 2) {
      term = new Term.Conditional(site(context), parts.get(k), parts.get(k + 1), term);
    }
    return term;
  }

  List<Term> all(List<ModelicaParser.ExpressionContext> contexts) {
    List<Term> terms = new ArrayList<>();
    for (ModelicaParser.ExpressionContext context : contexts) {
      terms.add(expression(context));
    }
    return terms;
  }

  Term simple(ModelicaParser.SimpleContext context) {
    List<Term> parts = new ArrayList<>();
    for (ModelicaParser.DisjunctionContext disjunction : context.disjunction()) {
      List<Term> alternatives = new ArrayList<>();
      for (ModelicaParser.ConjunctionContext conjunction : disjunction.conjunction()) {
        List<Term> relations = new ArrayList<>();
        for (ModelicaParser.RelationContext relation : conjunction.relation()) {
          relations.add(relation(relation));
        }
        alternatives.add(balanced("and", relations));
      }
      parts.add(balanced("or", alternatives));
    }
    return parts.size() == 1
        ? parts.get(0)
        : new Term.Range(
            site(context),
            parts.get(0),
            parts.size() == 3 ? parts.get(1) : null,
            parts.get(parts.size() - 1));
  }

  private static Term balanced(String operator, List<Term> terms) {
    int half = (terms.size() + 1) / 2;
    return terms.size() == 1
        ? terms.get(0)
        : new Term.Binary(
            terms.get(0).site(),
            operator,
            balanced(operator, terms.subList(0, half)),
            balanced(operator, terms.subList(half, terms.size())));
  }

  private Term relation(ModelicaParser.RelationContext context) {
    Term term = sum(context.sum(0));
    if (context.op != null) {
      term = new Term.Binary(site(context.op), context.op.getText(), term, sum(context.sum(1)));
    }
    return context.not == null ? term : new Term.Unary(site(context), "not", term);
  }

  private Term sum(ModelicaParser.SumContext context) {
    List<ModelicaParser.TermContext> terms = context.term();
    List<Term> groups = new ArrayList<>();
    Term group = product(terms.get(0));
    for (int k = 1; k < terms.size(); k++) {
      Token operator = context.ops.get(k - 1);
      Term next = product(terms.get(k));
      if (k % GROUP == 0) {
        groups.add(group);
        group = operator.getText().endsWith("-") ? new Term.Unary(site(operator), "-", next) : next;
      } else {
        group = new Term.Binary(site(operator), operator.getText(), group, next);
      }
    }
    groups.add(group);
    return balanced("+", groups);
  }

  private Term product(ModelicaParser.TermContext context) {
    List<ModelicaParser.FactorContext> factors = context.factor();
    if (factors.size() > MAX_BRANCHES) {
      throw new Refusal(
          site(context),
          "this product has more than "
              + MAX_BRANCHES
              + " factors, which is the limit; use product() or name its parts");
    }
    Term term = factor(factors.get(0));
    for (int k = 1; k < factors.size(); k++) {
      Token operator = context.ops.get(k - 1);
      term = new Term.Binary(site(operator), operator.getText(), term, factor(factors.get(k)));
    }
    return term;
  }

  private Term factor(ModelicaParser.FactorContext context) {
    Term term = primary(context.primary(0));
    if (context.op != null) {
      term =
          new Term.Binary(
              site(context.op),
              context.op.getText(),
              term,
              signed(context.exponentSign, primary(context.primary(1))));
    }
    return signed(context.sign, term);
  }

  private Term signed(@Nullable Token sign, Term term) {
    return sign == null ? term : new Term.Unary(site(sign), sign.getText(), term);
  }

  Term primary(ModelicaParser.PrimaryContext context) {
    int site = site(context);
    if (context.NUMBER() != null) {
      String digits = context.NUMBER().getText();
      double value = Double.parseDouble(digits);
      if (Double.isInfinite(value)) {
        throw new Refusal(site, "this number is too large; the largest is about 1.8e308");
      }
      return new Term.Numeral(
          site,
          value,
          digits.indexOf('.') < 0 && digits.indexOf('e') < 0 && digits.indexOf('E') < 0);
    }
    if (context.STRING() != null) {
      return new Term.Text(site, unquote(context.STRING()));
    }
    if (context.truth != null) {
      return new Term.Truth(site, context.truth.getText().equals("true"));
    }
    if (context.arguments() != null) {
      return call(
          site,
          context.keyword != null ? context.keyword.getText() : context.reference().getText(),
          context.arguments());
    }
    if (context.reference() != null) {
      return reference(context.reference());
    }
    return context.end != null ? new Term.End(site) : bracketed(site, context);
  }

  private Term bracketed(int site, ModelicaParser.PrimaryContext context) {
    if (context.open.getText().equals("{")) {
      if (context.iterators() != null) {
        return new Term.Comprehension(
            site, expression(context.expression(0)), iterations(context.iterators()));
      }
      List<String> texts = new ArrayList<>();
      for (ModelicaParser.ExpressionContext item : context.expression()) {
        texts.add(
            text.substring(
                item.start.getStartIndex(),
                Math.min(item.start.getStartIndex() + 200, item.stop.getStopIndex() + 1)));
      }
      return new Term.Listed(site, all(context.expression()), texts);
    }
    if (context.open.getText().equals("[")) {
      List<List<Term>> rows = new ArrayList<>();
      for (ModelicaParser.RowContext row : context.row()) {
        rows.add(all(row.expression()));
      }
      return new Term.Matrix(site, rows);
    }
    List<Term> items = new ArrayList<>();
    for (ModelicaParser.SlotContext slot : context.slot()) {
      items.add(slot.expression() == null ? new Term.Blank(site) : expression(slot.expression()));
    }
    Term inner = items.size() == 1 ? items.get(0) : new Term.Tuple(site, items);
    return context.subscripts() == null
        ? inner
        : new Term.Subscripted(site, inner, subscripts(context.subscripts()));
  }

  Term reference(ModelicaParser.ReferenceContext context) {
    int site = site(context);
    Term reference = null;
    StringBuilder path = new StringBuilder();
    int last = context.getChildCount() - 1;
    if (last > 3 * SourceParser.MAX_NESTING) {
      throw new Refusal(
          site,
          "this name has more than " + SourceParser.MAX_NESTING + " parts, which is the limit");
    }
    for (int k = 0; k <= last; k++) {
      ModelicaParser.SubscriptsContext subscripts =
          context.getChild(k) instanceof ModelicaParser.SubscriptsContext found ? found : null;
      path.append(subscripts == null ? context.getChild(k).getText() : "");
      if (subscripts != null || k == last) {
        Term.Name name =
            new Term.Name(site, path.substring(reference == null ? 0 : 1), subscripts(subscripts));
        reference = reference == null ? name : new Term.Member(site, reference, name);
        path.setLength(0);
      }
    }
    return Objects.requireNonNull(reference);
  }

  List<Term> subscripts(ModelicaParser.@Nullable SubscriptsContext context) {
    List<Term> subscripts = new ArrayList<>();
    if (context != null) {
      for (ModelicaParser.SubscriptContext subscript : context.subscript()) {
        subscripts.add(
            subscript.expression() == null
                ? new Term.Blank(site(subscript))
                : expression(subscript.expression()));
      }
    }
    return subscripts;
  }

  private Term call(int site, String function, ModelicaParser.ArgumentsContext context) {
    List<Term> arguments = new ArrayList<>();
    Map<String, Term> named = new LinkedHashMap<>();
    for (ModelicaParser.CallArgumentContext argument : context.callArgument()) {
      if (argument.expression() == null) {
        return new Term.Unsupported(
            site(argument), "functions as arguments are not supported; call the function directly");
      }
      Term value = expression(argument.expression());
      if (argument.IDENT() == null && named.isEmpty()) {
        arguments.add(
            context.iterators() == null
                ? value
                : new Term.Comprehension(value.site(), value, iterations(context.iterators())));
      } else if (argument.IDENT() == null || named.put(argument.IDENT().getText(), value) != null) {
        throw new Refusal(site(argument), "named arguments come last, each once");
      }
    }
    return new Term.Call(site, function, arguments, named);
  }

  List<Term.Iteration> iterations(ModelicaParser.IteratorsContext context) {
    List<Term.Iteration> iterations = new ArrayList<>();
    for (ModelicaParser.IteratorContext iterator : context.iterator()) {
      String name = iterator.IDENT().getText();
      Term range =
          iterator.expression() != null
              ? expression(iterator.expression())
              : new Term.Blank(site(iterator));
      iterations.add(new Term.Iteration(site(iterator), name, range));
    }
    return iterations;
  }

  static String unquote(TerminalNode string) {
    String quoted = string.getText();
    StringBuilder plain = new StringBuilder();
    for (int at = 1; at < quoted.length() - 1; at++) {
      char c = quoted.charAt(at);
      int escape = c == '\\' ? "nt\"'\\?".indexOf(quoted.charAt(at + 1)) : -1;
      plain.append(escape < 0 ? c : "\n\t\"'\\?".charAt(escape));
      at += escape < 0 ? 0 : 1;
    }
    return plain.toString();
  }
}
