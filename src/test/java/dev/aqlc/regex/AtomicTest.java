package dev.aqlc.regex;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.util.stream.Collectors.joining;

import dev.aqlc.automata.Budget;
import dev.aqlc.bind.Binder;
import dev.aqlc.diagnostic.Code;
import dev.aqlc.engine.Engine;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.plan.Span;
import dev.aqlc.testing.Naive;
import dev.aqlc.testing.Programs;
import dev.aqlc.testing.Runs;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AtomicTest {
  private final Random random = new Random(14);

  private String pick(String... options) {
    return options[random.nextInt(options.length)];
  }

  private String regex(int depth) {
    return Stream.generate(
            () -> Stream.generate(() -> piece(depth)).limit(random.nextInt(4)).collect(joining()))
        .limit(1 + random.nextInt(2))
        .collect(joining("|"));
  }

  private String piece(int depth) {
    String quantifier =
        random.nextBoolean()
            ? ""
            : pick("*", "+", "?", "{2}", "{0,2}", "{2,3}") + pick("", "?", "+");
    return switch (random.nextInt(depth == 0 ? 6 : 11)) {
      case 0 -> pick("$", "(?=a)", "(?<!b)");
      case 6, 7, 8 -> "(?>" + regex(depth - 1) + ")" + quantifier;
      case 9, 10 -> "(?:" + regex(depth - 1) + "|[a&&b])" + quantifier;
      default -> pick("a", "a", "b", "[ab]", "c") + quantifier;
    };
  }

  /**
   * Java leaves groups set by an atomic match that it has given up, so each test has one that
   * always takes part.
   */
  @Test
  void matchesAsJavaDoes() {
    int compared = 0;
    for (int i = 0; i < Programs.tries(600); i++) {
      String regex =
          piece(0) + "(?>" + piece(1) + "(" + regex(i % 3) + ")" + piece(0) + ")" + piece(1);
      Plan plan =
          Binder.compile(
              "a.aql",
              "create view V as extract regex /"
                  + regex
                  + "/ on D.text return group 0 as m and group 1 as g from Document D; output view"
                  + " V;");
      if (!plan.errors().isEmpty()) {
        assertWithMessage(regex).that(plan.errors().get(0).code()).isEqualTo(Code.LIMIT_EXCEEDED);
        continue;
      }
      compared++;
      Output output = plan.outputs().get(0);
      Engine engine = new Engine(List.of(output.view()), 1000);
      Runs runs = i % 6 == 0 ? new Runs(output, 10 * Budget.DEFAULT) : null;
      for (int t = 0; t < 30; t++) {
        String text =
            Stream.generate(() -> pick("a", "a", "b", "b", "c"))
                .limit(random.nextInt(8))
                .collect(joining());
        Set<List<Object>> expected =
            Naive.leftToRight(Pattern.compile(regex), new int[] {0, 1}, text);
        assertWithMessage("%s on %s", regex, text)
            .that(Programs.rows(engine.extract(output.view(), text)))
            .isEqualTo(expected);
        if (runs != null) {
          assertWithMessage("automata: %s on %s", regex, text)
              .that(runs.rows(text))
              .isEqualTo(expected);
        }
      }
    }
    assertThat(compared).isGreaterThan(Programs.tries(600) * 9 / 10);
  }

  @ParameterizedTest
  @CsvSource({
    "((?>a|ab)c), abc ac",
    "((?:a|ab){2}+), aba aa",
    "(?:(a)|b)++, abab",
    "((?>\\d\\d){2}), 12345",
    "(x{500}+y), xy"
  })
  void corners(String regex, String text) {
    assertThat(
            Programs.rows(
                Programs.extract(Programs.output(Programs.extracting("regex", regex)), text)))
        .isEqualTo(Naive.leftToRight(Pattern.compile(regex), new int[] {1}, text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n"})
  void aNamedPatternSpansLines(String lineEnd) {
    String program =
        """
        create regex Day as /(?x)
          \\d{2}  # the day -- or the month
          \\/ \\d{2}
        /;
        create regex Two as /a
        b/;
        create view V as extract regex /(?&Day)|(?&Two) c/ on D.text as x from Document D; output view V;
        """;
    assertThat(
            Programs.rows(
                Programs.extract(Programs.output(program.replace("\n", lineEnd)), "01/02 a\nb c")))
        .containsExactly(List.of(new Span(0, 5)), List.of(new Span(6, 11)));
    assertThat(
            Binder.compile("a.aql", "create regex R as /a;" + lineEnd + "create regex S as /b/;")
                .errors()
                .get(0)
                .message())
        .contains("no closing `/`");
  }
}
