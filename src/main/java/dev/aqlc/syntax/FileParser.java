package dev.aqlc.syntax;

import static java.util.Objects.requireNonNull;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.CompileError;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.source.DeepStack;
import dev.aqlc.source.Source;
import dev.aqlc.source.SourceRange;
import dev.aqlc.syntax.generated.AqlLexer;
import dev.aqlc.syntax.generated.AqlParser;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;

/** Parses a file statement by statement. A broken statement gets one diagnostic and is skipped. */
public final class FileParser {
  public static final int MAX_NESTING = 100;
  private static final int MAX_ERRORS = 100;

  private final Ranges ranges;
  private final CommonTokenStream tokens;
  private final AqlParser parser;
  private final List<Statement> statements = new ArrayList<>();
  private final List<Diagnostic> diagnostics = new ArrayList<>();
  private final List<SourceRange> extents = new ArrayList<>();
  private int errors;

  private FileParser(Source source) {
    AqlLexer lexer = new AqlLexer(CharStreams.fromString(source.text()));
    lexer.removeErrorListeners();
    ranges = new Ranges(source);
    tokens = new CommonTokenStream(lexer);
    tokens.fill();
    parser = new AqlParser(tokens);
    parser.removeErrorListeners();
    parser.setErrorHandler(new BailErrorStrategy());
    parser.getInterpreter().setPredictionMode(PredictionMode.SLL);
  }

  public static SyntaxFile parse(Source source) {
    return DeepStack.call(
        () -> {
          FileParser file = new FileParser(source);
          file.parseAll();
          return new SyntaxFile(
              source,
              List.copyOf(file.statements),
              List.copyOf(file.diagnostics),
              List.copyOf(file.extents));
        });
  }

  private void parseAll() {
    int start = 0;
    while (start < tokens.size()) {
      List<SourceRange> comments = new ArrayList<>();
      for (; tokens.get(start).getType() == AqlLexer.DOC_COMMENT; start++) {
        comments.add(ranges.of(tokens.get(start)));
      }

      if (tokens.get(start).getType() == Token.EOF) {
        comments.forEach(this::refuseTags);
        return;
      }
      if (errors >= MAX_ERRORS) {
        diagnostics.add(
            Diagnostic.of(
                Code.LIMIT_EXCEEDED,
                ranges.of(tokens.get(start)),
                "after " + MAX_ERRORS + " errors, the rest of this file is not read"));
        return;
      }
      int end = endOfStatement(start);
      extents.add(
          (comments.isEmpty() ? ranges.of(tokens.get(start)) : comments.get(0))
              .cover(ranges.of(tokens.get(end - 1))));
      if (!is(start, ";")) {
        statement(start, end, comments);
      } else {
        comments.forEach(this::refuseTags);
      }
      start = end;
    }
  }

  /** Just past the semicolon or, if that is missing, before the next statement and its comments. */
  private int endOfStatement(int start) {
    int end = start + 1;
    while (!is(end - 1, ";")
        && tokens.get(end).getType() != Token.EOF
        && !is(end, "create")
        && !(is(end, "output") && is(end + 1, "view"))) {
      end++;
    }
    while (tokens.get(end - 1).getType() == AqlLexer.DOC_COMMENT) {
      end--;
    }
    return end;
  }

  private void statement(int start, int end, List<SourceRange> comments) {
    try {
      requireShallow(start, end);
      AqlParser.StatementContext tree = parseTree(start, end);
      if (!(tree instanceof AqlParser.CreateViewContext
          || tree instanceof AqlParser.SelectIntoContext)) {
        comments.forEach(this::refuseTags);
      } else {
        comments.forEach(
            comment -> diagnostics.addAll(DocTagParser.idleExpectations(comment, true)));
      }
      tokens.get(start, end - 1).stream()
          .filter(token -> token.getType() == AqlLexer.DOC_COMMENT)
          .map(ranges::of)
          .forEach(this::refuseTags);
      new StatementBuilder(ranges, statements, diagnostics).add(tree, comments);
    } catch (CompileError e) {
      errors++;
      diagnostics.add(e.diagnostic());
      salvageName(start, end, e.diagnostic());
    }
  }

  private AqlParser.StatementContext parseTree(int start, int end) {
    parser.reset();
    tokens.seek(start);
    try {
      return parser.statement();
    } catch (ParseCancellationException e) {
      throw new SyntaxErrors(ranges, parser, start, end)
          .explain((RecognitionException) requireNonNull(e.getCause()))
          .raise();
    }
  }

  private void requireShallow(int start, int end) {
    int depth = 0;
    int cases = 0;
    for (int i = start; i < end; i++) {
      depth += is(i, "(") ? 1 : is(i, ")") ? -1 : 0;
      cases += is(i, "case") || is(i, "minus") ? 1 : 0;
      if (depth > MAX_NESTING || cases > 10 * MAX_NESTING) {
        throw Diagnostic.of(
                Code.LIMIT_EXCEEDED,
                ranges.of(tokens.get(i)),
                "this statement nests more than " + MAX_NESTING + " levels deep")
            .help("move some of it into views of their own")
            .raise();
      }
    }
  }

  /**
   * Keeps the name that a broken statement was meant to define, so that its uses draw no errors.
   */
  private void salvageName(int start, int end, Diagnostic cause) {
    for (int i = start; i + 1 < end; i++) {
      int type = tokens.get(i + 1).getType();
      boolean named = type == AqlLexer.NAME || type == AqlLexer.QUOTED_NAME;
      String word = tokens.get(i).getText().toLowerCase(Locale.ROOT);
      boolean creates =
          i == start + 1
              && Stream.of("output", "export", "import", "update", "replace", "redact")
                  .noneMatch(verb -> is(start, verb));
      if (named && (creates || word.equals("into"))) {
        statements.add(
            new Statement.Unusable(
                StatementBuilder.kind(word), Literals.name(ranges.of(tokens.get(i + 1))), cause));
      }
    }
  }

  private void refuseTags(SourceRange comment) {
    diagnostics.addAll(DocTagParser.idleExpectations(comment, false));
    try {
      DocTagParser.requireNoTags(comment);
    } catch (CompileError e) {
      diagnostics.add(e.diagnostic());
    }
  }

  private boolean is(int index, String text) {
    Token token = tokens.get(index);
    return token.getStopIndex() - token.getStartIndex() + 1 == text.length()
        && token.getText().equals(text);
  }
}
