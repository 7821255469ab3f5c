package dev.aqlc.stability;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.aqlc.automata.Budget;
import dev.aqlc.diagnostic.Witness;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Span;
import dev.aqlc.stability.search.Proof;
import dev.aqlc.testing.Programs;
import dev.aqlc.testing.RandomProgram;
import dev.aqlc.testing.RandomViews;
import dev.aqlc.testing.Runs;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/**
 * Holds verdicts against brute force. With {@code -Daqlc.tries=N}, each property prints its tally.
 */
class RandomProgramsTest {
  @Property(tries = 1, seed = "11")
  void verdictsOnTheRegularAlgebra(@ForAll long seed) {
    Map<String, Integer> tally =
        run(seed, 400, RandomViews.Dialect.REGULAR, CheckOptions.verdictOnly(Budget.DEFAULT));
    assertThat(tally.keySet()).containsAtLeast("stable exact", "unstable");
  }

  @Property(tries = 1, seed = "12")
  void verdictsOnEverySystemTOperator(@ForAll long seed) {
    Map<String, Integer> tally =
        run(seed, 400, RandomViews.Dialect.SYSTEMT, CheckOptions.verdictOnly(Budget.DEFAULT));
    assertThat(tally.keySet()).containsAtLeast("stable exact", "unstable");
  }

  @Property(tries = 1, seed = "13")
  void verdictsOfTheFallbacksWhenTheBudgetIsTiny(@ForAll long seed) {
    assertThat(run(seed, 200, RandomViews.Dialect.SYSTEMT, CheckOptions.verdictOnly(700)).keySet())
        .containsAtLeast("unstable", "unproven");
  }

  @Property(tries = 1, seed = "14")
  void whatPassesThePapersConditionsHasNoBadEdit(@ForAll long seed) {
    assertThat(
            run(
                    seed,
                    1000,
                    RandomViews.Dialect.CORE,
                    new CheckOptions(true, Budget.DEFAULT, true, false))
                .keySet())
        .containsAtLeast("stable conditions", "unproven");
  }

  private static Map<String, Integer> run(
      long seed, int usual, RandomViews.Dialect dialect, CheckOptions options) {
    Map<String, Integer> tally = new TreeMap<>();
    for (int i = 0; i < Programs.tries(usual); i++) {
      RandomProgram program = new RandomProgram(seed + i, dialect);
      Judgement judgement;
      try {
        judgement = Programs.check(program.text, options);
      } catch (RuntimeException e) {
        throw new AssertionError(program.text, e);
      }
      tally.merge(
          judgement.outcome().id()
              + (judgement.proof() == null ? "" : " " + judgement.proof().id()),
          1,
          Integer::sum);
      if (judgement.outcome() == Outcome.STABLE) {
        List<Witness> tried = program.edits(program.documents(4, 150));
        for (Witness edit : tried) {
          assertWithMessage("%s%s", program.text, edit).that(program.isClean(edit)).isTrue();
        }
        tally.merge("edits tried", tried.size(), Integer::sum);
        tally.merge("stable with an edit tried", tried.isEmpty() ? 0 : 1, Integer::sum);
      }
      if (judgement.proof() == Proof.CONDITIONS) {
        assertWithMessage(program.text)
            .that(Programs.check(program.text).outcome())
            .isEqualTo(Outcome.STABLE);
      }
      if (judgement.outcome() == Outcome.UNSTABLE) {
        judgement
            .diagnostics()
            .forEach(diagnostic -> replay(program, judgement.output(), diagnostic.witness()));
      }
    }
    assertThat(tally.get("edits tried")).isGreaterThan(0);
    if (Programs.tries(0) > 0) {
      System.out.println(dialect + " " + options + " " + tally);
    }
    return tally;
  }

  private static void replay(RandomProgram program, Output output, Witness witness) {
    assertWithMessage("not an edit: %s%s", program.text, witness)
        .that(program.isEdit(witness))
        .isTrue();
    assertWithMessage("clean: %s%s", program.text, witness)
        .that(program.isClean(witness))
        .isFalse();
    int column = RandomProgram.column(witness);
    if (program.isDeclared(column)
        || holds(program, witness.editedDocument(), column, witness.replacement())) {
      return;
    }
    try {
      Runs runs = new Runs(output, Budget.DEFAULT);
      if (runs.relation().isExact()) {
        String document = runs.documentHolding(column, witness.replacement()).orElseThrow();
        assertWithMessage("outside the domain: %s%s", program.text, witness)
            .that(holds(program, document, column, runs.canonical(witness.replacement())))
            .isTrue();
      }
    } catch (Budget.Exceeded e) {
      // The counterexample came from trials, which only write values that the engine has seen.
    }
  }

  private static boolean holds(RandomProgram program, String document, int column, String value) {
    return program.rows(document).stream()
        .anyMatch(
            row -> row.get(column) instanceof Span span && span.textIn(document).equals(value));
  }
}
