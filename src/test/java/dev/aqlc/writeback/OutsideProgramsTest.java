package dev.aqlc.writeback;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.aqlc.cli.Cli;
import dev.aqlc.corpus.Corpus;
import dev.aqlc.testing.Folder;
import dev.aqlc.testing.Programs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Write-back against real processes: kills, a file-size limit, patch and LibreOffice. */
class OutsideProgramsTest {
  private static final int DOCUMENTS = 600;

  private Folder folder;
  private Path program;

  @BeforeEach
  void makeFolder(@TempDir Path root) {
    folder = new Folder(root);
    program = folder.write("a.aql", Programs.extracting("regex", "<([^<>]*)>"));
  }

  private static String name(int i) {
    return "docs/" + (1000 + i) + ".txt";
  }

  private static String text(String value) {
    return "filler ".repeat(2000) + "<" + value + ">";
  }

  private Process start(List<String> command) throws IOException {
    return new ProcessBuilder(command)
        .directory(folder.root().toFile())
        .redirectErrorStream(true)
        .redirectOutput(folder.path("log").toFile())
        .start();
  }

  /** The function is not idempotent, so a second run that did not know of the first would show. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void afterAKillEveryDocumentIsWholeAndTheSameCommandFinishes(boolean fromTable) throws Exception {
    IntStream.range(0, DOCUMENTS).forEach(i -> folder.write(name(i), text("a")));
    Spreadsheet table = Spreadsheet.export(program, folder.path("docs"));
    IntStream.rangeClosed(1, DOCUMENTS).forEach(row -> table.set(row, "x", "aa"));
    Object[] arguments =
        fromTable
            ? new Object[] {"apply", program, table.save(folder), folder.path("docs"), "--in-place"}
            : new Object[] {
              "clean", program, folder.path("docs"), "--in-place", "--rewrite", "x", "a", "aa"
            };
    for (int trigger : List.of(5, 150)) {
      Process process = start(Cli.command(arguments));
      while (process.isAlive() && Files.size(folder.path(name(trigger))) == text("a").length()) {
        Thread.onSpinWait();
      }
      process.destroyForcibly().waitFor();
      Set<String> contents =
          IntStream.range(0, DOCUMENTS)
              .mapToObj(i -> folder.read(name(i)))
              .collect(Collectors.toSet());
      assertThat(Set.of(text("a"), text("aa")).containsAll(contents)).isTrue();
      assumeTrue(contents.size() == 2, "the run was over before the kill arrived");
    }
    Cli.run(arguments).expect(0);
    assertThat(IntStream.range(0, DOCUMENTS).allMatch(i -> folder.read(name(i)).equals(text("aa"))))
        .isTrue();
    assertThat(folder.path("docs").toFile().list()).hasLength(DOCUMENTS);
  }

  @Test
  void aWriteThatRunsOutOfSpaceLeavesTheOldDocument() throws Exception {
    assumeTrue(Folder.hasProgram("sh"));
    folder.write("docs/a.txt", "<a>");
    folder.write("docs/b.txt", text("a"));
    Object[] arguments = {
      "clean",
      program,
      folder.path("docs"),
      "--in-place",
      "--threads",
      1,
      "--rewrite",
      "x",
      "a",
      "aa"
    };
    assertThat(
            start(
                    Stream.concat(
                            Stream.of("sh", "-c", "ulimit -f 8; exec \"$@\"", "sh"),
                            Cli.command(arguments).stream())
                        .toList())
                .waitFor())
        .isEqualTo(2);
    assertThat(folder.read("log")).contains("cannot write");
    assertThat(folder.read("docs/a.txt") + folder.read("docs/b.txt")).isEqualTo("<aa>" + text("a"));
    Cli.run(arguments).expect(0);
    assertThat(folder.read("docs/a.txt") + folder.read("docs/b.txt"))
        .isEqualTo("<aa>" + text("aa"));
  }

  @Test
  void patchTurnsTheDiffIntoTheCleanedDocuments() throws Exception {
    assumeTrue(Folder.hasProgram("patch"));
    Random random = new Random(1);
    IntStream.range(0, 100)
        .forEach(
            i ->
                folder.write(
                    name(i),
                    random
                        .ints(random.nextInt(60), 0, 8)
                        .mapToObj(
                            List.of("\n", "\n", "x\n", "y\r\n", "z", "<a>", "<b\n\nb>", "\n\n\n")
                                ::get)
                        .collect(joining())));
    Function<List<Object>, Cli> clean =
        target ->
            Cli.run(
                    Stream.concat(
                            Stream.of(
                                "clean",
                                program,
                                folder.path("docs"),
                                "--rewrite",
                                "x",
                                "\\n",
                                "",
                                "--rewrite",
                                "x",
                                "a",
                                "\\n\\n"),
                            target.stream())
                        .toArray())
                .expect(0);
    folder.write("changes.diff", clean.apply(List.of("--dry-run")).out());
    assertThat(clean.apply(List.of("--out", folder.path("out/docs"))).err())
        .doesNotContain("changed 0");
    assertThat(
            start(List.of("patch", "--binary", "-F0", "-p1", "-d", "docs", "-i", "../changes.diff"))
                .waitFor())
        .isEqualTo(0);
    assertThat(folder.read("log")).doesNotContain("offset");
    IntStream.range(0, 100)
        .forEach(i -> assertThat(folder.read(name(i))).isEqualTo(folder.read("out/" + name(i))));
  }

  @Test
  void aWorkbookSurvivesLibreOfficeAndItsDamageToCsvIsCaught() throws Exception {
    assumeTrue(Folder.hasProgram("soffice"));
    Path document =
        folder.write("a.txt", "<007><05/16/2004><=1+1><-5>< padded ><two\nlines><caf\u00E9><old>");
    Cli.run("extract", program, document, "-o", folder.path("book.xlsx")).expect(0);
    convert("book.xlsx", "xlsx");
    Cli.run("apply", program, folder.path("converted/book.xlsx"), document, "--in-place")
        .expect(0, "changed 0 cells");

    Spreadsheet.export(program, document).set(8, "x", "new").save(folder);
    convert("table.csv", "xlsx");
    Cli.run("apply", program, folder.path("converted/table.xlsx"), document, "--in-place")
        .expect(1, "from \"007\" to \"7\"");
    Cli.run(
            "apply",
            program,
            folder.path("converted/table.xlsx"),
            document,
            "--in-place",
            "--reformatted",
            "ignore")
        .expect(0, "changed 1 cell");
    assertThat(folder.read("a.txt"))
        .isEqualTo("<007><05/16/2004><=1+1><-5>< padded ><two\nlines><caf\u00E9><new>");
  }

  private void convert(String file, String format) throws Exception {
    assertThat(
            start(
                    List.of(
                        "soffice",
                        "-env:UserInstallation=" + folder.path("profile").toUri(),
                        "--headless",
                        "--convert-to",
                        format,
                        "--outdir",
                        "converted",
                        file))
                .waitFor())
        .isEqualTo(0);
  }

  @Test
  void maskingTheAddressesOfRealLogsChangesExactlyThoseBytes() throws IOException {
    Path logs = Path.of("../shared/corpora/loghub");
    assumeTrue(Files.isDirectory(logs));
    Spreadsheet table = Spreadsheet.export("samples/logs/addresses.aql", logs);
    assertThat(table.rows.size()).isGreaterThan(9000);
    IntStream.range(1, table.rows.size()).forEach(row -> table.set(row, "address", "0.0.0.0"));
    Cli.run(
            "apply",
            "samples/logs/addresses.aql",
            table.save(folder),
            logs,
            "--out",
            folder.path("out"))
        .expect(0);
    for (Corpus.Entry log : new Corpus(logs).entries(note -> {})) {
      String expected =
          Files.readString(log.path(), StandardCharsets.ISO_8859_1)
              .replaceAll("(?<![\\d.])\\d{1,3}(\\.\\d{1,3}){3}(?!\\d)", "0.0.0.0");
      assertWithMessage(log.name())
          .that(
              Arrays.equals(
                  folder.bytes("out/" + log.name()),
                  expected.getBytes(StandardCharsets.ISO_8859_1)))
          .isTrue();
    }
  }
}
