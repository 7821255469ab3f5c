package dev.aqlc.testing;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The small regexes from which random programs build their values and contexts. */
final class RandomRegexParts {
  /** How the regexes of one program are written. */
  enum Style {
    /** Values of letters between delimiters, so that many views are stable. */
    FENCED,
    /** Short and often empty parts, so that cells touch and short documents have many rows. */
    TERSE,
    VARIED
  }

  private static final List<String> SHORT_TEXTS = Documents.upTo(3, Documents.USUAL);
  private static final Map<String, List<String>> SAMPLES = new ConcurrentHashMap<>();

  private RandomRegexParts() {}

  static String value(Draft draft) {
    Choices choices = draft.choices;
    return switch (draft.style) {
      case FENCED -> choices.pick("a", "a", "a?", "b?", "a|b", "a+", "b*", "[ab]+", "[ab]?");
      case TERSE ->
          choices.pick("a?", "a*", "a*", "b|a?", "[ab]?", "[ab]*", "", "a|b", "a+", "|a", "b*");
      case VARIED ->
          choices.oneIn(4)
              ? atom(choices) + choices.pick("", "|") + atom(choices)
              : choices.pick(
                  words("a+ [ab]+ a|b [ab] a* a? b+ a|aa a+? [ab]{1,2} a|b\\x20b [^-]+ ab?"));
    };
  }

  static String context(Draft draft) {
    Choices choices = draft.choices;
    if (draft.dialect != RandomViews.Dialect.CORE && choices.oneIn(6)) {
      return choices.pick(
          words("\\b \\b (?<!a) (?![ab]) (?=-) (?<=-) ^ $ (?!a-) (?<![ab]) -(?!b) \\B"));
    }
    return switch (draft.style) {
      case FENCED -> choices.pick("-", " ", "<", ">");
      case TERSE -> choices.pick("", "", "-", "-", " ", "a*-", "-a*", "[ab]* ", " [ab]*", "-?");
      case VARIED ->
          choices.oneIn(4)
              ? atom(choices) + choices.pick("", "-", " ")
              : choices.pick("", "", "-", "-", " ", "- ", " -");
    };
  }

  private static String atom(Choices choices) {
    return choices.pick("a", "b", "-", " ", "[ab]", "[^a]", ".", "(?:ab)", "(?:a|-)")
        + choices.pick("", "", "", "*", "+", "?", "*?", "{2}");
  }

  private static List<String> words(String text) {
    return List.of(text.split(" ", -1));
  }

  static Pattern compile(String regex) {
    return Jdk17Patterns.compile(regex, Pattern.DOTALL);
  }

  /** A short text that the part matches or, for a lookaround, that it looks for. */
  static String sample(Random random, String part) {
    List<String> samples = SAMPLES.computeIfAbsent(part, RandomRegexParts::samples);
    return samples.get(random.nextInt(1 + random.nextInt(samples.size())));
  }

  private static List<String> samples(String part) {
    Pattern pattern = compile(part);
    List<String> matched =
        Stream.concat(SHORT_TEXTS.stream(), Stream.of("<", ">"))
            .filter(pattern.asMatchPredicate())
            .toList();
    return matched.isEmpty() ? List.of("", "-", "abab") : matched;
  }
}
