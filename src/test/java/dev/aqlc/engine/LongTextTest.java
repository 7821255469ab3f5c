package dev.aqlc.engine;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.aqlc.automata.Budget;
import dev.aqlc.plan.Metadata;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Span;
import dev.aqlc.testing.Jdk17Patterns;
import dev.aqlc.testing.Naive;
import dev.aqlc.testing.Programs;
import dev.aqlc.testing.Runs;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Texts long enough to cross blocks, lanes, checkpoints and regions. */
class LongTextTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "(\\d+)",
        "(a*)",
        "x([ab]*)y",
        "(a[^x]*x|a)",
        "(a.*z|b)",
        "a(b)(?=[^z]*z)",
        "(?<=x[ab]{0,40})(1)",
        "key=(\\w+);",
        "(\\w+)@\\w",
        "(ab|ba1|xy)1",
        "\\b([ab]{2})\\b",
        "([ab]{14}a)",
        "(?i)(K|y=)",
        "(.{3})@",
        "(\uD83D\uDE00+)a",
        "(?m)^(a.*?)$",
        "([^@]{0,300})@",
        "(b{300})",
        "(?<=a[ab]{5})(b)",
        "(?<=a[ab]{1,6})(b)",
        "([^ab].{20}a)"
      })
  void givesJavasMatches(String regex) {
    Output output = Programs.output(Programs.extracting("regex", regex));
    List<Engine> engines =
        List.of(
            new Engine(List.of(output.view()), Engine.DEFAULT_MAX_ROWS),
            Engine.forShortTexts(List.of(output.view()), Engine.DEFAULT_MAX_ROWS));
    Random random = new Random(regex.hashCode());
    for (int rarity : List.of(3, 40, 2000, 30_000)) {
      String text = text(random, rarity);
      Set<List<Object>> expected =
          Naive.leftToRight(Jdk17Patterns.compile(regex, Pattern.DOTALL), new int[] {1}, text);
      for (Engine engine : engines) {
        assertWithMessage("%s at %s", regex, rarity)
            .that(Programs.rows(engine.extract(output.view(), text)).equals(expected))
            .isTrue();
      }
    }
  }

  @Test
  void allMatchesAcrossBlocks() {
    Output output =
        Programs.output(
            "create view V as extract all regex /(?<a>x)[^z]*(?<b>y)/ on D.text from Document D;"
                + " output view V;");
    String text = text(new Random(1), 600);
    Set<List<Object>> expected = new HashSet<>();
    for (int x = text.indexOf('x'); x >= 0; x = text.indexOf('x', x + 1)) {
      for (int y = x; y < text.length() && text.charAt(y) != 'z'; y++) {
        if (text.charAt(y) == 'y') {
          expected.add(List.of(new Span(x, x + 1), new Span(y, y + 1)));
        }
      }
    }
    assertThat(expected).isNotEmpty();
    assertThat(Programs.rows(Programs.extract(output, text))).isEqualTo(expected);
  }

  @Test
  void anAutomatonThatOutgrowsItsCacheStillGivesJavasMatches() {
    Random random = new Random(2);
    String text =
        IntStream.range(0, 400_000)
            .mapToObj(i -> random.nextBoolean() ? "a" : "b")
            .collect(joining());
    assertThat(
            Programs.rows(
                    Programs.extract(
                        Programs.output(Programs.extracting("regex", "(b[ab]{24}a)")), text))
                .equals(Naive.leftToRight(Pattern.compile("(b[ab]{24}a)"), new int[] {1}, text)))
        .isTrue();
  }

  @Test
  void aLongAlternationKeepsJavasPriorities() {
    Random random = new Random(3);
    Supplier<String> word =
        () ->
            random
                .ints(1 + random.nextInt(5), 0, 7)
                .mapToObj(List.of("a", "b", "c", "[ab]", "cc?", "(?<!a)b", "a(?!b)")::get)
                .collect(joining());
    for (int i = 0; i < 40; i++) {
      String regex =
          Stream.generate(word)
              .map(w -> random.nextInt(3) == 0 ? w : "(?<!c)" + w)
              .limit(30)
              .collect(joining("|", "(", ")" + (i % 2 == 0 ? "" : "a")));
      String text = random.ints(40, 'a', 'e').mapToObj(Character::toString).collect(joining());
      Output output = Programs.output(Programs.extracting("regex", regex));
      Set<List<Object>> expected = Naive.leftToRight(Pattern.compile(regex), new int[] {1}, text);
      assertWithMessage(regex)
          .that(Programs.rows(Programs.extract(output, text)))
          .isEqualTo(expected);
      assertWithMessage(regex)
          .that(new Runs(output, Budget.DEFAULT).rows(text))
          .isEqualTo(expected);
    }
  }

  @Test
  void quadraticallyManyRowsAreCountedOrRefused() {
    Operator view = Programs.output(Programs.extracting("all regex", "(a+)")).view();
    Engine engine = new Engine(List.of(view), 1000);
    assertThat(engine.count(List.of(view), "a".repeat(2000), Metadata.NONE))
        .isEqualTo(2000 * 2001 / 2);
    assertThat(
            assertThrows(TooManyRows.class, () -> engine.extract(view, "a".repeat(2000)))
                .getMessage())
        .contains("test.aql:1:36");
  }

  private static String text(Random random, int rarity) {
    List<String> rare =
        List.of(
            "x",
            "y",
            "z",
            "1",
            " ",
            "@",
            "key=",
            ";",
            "\n",
            "\u4E2D",
            "\uD83D\uDE00",
            "xy1",
            "b".repeat(400));
    StringBuilder text = new StringBuilder();
    while (text.length() < 26_000) {
      text.append(
          random.nextInt(rarity) == 0
              ? rare.get(random.nextInt(rare.size() - (rarity < 100 ? 1 : 0)))
              : random.nextInt(9) == 0 ? "-" : random.nextBoolean() ? "a" : "b");
    }
    return text.toString();
  }
}
