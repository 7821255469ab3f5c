package dev.aqlc.testing;

import static dev.aqlc.testing.RandomViews.Dialect.CORE;
import static dev.aqlc.testing.RandomViews.Dialect.REGULAR;
import static dev.aqlc.testing.RandomViews.Dialect.SYSTEMT;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What can follow {@code extract}. The rows of each rule are those of the target's text. */
final class RandomExtractions {
  /** The column to search, and the number of span columns to return. */
  record Target(String column, int width) {}

  static final Menu<Target, Rule> MENU =
      new Menu<Target, Rule>()
          .with("regex", REGULAR, 2, RandomExtractions::leftToRight)
          .with("all regex", CORE, 2, RandomExtractions::allMatches)
          .with("token window", SYSTEMT, 1, RandomExtractions::onTokens)
          .with("dictionary", SYSTEMT, 1, RandomExtractions::lookup);

  private RandomExtractions() {}

  private static Rule leftToRight(Draft draft, Target target) {
    List<String> parts = parts(draft, target);
    String regex = numbered(draft, parts);
    Pattern pattern = RandomRegexParts.compile(regex);
    return new Rule(
        "regex /" + regex + "/ on " + target.column() + returned(target),
        text -> Naive.leftToRight(pattern, groups(target), text),
        random -> sample(random, parts));
  }

  private static Rule allMatches(Draft draft, Target target) {
    List<String> parts = parts(draft, target);
    List<List<String>> branches = new ArrayList<>(List.of(parts));
    if (draft.choices.oneIn(5)) {
      branches.add(
          parts.stream()
              .map(part -> draft.choices.oneIn(2) ? RandomRegexParts.value(draft) : part)
              .toList());
    }
    List<List<Pattern>> patterns =
        branches.stream()
            .map(branch -> branch.stream().map(RandomRegexParts::compile).toList())
            .toList();
    String regex = branches.stream().map(RandomExtractions::named).collect(joining("|"));
    return new Rule(
        "all regex /" + regex + "/ on " + target.column(),
        text ->
            patterns.stream()
                .flatMap(branch -> Naive.allMatches(branch, text).stream())
                .collect(Collectors.toSet()),
        random -> sample(random, Documents.any(random, branches)));
  }

  private static Rule onTokens(Draft draft, Target target) {
    List<String> parts = parts(draft, target);
    String regex = numbered(draft, parts);
    Pattern pattern = RandomRegexParts.compile(regex);
    int min = draft.choices.between(1, 2);
    int max = draft.choices.between(min, min + 2);
    String window = "between " + min + " and " + max + " tokens in ";
    return new Rule(
        "regex /" + regex + "/ on " + window + target.column() + returned(target),
        text -> Naive.onTokens(pattern, groups(target), min, max, text),
        random -> sample(random, parts));
  }

  /** A dictionary gives one column, so a regex stands in where more are wanted. */
  private static Rule lookup(Draft draft, Target target) {
    if (target.width() > 1) {
      return leftToRight(draft, target);
    }
    Rule dictionary = dictionary(draft);
    return dictionary.withAql(
        "dictionary " + dictionary.aql() + " on " + target.column() + " as c0");
  }

  /** Creates a dictionary. The AQL of the rule is its quoted name. */
  static Rule dictionary(Draft draft) {
    List<String> entries = new ArrayList<>();
    for (int left = draft.choices.between(1, 3); left > 0; left--) {
      entries.add(draft.choices.pick("a", "b", "ab", "A", "aa", "a b", "b a", "a-b", "-", "b b"));
    }
    boolean exact = draft.choices.oneIn(2);
    String name =
        draft.create(
            "dictionary",
            (exact ? "with case exact " : "") + "as ('" + String.join("', '", entries) + "')");
    return new Rule(
        "'" + name + "'",
        text -> Naive.dictionary(entries, exact, text),
        random -> {
          String entry = Documents.any(random, entries);
          return random.nextInt(4) == 0 ? entry.toUpperCase(Locale.ROOT) : entry;
        });
  }

  /** Contexts, with the regex of a column between each two. */
  private static List<String> parts(Draft draft, Target target) {
    return IntStream.rangeClosed(0, 2 * target.width())
        .mapToObj(i -> i % 2 == 1 ? RandomRegexParts.value(draft) : RandomRegexParts.context(draft))
        .toList();
  }

  /** The parts with a group for each column. A few groups are optional, and so can be null. */
  private static String numbered(Draft draft, List<String> parts) {
    return IntStream.range(0, parts.size())
        .mapToObj(
            i ->
                i % 2 == 0
                    ? parts.get(i)
                    : "(" + parts.get(i) + (draft.choices.oneIn(8) ? ")?" : ")"))
        .collect(joining());
  }

  private static String named(List<String> parts) {
    return IntStream.range(0, parts.size())
        .mapToObj(i -> (i % 2 == 1 ? "(?<c" + i / 2 + ">" : "(?:") + parts.get(i) + ")")
        .collect(joining());
  }

  private static int[] groups(Target target) {
    return IntStream.rangeClosed(1, target.width()).toArray();
  }

  private static String returned(Target target) {
    return Arrays.stream(groups(target))
        .mapToObj(g -> "group " + g + " as c" + (g - 1))
        .collect(joining(" and ", " return ", ""));
  }

  private static String sample(Random random, List<String> parts) {
    return parts.stream().map(part -> RandomRegexParts.sample(random, part)).collect(joining());
  }
}
