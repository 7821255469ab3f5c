package dev.aqlc.stability;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.aqlc.automata.Budget;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Witness;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Span;
import dev.aqlc.stability.search.Proof;
import dev.aqlc.testing.Choices;
import dev.aqlc.testing.Programs;
import dev.aqlc.testing.RandomProgram;
import dev.aqlc.testing.RandomViews;
import dev.aqlc.testing.Runs;
import dev.aqlc.testing.Shrinker;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Holds verdicts against brute force. With {@code -Daqlc.tries=N}, each test prints its tally. A
 * program that fails is shrunk before it is shown.
 */
class RandomProgramsTest {
  private final Map<String, Integer> tally = new TreeMap<>();

  @Test
  void verdictsOnTheRegularAlgebra() {
    run(
        seeds(1_000_000, 400),
        RandomViews.Dialect.REGULAR,
        CheckOptions.verdictOnly(Budget.DEFAULT));
    assertThat(tally.keySet()).containsAtLeast("stable exact", "unstable");
  }

  @Test
  void verdictsOnEverySystemTOperator() {
    run(
        RandomProgram.seedsForEveryConstruct(2_000_000, Programs.tries(600)),
        RandomViews.Dialect.SYSTEMT,
        CheckOptions.verdictOnly(Budget.DEFAULT));
    assertThat(tally.keySet()).containsAtLeast("stable exact", "unstable");
  }

  @Test
  void verdictsOnRowsThatCanMerge() {
    run(
        seeds(3_000_000, 600),
        RandomViews.Dialect.MERGING,
        CheckOptions.verdictOnly(Budget.DEFAULT));
    assertThat(tally.keySet()).containsAtLeast("stable exact", "unstable");
  }

  @Test
  void verdictsOfTheFallbacksWhenTheBudgetIsTiny() {
    run(seeds(4_000_000, 300), RandomViews.Dialect.SYSTEMT, CheckOptions.verdictOnly(700));
    assertThat(tally.keySet()).containsAtLeast("unstable", "unproven");
  }

  @Test
  void whatPassesThePapersConditionsHasNoBadEdit() {
    run(
        seeds(5_000_000, 1000),
        RandomViews.Dialect.CORE,
        new CheckOptions(true, Budget.DEFAULT, true, false));
    assertThat(tally.keySet()).containsAtLeast("stable conditions", "unproven");
  }

  /**
   * The planted fault is a checker that calls every program with a {@code minus} stable. One of
   * five views or more has to shrink to the least that shows it: the {@code minus} and its
   * operands.
   */
  @Test
  void aWrongStableIsFoundAndShrunk() {
    Consumer<RandomProgram> planted =
        program -> {
          if (program.constructs.contains("minus")) {
            tryEdits(program);
          }
        };
    Function<Choices, RandomProgram> generator =
        choices -> new RandomProgram(choices, RandomViews.Dialect.REGULAR);
    AssertionError failure =
        assertThrows(
            AssertionError.class,
            () ->
                LongStream.range(0, 500)
                    .filter(seed -> views(generator.apply(Choices.seeded(seed)).text) >= 5)
                    .forEach(seed -> Shrinker.hold(seed, generator, planted)));
    assertThat(failure).hasCauseThat().hasMessageThat().contains("not clean");
    assertThat(failure).hasMessageThat().contains(" minus ");
    assertWithMessage(failure.getMessage()).that(views(failure.getMessage())).isEqualTo(3);
  }

  private static long views(String program) {
    return program.lines().filter(line -> line.startsWith("create view")).count();
  }

  private static List<Long> seeds(long first, int usual) {
    return LongStream.range(first, first + Programs.tries(usual)).boxed().toList();
  }

  private void run(List<Long> seeds, RandomViews.Dialect dialect, CheckOptions options) {
    for (long seed : seeds) {
      Shrinker.hold(
          seed, choices -> new RandomProgram(choices, dialect), program -> judge(program, options));
    }
    if (Programs.tries(0) > 0) {
      System.out.println(dialect + " " + options + " " + tally);
    }
    assertWithMessage("three quarters of all stable views have an edit tried: %s", tally)
        .that(4 * tally.get("stable with an edit tried"))
        .isAtLeast(3 * tally.get("stable"));
    assertWithMessage("half of them have a batch tried: %s", tally)
        .that(2 * tally.get("stable with a batch tried"))
        .isAtLeast(tally.get("stable"));
  }

  private void judge(RandomProgram program, CheckOptions options) {
    Judgement judgement = Programs.check(program.text, options);
    count(judgement.outcome().id(), 1);
    if (judgement.outcome() == Outcome.STABLE) {
      count("stable " + judgement.proof().id(), 1);
      tryEdits(program);
    }
    if (judgement.proof() == Proof.CONDITIONS) {
      assertThat(Programs.check(program.text).outcome()).isEqualTo(Outcome.STABLE);
    }
    if (judgement.outcome() == Outcome.UNSTABLE) {
      List<Diagnostic> findings =
          judgement.diagnostics().stream().filter(Diagnostic::isError).toList();
      assertThat(findings).isNotEmpty();
      findings.forEach(finding -> replay(program, judgement.output(), finding.witness()));
    }
  }

  private void tryEdits(RandomProgram program) {
    List<Witness> edits = program.edits(program.documents(4, 150));
    List<List<Witness>> batches =
        program.batches(edits).stream().filter(program.definition::keepsAssumption).toList();
    Stream.concat(edits.stream().map(List::of), batches.stream())
        .forEach(
            batch ->
                assertWithMessage("not clean: %s", batch)
                    .that(program.definition.isClean(batch))
                    .isTrue());
    count("edits tried", edits.size());
    count("batches tried", batches.size());
    count("stable with an edit tried", edits.isEmpty() ? 0 : 1);
    count("stable with a batch tried", batches.isEmpty() ? 0 : 1);
  }

  private void count(String what, int amount) {
    tally.merge(what, amount, Integer::sum);
  }

  private void replay(RandomProgram program, Output output, Witness witness) {
    if (hasUnusualMark(witness.document() + witness.replacement())) {
      count("counterexamples beyond the naive evaluator", 1);
      return;
    }
    assertWithMessage("not an edit: %s", witness).that(program.definition.isEdit(witness)).isTrue();
    assertWithMessage("clean: %s", witness)
        .that(program.definition.isClean(List.of(witness)))
        .isFalse();
    int column = RandomProgram.column(witness);
    if (program.definition.declaresDomain(column)
        || holds(program, witness.editedDocument(), column, witness.replacement())) {
      return;
    }
    try {
      Runs runs = new Runs(output, Budget.DEFAULT);
      if (runs.relation().isExact()) {
        String document = runs.documentHolding(column, witness.replacement()).orElseThrow();
        assertWithMessage("outside the domain: %s", witness)
            .that(
                hasUnusualMark(document)
                    || holds(program, document, column, runs.canonical(witness.replacement())))
            .isTrue();
      }
    } catch (Budget.Exceeded e) {
      // The counterexample came from trials, which only write values that the engine has seen.
    }
  }

  /** The naive {@code \b} is exact only for the marks of U+0300 to U+036F. */
  private static boolean hasUnusualMark(String document) {
    return document
        .codePoints()
        .anyMatch(c -> c > 0x36F && Character.getType(c) == Character.NON_SPACING_MARK);
  }

  private static boolean holds(RandomProgram program, String document, int column, String value) {
    return program.rows(document).stream()
        .anyMatch(
            row -> row.get(column) instanceof Span span && span.textIn(document).equals(value));
  }
}
