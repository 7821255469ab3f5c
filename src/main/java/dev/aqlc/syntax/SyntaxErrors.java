package dev.aqlc.syntax;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Label;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Spelling;
import dev.aqlc.syntax.generated.AqlLexer;
import dev.aqlc.syntax.generated.AqlParser;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.TokenStream;
import org.antlr.v4.runtime.atn.ATNState;
import org.antlr.v4.runtime.atn.RuleStopState;
import org.antlr.v4.runtime.atn.RuleTransition;
import org.antlr.v4.runtime.atn.Transition;
import org.jspecify.annotations.Nullable;

/** Words a parse failure for people: what was found, and what could have stood there. */
final class SyntaxErrors {
  private static final Map<Integer, String> TOKEN_NOUNS =
      Map.of(
          AqlLexer.STRING,
          "a string in single quotes",
          AqlLexer.INTEGER,
          "a number",
          AqlLexer.REGEX,
          "a regex between slashes");
  private static final Map<Integer, String> RULE_NOUNS =
      Map.of(
          AqlParser.RULE_name, "a name", AqlParser.RULE_expression, "a column or a function call");

  /** After these, `//` is an empty regex. */
  private static final Set<String> BEFORE_REGEX = Set.of("regex", "regexes", "(", "pattern");

  /** A place in the grammar, with the places that its enclosing rules go on from. */
  private record Place(ATNState state, @Nullable Place caller) {}

  private final Ranges ranges;
  private final AqlParser parser;
  private final TokenStream tokens;
  private final int start;
  private final int end;

  SyntaxErrors(Ranges ranges, AqlParser parser, int start, int end) {
    this.ranges = ranges;
    this.parser = parser;
    this.tokens = parser.getTokenStream();
    this.start = start;
    this.end = end;
  }

  /**
   * Walks the grammar along the tokens, since the parser forgets the options it has passed over.
   */
  Diagnostic explain(RecognitionException failure) {
    for (int i = start; i < end; i++) {
      if (tokens.get(i).getText().equals("//")
          && (i == start || !BEFORE_REGEX.contains(tokens.get(i - 1).getText()))) {
        return Diagnostic.of(
                Code.SYNTAX_ERROR, ranges.of(tokens.get(i)), "`//` does not start a comment in AQL")
            .help("write `--` before a comment, or `/*` and `*/` around it");
      }
      if (i > start
          && tokens.get(i).getText().equalsIgnoreCase("distinct")
          && tokens.get(i - 1).getText().equals("select")
          && !Set.of(".", ",", "as", "from").contains(tokens.get(i + 1).getText())) {
        return Diagnostic.of(
                Code.SYNTAX_ERROR, ranges.of(tokens.get(i)), "AQL has no `select distinct`")
            .help(
                "leave `distinct` out, since rows are output once each; `group by` or `consolidate"
                    + " on` merges rows that differ");
      }
      Diagnostic lexical = lexical(tokens.get(i));
      if (lexical != null) {
        return lexical;
      }
    }
    Set<Place> places =
        Set.of(new Place(parser.getATN().ruleToStartState[AqlParser.RULE_statement], null));
    Token previous = tokens.get(start);
    for (int i = start; i < tokens.size(); i++) {
      Token token = tokens.get(i);
      if (token.getChannel() == Token.DEFAULT_CHANNEL) {
        Set<Place> next = new HashSet<>();
        Set<String> expected = new TreeSet<>();
        Set<Place> seen = new HashSet<>();
        places.forEach(place -> advance(place, typeOf(token), null, seen, next, expected));
        if (next.isEmpty()) {
          return unexpected(token, previous, expected);
        }
        places = next;
        previous = token;
      }
    }
    return unexpected(failure.getOffendingToken(), previous, Set.of());
  }

  /** The token's type, or none if it belongs to the next statement. */
  private int typeOf(Token token) {
    return token.getTokenIndex() < end ? token.getType() : Token.EOF;
  }

  private void advance(
      Place place,
      int type,
      @Nullable String noun,
      Set<Place> seen,
      Set<Place> next,
      Set<String> expected) {
    if (!seen.add(place)) {
      return;
    }
    if (place.state() instanceof RuleStopState) {
      if (place.caller() != null) {
        advance(place.caller(), type, noun, seen, next, expected);
      }
      return;
    }
    for (Transition edge : place.state().getTransitions()) {
      if (edge instanceof RuleTransition call) {
        advance(
            new Place(call.target, new Place(call.followState, place.caller())),
            type,
            noun != null ? noun : RULE_NOUNS.get(call.ruleIndex),
            seen,
            next,
            expected);
      } else if (edge.isEpsilon()) {
        advance(new Place(edge.target, place.caller()), type, noun, seen, next, expected);
      } else if (edge.matches(type, 1, parser.getATN().maxTokenType)) {
        next.add(new Place(edge.target, place.caller()));
      } else if (noun != null) {
        expected.add(noun);
      } else {
        edge.label().toList().forEach(wanted -> expected.add(describe(wanted)));
      }
    }
  }

  private String describe(int type) {
    String literal = parser.getVocabulary().getLiteralName(type);
    return literal != null ? literal.replace('\'', '`') : TOKEN_NOUNS.getOrDefault(type, "a name");
  }

