package dev.aqlc.stability;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.aqlc.automata.Budget;
import dev.aqlc.corpus.Reading;
import dev.aqlc.diagnostic.Witness;
import dev.aqlc.engine.Engine;
import dev.aqlc.plan.Metadata;
import dev.aqlc.plan.Plan;
import dev.aqlc.plan.Span;
import dev.aqlc.testing.Programs;
import dev.aqlc.testing.RandomStatements;
import dev.aqlc.testing.RandomStatements.Write;
import dev.aqlc.testing.RandomViews;
import dev.aqlc.testing.Shrinker;
import dev.aqlc.writeback.Rewriter;
import dev.aqlc.writeback.StatementPass;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds the verdicts on statements, and the pass that runs them, against brute force. */
class RandomStatementsTest {
  private final Map<String, Integer> tally = new TreeMap<>();

  @ParameterizedTest
  @EnumSource(names = {"REGULAR", "SYSTEMT", "MERGING"})
  void verdictsAndRuns(RandomViews.Dialect dialect) {
    for (int seed = 0; seed < Programs.tries(150); seed++) {
      Shrinker.hold(
          6_000_000 + seed, choices -> RandomStatements.draw(choices, dialect), this::judge);
    }
    if (Programs.tries(0) > 0) {
      System.out.println(dialect + " " + tally);
    }
    assertThat(tally.keySet())
        .containsAtLeast("stable with an edit tried", "unstable", "written", "refused");
  }

  private void judge(RandomStatements program) {
    Plan plan = Programs.plan(program.text);
    List<String> documents = program.documents();
    boolean allStable = true;
    for (int s = 0; s < plan.statements().size(); s++) {
      Judgement judgement =
          StatementChecker.check(
              plan, CheckOptions.verdictOnly(Budget.DEFAULT), plan.statements().get(s));
      count(judgement.outcome().id());
      allStable &= judgement.outcome() == Outcome.STABLE;
      if (judgement.outcome() == Outcome.STABLE) {
        tryEdits(program, s, documents);
      } else if (judgement.outcome() == Outcome.UNSTABLE) {
        replay(program, s, judgement.diagnostics().get(0).witness());
      }
    }
    if (!program.isKeyed()) {
      StatementPass pass =
          new StatementPass(plan.statements(), Engine.DEFAULT_MAX_ROWS, Reading.DEFAULT, false);
      for (String document : documents) {
        run(program, pass, document, allStable);
      }
    }
  }

  private void tryEdits(RandomStatements program, int statement, List<String> documents) {
    boolean tried = false;
    for (String document : documents) {
      for (Write write : writes(program, document)) {
        if (write.statement() == statement) {
          tried = true;
          assertWithMessage("not clean: %s in '%s'", write, document)
              .that(program.passes(document, List.of(write), false))
              .isTrue();
        }
      }
    }
    count(tried ? "stable with an edit tried" : "stable with none");
  }

  private static List<Write> writes(RandomStatements program, String document) {
    return program.writes(document).stream()
        .filter(write -> !write.span().splitsPairIn(document))
        .toList();
  }

  private static void replay(RandomStatements program, int statement, Witness witness) {
    Write write =
        new Write(statement, new Span(witness.begin(), witness.end()), witness.replacement());
    assertWithMessage("clean: %s", witness)
        .that(
            program.passes(witness.document(), List.of(write), true)
                && !program.isShared(witness.document(), write))
        .isFalse();
  }

  /**
   * The pass writes just the documents that the definition accepts; if all is stable, every one.
   */
  private void run(RandomStatements program, StatementPass pass, String document, boolean stable) {
    List<Write> writes = program.writes(document);
    if (writes.isEmpty() || !writes.equals(writes(program, document))) {
      return;
    }
    boolean passes = program.passes(document, writes, false);
    assertWithMessage("stable, but not clean: %s in '%s'", writes, document)
        .that(passes || !stable)
        .isTrue();
    Rewriter.Result result = pass.rewrite("d", document, Metadata.NONE);
    if (!stable && passes != program.passes(document, writes, true)) {
      return;
    }
    boolean written = passes && program.meetsAssumptions(RandomStatements.edited(document, writes));
    assertWithMessage("%s in '%s': %s", writes, document, result.refusals())
        .that(result.refusals().isEmpty())
        .isEqualTo(written);
    assertThat(result.text())
        .isEqualTo(written ? RandomStatements.edited(document, writes) : document);
    count(written ? "written" : "refused");
  }

  private void count(String what) {
    tally.merge(what, 1, Integer::sum);
  }
}
