package org.qssc.compiler.internal.syntax;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.DefaultErrorStrategy;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;
import org.qssc.ModelException;
import org.qssc.compiler.internal.report.Log;
import org.qssc.grammar.ModelicaLexer;
import org.qssc.grammar.ModelicaParser;

/** Turns a file's text into definitions. */
public final class SourceParser {
  public static final int MAX_MEGABYTES = 64;

  /** Of brackets, of blocks, and of operators within one expression. */
  static final int MAX_NESTING = 256;

  private SourceParser() {}

  /** Parses all of a file. */
  public static SourceFile parse(String name, String original, Log log) {
    return parse(name, withoutSurrogates(original), 1, Map.of(), log);
  }

  /**
   * Parses the one class of a library's file, and the classes inside it when they are asked for.
   * {@code stored} are those in files of their own.
   */
  public static Definition parseOnDemand(
      String name, String original, Map<String, Supplier<Definition>> stored, Log log) {
    String text = withoutSurrogates(original);
    return parseOnDemand(
        name, text, text.toCharArray(), new Outline.Span(0, text.length(), 1), stored, log);
  }

  private static Definition parseOnDemand(
      String name,
      String text,
      char[] chars,
      Outline.Span span,
      Map<String, Supplier<Definition>> stored,
      Log log) {
    Outline outline = new Outline(text, chars, span);
    Map<String, Supplier<Definition>> unread = new LinkedHashMap<>(stored);
    outline.classes.forEach(
        (inner, where) ->
            unread.put(inner, () -> parseOnDemand(name, text, chars, where, Map.of(), log)));
    List<Definition> classes = parse(name, outline.text(), span.line(), unread, log).classes();
    if (classes.isEmpty()) {
      throw new ModelException(
          name
              + ":1:1: error: this file of a library holds no class; define one, or remove the file");
    }
    return classes.get(0);
  }

  private static SourceFile parse(
      String name, String text, int firstLine, Map<String, Supplier<Definition>> unread, Log log) {
    int base = log.sources().add(name, text, firstLine);
    int earlier = log.errorCount();
    ModelicaLexer lexer = new ModelicaLexer(CharStreams.fromString(text));
    lexer.removeErrorListeners();
    CommonTokenStream tokens = new CommonTokenStream(lexer);
    tokens.fill();
    checkTokens(tokens.getTokens(), base, log);
    log.stopIfMoreErrorsThan(earlier);
    ModelicaParser parser = new ModelicaParser(tokens);
    parser.removeErrorListeners();
    parser.setErrorHandler(new BailErrorStrategy());
    parser.getInterpreter().setPredictionMode(PredictionMode.SLL);
    ModelicaParser.FileContext file;
    try {
      file = parser.file();
    } catch (ParseCancellationException quickParseFailed) {
      parser.reset();
      parser.setErrorHandler(new DefaultErrorStrategy());
      parser.addErrorListener(new SyntaxErrors(base, log));
      file = parser.file();
      log.stopIfErrors();
    }
    List<Definition> definitions = new ArrayList<>();
    DefinitionReader reader = new DefinitionReader(new TermReader(base, text), log);
    Set<String> names = new HashSet<>();
    for (ModelicaParser.ClassDefinitionContext context : file.classDefinition()) {
      log.attempt(
          () -> {
            Definition.Draft draft = reader.draft(context);
            unread.forEach(draft.classes::putIfAbsent);
            definitions.add(new Definition(draft));
            if (!names.add(draft.name)) {
              log.error(draft.site, draft.name + " is already declared; rename or remove one");
            }
          });
    }
    log.stopIfMoreErrorsThan(earlier);
    return new SourceFile(file.name() == null ? "" : file.name().getText(), definitions);
  }

  // ANTLR counts code points and Java counts chars; sites must mean the same to both.
  private static String withoutSurrogates(String text) {
    return text.codePointCount(0, text.length()) == text.length()
        ? text
        : text.replaceAll("[^\\x{0}-\\x{FFFF}]", "\uFFFD");
  }

  private static void checkTokens(List<Token> tokens, int base, Log log) {
    int brackets = 0;
    int blocks = 0;
    boolean afterEnd = false;
    for (Token token : tokens) {
      int site = base + token.getStartIndex();
      String literal = ModelicaLexer.VOCABULARY.getLiteralName(token.getType());
      switch (literal == null ? "" : literal) {
        case "'('", "'['", "'{'" -> brackets++;
        case "')'", "']'", "'}'" -> brackets--;
        case "'loop'", "'when'", "'model'", "'package'", "'function'" -> blocks += afterEnd ? 0 : 1;
        case "'end'" -> blocks = brackets == 0 ? Math.max(0, blocks - 1) : blocks;
        default -> {}
      }
      afterEnd = "'end'".equals(literal);
      if (brackets > MAX_NESTING || blocks > MAX_NESTING) {
        log.error(
            site,
            "nesting goes deeper than "
                + MAX_NESTING
                + " levels, which is the limit; name the inner parts");
        break;
      }
      if (token.getType() == ModelicaLexer.OPEN_COMMENT) {
        log.error(site, "this comment is never closed; end it with */");
        break;
      }
      if (token.getType() == ModelicaLexer.STRAY) {
        log.error(site, strayMessage(token.getText().charAt(0)));
      }
    }
  }

  private static String strayMessage(char c) {
    if (c == '"' || c == '\'') {
      return "this quote is never closed";
    }
    String shown = Character.isISOControl(c) ? "" : c + " ";
    String advice =
        Character.isLetter(c)
            ? "a name with it needs single quotes"
            : c == '!' || c == '&' || c == '|'
                ? "write not, and, or and <>"
                : "retype it as plain ASCII, or remove it";
    return "the character "
        + shown
        + String.format(Locale.ROOT, "(U+%04X)", (int) c)
        + " has no meaning in Modelica; "
        + advice;
  }
}