  private Diagnostic unexpected(Token token, Token previous, Set<String> expected) {
    boolean ended = typeOf(token) == Token.EOF;
    if (ended && expected.contains("`;`")) {
      return Diagnostic.of(
          Code.SYNTAX_ERROR,
          new Label(ranges.of(previous), "after this"),
          "this statement has no `;` at its end");
    }
    SourceRange range = ranges.of(ended ? previous : token);
    List<String> keywords =
        expected.stream()
            .filter(option -> option.matches("`\\w+`"))
            .map(option -> option.replace("`", ""))
            .toList();
    for (Token word : List.of(token, previous)) {
      String lower = word.getText().toLowerCase(Locale.ROOT);
      if (word.getType() == AqlLexer.NAME
          && (word.equals(token)
              ? keywords.contains(lower)
              : isReserved(lower)
                  && lower.length() > 1
                  && word.getText().equals(lower.toUpperCase(Locale.ROOT)))) {
        return Diagnostic.of(Code.SYNTAX_ERROR, ranges.of(word), "keywords are lower-case in AQL")
            .help("write `" + lower + "`");
      }
    }
    String text = token.getText();
    String found =
        ended
            ? "the end of the statement"
            : "`" + (text.length() > 40 ? text.substring(0, 30) + "..." : text) + "`";
    String wanted =
        token.getTokenIndex() == start
            ? "a statement, such as `create view` or `output view`,"
            : choice(expected) + ",";
    Diagnostic diagnostic =
        Diagnostic.of(Code.SYNTAX_ERROR, range, "expected " + wanted + " but found " + found);
    if (!ended
        && token.getType() == AqlLexer.QUOTED_NAME
        && expected.contains(TOKEN_NOUNS.get(AqlLexer.STRING))) {
      return diagnostic.help(Literals.QUOTES_HINT);
    }
    Optional<String> habit = ended ? Optional.empty() : habit(token, previous);
    if (habit.isPresent()) {
      return diagnostic.help(habit.get());
    }
    Optional<String> meant =
        token.getType() == AqlLexer.NAME ? Spelling.nearest(text, keywords) : Optional.empty();
    if (meant.isEmpty() && previous.getType() == AqlLexer.NAME && previous.getText().length() > 3) {
      meant = Spelling.nearest(previous.getText(), List.of("where", "having", "consolidate"));
    }
    if (meant.isPresent()) {
      return diagnostic.help("did you mean `" + meant.get() + "`?");
    }
    if (!ended
        && isReserved(text)
        && expected.stream()
            .anyMatch(option -> option.startsWith("a name") || option.startsWith("a column"))) {
      return diagnostic.help(
          "`" + text + "` is a keyword; to use it as a name, write `\"" + text + "\"`");
    }
    if (previous.getType() == AqlLexer.REGEX
        && previous.getStopIndex() + 1 == token.getStartIndex()) {
      return diagnostic.help(
          "a slash ends the regex: write `\\/` for a slash inside it, and `with flags` for flags");
    }
    return diagnostic;
  }

  /** In a sequence pattern, operators such as `<` and `|` have their own meaning. */
  private Optional<String> habit(Token token, Token previous) {
    int at = token.getTokenIndex();
    if (token.getText().equals("#") || previous.getText().equals("//")) {
      return Optional.of("a comment starts with `--`");
    }
    return IntStream.range(start, at).anyMatch(i -> tokens.get(i).getText().equals("pattern"))
        ? Optional.empty()
        : Habits.hint(
            IntStream.range(Math.max(start, at - 2), Math.min(end, at + 2))
                .mapToObj(i -> (i == at ? Habits.HERE : "") + tokens.get(i).getText())
                .toList());
  }

  private boolean isReserved(String word) {
    return word.matches("\\w+")
        && IntStream.rangeClosed(1, parser.getATN().maxTokenType)
            .anyMatch(type -> describe(type).equals("`" + word + "`"));
  }

  /** The options, without the rare ones if there are many. */
  private static String choice(Set<String> expected) {
    Set<String> rare =
        Set.of(
            "`order`",
            "`limit`",
            "`blocks`",
            "`split`",
            "`part_of_speech`",
            "`parts_of_speech`",
            "`regexes`",
            "`dictionaries`",
            "`.`",
            "`into`",
            "`external`",
            "`table`",
            "`function`");
    List<String> options =
        expected.stream()
            .filter(
                option ->
                    expected.size() <= 3 || !(rare.contains(option) || option.equals("`group`")))
            .toList();
    if (options.size() <= 1) {
      return options.isEmpty() ? "something else" : options.get(0);
    }
    return String.join(", ", options.subList(0, options.size() - 1))
        + " or "
        + options.get(options.size() - 1);
  }

  private @Nullable Diagnostic lexical(Token token) {
    SourceRange range = ranges.of(token);
    return switch (token.getType()) {
      case AqlLexer.OPEN_COMMENT ->
          Diagnostic.of(
              Code.SYNTAX_ERROR,
              range.source().range(range.begin(), range.begin() + 2),
              "this comment has no closing `*/`");
      case AqlLexer.OPEN_REGEX ->
          Diagnostic.of(Code.SYNTAX_ERROR, range, "this regex has no closing `/` on its line")
              .help(
                  "write `\\/` for a slash inside a regex, and start a comment with `--`; only the"
                      + " regex of a `create regex` can span lines");
      case AqlLexer.OPEN_QUOTE ->
          Diagnostic.of(Code.SYNTAX_ERROR, range, "this quotation is not closed on its line");
      case AqlLexer.STRAY ->
          "\u2018\u2019\u201C\u201D".contains(range.text())
              ? Diagnostic.of(Code.SYNTAX_ERROR, range, "this is a typographic quotation mark")
                  .help("write `'` around a string, and `\"` around a name")
              : null;
      default -> null;
    };
  }
}
