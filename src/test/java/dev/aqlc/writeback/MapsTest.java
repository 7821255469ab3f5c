package dev.aqlc.writeback;

import static com.google.common.truth.Truth.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.aqlc.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Maps and workbooks as people make them. */
class MapsTest {
  private Workbench bench;

  @BeforeEach
  void makeFolder(@TempDir Path root) {
    bench = Workbench.in(root);
  }

  private Cli map(String document, String file, String... options) {
    bench.write("docs/a.txt", document);
    return bench.run("clean @p.aql @docs --in-place --map v=@" + file, options);
  }

  @Test
  void anAmbiguousSeparatorHasToBeNamed() {
    bench.write("m.csv", "Moreno, Ann;P01\nFerro, Bo;P02\n");
    map("[Moreno, Ann]", "m.csv").expect(2, "--map-separator ';'");
    map("[Moreno, Ann]", "m.csv", "--map-separator", ";").expect(0);
    assertThat(bench.read("docs/a.txt")).isEqualTo("[P01]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      ignoreLeadingAndTrailingWhitespace = false,
      value = {
        "m.tsv~a, b\tc~a, b~c",
        "m.csv~sep=;/a, b;c~a, b~c",
        "m.csv~a, b;c/d;e~a, b~c",
        "m.csv~\"a;b\",c~a;b~c",
        "m.csv~a,\"b;c\"~a~b;c",
        "m.csv~old, new~old~new",
        "m.csv~ a , \" b \"~a~ b ",
        "m.csv~ a, b~ a~ b",
        "m.csv~``~``~``",
        "m.csv~Title//Old;New/a;b~a~b",
        "m.csv~old,new/a,b~old~old",
        "m.csv~Rene\u0301,x~Ren\u00E9~x",
        "m.csv~Ren\u00E9,x~Rene\u0301~x"
      })
  void aMapAsPeopleWriteIt(String file, String rows, String old, String value) {
    bench.write(file, rows.isEmpty() ? ", mg" : rows.replace('/', '\n'));
    map("[" + old + "]", file).expect(0);
    assertThat(bench.read("docs/a.txt")).isEqualTo("[" + (rows.isEmpty() ? " mg" : value) + "]");
  }

  @Test
  void aHeaderCanBeForcedOrDenied() {
    bench.write("m.csv", "old,new\na,b\n");
    map("[old]", "m.csv").expect(0, "for a header");
    map("[old]", "m.csv", "--map-header", "no").expect(0, "changed 1 cell");
    bench.write("m.csv", "patient,study\na,b\n");
    map("[patient]", "m.csv", "--map-header", "yes").expect(0, "changed 0 cells");
  }

  @Test
  void valuesWithoutAnEntryAndUnusedEntriesAreCounted() {
    bench.write("m.csv", "a,1\nb,2\nc,3\n");
    map("[a][x][y][x]", "m.csv").expect(0, "2 values of `v` had no entry", "2 of 3 entries");
    map("[a][x]", "m.csv", "--unmapped", "refuse").expect(1, "no entry for \"x\"");
    assertThat(bench.read("docs/a.txt")).isEqualTo("[a][x]");
  }

  /**
   * Each sheet is its attributes, a bar, and its rows. Style 1 is a date that only some languages
   * know.
   */
  private void workbook(String name, boolean strict, String... sheets) throws IOException {
    String main =
        strict
            ? "http://purl.oclc.org/ooxml/spreadsheetml/main"
            : "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    String related =
        strict
            ? "http://purl.oclc.org/ooxml/officeDocument/relationships"
            : "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    BiFunction<String, String, String> link =
        (type, target) ->
            "<Relationship Id='"
                + target
                + "' Type='"
                + related
                + "/"
                + type
                + "' Target='"
                + target
                + "'/>";
    Map<String, String> parts = new HashMap<>();
    StringBuilder list = new StringBuilder();
    StringBuilder links = new StringBuilder(link.apply("styles", "styles.xml"));
    for (int i = 0; i < sheets.length; i++) {
      String[] sheet = sheets[i].split("\\|", 2);
      parts.put(
          "xl/" + i + ".xml",
          "<worksheet xmlns='" + main + "'><sheetData>" + sheet[1] + "</sheetData></worksheet>");
      list.append("<sheet name='S" + i + "' r:id='" + i + ".xml' " + sheet[0] + "/>");
      links.append(link.apply("worksheet", i + ".xml"));
    }
    parts.put(
        "_rels/.rels",
        "<Relationships>" + link.apply("officeDocument", "xl/workbook.xml") + "</Relationships>");
    parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
    parts.put(
        "xl/workbook.xml",
        "<workbook xmlns='"
            + main
            + "' xmlns:r='"
            + related
            + "'><sheets>"
            + list
            + "</sheets></workbook>");
    parts.put(
        "xl/styles.xml",
        "<styleSheet xmlns='"
            + main
            + "'><numFmts><numFmt numFmtId='164' formatCode='&quot;Dr"
            + " &quot;@'/></numFmts><cellXfs><xf numFmtId='0'/><xf"
            + " numFmtId='31'><alignment/></xf><xf numFmtId='164'/></cellXfs></styleSheet>");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(bench.path(name)))) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(UTF_8));
      }
    }
  }

  private static String text(String value) {
    return "<c t='inlineStr'><is><t>" + value + "</t></is></c>";
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      value = {
        "<c><v>72.099999999999994</v></c>~72.1",
        "<c><v>7.0000000000000007E-2</v></c>~0.07",
        "<c><f>1+1</f><v>2</v></c>~2",
        "<c t='str'><f>A1</f><v>b</v></c>~b",
        "<c t='inlineStr'><is><r><t>山</t></r><r><t>田</t></r><rPh><t>ヤマダ</t></rPh></is></c>~山田",
        "<c><v>0.33333333333333331</v></c>~",
        "<c><v>1.2345678901234568E+17</v></c>~",
        "<c s='1'><v>45000</v></c>~",
        "<c s='9'><v>1</v></c>~",
        "<c t='d'><v>2024-01-02</v></c>~",
        "<c t='b'><v>1</v></c>~",
        "<c><f>1+1</f></c>~",
        "<c s='2' t='str'><v>Who</v></c>~"
      })
  void aCellIsWrittenAsItIsSeenOrRefused(String cell, String shown) throws IOException {
    for (boolean strict : List.of(false, true)) {
      workbook("m.xlsx", strict, "|<row>" + text("a") + cell + "</row>");
      map("[a]", "m.xlsx")
          .expect(
              shown == null ? 2 : 0, shown == null ? "format the cells as text" : "changed 1 cell");
      assertThat(bench.read("docs/a.txt")).isEqualTo("[" + requireNonNullElse(shown, "a") + "]");
    }
  }

  @Test
  void editsInAHiddenSheetAreNotWritten() throws IOException {
    bench.write("docs/a.txt", "[a][b]");
    Function<Spreadsheet, String> rows =
        table ->
            table.rows.stream()
                .map(
                    row -> row.stream().map(MapsTest::text).collect(joining("", "<row>", "</row>")))
                .collect(joining());
    workbook(
        "t.xlsx",
        true,
        "state='hidden'|"
            + rows.apply(
                Spreadsheet.export(bench.path("p.aql"), bench.path("docs")).set(1, "v", "draft")),
        "|"
            + rows.apply(
                Spreadsheet.export(bench.path("p.aql"), bench.path("docs")).set(2, "v", "final")));
    bench.run("apply @p.aql @t.xlsx @docs --in-place").expect(0, "hidden sheet S0");
    assertThat(bench.read("docs/a.txt")).isEqualTo("[a][final]");
  }
}
