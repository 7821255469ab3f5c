package dev.aqlc.table;

import dev.aqlc.source.InputException;
import dev.aqlc.source.Texts;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.jspecify.annotations.Nullable;

/** Workbooks whose cells are all typed as text. */
final class Xlsx {
  private static final int MAX_ROWS = 1_048_576;
  private static final int MAX_CELL = 32_767;

  /**
   * The format spells what XML cannot hold as _xHHHH_, and so also the underscore of a text that
   * looks like that.
   */
  private static final Pattern UNSAFE =
      Pattern.compile("[\\x00-\\x08\\x0B-\\x1F\\uFFFE\\uFFFF]|_(?=x\\p{XDigit}{4}_)");

  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private Xlsx() {}

  static TableWriter.Sheet writer(OutputStream out, int width, int editable) {
    Workbook workbook = new Workbook(out, "aqlc", "1.0");
    Worksheet sheet = workbook.newWorksheet("rows");
    sheet.freezePane(0, 1);
    for (int c = 0; c < width; c++) {
      sheet.width(c, c == editable + 1 ? 70 : c <= editable ? 24 : 12);
    }
    return new TableWriter.Sheet() {
      private int row;

      @Override
      public void add(List<String> cells) throws IOException {
        if (row == MAX_ROWS || cells.stream().anyMatch(cell -> cell.length() > MAX_CELL)) {
          throw new InputException(
              "cannot export "
                  + cells.get(0)
                  + ": a sheet holds at most "
                  + Texts.number(MAX_ROWS)
                  + " rows, and a cell "
                  + Texts.number(MAX_CELL)
                  + " characters; use `--format csv`");
        }
        for (int c = 0; c < cells.size(); c++) {
          sheet.value(
              row,
              c,
              UNSAFE
                  .matcher(cells.get(c))
                  .replaceAll(
                      unit ->
                          "_x"
                              + HexFormat.of().withUpperCase().toHexDigits(unit.group().charAt(0))
                              + "_"));
          (row == 0 ? sheet.style(row, c).bold() : sheet.style(row, c)).format("@").set();
        }
        if (++row % 1000 == 0) {
          sheet.flush();
        }
      }

      @Override
      public void close() throws IOException {
        workbook.finish();
      }
    };
  }

  /** Reads every sheet in turn. A row's place names its sheet if there are several. */
  static void read(Path file, Sheets.Visitor visitor) throws IOException {
    try (ReadableWorkbook workbook =
        new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true))) {
      List<org.dhatim.fastexcel.reader.Sheet> sheets = workbook.getSheets().toList();
      for (org.dhatim.fastexcel.reader.Sheet sheet : sheets) {
        visitor.startSheet();
        try (Stream<Row> rows = sheet.openStream()) {
          rows.forEach(
              row -> {
                List<Cell> cells = row.getCells(0, row.getCellCount());
                Set<Integer> typed =
                    IntStream.range(0, cells.size())
                        .filter(c -> isNotText(cells.get(c)))
                        .boxed()
                        .collect(Collectors.toSet());
                visitor.row(
                    new Sheets.Line(
                        (sheets.size() > 1 ? "sheet " + sheet.getName() + ", " : "")
                            + "row "
                            + row.getRowNum(),
                        cells.stream().map(Xlsx::text).toList(),
                        typed));
              });
        }
      }
    } catch (InputException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new IOException("it is not an XLSX workbook, or it is damaged", e);
    }
  }

  private static String text(@Nullable Cell cell) {
    String text =
        cell == null
            ? ""
            : cell.getType() == CellType.STRING
                ? cell.getText()
                : Objects.requireNonNullElse(cell.getRawValue(), "");
    return ESCAPE
        .matcher(text)
        .replaceAll(
            escape ->
                Matcher.quoteReplacement(
                    Character.toString(Integer.parseInt(escape.group(1), 16))));
  }

  /**
   * Whether what is stored may not be what the user saw: a date, an error, or a formula that was
   * never worked out.
   */
  private static boolean isNotText(@Nullable Cell cell) {
    if (cell == null || cell.getType() == CellType.STRING || cell.getType() == CellType.EMPTY) {
      return false;
    }
    String raw = Objects.requireNonNullElse(cell.getRawValue(), "");
    String format = Objects.requireNonNullElse(cell.getDataFormatString(), "General");
    boolean plain = format.equalsIgnoreCase("General") || format.equals("@");
    return cell.getType() == CellType.ERROR
        || cell.getType() == CellType.BOOLEAN
        || !plain
        || raw.isEmpty()
        || raw.matches("#[A-Z/0]+[!?]?");
  }
}
