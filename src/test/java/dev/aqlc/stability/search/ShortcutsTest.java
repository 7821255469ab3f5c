package dev.aqlc.stability.search;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.util.stream.Collectors.joining;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Budget;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.bimachine.RowAutomaton;
import dev.aqlc.bimachine.Walks;
import dev.aqlc.bind.Binder;
import dev.aqlc.lower.Alphabets;
import dev.aqlc.lower.Extractors;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.source.DeepStack;
import dev.aqlc.testing.Programs;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Holds each shortcut against the search on rows, which shares no automaton with it and is itself
 * held against brute force. With {@code -Daqlc.tries=N}, each test prints its tally.
 */
class ShortcutsTest {
  private final Map<String, Integer> tally = new TreeMap<>();
  private Random random;

  private String pick(String... options) {
    return options[random.nextInt(options.length)];
  }

  private String piece(int depth) {
    String count =
        random.nextBoolean()
            ? ""
            : pick("*", "+", "?", "{2}", "{0,3}", "{1,3}", "{2,}", "{3}") + pick("", "", "?", "+");
    return switch (random.nextInt(depth == 0 ? 12 : 15)) {
      case 0 ->
          pick(
              "\\b",
              "$",
              "^",
              "(?<!a)",
              "(?!b)",
              "(?<=[ab]-)",
              "(?=-?a)",
              "(?<![ab]{2})",
              "(?<!\\b-)",
              "(?![ab]+-)");
      case 12, 13 -> "(?:" + pieces(depth - 1, 1) + "|" + pieces(depth - 1, 0) + ")" + count;
      case 14 -> "(?>" + pieces(depth - 1, 1) + ")";
      default ->
          pick(
                  "a",
                  "b",
                  "-",
                  "-",
                  " ",
                  "[ab]",
                  "[ab]",
                  "[ab-]",
                  ".",
                  "[^a]",
                  "[cd]",
                  "[ -\\uD7FF\\uE000-\\x{10FFFF}&&[^-]]")
              + count;
    };
  }

  private String pieces(int depth, int least) {
    return Stream.generate(() -> piece(depth)).limit(least + random.nextInt(3)).collect(joining());
  }

  private String value() {
    return pick("a", "[ab]", "[ab]", "[cd]", "[ab]{1,3}", "[ab]+", "[cd]{2}")
        + (random.nextBoolean() ? "" : pieces(1, 0));
  }

  private String loneRegex() {
    boolean two = random.nextInt(4) == 0;
    String regex =
        pick("", "", "", "[ab]{0,2}?", "(?<![ab])", "-")
            + pieces(1, 0)
            + "(?<x>"
            + value()
            + ")"
            + pick("", "", "-", "(?![ab])")
            + (two ? "(?:" + pieces(0, 0) + "(?<y>" + value() + "))" + pick("", "", "?") : "")
            + pieces(1, 0)
            + pick("", "", "", "", "|b-", "(?<!ab)$", "(?<![ab]{2})", "\\b\\z", "(?:(?<=a.)\\z|-)");
    return (random.nextInt(5) == 0 ? "/** @domain x /" + value() + "/ */ " : "")
        + "create view V as extract regex /"
        + regex
        + "/ on D.text from Document D; output view V;";
  }

  private static String verdict(List<Strategy> strategies, Output output) {
    return DeepStack.call(
        () ->
            Strategy.first(strategies, new Inquiry(output, 40_000))
                .map(ruling -> ruling instanceof Ruling.Proved ? "stable" : "unstable")
                .orElse("open"));
  }

  private void hold(
      String name, List<Strategy> shortcut, String program, Output output, String expected) {
    String verdict = verdict(shortcut, output);
    tally.merge(name + " " + verdict, 1, Integer::sum);
    if (!verdict.equals("open") && !expected.equals("open")) {
      assertWithMessage("%s on %s", name, program).that(verdict).isEqualTo(expected);
    }
  }

  private void repeat(int usual, Supplier<String> programs, BiConsumer<String, Output> test) {
    for (int seed = 0; seed < Programs.tries(usual); seed++) {
      random = new Random(new SplittableRandom(seed).nextLong());
      String program = programs.get();
      Plan plan = Binder.compile("a.aql", program);
      if (plan.errors().isEmpty()) {
        test.accept(program, plan.outputs().get(0));
      }
    }
    if (Programs.tries(0) > 0) {
      System.out.println(tally);
    }
  }

