package dev.aqlc.testing;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Ways to make up the texts that random programs are tried on. */
final class Documents {
  /** The naive model takes a high power of the length, so longer texts are dropped. */
  static final int LONGEST = 14;

  /** The characters that random programs name. */
  static final List<String> USUAL = List.of("a", "b", "-", " ");

  private static final List<String> RARE =
      List.of("a", "b", "-", " ", "A", "\n", "\u00E9", "\uD83D\uDE00");

  private Documents() {}

  /** Every text of up to so many characters, shortest first. */
  static List<String> upTo(int length, List<String> characters) {
    List<String> texts = new ArrayList<>(List.of(""));
    List<String> longest = List.of("");
    for (int i = 0; i < length; i++) {
      longest = longest.stream().flatMap(text -> characters.stream().map(c -> text + c)).toList();
      texts.addAll(longest);
    }
    return texts;
  }

  /** A text that owes nothing to any rule. One in four has rarer characters. */
  static String noise(Random random) {
    List<String> characters = random.nextInt(4) == 0 ? RARE : USUAL;
    return Stream.generate(() -> any(random, characters))
        .limit(4 + random.nextInt(6))
        .collect(joining());
  }

  /** One of the texts, or both in either order: apart, touching, or sharing some characters. */
  static String mixed(Random random, String one, String other) {
    boolean swap = random.nextBoolean();
    String first = swap ? other : one;
    String second = swap ? one : other;
    int cut = random.nextInt(first.length() + 1);
    return switch (random.nextInt(5)) {
      case 0 -> first;
      case 1 -> first.substring(0, cut) + second;
      case 2 -> first.substring(0, cut) + second + first.substring(cut);
      default -> first + any(random, List.of("", "", " ", "-")) + second;
    };
  }

  /** The text with one more character somewhere. */
  static String disturbed(Random random, String text) {
    int at = text.offsetByCodePoints(0, random.nextInt(text.codePointCount(0, text.length()) + 1));
    return text.substring(0, at) + any(random, RARE) + text.substring(at);
  }

  static <T> T any(Random random, List<T> options) {
    return options.get(random.nextInt(options.size()));
  }
}
