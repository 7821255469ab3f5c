package dev.aqlc.writeback;

import static com.google.common.truth.Truth.assertThat;
import static java.util.stream.Collectors.joining;

import dev.aqlc.cli.Cli;
import dev.aqlc.table.Sheets;
import dev.aqlc.testing.Folder;
import dev.aqlc.testing.Programs;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ApplyTest {
  private static final String PROGRAM =
      "/** @updatable v */ create view V as extract regex /(?<k>[a-z])<(?<v>[^<>]*)>/ on D.text"
          + " from Document D; output view V;";

  private Folder folder;
  private Path program;
  private Path docs;

  @BeforeEach
  void makeFolder(@TempDir Path root) {
    folder = new Folder(root);
    program = folder.write("a.aql", PROGRAM);
    docs = folder.path("docs");
    folder.write("docs/a.txt", "a<one> b<007>\n");
    folder.write("docs/sub/b.txt", "c<05/16/2004>");
  }

  private Cli apply(Path table, Object... options) {
    return Cli.run(
        Stream.concat(Stream.of("apply", program, table, docs), Arrays.stream(options)).toArray());
  }

  @Test
  void writesInPlaceOnceAndKeepsPermissions() throws IOException {
    Files.setPosixFilePermissions(
        folder.path("docs/a.txt"), PosixFilePermissions.fromString("r-xr-----"));
    Path table =
        Spreadsheet.export(program, docs)
            .set(1, "v", "")
            .set(2, "v", "two\nlines")
            .set(3, "v", "2004-05-16")
            .save(folder);
    apply(table, "--in-place").expect(0, "changed 3 cells in 2 of 2 documents");
    apply(table, "--in-place").expect(0, "changed 0 cells");
    assertThat(folder.read("docs/a.txt") + folder.read("docs/sub/b.txt"))
        .isEqualTo("a<> b<two\nlines>\nc<2004-05-16>");
    assertThat(
            PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.path("docs/a.txt"))))
        .isEqualTo("r-xr-----");
  }

  @Test
  void aColumnWithDotsInItsNameIsWrittenBack() throws IOException {
    folder.write(
        "a.aql",
        "create view V as extract regex /<([^<>]*)>/ on D.text return group 1 as \"org.v\" from"
            + " Document D; output view V;");
    apply(Spreadsheet.export(program, docs).set(1, "org.v", "1").save(folder), "--in-place")
        .expect(0, "changed 1 cell");
    assertThat(folder.read("docs/a.txt")).isEqualTo("a<1> b<007>\n");
  }

  @Test
  void aCopyIsFullAndADryRunWritesNothing() throws IOException {
    folder.write("docs/image.png", new byte[] {1, 0, 0, 0});
    Path table = Spreadsheet.export(program, docs).set(3, "v", "x").save(folder);
    assertThat(apply(table, "--dry-run").expect(0, "would change 1 cell").out())
        .isEqualTo(
            """
            --- a/sub/b.txt
            +++ b/sub/b.txt
            @@ -1,1 +1,1 @@
            -c<05/16/2004>
            \\ No newline at end of file
            +c<x>
            \\ No newline at end of file
            """);
    apply(table, "--out", folder.path("out")).expect(0);
    assertThat(
            Stream.of("docs/sub/b.txt", "out/sub/b.txt", "out/a.txt", "out/image.png")
                .map(folder::read)
                .toList())
        .containsExactly("c<05/16/2004>", "c<x>", "a<one> b<007>\n", "\1\0\0\0")
        .inOrder();
    apply(table, "--out", docs.resolve("inside")).expect(2, "overlaps DOCS");
  }

  @ParameterizedTest
  @CsvSource({
    "v,a>b,outside the domain",
    "k,z,not updatable",
    "aqlc.doc,../a.aql,leads outside DOCS",
    "aqlc.doc,link.txt,leads outside DOCS",
    "aqlc.doc,gone.txt,no such document",
    "v.begin,3,has no `v`"
  })
  void oneRefusalStopsTheRunUnlessToldToKeepGoing(String column, String value, String reason)
      throws IOException {
    Files.createSymbolicLink(docs.resolve("link.txt"), program);
    Path table =
        Spreadsheet.export(program, docs)
            .set(1, "v", "new")
            .set(1, column, value)
            .set(3, "v", "x")
            .save(folder);
    apply(table, "--in-place").expect(1, "row 2", reason, "nothing was written");
    assertThat(folder.read("docs/sub/b.txt")).isEqualTo("c<05/16/2004>");
    apply(table, "--in-place", "--keep-going").expect(1, reason);
    assertThat(folder.read("docs/a.txt") + folder.read("docs/sub/b.txt") + folder.read("a.aql"))
        .isEqualTo("a<one> b<007>\nc<x>" + PROGRAM);
  }

  @Test
  void refusesAChangedDocumentAndTwoValuesForOneCell() throws IOException {
    Spreadsheet table = Spreadsheet.export(program, docs).set(1, "v", "x");
    table.rows.add(new ArrayList<>(table.rows.get(1)));
    apply(table.set(4, "v", "y").save(folder), "--in-place")
        .expect(1, "row 5", "collides with row 2");
    folder.write("docs/a.txt", "a<one> b<008>\n");
    apply(table.set(4, "v", "x").save(folder), "--in-place").expect(1, "changed since the export");
  }

  @Test
  void refusesAnUnstableViewAndEvenThenEditsThatAreNotClean() throws IOException {
    program = folder.write("b.aql", Programs.extracting("all regex", "(\\d+)"));
    docs = folder.write("n.txt", "1 23");
    Path table = Spreadsheet.export(program, docs).set(1, "x", "4").save(folder);
    apply(table, "--in-place").expect(1, "overlapping-cells", "--allow-unstable");
    apply(
            Spreadsheet.export(program, docs).set(2, "x", "5").save(folder),
            "--in-place",
            "--allow-unstable")
        .expect(1, "collides");
    apply(
            Spreadsheet.export(program, docs).set(1, "x", "45").save(folder),
            "--in-place",
            "--allow-unstable")
        .expect(1, "would be gained");
    apply(
            Spreadsheet.export(program, docs).set(1, "x", "4").save(folder),
            "--in-place",
            "--allow-unstable")
        .expect(0);
    assertThat(folder.read("n.txt")).isEqualTo("4 23");
  }

  @Test
  void refusesADocumentThatBreaksAnAssumption() throws IOException {
    program = Path.of("samples/discharge/stable/value-consistency.aql");
    docs =
        folder.write(
            "twice.xml",
            Programs.read(Path.of("samples/discharge/records/101.xml"))
                .replace("DD :", "D :\n20050306\nDD :"));
    apply(
            Spreadsheet.export(program, docs).set(1, "dictated", "20050305").save(folder),
            "--in-place")
        .expect(1, "breaks `@assume id -> code, dictated`");
  }

  /**
   * In the bytes of each document, # stands for the value, and ~ for a byte that cannot be decoded.
   */
  @ParameterizedTest
  @CsvSource({
    "UTF-8,\uFEFF\uD83D\uDE00\u00E9",
    "UTF-8,\u00E9\u00E9~",
    "UTF-16LE,\uFEFF\uD83D\uDE00",
    "UTF-16BE,\uFEFF",
    "UTF-16LE,plain",
    "windows-1252,\u20AC\u00E9~"
  })
  void everyOtherByteStays(String charset, String head) throws IOException {
    Function<String, byte[]> file =
        value -> {
          byte[] bytes =
              ("" + head + "\r\nx\ry\n a<" + value + "> " + head.replace("\uFEFF", ""))
                  .getBytes(Charset.forName(charset));
          IntStream.range(0, bytes.length)
              .filter(i -> bytes[i] == '~' && head.contains("~"))
              .forEach(i -> bytes[i] = (byte) 0x81);
          return bytes;
        };
    docs = folder.write("one.txt", file.apply("old"));
    apply(
            Spreadsheet.export(program, docs).set(1, "v", "n\u00E9w value").save(folder),
            "--in-place")
        .expect(0);
    assertThat(folder.bytes("one.txt")).isEqualTo(file.apply("n\u00E9w value"));
  }

  @Test
  void refusesWhatTheEncodingCannotHold() throws IOException {
    docs = folder.write("one.txt", "\u00E9 a<x>".getBytes(Charset.forName("windows-1252")));
    apply(Spreadsheet.export(program, docs).set(1, "v", "\u4E2D").save(folder), "--in-place")
        .expect(1, "windows-1252, cannot hold");
  }

  @Test
  void crlfIsReadAsLfAndWrittenBack() throws IOException {
    docs = folder.write("one.txt", "\r\na<1\r\n2>\r\n\nb<3>\r\n");
    Spreadsheet sheet = Spreadsheet.export(program, docs, "--crlf");
    assertThat(sheet.column("v")).containsExactly("1\n2", "3");
    Path table = sheet.set(1, "v", "1 2").set(2, "v", "3\n4").save(folder);
    apply(table, "--in-place").expect(0);
    apply(table, "--in-place").expect(0, "changed 0 cells");
    assertThat(folder.read("one.txt")).isEqualTo("\r\na<1 2>\r\n\nb<3\r\n4>\r\n");
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,';',true", "UTF-16LE,'\t',true", "windows-1252,',',false", "UTF-8,|,false"})
  void aTableAsPeopleSaveItGivesTheSameResult(String charset, char delimiter, boolean marked)
      throws IOException {
    Spreadsheet table =
        Spreadsheet.export(program, docs).set(1, "v", "\u00E9;,\"").set(3, "v", "x");
    table.rows.remove(2);
    Collections.swap(table.rows, 1, 2);
    table.rows.forEach(
        row -> {
          Collections.reverse(row);
          row.add(3, "checked");
        });
    table.rows.addAll(0, List.of(List.of("Review, second round"), List.of("", "")));
    table.rows.addAll(4, List.of(List.of(), List.of("", "", "")));
    apply(
            folder.write(
                "saved.csv",
                ((marked ? "\uFEFF" : "") + table.csv(delimiter))
                    .getBytes(Charset.forName(charset))),
            "--in-place")
        .expect(0);
    assertThat(folder.read("docs/a.txt") + folder.read("docs/sub/b.txt"))
        .isEqualTo("a<\u00E9;,\"> b<007>\nc<x>");
  }

  @ParameterizedTest
  @CsvSource({
    "2,7,false",
    "3,5/16/04,false",
    "2,7.0E+00,false",
    "3,38123,true",
    "3,2004-05-16,true"
  })
  void stopsWhereASpreadsheetSeemsToHaveRewrittenAValue(int row, String value, boolean copyToo)
      throws IOException {
    Spreadsheet sheet = Spreadsheet.export(program, docs).set(row, "v", value);
    Path table = (copyToo ? sheet.set(row, "v.old", value) : sheet).save(folder);
    apply(table, "--in-place").expect(1, "a spreadsheet seems to have rewritten", "--reformatted");
    apply(table, "--in-place", "--reformatted", "ignore").expect(0, "changed 0 cells");
    apply(table, "--in-place", "--reformatted", "write").expect(0, "changed 1 cell");
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "xlsx"})
  void awkwardValuesComeBackUnchanged(String format) throws IOException {
    List<String> values =
        List.of(
            "=1+1",
            "+1",
            "-1",
            "@a",
            "'=x",
            "'",
            "\tx",
            " padded ",
            "a\r\nb",
            "a\rb",
            "\1",
            "_x000D_",
            "\uD83D\uDE00",
            "",
            "1E5");
    folder.write(
        "docs/=odd.txt", values.stream().map(value -> "a<" + value + ">").collect(joining()));
    Path table = folder.path("table." + format);
    Cli.run("extract", program, docs, "-o", table).expect(0);
    List<String> read = new ArrayList<>();
    new Sheets(table, null).readTable(line -> read.add(line.cell(2)));
    assertThat(read).containsAtLeastElementsIn(values).inOrder();
    apply(table, "--in-place").expect(0, "changed 0 cells");
    Spreadsheet.export(program, docs)
        .rows
        .forEach(row -> row.forEach(cell -> assertThat(cell).doesNotMatch("(?s)[=+@\t\r-].*")));
  }

  @Test
  void aTableThatCannotBeReadSaysWhy() throws IOException {
    apply(folder.write("x.csv", "a,b\n1,2\n"), "--dry-run")
        .expect(2, "not a table from `aqlc extract`");
    apply(folder.write("x.xlsx", "PK\3\4 broken"), "--dry-run").expect(2, "x.xlsx");
    apply(Spreadsheet.export(program, docs).set(2, "aqlc.format", "v2").save(folder), "--dry-run")
        .expect(2, "row 3", "later aqlc");
    apply(Spreadsheet.export(program, docs).set(0, "v", "value").save(folder), "--dry-run")
        .expect(2, "no column headed `v`");
    apply(folder.write("x.csv", Spreadsheet.export(program, docs).csv(',') + "\"open"), "--dry-run")
        .expect(2, "row 5");
  }

  @ParameterizedTest
  @ValueSource(strings = {"edited.csv", "edited.xlsx"})
  void aVersionOneTableStillOpens(String table) {
    Path v1 = Path.of("src/test/resources/formats/v1");
    Cli.run(
            "apply",
            v1.resolve("stable.aql"),
            v1.resolve(table),
            v1.resolve("docs"),
            "--out",
            folder.path("out"))
        .expect(0);
    assertThat(folder.read("out/a.txt")).isEqualTo("a<new> b<007>\r\nc<=1>\r\n");
  }
}
