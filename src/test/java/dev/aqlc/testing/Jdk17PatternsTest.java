package dev.aqlc.testing;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class Jdk17PatternsTest {
  private static final List<String> CHARACTERS =
      List.of("a", "_", " ", "\u00E9", "\u0663", "\u0301", "\uD83D\uDE00", "\uD801\uDC00");

  @Test
  void boundariesAreThoseOfJdk17AtEveryPositionOfShortTexts() {
    Pattern boundary =
        Jdk17Patterns.compile("\\b", Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
    Pattern inside = Jdk17Patterns.compile("\\B", 0);
    for (String text : Documents.upTo(4, CHARACTERS)) {
      Map<Boolean, List<Integer>> positions =
          IntStream.rangeClosed(0, text.length())
              .boxed()
              .collect(Collectors.partitioningBy(at -> isBoundary(text, at)));
      assertWithMessage(text).that(starts(boundary, text)).isEqualTo(positions.get(true));
      assertWithMessage(text).that(starts(inside, text)).isEqualTo(positions.get(false));
    }
  }

  @Test
  void theUnicodeFlagHoldsToTheEndOfItsGroup() {
    assertThat(starts(Jdk17Patterns.compile("(?U)\\b", 0), "\u0301")).containsExactly(0, 1);
    assertThat(starts(Jdk17Patterns.compile("((?U))\\b", 0), "\u0301")).isEmpty();
  }

  private static List<Integer> starts(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(MatchResult::start).toList();
  }

  private static boolean isBoundary(String text, int at) {
    return (at > 0 && isWord(text.codePointBefore(at), text, at - 1))
        != (at < text.length() && isWord(text.codePointAt(at), text, at));
  }

  private static boolean isWord(int c, String text, int at) {
    if (Character.getType(c) != Character.NON_SPACING_MARK) {
      return c == '_' || Character.isLetterOrDigit(c);
    }
    return at > 0 && text.charAt(at - 1) != '_' && isWord(text.charAt(at - 1), text, at - 1);
  }
}
