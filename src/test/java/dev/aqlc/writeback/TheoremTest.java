package dev.aqlc.writeback;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.util.stream.Collectors.joining;

import dev.aqlc.corpus.Attachments;
import dev.aqlc.diagnostic.Witness;
import dev.aqlc.plan.Span;
import dev.aqlc.stability.CheckOptions;
import dev.aqlc.stability.Judgement;
import dev.aqlc.stability.Outcome;
import dev.aqlc.testing.Programs;
import dev.aqlc.testing.RandomProgram;
import dev.aqlc.testing.RandomViews;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/**
 * The paper's theorem: for a stable view and any edits within the domains, the cleaned document
 * gives the edited table.
 */
class TheoremTest {
  @Property(tries = 1, seed = "21")
  void manyEditsAtOnceGiveTheEditedTable(@ForAll long seed) {
    Random random = new Random(seed);
    int checked = 0;
    for (int i = 0; i < Programs.tries(400); i++) {
      RandomProgram program =
          new RandomProgram(
              seed + i, i % 2 == 0 ? RandomViews.Dialect.REGULAR : RandomViews.Dialect.SYSTEMT);
      Judgement judgement = Programs.check(program.text, CheckOptions.verdictOnly(100_000));
      if (judgement.outcome() != Outcome.STABLE || program.text.contains("@assume")) {
        continue;
      }
      List<String> documents = new ArrayList<>(program.documents(4, 30));
      List<String> fruitful =
          documents.stream().filter(document -> !program.rows(document).isEmpty()).toList();
      for (int d = 0; d < 15 && !fruitful.isEmpty(); d++) {
        documents.add(
            random
                .ints(4, 0, fruitful.size())
                .mapToObj(fruitful::get)
                .collect(joining(d % 2 == 0 ? "" : " ")));
      }
      Rewriter rewriter = new Rewriter(judgement.output(), 100_000, Attachments.NONE);
      for (List<Witness> options :
          program.edits(documents).stream()
              .collect(Collectors.groupingBy(Witness::document, TreeMap::new, Collectors.toList()))
              .values()) {
        Map<Span, Witness> chosen = new HashMap<>();
        options.forEach(
            edit ->
                chosen.merge(
                    new Span(edit.begin(), edit.end()),
                    edit,
                    (a, b) -> random.nextBoolean() ? a : b));
        checked += chosen.size() > 1 ? 1 : 0;
        check(program, rewriter, options.get(0).document(), chosen);
      }
    }
    assertThat(checked).isGreaterThan(500);
  }

  private static void check(
      RandomProgram program, Rewriter rewriter, String document, Map<Span, Witness> edits) {
    Rewriter.Result result =
        rewriter.rewrite(
            "d",
            rewriter.extract("", document),
            edits.entrySet().stream()
                .map(
                    e ->
                        new CellEdit(
                            "edit",
                            RandomProgram.column(e.getValue()),
                            e.getKey(),
                            e.getValue().oldValue(),
                            e.getValue().replacement()))
                .toList());
    String where = program.text + edits.values();
    assertWithMessage(where).that(result.refusals()).isEmpty();
    assertWithMessage(where)
        .that(strings(program.rows(result.text()), span -> span.textIn(result.text())))
        .containsExactlyElementsIn(
            strings(
                program.rows(document),
                span ->
                    edits.containsKey(span)
                        ? edits.get(span).replacement()
                        : span.textIn(document)));
  }

  private static List<List<Object>> strings(Set<List<Object>> rows, Function<Span, String> text) {
    return rows.stream()
        .map(
            row ->
                row.stream()
                    .map(cell -> cell instanceof Span span ? text.apply(span) : cell)
                    .toList())
        .toList();
  }
}
