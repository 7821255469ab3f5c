package dev.aqlc.table;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.aqlc.corpus.Listener;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Texts;
import dev.aqlc.writeback.ValueMaps;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the file of a {@code --map}: a table of two columns, the old value and the new. */
public final class MapReader {
  /** Whether the first row names the columns. */
  public enum Header {
    AUTO,
    YES,
    NO
  }

  /** What the user has said about map files. Null is for aqlc to work out. */
  public record Options(@Nullable Character separator, Header header, @Nullable Charset encoding) {}

  private static final Pattern OLD_HEADING =
      Pattern.compile(
          "(?i)(old|from|original|source|before|key|find|search|input|current|real|term|abbreviation|alt|ancien)(["
              + " _-]?(value|text|name|term|id))?|value|name|id|word|code");
  private static final Pattern NEW_HEADING =
      Pattern.compile(
          "(?i)(new|to|replacement|target|after|replace|replace["
              + " _]with|output|fake|mapped|masked|pseudonym|alias|expansion|neu|nouveau)(["
              + " _-]?(value|text|name|term|id))?|value");
  private static final Pattern PADDING = Pattern.compile("^[\\s\\p{Zs}]+|[\\s\\p{Zs}]+$");

  private final Path file;
  private final String column;
  private final Options options;
  private final Listener listener;
  private final Sheets sheets;

  private MapReader(Path file, String column, Options options, Listener listener) {
    this.file = file;
    this.column = column;
    this.options = options;
    this.listener = listener;
    this.sheets = new Sheets(file, options.encoding());
  }

  public static ValueMaps.Pairs read(Path file, String column, Options options, Listener listener) {
    return new MapReader(file, column, options, listener).read();
  }

  private ValueMaps.Pairs read() {
    sheets.noteGuess(listener);
    char separator = sheets.isWorkbook() ? ',' : separator();
    List<List<Line>> written =
        sheets.isWorkbook() ? rows(separator, false) : rowsOrNone(separator, false);
    List<List<Line>> trimmed =
        sheets.isWorkbook()
            ? written.stream()
                .map(sheet -> sheet.stream().map(MapReader::unpadded).toList())
                .toList()
            : rows(separator, true);
    Map<String, Line> asWritten = new HashMap<>();
    for (int s = 0; s < Math.min(written.size(), trimmed.size()); s++) {
      List<Integer> columns = columns(trimmed.get(s));
      written.get(s).forEach(line -> asWritten.put(line.place(), cut(line, columns)));
    }
    SortedMap<String, String> pairs = new TreeMap<>();
    Map<String, String> padded = new HashMap<>();
    int unpadded = 0;
    for (Line line :
        trimmed.stream()
            .filter(sheet -> isMap(sheet, trimmed))
            .flatMap(sheet -> body(sheet, true).stream())
            .toList()) {
      requirePair(line);
      Line raw = asWritten.getOrDefault(line.place(), line);
      // What goes into an empty cell, such as " mg", needs its space.
      String value = line.cell(0).isEmpty() && raw.cell(0).isEmpty() ? raw.cell(1) : line.cell(1);
      String first = pairs.putIfAbsent(line.cell(0), value);
      if (first != null && !first.equals(value)) {
        throw unreadable(
            line, Texts.quote(line.cell(0)) + " is already mapped to " + Texts.quote(first));
      }
      if (!raw.cell(0).equals(line.cell(0)) && !raw.cell(1).contains("\"")) {
        padded.put(raw.cell(0), raw.cell(1));
      }
      unpadded += raw.cell(0).equals(line.cell(0)) && raw.cell(1).equals(value) ? 0 : 1;
    }
    if (pairs.isEmpty()) {
      throw new InputException(
          "cannot use " + file + " as a map: it has no pairs of an old and a new value");
    }
    if (unpadded > 0) {
      listener.note(
          "ignored the spaces around values in "
              + Texts.count(unpadded, "row")
              + " of "
              + file
              + "; in a CSV file, quotes keep them");
    }
    return new ValueMaps.Pairs(file, pairs, padded);
  }

