package dev.aqlc.syntax;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.regex.RegexText;
import dev.aqlc.source.Source;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the tags in doc comments. A slip is an error, since ignoring it could weaken the gate. */
final class DocTagParser {
  private static final List<String> TAGS = List.of("updatable", "domain", "assume", "accept");
  private static final Pattern TAG = Pattern.compile("(?<=[\\s*])@(\\w+)");
  private static final Pattern BLANKS = Pattern.compile("\\h*");
  private static final Pattern COMMA = Pattern.compile(",[\\s*]*");
  private static final Pattern NAME =
      Pattern.compile("[A-Za-z_]\\w*|\"(?:[^\"\\\\\\r\\n]|\\\\.)*+\"");
  private static final Pattern REGEX = Pattern.compile("/(?:[^/\\\\\\r\\n]|\\\\.)*+/");
  private static final Pattern ARROW = Pattern.compile("->");
  private static final Pattern WORD = Pattern.compile("[\\w-]+");
  private static final Pattern REASON =
      Pattern.compile("[^\\s@*][^\\r\\n]*?(?=\\h+@\\w|[\\h*]*(?:[\\r\\n]|\\z))");
  private static final Pattern END = Pattern.compile("(?=\\**(?:[\\r\\n]|\\z)|@\\w)");

  /** It may hold an {@code @} of its own, so only a known tag ends it. */
  private static final Pattern MARKED_TEXT =
      Pattern.compile(
          "[^\\r\\n]*?(?=\\h+@(?:expect|"
              + String.join("|", TAGS)
              + ")\\b|\\h*+(?:[\\r\\n]|(?:(?<=\\h)\\*+)?\\z))");

  private static final Pattern EXPECTATION = Pattern.compile("(?<=[\\s*])@expect\\b[^\\r\\n]*");
  private static final Pattern EXPECT_LIKE = Pattern.compile("(?im)^[\\h/*]*(@expe?cts?)\\b");
  private static final Pattern MARK = Pattern.compile("\\[\\[[^\\r\\n]{0,200}?]]");

  private final List<DocTags.Expect> expectations = new ArrayList<>();
  private DocTags.@Nullable Updatable updatable;
  private final List<DocTags.Domain> domains = new ArrayList<>();
  private final List<DocTags.Assume> assumptions = new ArrayList<>();
  private final List<DocTags.Accept> acceptances = new ArrayList<>();
  private final Source source;
  private int at;
  private int limit;

  private DocTagParser(Source source) {
    this.source = source;
  }

  static DocTags parse(Source source, List<SourceRange> comments) {
    DocTagParser parser = new DocTagParser(source);
    comments.forEach(parser::comment);
    return new DocTags(
        parser.updatable,
        parser.domains,
        parser.assumptions,
        parser.acceptances,
        parser.expectations,
        comments.isEmpty() ? null : comments.get(comments.size() - 1));
  }

  /** Refuses tags in a comment that does not stand before a view. */
  static void requireNoTags(SourceRange comment) {
    Matcher tag = TAG.matcher(comment.text());
    while (tag.find()) {
      if (nearMiss(tag.group(1)).isPresent()) {
        throw Diagnostic.of(
                Code.INVALID_TAG,
                comment.source().range(comment.begin() + tag.start(), comment.begin() + tag.end()),
                "`" + tag.group() + "` has no effect here")
            .help("move the comment to just before the `create view` that it is about")
            .raise();
      }
    }
  }

  /**
   * Warns of an {@code @expect} that is misspelt, or that stands before no view. Other tools use
   * words like it, so that is no error.
   */
  static List<Diagnostic> idleExpectations(SourceRange comment, boolean isOfView) {
    List<Diagnostic> idle =
        EXPECT_LIKE
            .matcher(comment.text())
            .results()
            .filter(tag -> !isOfView || !tag.group(1).equals("@expect"))
            .map(
                tag ->
                    Diagnostic.of(
                            Code.UNCHECKED_EXPECTATION,
                            within(comment, tag.start(1), tag.end(1)),
                            "`" + tag.group(1) + "` has no effect here")
                        .help(
                            isOfView
                                ? "did you mean `@expect`?"
                                : "move the comment to just before the `create view` that it is"
                                    + " about"))
            .toList();
    return idle.isEmpty() ? idleMarks(comment) : idle;
  }

  /** In a comment that seems meant as a test, the first mark that is a part of none. */
  private static List<Diagnostic> idleMarks(SourceRange comment) {
    String rest =
        EXPECTATION.matcher(comment.text()).replaceAll(tag -> " ".repeat(tag.group().length()));
    Matcher mark = MARK.matcher(rest);
    return comment.text().toLowerCase(Locale.ROOT).contains("@ex") && mark.find()
        ? List.of(
            Diagnostic.of(
                    Code.UNCHECKED_EXPECTATION,
                    within(comment, mark.start(), mark.end()),
                    "this mark is in no `@expect` tag, so it has no effect")
                .help(
                    "write a space, `@expect` and the whole text on one line, with `\\n"
                        + "` for a line feed"))
        : List.of();
  }

