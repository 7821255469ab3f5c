package dev.aqlc.stability.blame;

import static java.util.stream.Collectors.joining;

import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Label;
import dev.aqlc.diagnostic.Witness;
import dev.aqlc.engine.Table;
import dev.aqlc.source.Texts;
import dev.aqlc.stability.replay.Effect;
import dev.aqlc.stability.replay.Synthesis;
import java.util.List;
import java.util.stream.IntStream;

/** Tells a counterexample: the document, the edit, and what became of the rows. */
public final class Narration {
  private static final int MAX_ROWS = 5;

  private Narration() {}

  public static Diagnostic tell(Cause cause, Effect effect) {
    Witness witness = effect.witness();
    Diagnostic diagnostic = Diagnostic.of(cause.code(), cause.labels().get(0), cause.message());
    for (Label label : cause.labels().subList(1, cause.labels().size())) {
      diagnostic = diagnostic.label(label.range(), label.text());
    }
    diagnostic =
        diagnostic
            .note("document", Texts.quote(witness.document()) + "   rows: " + all(effect.before()))
            .note(
                "edit",
                Texts.quote(witness.oldValue())
                    + " -> "
                    + Texts.quote(witness.replacement())
                    + " at "
                    + effect.oldSpan())
            .note(
                "afterwards",
                Texts.quote(witness.editedDocument()) + "   rows: " + all(effect.after()));
    Synthesis.Collision collision = effect.collision();
    if (collision != null) {
      diagnostic =
          diagnostic.note(
              "also hit",
              cell(effect.before(), collision.row(), collision.column(), true)
                  + (collision.row() == effect.change().row()
                      ? ", in the same row"
                      : ", in another row"));
    }
    if (!effect.difference().lost().isEmpty()) {
      diagnostic = diagnostic.note("lost", rows(effect.before(), effect.difference().lost(), true));
    }
    if (!effect.difference().gained().isEmpty()) {
      diagnostic =
          diagnostic.note("gained", rows(effect.after(), effect.difference().gained(), true));
    }
    return diagnostic.help(cause.help());
  }

  private static String all(Table table) {
    return table.size() == 0
        ? "none"
        : rows(table, IntStream.range(0, table.size()).boxed().toList(), false);
  }

  private static String rows(Table table, List<Integer> rows, boolean located) {
    return rows.stream().limit(MAX_ROWS).map(row -> row(table, row, located)).collect(joining(", "))
        + (rows.size() > MAX_ROWS ? ", and " + (rows.size() - MAX_ROWS) + " more" : "");
  }

  /** A row in a line. If {@code located}, each span comes with its offsets. */
  public static String row(Table table, int row, boolean located) {
    String cells =
        IntStream.range(0, table.width())
            .mapToObj(column -> cell(table, row, column, located))
            .collect(joining(", "));
    return table.width() == 1 ? cells : "(" + cells + ")";
  }

  private static String cell(Table table, int row, int column, boolean located) {
    String text = table.text(row, column);
    return text == null
        ? "null"
        : Texts.quote(text)
            + (located && table.span(row, column) != null ? " at " + table.span(row, column) : "");
  }
}