  /** A sheet of one column beside others is a page of notes. */
  private boolean isMap(List<Line> sheet, List<List<Line>> all) {
    Predicate<List<Line>> hasPairs =
        rows ->
            rows.stream()
                .anyMatch(
                    line -> line.cells().stream().filter(cell -> !cell.isEmpty()).count() > 1);
    if (sheet.isEmpty() || hasPairs.test(sheet) || all.stream().noneMatch(hasPairs)) {
      return true;
    }
    listener.note(
        "ignored the sheet of " + file + " that has only one column, from " + sheet.get(0).place());
    return false;
  }

  /**
   * The columns of the old and the new value, followed by those that have to be empty. A header can
   * name the two in any order, and beside others.
   */
  private List<Integer> columns(List<Line> rows) {
    int width = rows.stream().mapToInt(line -> line.cells().size()).max().orElse(0);
    List<Integer> used =
        IntStream.range(0, width)
            .filter(c -> rows.stream().anyMatch(line -> !line.cell(c).isEmpty()))
            .boxed()
            .toList();
    Line first =
        rows.stream()
            .filter(line -> used.stream().filter(c -> !line.cell(c).isEmpty()).count() > 1)
            .findFirst()
            .orElse(null);
    for (int old :
        first == null || options.header() == Header.NO || rows.size() < 2
            ? List.<Integer>of()
            : used) {
      for (int fresh : used) {
        if (old != fresh && isHeader(cut(requireNonNull(first), List.of(old, fresh)))) {
          return List.of(old, fresh);
        }
      }
    }
    return used.size() == 2 ? used : IntStream.range(0, width).boxed().toList();
  }

  private static Line cut(Line line, List<Integer> columns) {
    List<Integer> present = line.cells().size() < 2 ? List.of(0) : columns;
    return new Line(
        line.place(),
        present.stream().map(line::cell).toList(),
        IntStream.range(0, columns.size())
            .filter(c -> line.typed().contains(columns.get(c)))
            .boxed()
            .collect(Collectors.toSet()));
  }

  private static Line unpadded(Line line) {
    return new Line(
        line.place(),
        line.cells().stream().map(cell -> PADDING.matcher(cell).replaceAll("")).toList(),
        line.typed());
  }

  private void requirePair(Line line) {
    if (!isPair(line)) {
      throw unreadable(
          line,
          "it needs two cells of text, the old value and the new"
              + (sheets.isWorkbook()
                  ? ""
                  : "; put quotes around a value that holds the separator, or name that with"
                      + " `--map-separator`"));
    }
    if (!line.typed().isEmpty()) {
      throw unreadable(
          line,
          "it holds a merged cell, a date, a formatted or long number, or a formula without a"
              + " result, so what you see may not be what is stored; format the cells as text, and"
              + " type the values again");
    }
    if (!sheets.isWorkbook() && Reformatting.isDamage(line.cell(1))) {
      throw unreadable(
          line,
          Texts.quote(line.cell(1))
              + " looks like a formula's error or a shortened number; correct it or, if you mean"
              + " it, save the map as XLSX with that cell as text");
    }
    if (line.cell(0).indexOf('\uFFFD') >= 0 && sheets.mayBeMisread()) {
      throw unreadable(
          line,
          "it has bytes that are not in the file's encoding; name that with `--table-encoding`");
    }
  }

  private static boolean isPair(Line line) {
    return line.cells().size() >= 2 && line.cells().stream().skip(2).allMatch(String::isEmpty);
  }

  /** The rows below the header and any title above it. */
  private List<Line> body(List<Line> sheet, boolean tells) {
    List<Integer> columns = columns(sheet);
    List<Line> rows = sheet.stream().map(line -> cut(line, columns)).toList();
    int first =
        (int)
            rows.stream()
                .takeWhile(line -> line.cells().stream().skip(1).allMatch(String::isEmpty))
                .count();
    boolean headed =
        first < rows.size()
            && switch (options.header()) {
              case YES -> true;
              case NO -> false;
              case AUTO -> first + 1 < rows.size() && isHeader(rows.get(first));
            };
    if (headed && tells && options.header() == Header.AUTO) {
      listener.note(
          "took "
              + rows.get(first).place()
              + " of "
              + file
              + " for a header; with `--map-header no`, it maps "
              + Texts.quote(rows.get(first).cell(0))
              + " to "
              + Texts.quote(rows.get(first).cell(1)));
    }
    return headed ? rows.subList(first + 1, rows.size()) : rows;
  }

