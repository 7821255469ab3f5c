package dev.aqlc.lsp;

import dev.aqlc.plan.Plan;
import dev.aqlc.source.Source;
import dev.aqlc.source.SourceRange;
import dev.aqlc.syntax.Lexeme;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.lsp4j.SemanticTokens;
import org.eclipse.lsp4j.SemanticTokensLegend;
import org.jspecify.annotations.Nullable;

/**
 * Semantic tokens. Each character is painted, a later coat over an earlier one, and runs of one
 * colour become tokens.
 */
final class Colours {
  /** The protocol's standard types, under their own names. */
  private enum Colour {
    KEYWORD,
    STRING,
    NUMBER,
    REGEXP,
    OPERATOR,
    COMMENT,
    STRUCT,
    PROPERTY,
    VARIABLE,
    ENUM,
    FUNCTION,
    MACRO,
    TYPE
  }

  static final SemanticTokensLegend LEGEND =
      new SemanticTokensLegend(
          Arrays.stream(Colour.values())
              .map(colour -> colour.name().toLowerCase(Locale.ROOT))
              .toList(),
          List.of());

  /** The parts of a regex, in the order of {@link #IN_REGEX}. What is left is a literal. */
  private static final Pattern REGEX_PART =
      Pattern.compile(
          "(?s)(\\\\Q.*?(?:\\\\E|\\z))|(\\\\[bBAzZ]|[$^])"
              + "|(\\\\[pP](?:\\{[^}]*}|.)|\\\\[dDwWsShHvVR]|\\[\\^?]?(?:\\\\.|\\[[^]]*]|[^]\\\\\\[])*+]|\\.)"
              + "|(\\\\.)|((?:[*+?]|\\{\\d+(?:,\\d*)?})[?+]?)"
              + "|(\\(\\?(?:<?[=!]|[>&<]|[a-zA-Z-]*:?)|[()|])");

  private static final List<Colour> IN_REGEX =
      List.of(
          Colour.REGEXP,
          Colour.KEYWORD,
          Colour.TYPE,
          Colour.REGEXP,
          Colour.NUMBER,
          Colour.OPERATOR);
  private static final Pattern GROUP_NAME =
      Pattern.compile("(?<=\\(\\?[<&])([A-Za-z_][\\w.]*)([>)])");
  private static final Pattern IN_COMMENT =
      Pattern.compile("(?<=[\\s*])@(?:updatable|domain|assume|accept|expect)\\b");
  private static final Pattern DOMAIN =
      Pattern.compile("@domain\\h+\\S+\\h+(/(?:[^/\\\\\\n]|\\\\.)*+/)");

  private final Source source;
  private final @Nullable Colour[] paint;

  private Colours(Source source) {
    this.source = source;
    paint = new Colour[source.text().length()];
  }

  static SemanticTokens of(Analysis analysis) {
    Colours colours = new Colours(analysis.syntax().source());
    List<Lexeme> lexemes = Lexeme.all(colours.source);
    for (int i = 0; i < lexemes.size(); i++) {
      colours.lexeme(lexemes.get(i), i + 1 < lexemes.size() && lexemes.get(i + 1).is("("));
    }
    Symbols symbols = new Symbols();
    symbols.add(analysis.plan(), List.of(analysis.syntax()));
    symbols
        .all()
        .forEach(
            each ->
                each.written()
                    .filter(analysis::isHere)
                    .ifPresent(
                        range -> colours.fill(range.begin(), range.end(), colourOf(each.kind()))));
    return new SemanticTokens(colours.encoded());
  }

  private static Colour colourOf(Plan.Named kind) {
    return switch (kind) {
      case VIEW -> Colour.STRUCT;
      case DICTIONARY -> Colour.ENUM;
      case FUNCTION -> Colour.FUNCTION;
      case REGEX -> Colour.MACRO;
      case COLUMN -> Colour.PROPERTY;
      case ALIAS -> Colour.VARIABLE;
    };
  }

  private void lexeme(Lexeme lexeme, boolean isCalled) {
    SourceRange range = lexeme.range();
    Colour colour =
        switch (lexeme.kind()) {
          case KEYWORD -> Colour.KEYWORD;
          case STRING -> Colour.STRING;
          case NUMBER -> Colour.NUMBER;
          case REGEX -> Colour.REGEXP;
          case DOC_COMMENT -> Colour.COMMENT;
          case NAME -> isCalled ? Colour.FUNCTION : lexeme.is("Document") ? Colour.STRUCT : null;
          case SYMBOL -> null;
        };
    fill(range.begin(), range.end(), colour);
    if (lexeme.kind() == Lexeme.Kind.REGEX) {
      regex(range.begin(), range.end());
    } else if (lexeme.kind() == Lexeme.Kind.DOC_COMMENT) {
      within(IN_COMMENT, range.begin(), range.end())
          .forEach(tag -> fill(tag.start(), tag.end(), Colour.KEYWORD));
      within(DOMAIN, range.begin(), range.end()).forEach(tag -> regex(tag.start(1), tag.end(1)));
    }
  }

  private void regex(int begin, int end) {
    fill(begin, end, Colour.REGEXP);
    within(REGEX_PART, begin, end)
        .forEach(
            part ->
                fill(
                    part.start(),
                    part.end(),
                    IN_REGEX.get(
                        IntStream.range(0, IN_REGEX.size())
                            .filter(group -> part.start(group + 1) >= 0)
                            .findFirst()
                            .orElseThrow())));
    within(GROUP_NAME, begin, end)
        .filter(name -> paint[name.start() - 1] == Colour.OPERATOR)
        .forEach(
            name -> {
              fill(
                  name.start(1),
                  name.end(1),
                  name.group(2).equals(">") ? Colour.PROPERTY : Colour.MACRO);
              fill(name.start(2), name.end(2), Colour.OPERATOR);
            });
  }

  private Stream<MatchResult> within(Pattern pattern, int begin, int end) {
    return pattern.matcher(source.text()).region(begin, end).results();
  }

  private void fill(int begin, int end, @Nullable Colour colour) {
    Arrays.fill(paint, begin, end, colour);
  }

  /** Five numbers for each token, with its place relative to the one before. None spans lines. */
  private List<Integer> encoded() {
    List<Integer> data = new ArrayList<>();
    Source.Position last = new Source.Position(1, 1);
    for (int begin = 0, end = 1; begin < paint.length; begin = end++) {
      Colour colour = colourAt(begin);
      while (end < paint.length && colourAt(end) == colour) {
        end++;
      }
      if (colour != null) {
        Source.Position here = source.position(begin);
        data.addAll(
            List.of(
                here.line() - last.line(),
                here.column() - (here.line() == last.line() ? last.column() : 1),
                end - begin,
                LEGEND.getTokenTypes().indexOf(colour.name().toLowerCase(Locale.ROOT)),
                0));
        last = here;
      }
    }
    return data;
  }

  private @Nullable Colour colourAt(int offset) {
    char c = source.text().charAt(offset);
    return c == '\n' || c == '\r' ? null : paint[offset];
  }
}
