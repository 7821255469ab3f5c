package dev.aqlc.syntax;

import dev.aqlc.source.Source;
import dev.aqlc.source.SourceRange;
import dev.aqlc.syntax.generated.AqlLexer;
import java.util.List;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.Token;

/** A token, for editors. Any text has them, however broken. */
public record Lexeme(Lexeme.Kind kind, SourceRange range) {
  /** What a token is, before names are resolved. */
  public enum Kind {
    KEYWORD,
    NAME,
    STRING,
    NUMBER,
    REGEX,
    DOC_COMMENT,
    SYMBOL
  }

  /** In order. Comments that are not doc comments are left out. */
  public static List<Lexeme> all(Source source) {
    AqlLexer lexer = new AqlLexer(CharStreams.fromString(source.text()));
    lexer.removeErrorListeners();
    Ranges ranges = new Ranges(source);
    return lexer.getAllTokens().stream()
        .filter(token -> token.getType() != AqlLexer.OPEN_COMMENT)
        .map(token -> new Lexeme(kind(token), ranges.of(token)))
        .toList();
  }

  private static Kind kind(Token token) {
    return switch (token.getType()) {
      case AqlLexer.NAME, AqlLexer.QUOTED_NAME -> Kind.NAME;
      case AqlLexer.STRING, AqlLexer.OPEN_QUOTE -> Kind.STRING;
      case AqlLexer.INTEGER, AqlLexer.FLOAT -> Kind.NUMBER;
      case AqlLexer.REGEX, AqlLexer.OPEN_REGEX -> Kind.REGEX;
      case AqlLexer.DOC_COMMENT -> Kind.DOC_COMMENT;
      case AqlLexer.STRAY -> Kind.SYMBOL;
      default -> Character.isLetter(token.getText().charAt(0)) ? Kind.KEYWORD : Kind.SYMBOL;
    };
  }

  public boolean is(String text) {
    return range.text().equals(text);
  }
}
