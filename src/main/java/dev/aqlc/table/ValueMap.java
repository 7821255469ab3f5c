package dev.aqlc.table;

import dev.aqlc.source.InputException;
import dev.aqlc.source.Texts;
import java.nio.file.Path;
import java.util.SortedMap;
import java.util.TreeMap;

/** Reads the file of a {@code --map}: a table of two columns, the old value and the new. */
public final class ValueMap {
  private ValueMap() {}

  public static SortedMap<String, String> read(Path file) {
    SortedMap<String, String> pairs = new TreeMap<>();
    Sheets.read(
        file,
        cells -> cells.size() == 2 ? 1 : 0,
        line -> {
          if (line.cells().stream().allMatch(String::isEmpty)
              || (line.cells().size() == 1 && line.isBlank())
              || (line.cell(0).startsWith("sep=") && pairs.isEmpty())) {
            return;
          }
          if (line.cells().size() < 2
              || line.cells().stream().skip(2).anyMatch(cell -> !cell.isEmpty())
              || !line.typed().isEmpty()) {
            throw new InputException(
                "cannot read "
                    + line.place()
                    + " of "
                    + file
                    + ": it needs two cells of text, the old value and the new");
          }
          String first = pairs.putIfAbsent(line.cell(0), line.cell(1));
          if (first != null && !first.equals(line.cell(1))) {
            throw new InputException(
                "cannot read "
                    + line.place()
                    + " of "
                    + file
                    + ": "
                    + Texts.quote(line.cell(0))
                    + " is already mapped to "
                    + Texts.quote(first));
          }
        });
    if (pairs.isEmpty()) {
      throw new InputException(
          "cannot use " + file + " as a map: it has no pairs of an old and a new value");
    }
    return pairs;
  }
}
