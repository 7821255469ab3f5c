package dev.aqlc.testing;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * Random regexes over the whole accepted syntax, and texts to try them on. It avoids the JDK bugs
 * that docs/regex.md lists.
 */
public final class RandomRegex {
  private static final List<String> CHARACTERS =
      List.of(
          "a",
          "a",
          "a",
          "b",
          "b",
          "c",
          "A",
          "B",
          "1",
          "_",
          " ",
          "-",
          ".",
          "\n",
          "\r",
          "\r\n",
          "\t",
          "\u00E9",
          "\u00C9",
          "\u017F",
          "k",
          "\u212A",
          "\u0301",
          "\u0663",
          "\u4E2D",
          "\u0085",
          "\u2028",
          "\u00A0",
          "\uD83D\uDE00",
          "\uD801\uDC00",
          "\uD801\uDC28");
  private static final List<String> NARROW =
      List.of(
          "a",
          "a",
          "b",
          "b",
          "c",
          "A",
          "k",
          "\u00E9",
          " ",
          "-",
          "1",
          "\\.",
          "\\n",
          "\\r",
          "\\t",
          "\\x61",
          "\\u0062",
          "\\0141",
          "\\cJ",
          "\\N{LATIN SMALL LETTER B}",
          "[ab]",
          "[a-c]",
          "[a-z&&[^b]]",
          "[[a][\\d]]",
          "[]a]",
          "[a-]",
          "[\\w&&[^\\d]]",
          "\\d",
          "\\w",
          "\\s",
          "\\h",
          "\\v",
          "\\p{Alpha}",
          "\\p{Punct}",
          "[\\Qa-c\\E]",
          "\\Q.\\E");
  private static final List<String> WIDE =
      List.of(
          ".",
          ".",
          "[^a]",
          "[^ab\\n]",
          "\\D",
          "\\W",
          "\\S",
          "\\H",
          "\\V",
          "\\p{L}",
          "\\p{Lu}",
          "\\P{Ll}",
          "\\pN",
          "\\p{IsLatin}",
          "[\\p{L}&&[^a]]",
          "[^[a][b]]",
          "\uD83D\uDE00",
          "[\\x{10400}]",
          "[\\uD801\\uDC28]",
          "[a\uD83D\uDE00-\uD83D\uDE4F]");
  private static final List<String> ANCHORS =
      List.of("^", "$", "\\A", "\\z", "\\Z", "\\b", "\\b", "\\B");
  private static final List<String> FLAGS =
      List.of(
          "(?i)",
          "(?m)",
          "(?-s)",
          "(?d)",
          "(?iu)",
          "(?md)",
          "(?-s:.)",
          "(?i:a)",
          "(?x: a )",
          "(?U)");

  private final Random random;
  public final String regex;

  /** The groups whose spans Java reports reliably. */
  public final List<Integer> groups = new ArrayList<>(List.of(0));

  private int groupCount;
  private boolean unicodeClasses;

  public RandomRegex(Random random) {
    this.random = random;
    regex = alternation(2, false);
  }

  public String text() {
    int variety = random.nextBoolean() ? 5 : CHARACTERS.size();
    return Stream.generate(() -> CHARACTERS.get(random.nextInt(variety)))
        .limit(random.nextInt(9))
        .collect(joining());
  }

  private String alternation(int depth, boolean unreliable) {
    return Stream.generate(
            () ->
                Stream.generate(() -> piece(depth, unreliable))
                    .limit(random.nextInt(8) == 0 ? 0 : 1 + random.nextInt(3))
                    .collect(joining()))
        .limit(1 + random.nextInt(5) / 3)
        .collect(joining("|"));
  }

  private String piece(int depth, boolean unreliable) {
    String quantifier =
        random.nextBoolean()
            ? ""
            : pick(List.of("*", "+", "?", "{2}", "{0,2}", "{1,}", "{2,3}", "{0}"))
                + pick(List.of("", "", "?"));
    boolean loops = !quantifier.isEmpty() && quantifier.charAt(0) != '?';
    switch (random.nextInt(depth == 0 ? 10 : 17)) {
      case 0 -> {
        return pick(ANCHORS);
      }
      case 1 -> {
        String flags = pick(FLAGS);
        unicodeClasses |= flags.equals("(?U)");
        return random.nextInt(3) > 0 ? flags : depth == 2 ? "\\R" + quantifier : "a";
      }
      case 2 -> {
        return pick(NARROW) + pick(List.of("*+", "++", "?+", "{1,2}+"));
      }
      case 3, 4 -> {
        return pick(WIDE) + quantifier;
      }
      case 10, 11, 12 -> {
        int number = ++groupCount;
        if (!unreliable && !quantifier.startsWith("{0}")) {
          groups.add(number);
        }
        return loops
            ? loop(number, depth, unreliable || quantifier.startsWith("{0}")) + quantifier
            : "(" + alternation(depth - 1, unreliable) + ")" + quantifier;
      }
      case 13, 14 -> {
        return (loops
                ? loop(0, depth, unreliable || quantifier.startsWith("{0}"))
                : "(?:" + alternation(depth - 1, unreliable) + ")")
            + quantifier;
      }
      case 15 -> {
        return pick(List.of("(?=", "(?!")) + alternation(depth - 1, true) + ")";
      }
      case 16 -> {
        return pick(List.of("(?<=", "(?<!"))
            + behind()
            + (random.nextInt(3) == 0 ? "|" + behind() : "")
            + ")";
      }
      default -> {
        return pick(NARROW) + quantifier;
      }
    }
  }

  /**
   * A repeated group. The empty class makes Java run it as a true loop, where inner groups are
   * reliable.
   */
  private String loop(int number, int depth, boolean unreliable) {
    boolean forced = depth < 2 || random.nextBoolean();
    String body = alternation(depth - 1, unreliable || !forced);
    return (number > 0 ? "(" : "(?:") + body + (forced ? "|[a&&b]" : number > 0 ? "a" : "") + ")";
  }

  private String behind() {
    return Stream.generate(
                () ->
                    switch (random.nextInt(7)) {
                      case 0 -> pick(ANCHORS);
                      case 1 -> pick(List.of("(?=ab)", "(?!a*b)", "(?<!a)"));
                      default -> pick(NARROW.subList(0, 10)) + pick(List.of("", "", "?", "{1,2}"));
                    })
            .limit(random.nextInt(3))
            .collect(joining())
        + pick(unicodeClasses ? NARROW.subList(0, 10) : NARROW.subList(0, 25));
  }

  private String pick(List<String> options) {
    return options.get(random.nextInt(options.size()));
  }
}
