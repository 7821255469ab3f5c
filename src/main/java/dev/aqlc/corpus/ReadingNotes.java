package dev.aqlc.corpus;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.aqlc.engine.html.Detagger;
import dev.aqlc.io.Encoding;
import dev.aqlc.io.TextFile;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Output;
import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.Regex;
import dev.aqlc.regex.Shapes;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Says what was guessed in reading documents, and what may keep the rules from seeing them rightly.
 * It is thread-safe.
 */
public final class ReadingNotes {
  private final boolean assumesLf;
  private final boolean detectsMarkup;
  private final Tally tally;

  /** The views are those whose rules are about to be run. */
  public ReadingNotes(List<Output> outputs, Tally tally) {
    this.tally = tally;
    Dag dag = new Dag(outputs.stream().map(Output::view).toList());
    detectsMarkup =
        dag.all(Operator.Detag.class).stream().anyMatch(detag -> detag.syntax().detectsMarkup());
    assumesLf =
        dag.extractors().stream()
            .anyMatch(extractor -> extractor instanceof Formula formula && assumesLf(formula));
  }

  /** A formula does if it names LF, alone or as an exception, and never CR. */
  private static boolean assumesLf(Formula formula) {
    Set<CharSet> sets = new HashSet<>();
    formula.regex().find(Regex.Chars.class).forEach(chars -> sets.add(chars.set()));
    formula.regex().find(Regex.Assertion.class).stream()
        .filter(assertion -> assertion.range().text().startsWith("("))
        .forEach(look -> Shapes.collectSets(look, sets));
    return sets.stream().anyMatch(set -> set.contains('\n') != set.contains('\r'))
        && !sets.contains(CharSet.of('\r'));
  }

  public void observe(Chunk chunk) {
    String name = chunk.name();
    TextFile file = chunk.raw().file();
    String charset = file.charset().name();
    if (chunk.parts().isEmpty()) {
      return;
    }
    if (assumesLf
        && chunk.parts().stream().anyMatch(part -> part.document().text().contains("\r\n"))) {
      tally.add(
          "the rules match `\\n"
              + "`, but lines end in CRLF in {}; rows may be missed. Pass `--crlf` to read CRLF as"
              + " `\\n"
              + "`",
          name);
    }
    if (detectsMarkup
        && chunk.parts().stream()
            .map(part -> part.document().text())
            .anyMatch(text -> !Detagger.looksLikeMarkup(text) && text.contains("</"))) {
      tally.add(
          "`detag` takes {} for plain text, since its start shows no markup; rules see its tags,"
              + " and edits are not escaped. Add `detect content_type never` to detag it all the"
              + " same",
          name);
    }
    if (file.isDamaged()) {
      tally.add(
          "some bytes are not "
              + charset
              + " in {}; rules see them as U+FFFD, and they stay as they are. `--encoding` names"
              + " another encoding",
          name);
    } else if (file.encoding().basis() == Encoding.Basis.GUESS && !file.charset().equals(UTF_8)) {
      tally.add(
          "guessed the encoding " + charset + " for {}; `--encoding` confirms it or names another",
          name);
    }
    if (file.encoding().basis() == Encoding.Basis.FORCED) {
      tally.add("`--encoding` made text of what looks binary: {}", name);
    }
    if (file.isOverruledUtf8()) {
      tally.add("`--encoding` says " + charset + ", but the bytes look like UTF-8 in {}", name);
    }
  }
}