  private boolean isHeader(Line line) {
    return (line.cell(0).equalsIgnoreCase(column) || OLD_HEADING.matcher(line.cell(0)).matches())
        && NEW_HEADING.matcher(line.cell(1)).matches();
  }

  /** The separator that is named, or else the only one that splits every row in two. */
  private char separator() {
    if (options.separator() != null) {
      return options.separator();
    }
    Optional<Character> named = sheets.namedSeparator();
    if (named.isPresent()) {
      return named.get();
    }
    Map<Character, List<Line>> readings = new LinkedHashMap<>();
    Sheets.SEPARATORS
        .chars()
        .forEach(
            c ->
                readings.put(
                    (char) c,
                    rowsOrNone((char) c, true).stream()
                        .flatMap(sheet -> body(sheet, false).stream())
                        .toList()));
    List<Character> fitting =
        readings.keySet().stream()
            .filter(c -> fit(requireNonNull(readings.get(c)), line -> isPair(line)))
            .toList();
    // A quote in the middle of a cell suggests that the row was split in the wrong place.
    List<Character> clean =
        fitting.stream()
            .filter(
                c ->
                    fit(
                        requireNonNull(readings.get(c)),
                        line -> line.cells().stream().noneMatch(cell -> cell.contains("\""))))
            .toList();
    List<Character> best = clean.isEmpty() ? fitting : clean;
    if (best.contains('\t')
        && String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT).matches(".*\\.(tsv|tab)")) {
      return '\t';
    }
    if (best.size() > 1) {
      throw new InputException(
          "cannot read "
              + file
              + ": its rows split in two at "
              + best.stream().map(c -> Texts.quote(c.toString())).collect(joining(" and at "))
              + " alike; name the separator, as in `--map-separator '"
              + (best.get(1) == '\t' ? "tab" : best.get(1))
              + "'`");
    }
    // With none that fits, the error is about the one that comes nearest.
    return !best.isEmpty()
        ? best.get(0)
        : readings.keySet().stream()
            .max(
                Comparator.comparingLong(
                    c ->
                        requireNonNull(readings.get(c)).stream().filter(MapReader::isPair).count()))
            .orElseThrow();
  }

  private static boolean fit(List<Line> rows, Predicate<Line> test) {
    return !rows.isEmpty() && rows.stream().allMatch(test);
  }

  private List<List<Line>> rowsOrNone(char separator, boolean trims) {
    try {
      return rows(separator, trims);
    } catch (InputException e) {
      return List.of();
    }
  }

  /** The rows that are not empty, by sheet. */
  private List<List<Line>> rows(char separator, boolean trims) {
    List<List<Line>> rows = new ArrayList<>(List.of(new ArrayList<>()));
    sheets.read(
        new Sheets.Dialect(separator, trims),
        new Sheets.Visitor() {
          @Override
          public boolean startSheet(String name, boolean hidden) {
            if (hidden) {
              listener.note("ignored the hidden sheet " + name + " of " + file);
            }
            rows.add(new ArrayList<>());
            return !hidden;
          }

          @Override
          public void row(Line line) {
            boolean empty =
                line.cells().stream().allMatch(String::isEmpty)
                    || (line.cells().size() == 1 && line.isBlank());
            if (!empty && !(line.place().equals("row 1") && line.cell(0).startsWith("sep="))) {
              rows.get(rows.size() - 1).add(line);
            }
          }
        });
    return rows;
  }

  private InputException unreadable(Line line, String why) {
    return new InputException("cannot read " + line.place() + " of " + file + ": " + why);
  }
}
