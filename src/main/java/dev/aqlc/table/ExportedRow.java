package dev.aqlc.table;

import dev.aqlc.io.TextFile;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Texts;
import dev.aqlc.writeback.Refusal;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A row below the header of an exported table, whose cells are asked for by heading. */
record ExportedRow(Path file, Headings headings, Line line, List<String> viewColumns) {
  private static final Pattern ZERO_DECIMALS = Pattern.compile("[.,]00?$");
  private static final Pattern OFFSET =
      Pattern.compile("\\d{1,10}|\\d{1,3}([., '\u00A0\u202F]\\d{3}){1,2}");
  private static final Pattern GROUPING = Pattern.compile("\\D");

  String place() {
    return line.place();
  }

  String document() {
    return cell(TableFormat.DOC);
  }

  boolean has(String heading) {
    return headings.index(heading, viewColumns) != Headings.ABSENT;
  }

  String cell(String heading) {
    if (!has(heading)) {
      throw new InputException(
          "cannot read " + file + ": it has no column headed `" + heading + "`");
    }
    return line.cell(headings.index(heading, viewColumns));
  }

  /** Whether a workbook holds the cell as something other than text. */
  boolean isTyped(String heading) {
    return line.typed().contains(headings.index(heading, viewColumns));
  }

  /** Whether it has any of the cells that only aqlc writes. */
  boolean wasExported() {
    return Stream.of(TableFormat.FORMAT, TableFormat.DIGEST, TableFormat.EXACT)
        .anyMatch(heading -> !cell(heading).isBlank());
  }

  /**
   * A note or a total below the table has no offsets, and a row that was cut short or made up has.
   */
  boolean looksLikeData() {
    return headings.names().stream()
            .anyMatch(name -> name.endsWith(".begin") && !cell(name).isBlank())
        || (!viewColumns.isEmpty()
            && !document().isBlank()
            && line.cells().stream().filter(cell -> !cell.isBlank()).count() > 1);
  }

  /** Allows the grouping and the zero decimals that a spreadsheet may add. */
  int offset(String heading) {
    String text = ZERO_DECIMALS.matcher(cell(heading).strip()).replaceFirst("");
    String digits = GROUPING.matcher(text).replaceAll("");
    if (!OFFSET.matcher(text).matches() || Long.parseLong(digits) > TextFile.MAX_BYTES) {
      throw unreadable(
          "its `" + heading + "` is " + Texts.quote(text) + ", which is not an offset");
    }
    return Integer.parseInt(digits);
  }

  Refusal refusal(String reason) {
    return new Refusal(document(), place(), reason);
  }

  InputException unreadable(String why) {
    return new InputException("cannot read " + place() + " of " + file + ": " + why);
  }
}
