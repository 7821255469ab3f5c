package dev.aqlc.stability;

import static java.util.Objects.requireNonNull;

import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Fix;
import dev.aqlc.source.Texts;
import dev.aqlc.stability.replay.FieldTrials;

/** Words for what the user's documents say of a finding and of a repair. */
final class Evidence {
  private static final String HEADING = "in your documents";

  private Evidence() {}

  /** {@code how} says where the values came from. */
  static Diagnostic counted(Diagnostic finding, FieldTrials.Count count, String how, long skipped) {
    String column = "`" + requireNonNull(finding.witness()).column() + "`";
    String cells = Texts.count(count.cells(), "cell") + " of " + column;
    String result =
        count.cells() == 0
            ? "there is no cell of " + column
            : (count.broken() == 0
                    ? "no edit broke any"
                    : "an edit can break " + Texts.number(count.broken()))
                + " of the "
                + (count.tried() == count.cells()
                    ? cells
                    : Texts.number(count.tried())
                        + " that the budget allowed, a random sample of the "
                        + cells)
                + "; each was tried with "
                + Texts.count(count.values(), "value")
                + ", "
                + how;
    return finding.note(
        HEADING,
        result
            + (skipped == 0
                ? ""
                : "; the view cannot run here on " + Texts.count(skipped, "document")));
  }

  /** A repair that loses rows there is for the user to weigh. */
  static Fix weighed(Fix fix, FieldTrials.Loss loss) {
    return loss.lost() == 0
        ? fix.losing(HEADING, "it loses none of " + Texts.count(loss.rows(), "row"))
        : fix.losing(
                HEADING,
                "it loses "
                    + Texts.number(loss.lost())
                    + " of "
                    + Texts.count(loss.rows(), "row")
                    + (loss.first().isEmpty() ? "" : ", first " + loss.first()))
            .asLastResort();
  }
}
