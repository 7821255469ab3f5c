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
import java.util.regex.Pattern;

/**
 * Says what was guessed in reading documents, and what may keep the rules from seeing them rightly.
 * It is thread-safe.
 */
public final class ReadingNotes {
  private static final Pattern STARTS_AS_JSON =
      Pattern.compile("\\uFEFF?[\\s\\[]{0,100}(?:\\{\\s{0,100}|(?<=\\[)\\s{0,100})\"");

  /** ASCII in UTF-16, read as single bytes. */
  private static final Pattern WIDE_ASCII = Pattern.compile("(?:\\x00[ -~]){4}");

  /** Real text hardly ever has so many UTF-16 units in a row whose two bytes are both printable. */
  private static final int NARROW_RUN = 7;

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

  /** Whether some of a text looks like ASCII that was appended in an encoding of another width. */
  private static boolean isMixed(String text, String charset) {
    if (!charset.startsWith("UTF-16")) {
      return text.indexOf(0) >= 0 && WIDE_ASCII.matcher(text).find();
    }
    int run = 0;
    for (int i = 0; i < text.length() && run < NARROW_RUN; i++) {
      int high = text.charAt(i) >> 8;
      int low = text.charAt(i) & 0xFF;
      run = high >= ' ' && high <= '~' && low >= ' ' && low <= '~' ? run + 1 : 0;
    }
    return run == NARROW_RUN;
  }

  /** Whether it has several lines, with as many tabs in each. */
  private static boolean couldBeSeveralRecords(String record) {
    int lineEnd = record.indexOf('\n');
    return lineEnd >= 0
        && lineEnd < record.length() - 1
        && record.lastIndexOf('\t', lineEnd) >= 0
        && record
                .lines()
                .map(line -> line.chars().filter(c -> c == '\t').count())
                .distinct()
                .count()
            == 1;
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

    if (!name.matches("(?i).*\\.(?:jsonl|ndjson|csv|tsv|tab)(?:\\.gz)?")
        && chunk.parts().get(0).document().equals(chunk.raw())
        && STARTS_AS_JSON.matcher(chunk.raw().text()).lookingAt()) {
      tally.add(
          "{} looks like JSON; rules see its escapes, so they can miss values, and an edit can"
              + " break it. For JSON Lines, pass `--records jsonl` and `--field`",
          name);
    }
    if (!chunk.parts().get(0).document().equals(chunk.raw())
        && couldBeSeveralRecords(chunk.raw().text())) {
      tally.add(
          "a quotation joins lines that could each be a record in {}; if the file has no quoting,"
              + " rules miss them",
          name);
    }
    if (isMixed(chunk.raw().text(), charset)) {
      tally.add(
          "{} is read as "
              + charset
              + ", but seems to hold text of another width too, which rules cannot see",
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
