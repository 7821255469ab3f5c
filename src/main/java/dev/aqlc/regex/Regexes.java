package dev.aqlc.regex;

import dev.aqlc.source.SourceRange;
import java.util.Collection;
import java.util.regex.Pattern;

/** Regexes that aqlc makes up itself. Every node has the one range that is given. */
public final class Regexes {
  private Regexes() {}

  public static Regex parse(String pattern, SourceRange range) {
    return RegexParser.parse(
            new RegexText(pattern, index -> range.begin(), range),
            Pattern.DOTALL,
            (name, use) -> {
              throw new IllegalArgumentException(name);
            })
        .tree();
  }

  public static Regex literal(String text, SourceRange range) {
    return new Regex.Concat(
        text.codePoints().<Regex>mapToObj(c -> new Regex.Chars(CharSet.of(c), range)).toList(),
        range);
  }

  /** With no texts, it matches nothing. */
  public static Regex anyOf(Collection<String> texts, SourceRange range) {
    return texts.isEmpty()
        ? new Regex.Chars(CharSet.of(""), range)
        : new Regex.Alternation(
            texts.stream().distinct().map(text -> literal(text, range)).toList(), range);
  }
}
