package dev.aqlc.table;

import dev.aqlc.source.InputException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The header row of an exported table, whose columns people may have moved, added to or recased.
 */
final class Headings {
  /** A title may stand above the header, but the header is looked for no further down than this. */
  static final int LATEST_ROW = 200;

  static final int ABSENT = -1;
  private static final int REPEATED = -2;

  private final Path file;
  private final Map<String, Integer> columns = new HashMap<>();

  Headings(Path file, List<String> cells) {
    this.file = file;
    for (int c = 0; c < cells.size(); c++) {
      columns.merge(cells.get(c).strip(), c, (first, second) -> REPEATED);
    }
  }

  static boolean isHeader(List<String> cells) {
    return Stream.of(TableFormat.DOC, TableFormat.FORMAT)
        .allMatch(
            heading -> cells.stream().anyMatch(cell -> cell.strip().equalsIgnoreCase(heading)));
  }

  Set<String> names() {
    return columns.keySet();
  }

  /**
   * A heading's column, or {@link #ABSENT}. Case is ignored if that settles it, but never so that
   * one of the view's own columns stands in for another.
   */
  int index(String heading, List<String> viewColumns) {
    Integer exact = columns.get(heading.strip());
    List<Integer> found =
        exact != null
            ? List.of(exact)
            : columns.entrySet().stream()
                .filter(
                    entry ->
                        entry.getKey().equalsIgnoreCase(heading.strip())
                            && !viewColumns.contains(entry.getKey()))
                .map(Map.Entry::getValue)
                .toList();
    if (found.size() > 1 || found.contains(REPEATED)) {
      throw new InputException(
          "cannot read " + file + ": two columns are headed `" + heading + "`");
    }
    return found.isEmpty() ? ABSENT : found.get(0);
  }
}
