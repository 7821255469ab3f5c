package dev.aqlc.bind;

import static java.util.stream.Collectors.joining;

import dev.aqlc.io.Csv;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Source;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The map of a {@code Lookup} as plain CSV, which is how a plan keeps it, whatever kind of file it
 * came from.
 */
public final class MapText {
  private static final List<String> HEADER = List.of("old", "new");

  /** Reads a CSV or XLSX file as people save it. */
  public interface Reader {
    Map<String, String> read(Path file, Consumer<String> notes);
  }

  private MapText() {}

  static String of(Map<String, String> pairs) {
    return Stream.concat(
            Stream.of(HEADER),
            pairs.entrySet().stream().map(pair -> List.of(pair.getKey(), pair.getValue())))
        .map(
            row ->
                row.stream()
                    .map(cell -> '"' + cell.replace("\"", "\"\"") + '"')
                    .collect(joining(",", "", "\n")))
        .collect(joining());
  }

  static Map<String, String> pairs(Source text) {
    List<List<String>> rows = Csv.records(text);
    Map<String, String> pairs = new TreeMap<>();
    for (int r = !rows.isEmpty() && rows.get(0).equals(HEADER) ? 1 : 0; r < rows.size(); r++) {
      if (rows.get(r).size() != 2) {
        throw new InputException(
            "cannot read row "
                + (r + 1)
                + " of "
                + text.name()
                + ": it needs two cells, the old value and the new");
      }
      pairs.put(rows.get(r).get(0), rows.get(r).get(1));
    }
    return pairs;
  }
}
