package dev.aqlc.writeback;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.aqlc.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An undo log restores exact bytes, and is kept as private as a report. */
class UndoTest {
  private Workbench bench;

  @BeforeEach
  void setUp(@TempDir Path root) {
    bench = Workbench.in(root);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,é😀",
    "UTF-16,é😀",
    "x-UTF-16LE-BOM,é",
    "UTF-32BE,é",
    "windows-1252,é€",
    "Shift_JIS,日本",
    "GB18030,中😀",
    "ISO-2022-JP,日本",
    "KOI8-R,да"
  })
  void everyEncodingIsRestored(String charset, String word) throws IOException {
    bench.write("docs/a.txt", word + " [" + word + "]\r\n[b] " + word + "\n", charset);
    byte[] original = Files.readAllBytes(bench.path("docs/a.txt"));
    bench.mask("--in-place --undo-log @log --encoding " + charset).expect(0, "2 cells");
    bench.run("undo @log @docs").expect(0);
    assertThat(Files.readAllBytes(bench.path("docs/a.txt"))).isEqualTo(original);
  }

  @ParameterizedTest
  @CsvSource({
    "--in-place,docs,a.txt.gz",
    "--out @out,out,a.txt.gz",
    "--in-place --field t,docs,a.jsonl.gz",
    "--out @out --field t,out,a.jsonl.gz"
  })
  void gzipIsRestored(String options, String folder, String name) throws IOException {
    byte[] original = Packed.gzip("{\"t\":\"é [one]\"}\n");
    bench.folder().write("docs/" + name, original);
    Path file = bench.path(folder + "/" + name);
    bench.mask(options + " --undo-log @log").expect(0);
    assertThat(Packed.gunzip(file)).isEqualTo("{\"t\":\"é [X]\"}\n");
    bench.run("undo @log @" + folder).expect(0);
    assertThat(Files.readAllBytes(file)).isEqualTo(original);
  }

  @Test
  void aChangedFileIsNamedAndTheOthersAreRestored() {
    bench.write("docs/a.txt", "[a]");
    bench.write("docs/b.txt", "[b]");
    bench.mask("--in-place --undo-log @log").expect(0);
    bench.write("docs/a.txt", "[X]!");
    bench.run("undo @log @docs").expect(1, "a.txt");
    assertThat(bench.read("docs/a.txt") + bench.read("docs/b.txt")).isEqualTo("[X]![b]");
  }

  private void fixture(String from, String to) throws IOException {
    bench.write("docs/a.txt", "é [X] [X]\n");
    bench.write(
        "log", Files.readString(Path.of("src/test/resources/formats/v1/undo")).replace(from, to));
  }

  @Test
  void aLogOfVersionOneStillRestores() throws IOException {
    fixture("", "");
    bench.run("undo @log @docs").expect(0);
    assertThat(bench.read("docs/a.txt")).isEqualTo("é [one] [two]\n");
  }

  @ParameterizedTest
  @CsvSource({
    "b25l,b25m",
    "b25l,!",
    ":4,:-4",
    ":8,:800",
    ":8,:2",
    "length,size",
    "Undo\":1,Undo\":2",
    "{\"files\":1},''",
    "a.txt,../a.txt"
  })
  void aDamagedLogChangesNothing(String from, String to) throws IOException {
    fixture(from, to);
    Cli undo = bench.run("undo @log @docs");
    assertWithMessage(undo.err()).that(undo.exit()).isAnyOf(1, 2);
    assertThat(undo.err()).doesNotContain("Exception");
    assertThat(bench.read("docs/a.txt")).isEqualTo("é [X] [X]\n");
    assertThat(bench.list("docs")).containsExactly("a.txt");
  }

  @Test
  void anExistingLogIsNotReplaced() {
    bench.write("docs/a.txt", "[a]");
    bench.write("log", "mine");
    bench.mask("--in-place --undo-log @log").expect(2);
    assertThat(bench.read("log") + bench.read("docs/a.txt")).isEqualTo("mine[a]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--undo-log", "--report"})
  void originalTextIsPrivateAndStaysOutOfCopies(String option) throws IOException {
    bench.write("docs/a.txt", "[a]");
    bench.mask("--out @out " + option + " @out/x.html").expect(2);
    assertThat(bench.exists("out/x.html")).isFalse();
    bench.mask("--in-place " + option + " @x.html").expect(0);
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(bench.path("x.html"))))
        .isEqualTo("rw-------");
    Files.move(bench.path("x.html"), bench.path("docs/renamed.txt"));
    bench.mask("--out @out").expect(0, "renamed.txt");
    assertThat(bench.list("out")).containsExactly("a.txt");
  }
}
