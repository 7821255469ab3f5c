package dev.aqlc.table;

import dev.aqlc.source.InputException;
import dev.aqlc.source.Texts;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** Writes workbooks whose cells are all typed as text. */
final class XlsxWriter {
  private static final int MAX_ROWS = 1_048_576;
  private static final int MAX_CELL = 32_767;

  /**
   * The format spells what XML cannot hold as _xHHHH_, and so also the underscore of a text that
   * looks like that.
   */
  private static final Pattern UNSAFE =
      Pattern.compile("[\\x00-\\x08\\x0B-\\x1F\\uFFFE\\uFFFF]|_(?=x\\p{XDigit}{4}_)");

  private XlsxWriter() {}

  static TableWriter.Sheet open(OutputStream out, int width, int editable) {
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
}
