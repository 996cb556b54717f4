package org.qssc.compiler.internal.syntax;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.antlr.v4.runtime.BaseErrorListener;
import org.antlr.v4.runtime.NoViableAltException;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Recognizer;
import org.antlr.v4.runtime.Token;
import org.qssc.compiler.internal.report.Log;
import org.qssc.grammar.ModelicaLexer;
import org.qssc.grammar.ModelicaParser;

/**
 * Words the parser's complaints for a modeller, and drops those that only follow from an earlier
 * one.
 */
final class SyntaxErrors extends BaseErrorListener {
  private static final Set<String> CAN_END =
      Set.of(")", "]", "}", "if", "for", "when", "while", "true", "false", "break", "return");
  private static final Set<String> CLOSERS =
      Set.of("'then'", "'loop'", "')'", "']'", "'}'", "'else'");

  private static final int MOST_QUOTED = 30;

  /**
   * Fewer tokens than this begin an expression; where more may come, so may an equation or a
   * statement.
   */
  private static final int EXPRESSION_STARTS = 16;

  private final int base;
  private final Log log;
  private int lastLine = -1;

  SyntaxErrors(int base, Log log) {
    this.base = base;
    this.log = log;
  }

  @Override
  public void syntaxError(
      Recognizer<?, ?> recognizer,
      Object offender,
      int line,
      int column,
      String message,
      RecognitionException cause) {
    Parser parser = (Parser) recognizer;
    Token token = (Token) offender;
    boolean followsEarlier =
        line <= lastLine + 1
            || (lastLine > 0 && (token.getType() == Token.EOF || token.getText().equals("end")));
    lastLine = line;
    if (followsEarlier) {
      return;
    }
    List<String> expected = new ArrayList<>();
    for (int type :
        (cause == null || cause instanceof NoViableAltException
                ? parser.getExpectedTokens()
                : cause.getExpectedTokens())
            .toList()) {
      expected.add(
          type == ModelicaLexer.IDENT
              ? "a name"
              : type == Token.EOF
                  ? "the end of the file"
                  : parser.getVocabulary().getDisplayName(type));
    }
    Token before = parser.getTokenStream().get(Math.max(0, token.getTokenIndex() - 1));
    boolean closerWanted = expected.size() <= 3 && !Collections.disjoint(expected, CLOSERS);
    if (before != token
        && !closerWanted
        && canEnd(before)
        && (before.getLine() < line
            || token.getText().equals("end")
            || token.getType() == Token.EOF)
        && (token.getType() != Token.EOF || expected.contains("';'"))) {
      log.error(base + before.getStopIndex() + 1, "a ';' is missing here");
    } else {
      log.error(base + token.getStartIndex(), describe(parser, token, expected));
    }
  }

  private static boolean canEnd(Token token) {
    int type = token.getType();
    return type == ModelicaLexer.IDENT
        || type == ModelicaLexer.NUMBER
        || type == ModelicaLexer.STRING
        || CAN_END.contains(token.getText());
  }

  private static String describe(Parser parser, Token token, List<String> expected) {
    if (token.getType() == Token.EOF) {
      return "the file ends too early; a model reads 'model Name ... end Name;'";
    }
    String text = token.getText();
    if (text.equals(":=")) {
      return "':=' belongs in an algorithm section; an equation uses '='";
    }
    if (text.equals("=")
        && parser.inContext(ModelicaParser.ruleNames[ModelicaParser.RULE_statement])) {
      return "unexpected '='; a statement assigns with ':=' and compares with '=='";
    }
    String found =
        "unexpected '"
            + (text.length() > MOST_QUOTED ? text.substring(0, MOST_QUOTED) + "..." : text)
            + "'";
    if (expected.contains("NUMBER") && expected.size() < EXPRESSION_STARTS) {
      return found + "; an expression is expected here";
    }
    return expected.size() <= 4
        ? found + "; expected " + String.join(" or ", expected)
        : found + "; check for a missing ';', operator or bracket before it";
  }
}