  private static SourceRange within(SourceRange comment, int begin, int end) {
    return comment.source().range(comment.begin() + begin, comment.begin() + end);
  }

  private static Optional<String> nearMiss(String word) {
    String lower = word.toLowerCase(Locale.ROOT);
    return TAGS.stream()
        .filter(
            tag ->
                lower.startsWith(tag.substring(0, 5))
                    || Spelling.distance(word, tag)
                        <= (tag.equals("accept") ? 1 : tag.length() / 3))
        .findFirst();
  }

  private void comment(SourceRange comment) {
    at = comment.begin();
    limit = comment.end() - 2;
    Matcher tag = TAG.matcher(source.text()).useTransparentBounds(true);
    while (tag.region(at, limit).find()) {
      at = tag.end();
      SourceRange start = source.range(tag.start(), at);
      String word = tag.group(1);
      switch (word) {
        case "updatable" -> updatable(start);
        case "domain" -> domain(start);
        case "assume" -> assume(start);
        case "accept" -> accept(start);
        case "expect" -> {
          SourceRange marked = expect(MARKED_TEXT, start, "`@expect text with [[marked]] cells`");
          expectations.add(new DocTags.Expect(marked, start.cover(marked)));
        }
        default ->
            nearMiss(word)
                .ifPresent(
                    meant -> {
                      throw Diagnostic.of(
                              Code.INVALID_TAG, start, "there is no tag `@" + word + "`")
                          .help("did you mean `@" + meant + "`?")
                          .raise();
                    });
      }
    }
  }

  private void updatable(SourceRange start) {
    String form = "`@updatable a, b` or `@updatable none`";
    List<Name> columns = names(start, form);
    SourceRange range = finish(start, form);
    if (updatable != null) {
      throw Diagnostic.of(Code.INVALID_TAG, range, "this view has two `@updatable` tags")
          .label(updatable.range(), "the first")
          .help("list all the columns in one tag")
          .raise();
    }
    boolean none = columns.size() == 1 && columns.get(0).range().text().equals("none");
    updatable = new DocTags.Updatable(none ? List.of() : columns, range);
  }

  private void domain(SourceRange start) {
    String form = "`@domain a /regex/`, with `{0,}` for a star at the end of the regex";
    Name column = Literals.name(expect(NAME, start, form));
    RegexText regex = RegexText.ofLiteral(expect(REGEX, start, form));
    if (regex.range().text().endsWith("*/")) {
      throw Diagnostic.of(
              Code.INVALID_TAG,
              regex.range(),
              "the `*/` at the end of this regex also ends the comment")
          .help("write `{0,}` for the last star, or put the regex in `(?:...)`")
          .raise();
    }
    domains.add(new DocTags.Domain(column, regex, finish(start, form)));
  }

  private void assume(SourceRange start) {
    String form = "`@assume key -> a, b`";
    List<Name> key = names(start, form);
    expect(ARROW, start, form);
    List<Name> dependents = names(start, form);
    assumptions.add(new DocTags.Assume(key, dependents, finish(start, form)));
  }

  private void accept(SourceRange start) {
    String form = "`@accept code reason`, with the code of the finding and why it is tolerable";
    SourceRange id = expect(WORD, start, form);
    List<String> findings =
        Arrays.stream(Code.values()).filter(Code::isFinding).map(Code::id).toList();
    Code code =
        Code.withId(id.text())
            .filter(Code::isFinding)
            .orElseThrow(
                () ->
                    Diagnostic.of(
                            Code.INVALID_TAG,
                            id,
                            "`" + id.text() + "` is not the code of a finding")
                        .help(Spelling.suggest(id.text(), findings, "codes"))
                        .raise());
    String reason = expect(REASON, start, form).text();
    acceptances.add(new DocTags.Accept(code, reason, finish(start, form)));
  }

  private List<Name> names(SourceRange start, String form) {
    List<Name> names = new ArrayList<>();
    do {
      names.add(Literals.name(expect(NAME, start, form)));
    } while (take(COMMA) != null);
    return names;
  }

  private SourceRange finish(SourceRange start, String form) {
    SourceRange range = source.range(start.begin(), at);
    expect(END, start, form);
    return range;
  }

  private SourceRange expect(Pattern pattern, SourceRange start, String form) {
    SourceRange found = take(pattern);
    if (found == null) {
      String rest =
          source.text().substring(at, limit).lines().findFirst().orElse("").stripTrailing();
      throw Diagnostic.of(
              Code.INVALID_TAG,
              source.range(start.begin(), at + rest.length()),
              "this `" + start.text() + "` tag is malformed")
          .help("write " + form)
          .raise();
    }
    return found;
  }

  private @Nullable SourceRange take(Pattern pattern) {
    Matcher matcher = BLANKS.matcher(source.text()).region(at, limit);
    int begin = matcher.lookingAt() ? matcher.end() : at;
    if (!matcher.usePattern(pattern).region(begin, limit).lookingAt()) {
      return null;
    }
    at = matcher.end();
    return source.range(begin, at);
  }
}
