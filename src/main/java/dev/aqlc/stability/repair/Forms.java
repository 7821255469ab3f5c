package dev.aqlc.stability.repair;

import dev.aqlc.nfa.Alphabet;
import dev.aqlc.regex.CharClasses;
import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.Regex;
import dev.aqlc.regex.RegexSpelling;
import dev.aqlc.regex.Shapes;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;

/**
 * Narrower forms of a value, for a {@code @domain}. Those of {@code \d{1,2}[-/]\d{2,4}} include
 * {@code \d{2}-\d{4}}: a separator is chosen, and each count is fixed.
 */
final class Forms {
  private static final CharSet LETTERS_AND_DIGITS = CharClasses.WORD.minus(CharSet.of('_'));
  private static final int MAX_BRANCHES = 3;
  private static final int MAX_LENGTH = 120;

  /** What becomes of a count. */
  private enum Counts {
    KEPT,
    GREATEST,
    LEAST
  }

  private Forms() {}

  /** From the widest. */
  static Stream<String> of(Regex value) {
    Regex plain = value.withoutCaptures();
    List<Regex> parts =
        Shapes.sequence(plain).stream().filter(part -> !(part instanceof Regex.Assertion)).toList();
    List<Regex> branches =
        parts.size() == 1 && parts.get(0) instanceof Regex.Alternation choice
            ? choice.branches().stream().limit(MAX_BRANCHES).toList()
            : List.of();
    return Stream.of(
            branches.stream(),
            Arrays.stream(Counts.values())
                .flatMap(
                    counts ->
                        (branches.isEmpty() ? List.of(plain) : branches)
                            .stream().map(branch -> narrowed(branch, counts))))
        .flatMap(forms -> forms)
        .filter(form -> Shapes.characters(form).size() > 1)
        .map(RegexSpelling::of)
        .filter(form -> form.length() <= MAX_LENGTH);
  }

  private static Regex narrowed(Regex regex, Counts counts) {
    if (regex instanceof Regex.Chars chars) {
      return new Regex.Chars(narrowed(chars), chars.range());
    }
    if (regex instanceof Regex.Repeat repeat) {
      Regex body = narrowed(repeat.body(), counts);
      int least =
          Math.min(
              repeat.max(),
              Math.max(
                  repeat.min(),
                  repeat.max() == Regex.UNBOUNDED && body instanceof Regex.Chars ? 1 : 0));
      int fixed = counts == Counts.GREATEST && repeat.max() <= 300 ? repeat.max() : least;
      return counts == Counts.KEPT
              || (repeat.max() == Regex.UNBOUNDED
                  && body instanceof Regex.Chars chars
                  && chars.set().size() > 1)
          ? new Regex.Repeat(body, least, repeat.max(), true, regex.range())
          : new Regex.Repeat(body, fixed, fixed, true, regex.range());
    }
    Regex inner = regex.mapChildren(child -> narrowed(child, counts));
    if (inner instanceof Regex.Alternation choice && counts != Counts.KEPT) {
      IntSummaryStatistics lengths =
          choice.branches().stream().mapToInt(Shapes::maxLength).summaryStatistics();
      int length = counts == Counts.GREATEST ? lengths.getMax() : lengths.getMin();
      List<Regex> kept =
          choice.branches().stream().filter(branch -> Shapes.maxLength(branch) == length).toList();
      return kept.size() == 1 ? kept.get(0) : new Regex.Alternation(kept, regex.range());
    }
    return inner;
  }

  /**
   * A letter keeps the case in which it is written, a class its letters and digits, and a separator
   * one form.
   */
  private static CharSet narrowed(Regex.Chars chars) {
    CharSet set = chars.set();
    String written = chars.range().text();
    if (written.length() == 1 && set.size() <= 3 && set.contains(written.charAt(0))) {
      return CharSet.of(written);
    }
    return set.intersects(LETTERS_AND_DIGITS)
        ? set.intersect(LETTERS_AND_DIGITS)
        : "-/.:_ "
            .chars()
            .filter(set::contains)
            .mapToObj(CharSet::of)
            .findFirst()
            .orElse(set.isEmpty() ? set : CharSet.of(Alphabet.mostReadable(set)));
  }
}