  @Test
  void aLoneRegex() {
    repeat(
        500,
        this::loneRegex,
        (program, output) -> {
          String expected = verdict(List.of(ExactSearch.wholeView(1)), output);
          hold("walks", Strategy.ON_WALKS, program, output, expected);
          hold("letters", List.of(LoneRegex::sameLetters), program, output, expected);
        });
    assertThat(tally.keySet()).containsAtLeast("walks stable", "walks unstable", "letters stable");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-([ab])(?:(?<=a)\\z|-)", "-([ab])-(?:(?<=a-)\\z|-)"})
  void theTextCanEndWhileALookbehindSeesTheValue(String regex) {
    assertThat(verdict(Strategy.ON_WALKS, Programs.output(Programs.extracting("regex", regex))))
        .isEqualTo("unstable");
  }

  @Test
  void rowsFromWalksAreThoseOfTheFormula() {
    repeat(
        300,
        this::loneRegex,
        (program, output) -> tally.merge(compareRows(program, output), 1, Integer::sum));
    assertThat(tally.get("compared")).isGreaterThan(100);
  }

  private String compareRows(String program, Output output) {
    Dag dag = Dag.of(output.view());
    Formula formula = (Formula) dag.extractors().get(0);
    BitSet all = new BitSet();
    all.set(0, formula.variables().size());
    if (!Walks.appliesTo(formula, all)) {
      return "not applicable";
    }
    Algebra algebra =
        new Algebra(
            random.nextBoolean()
                ? Alphabets.of(dag, List.of())
                : Alphabets.withUnits(dag, List.of()),
            new Budget(300_000));
    try {
      // A span can cut a pair, so the two have to agree inside every span of a real document.
      int span = all.length();
      EvsetAutomaton walked =
          algebra.wellFormed(algebra.within(RowAutomaton.of(formula, all, algebra), span), 0);
      EvsetAutomaton lowered =
          algebra.wellFormed(algebra.within(Extractors.lower(formula, algebra), span), 0);
      assertWithMessage(program)
          .that(
              algebra.minus(walked, lowered).isEmpty() && algebra.minus(lowered, walked).isEmpty())
          .isTrue();
      return "compared";
    } catch (Budget.Exceeded e) {
      return "too large";
    }
  }

  private String dictionary(String name) {
    Supplier<String> word = () -> pick("b", "c", "d", "e", "a", "B") + pick("", "", "", "b", "a");
    return "create dictionary "
        + name
        + pick("", "", " with case exact")
        + " as ("
        + Stream.generate(
                () ->
                    "'"
                        + word.get()
                        + (random.nextInt(12) == 0 ? pick(" ", "-") + word.get() : "")
                        + "'")
            .limit(3 + random.nextInt(12))
            .collect(joining(", "))
        + "); create view "
        + name
        + "s as extract dictionary '"
        + name
        + "' on D.text as x from Document D;\n";
  }

  private String withDictionaries() {
    String other = pick("Ns", "Ms", "R", "R");
    return dictionary("N")
        + dictionary("M")
        + "create view R as extract regex /"
        + pick("<[1-2]+>", "[1-2]", "\\b[1-2]+\\b", "a[a-e]?", "\\b[a-e]{2}\\b", "-", "[A-Z]+")
        + "/ on D.text as x from Document D;\n"
        + "create view V as "
        + pick(
                "select A.x from Ns A, % B where FollowsTok(A.x, B.x, 0, 0)",
                "select B.x from Ns A, % B where Follows(A.x, B.x, 1, 2)",
                "select A.x from Ns A, % B where Equals(A.x, B.x)",
                "(select * from Ns) minus (select * from %)",
                "(select * from %) minus (select * from Ns)",
                "(select * from Ns) union all (select * from %)",
                "select A.x from Ns A where MatchesRegex(/[a-e]./, A.x) consolidate on A.x")
            .replace("%", other)
        + "; output view V;";
  }

  @Test
  void theShapesOfDictionaries() {
    repeat(
        200,
        this::withDictionaries,
        (program, output) ->
            hold(
                "shapes",
                List.of(DictionaryShapes::prove),
                program,
                output,
                verdict(List.of(ExactSearch.wholeView(1)), output)));
    assertThat(tally.get("shapes stable")).isAtLeast(5);
  }
}
