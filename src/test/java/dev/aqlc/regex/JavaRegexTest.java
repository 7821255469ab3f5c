package dev.aqlc.regex;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.util.stream.Collectors.joining;

import dev.aqlc.automata.Budget;
import dev.aqlc.bind.Binder;
import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.engine.Engine;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.source.Texts;
import dev.aqlc.testing.Jdk17Patterns;
import dev.aqlc.testing.Naive;
import dev.aqlc.testing.Programs;
import dev.aqlc.testing.RandomRegex;
import dev.aqlc.testing.Runs;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JavaRegexTest {
  private static final Map<String, Integer> FLAGS =
      new TreeMap<>(
          Map.of(
              "DOTALL",
              Pattern.DOTALL,
              "",
              0,
              "MULTILINE|UNIX_LINES",
              Pattern.MULTILINE | Pattern.UNIX_LINES,
              "CASE_INSENSITIVE | UNICODE",
              Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE,
              "MULTILINE|DOTALL",
              Pattern.MULTILINE | Pattern.DOTALL));

  @Property(tries = 1, seed = "17")
  void engineAndAutomataMatchAsJavaDoes(@ForAll long seed) {
    for (int i = 0; i < Programs.tries(1500); i++) {
      compare(new Random(new SplittableRandom(seed + i).nextLong()));
    }
  }

  private static void compare(Random random) {
    RandomRegex generated = new RandomRegex(random);
    String flags = List.copyOf(FLAGS.keySet()).get(random.nextInt(FLAGS.size()));
    int[] groups = generated.groups.stream().mapToInt(Integer::intValue).limit(4).toArray();
    String program =
        "create view V as extract regex /"
            + generated.regex
            + "/ with flags '"
            + flags
            + "' on D.text return "
            + Arrays.stream(groups)
                .mapToObj(g -> "group " + g + " as g" + g)
                .collect(joining(" and "))
            + " from Document D; output view V;";
    Pattern pattern = Jdk17Patterns.compile(generated.regex, FLAGS.get(flags));
    Output output = Programs.output(program);
    Engine engine = new Engine(List.of(output.view()), 1000);
    Engine byAutomaton = Engine.forShortTexts(List.of(output.view()), 1000);
    Runs runs;
    try {
      runs = new Runs(output, 100_000);
    } catch (Budget.Exceeded e) {
      runs = null;
    }
    for (int t = 0; t < 25; t++) {
      String text = generated.text();
      Set<List<Object>> expected = Naive.leftToRight(pattern, groups, text);
      assertWithMessage("engine: %s on %s", program, Texts.quote(text))
          .that(Programs.rows(engine.extract(output.view(), text)))
          .isEqualTo(expected);
      assertWithMessage("liveness: %s on %s", program, Texts.quote(text))
          .that(Programs.rows(byAutomaton.extract(output.view(), text)))
          .isEqualTo(expected);
      if (runs != null) {
        assertWithMessage("automata: %s on %s", program, Texts.quote(text))
            .that(runs.rows(text))
            .isEqualTo(expected);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      value = {
        "(a|ab)(c|bcd)* abcdabc",
        "((a*)*)b aab",
        "(a*)+ baa",
        "(|a)+ aa",
        "(a|){3}b ab",
        "(\\b)*a a",
        "(?:(a)|b)* abb",
        "(a??)*b aab",
        "(\\b|a){2} aa",
        "(x{2}{3}) xxxxxx",
        "([a&b]+) a&b",
        "([^]]+) a]b",
        "(a}]) a}]",
        "((?<=a*)b) aab",
        "([\\v-z]) a",
        "(\\Qa\\\\Eb) a\\b"
      })
  void cornersOfJavasSemantics(String regex, String text) {
    Output output = Programs.output(Programs.extracting("regex", regex));
    Set<List<Object>> expected = Naive.leftToRight(Pattern.compile(regex), new int[] {1}, text);
    assertThat(Programs.rows(Programs.extract(output, text))).isEqualTo(expected);
    assertThat(new Runs(output, Budget.DEFAULT).rows(text)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      value = {
        "(a)\\1~a backreference",
        "(?<x>a)\\k<x>~a backreference",
        "(\\Ga)~`\\G`",
        "(\\X)~a grapheme",
        "(?=(a))~inside a lookaround",
        "(\\uD83D)~half of a surrogate pair",
        "(?<=a*b*)(c)~no obvious maximum length"
      })
  void whatCannotMeanTheSameIsRefusedByName(String regex, String name) {
    Diagnostic diagnostic =
        Binder.compile("a.aql", Programs.extracting("regex", regex)).errors().get(0);
    assertThat(diagnostic.code()).isEqualTo(Code.UNSUPPORTED_REGEX);
    assertThat(diagnostic.message()).contains(name);
  }

  @Property(tries = 3000, seed = "3")
  void acceptsNothingThatJavaRejects(@ForAll long seed) {
    Random random = new Random(seed);
    String regex =
        Stream.generate(
                () -> String.valueOf("ab()[]{}|*+?^$\\-&,.12:=!<dQEpxu".charAt(random.nextInt(31))))
            .limit(1 + random.nextInt(7))
            .collect(joining());
    Plan plan =
        Binder.compile(
            "a.aql",
            "create view V as extract regex /"
                + regex
                + "/ on D.text as m from Document D; output view V;");
    if (plan.errors().isEmpty()) {
      String text = "ab-&]{1,2}\\^a";
      assertWithMessage(regex)
          .that(Programs.rows(Programs.extract(plan.outputs().get(0), text)))
          .isEqualTo(Naive.leftToRight(Pattern.compile(regex), new int[] {0}, text));
    }
  }
}
