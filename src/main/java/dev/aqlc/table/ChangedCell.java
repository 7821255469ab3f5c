package dev.aqlc.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.aqlc.source.Texts;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A cell whose text is not what was exported, and whether a person or a spreadsheet changed it.
 *
 * @param copy the text of its {@code .old} column, which only a spreadsheet would change
 * @param suspicion what a spreadsheet seems to have done to it
 */
record ChangedCell(String old, String value, String copy, Optional<String> suspicion) {
  private static final Pattern LINE_END = Pattern.compile("\r+\n?");

  private static final Pattern LINE_END_OR_LF = Pattern.compile("\r+\n?|\n");

  /**
   * None if the cell is as it was. Saving a file can change every line end in it, those inside
   * cells too.
   */
  static Optional<ChangedCell> of(ExportedRow row, String column, String old) {
    String value = row.cell(column);
    String copy = row.has(column + ".old") ? row.cell(column + ".old") : old;
    boolean same =
        value.equals(old)
            || (value.equals(copy) && sameLines(value, old))
            || value.equals(new String(old.getBytes(UTF_8), UTF_8));
    return same
        ? Optional.empty()
        : Optional.of(
            new ChangedCell(
                old,
                value,
                copy,
                row.isTyped(column)
                    ? Optional.of("a cell that is not typed as text, or is merged with another")
                    : Reformatting.suspect(old, value)));
  }

  /**
   * The value with the line ends that the document has, if saving the table has changed those of
   * its copy.
   */
  String typedValue() {
    Set<String> ends =
        LINE_END_OR_LF.matcher(old).results().map(MatchResult::group).collect(Collectors.toSet());
    return copy.equals(old) || !sameLines(copy, old) || ends.size() != 1
        ? value
        : LINE_END_OR_LF.matcher(value).replaceAll(ends.iterator().next());
  }

  /** Whether the person seems to have left the cell alone. */
  boolean isUntouched() {
    return suspicion.isPresent() || (!sameLines(copy, old) && value.equals(copy));
  }

  /** Whether a spreadsheet seems to have changed the cell, before any edit or in place of one. */
  boolean isReformatted() {
    return isUntouched() || !sameLines(copy, old);
  }

  String describeReformatting(String column) {
    return "a spreadsheet seems to have rewritten `"
        + column
        + "` from "
        + Texts.quote(old)
        + " to "
        + Texts.quote(isUntouched() ? value : copy)
        + suspicion.map(what -> " (" + what + ")").orElse("")
        + "; export as XLSX, or pass `--reformatted ignore` to keep such values or `--reformatted"
        + " write` to confirm them";
  }

  private static boolean sameLines(String first, String second) {
    return LINE_END
        .matcher(first)
        .replaceAll("\n")
        .equals(LINE_END.matcher(second).replaceAll("\n"));
  }
}
