package dev.aqlc.cli;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.gson.JsonObject;
import dev.aqlc.CheckResult;
import dev.aqlc.Cleaner;
import dev.aqlc.Externals;
import dev.aqlc.FileOptions;
import dev.aqlc.Program;
import dev.aqlc.RefusedException;
import dev.aqlc.Verdict;
import dev.aqlc.testing.Folder;
import dev.aqlc.testing.Programs;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Cleaning statements through the command line and the API. */
class StatementsTest {
  private static final String RULES =
      """
      create view Ids as extract regex /\\b\\d{4}\\b/ on D.text as id from Document D;
      create view Names as extract regex /Ann|Bob/ on D.text as name from Document D;
      """;

  private Folder folder;

  @BeforeEach
  void makeFolder(@TempDir Path root) {
    folder = new Folder(root);
  }

  private Path program(String statements) {
    return folder.write("p.aql", RULES + statements);
  }

  private Cli clean(String statements, String text, Object... options) {
    folder.write("docs/a.txt", text);
    return Cli.run(
        Stream.concat(
                Stream.of("clean", program(statements), folder.path("docs")),
                Arrays.stream(options))
            .toArray());
  }

  @Test
  void everyReportHasTheVerdictAndItsFinding() {
    Path program =
        program("update Ids set id = 'x';\nreplace Names set name = 'Z';\nredact Ids set id = '';");
    JsonObject json = Cli.run("check", program, "--format", "json").expect(1).json();
    JsonObject first = json.getAsJsonArray("statements").get(0).getAsJsonObject();
    assertThat(
            Stream.of("line", "verb", "view", "verdict")
                .map(key -> first.get(key).getAsString())
                .toList())
        .containsExactly("3", "update", "Ids", "unstable")
        .inOrder();
    JsonObject finding = json.getAsJsonArray("diagnostics").get(0).getAsJsonObject();
    assertThat(finding.get("view").getAsString()).isEqualTo("Ids");
    assertThat(finding.getAsJsonObject("witness").get("replacement").getAsString()).isEqualTo("x");
    for (String format : List.of("text", "sarif", "junit", "github")) {
      Cli.run("check", program, "--format", format).expect(1, "domain-mismatch");
    }
    Cli.run("explain", program).expect(0, "update Ids");
    Cli.run("check", program, "--write-baseline", folder.path("b.json")).expect(0);
    Cli.run("check", program, "--baseline", folder.path("b.json")).expect(0, "accepted");
  }

  @Test
  void aStatementGetsARepair() {
    Path program =
        folder.write(
            "p.aql",
            "create view D as extract regex /\\d{8}|\\d{4}-\\d\\d-\\d\\d/ on D.text as day from"
                + " Document D; update D set day = FormatDate(day, 'yyyy-MM-dd', 'yyyyMMdd');");
    Cli.run("check", program).expect(1, "= fix: ");
  }

  @Test
  void theNewWordsAreStillNames() {
    Cli.run(
            "check",
            folder.write(
                "p.aql",
                "create view update as extract regex /a/ on redact.text as replace from Document"
                    + " redact; replace update set replace = 'b'; output view update;"))
        .expect(0, "replace update");
  }

  @Test
  void countsEachStatement() {
    folder.write("m.csv", "1111,2222\n");
    clean(
            "update Ids set id = Lookup(id, 'm.csv');\nredact Names set name = '#';",
            "Ann 1111 3333 Bob",
            "--in-place")
        .expect(
            0,
            "update Ids (line 3)",
            "1 changed",
            "1 left for lack of a value",
            "redact Names (line 4)",
            "2 changed");
    assertThat(folder.read("docs/a.txt")).isEqualTo("# 2222 3333 #");
  }

  @Test
  void refusalsWriteNothing() {
    String text = "Ann 1234 Bob5678";
    clean("update Ids set id = 'x';", text, "--in-place").expect(1, "--allow-unstable");
    clean("update Ids set id = 'x';", text, "--in-place", "--allow-unstable")
        .expect(1, "would lose");
    clean(
            "update Ids set id = '0000'; replace Ids set id = 'y';",
            text,
            "--in-place",
            "--allow-unstable")
        .expect(1, "collides");
    clean("redact Names set name = Pseudonym(name, /P\\d/);", text, "--in-place")
        .expect(2, "AQLC_KEY");
    for (Cli refused :
        List.of(
            clean("redact Names set name = FormatDate(name, 'yyyy', 'yy');", text, "--in-place")
                .expect(1, "Coalesce"),
            clean("redact Names set name = '#'; redact Ids set id = '#';", text, "--in-place")
                .expect(1, "uncovers", "12..16 (line 1)"))) {
      assertThat(refused.err().replace(folder.root().toString(), "") + refused.out())
          .doesNotContainMatch("Ann|Bob|1234|5678");
    }
    assertThat(folder.read("docs/a.txt")).isEqualTo(text);
  }

  @Test
  void aValueThatKeepsRedactedTextIsRefused() {
    String links =
        "create view Links as extract regex /http\\S+/ on D.text as link from Document D;";
    clean(
            links + "redact Links set link = Rewrite(link, /t=\\w+/, ''); redact Ids set id = '#';",
            "http:/1234?t=a",
            "--in-place")
        .expect(1, "6..10", "keeps that text");
    clean(
            links + "replace Links set link = Rewrite(link, /x/, ''); redact Ids set id = '#';",
            "a http:12x34",
            "--in-place",
            "--allow-unstable")
        .expect(1, "2..12", "second run");
    clean(
            links + "redact Links set link = '[1234]'; redact Ids set id = '#';",
            "http:/1234",
            "--in-place")
        .expect(0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\0\0",
        "appended 1234 and enough more text to be longer than a trailer and a header"
      })
  void bytesAfterGzipAreRefused(String rest) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (String member : List.of("{\"t\": \"1234\"}\n", "{\"t\": \"5678\"}\n")) {
      try (OutputStream out = new GZIPOutputStream(bytes)) {
        out.write(member.getBytes(UTF_8));
      }
    }
    Path program = program("redact Ids set id = '#';");
    Cli.run(
            "clean",
            program,
            folder.write("good.jsonl.gz", bytes.toByteArray()),
            "--field",
            "t",
            "--in-place")
        .expect(0, "2 changed");
    bytes.write(rest.getBytes(UTF_8));
    Path file = folder.write("bad.jsonl.gz", bytes.toByteArray());
    for (Cli run :
        List.of(
            Cli.run("clean", program, file, "--in-place"),
            Cli.run("clean", program, file, "--field", "t", "--in-place"))) {
      assertThat(run.exit()).isGreaterThan(0);
      assertThat(run.err()).contains("other bytes follow");
    }
    assertThat(folder.bytes("bad.jsonl.gz")).isEqualTo(bytes.toByteArray());
  }

  @Test
  void textThatRulesCannotSeeIsPointedOut() {
    String redact = "redact Ids set id = '#';";
    clean(redact, "[\n {\"t\": \"x\\n1234\"}]", "--dry-run").expect(0, "looks like JSON");
    clean(redact, "x".repeat(9000) + "\0" + "1\0" + "2\0" + "3\0" + "4\0", "--dry-run")
        .expect(0, "another width");
    Path program = program(redact);
    Cli.run(
            "clean",
            program,
            folder.write(
                "w.log",
                ("\uFEFFa\n" + new String("number 1234 here".getBytes(UTF_8), UTF_16LE))
                    .getBytes(UTF_16LE)),
            "--dry-run")
        .expect(0, "another width");
    Cli.run(
            "clean",
            program,
            folder.write("r.tsv", "a\tt\n\"x\t1234\ny\"\t5678\n"),
            "--field",
            "t",
            "--dry-run")
        .expect(0, "joins lines");
    Cli.run(
            "clean",
            program,
            folder.write("r.jsonl", "{\"m\": [\"1234\", {\"c\": \"x\"}]}"),
            "--field",
            "m.c",
            "--dry-run")
        .expect(1, "where an object is expected");
  }

  @Test
  void anUncoveredMatchCanBeKept() {
    clean(
            "redact Names set name = '#'; redact Ids set id = '#';",
            "Bob5678",
            "--in-place",
            "--uncovered",
            "keep")
        .expect(0, "uncovers");
    assertThat(folder.read("docs/a.txt")).isEqualTo("#5678");
  }

  @ParameterizedTest
  @CsvSource({"'', 1, false", "skip, 0, false", "copy, 0, true"})
  void anUnreadFileIsCopiedOnlyOnRequest(String unread, int exit, boolean copied) {
    folder.write("docs/b.pdf", "%PDF-1.4\nAnn");
    List<Object> options = new ArrayList<>(List.of("--out", folder.path("out")));
    options.addAll(unread.isEmpty() ? List.of() : List.of("--unread", unread));
    clean("redact Names set name = '#';", "Ann", options.toArray()).expect(exit, "b.pdf");
    assertThat(folder.read("out/a.txt")).isEqualTo("#");
    assertThat(Files.exists(folder.path("out/b.pdf"))).isEqualTo(copied);
  }

  @Test
  void twoValuesWithOnePseudonymAreReported() {
    clean(
            "redact Names set name = Pseudonym(name, /P/);",
            "Ann Bob",
            "--in-place",
            "--key-file",
            folder.write("key", "k\n"))
        .expect(0, "pseudonym");
    assertThat(folder.read("docs/a.txt")).isEqualTo("P P");
  }

  @Test
  void theSampleTasksRunInTheOrderOfTheirReadme() throws IOException {
    Path cleaned = folder.path("cleaned");
    Cli.run("check", "samples/tasks").expect(0);
    Cli.run("clean", "samples/tasks/dates.aql", "samples/discharge/records", "--out", cleaned)
        .expect(0);
    for (String task :
        List.of(
            "age",
            "abbreviations",
            "medication-list",
            "missing-units",
            "value-consistency",
            "order")) {
      Cli run = Cli.run("clean", "samples/tasks/" + task + ".aql", cleaned, "--in-place").expect(0);
      assertWithMessage(task).that(run.err() + run.out()).containsMatch("changed [1-9]");
    }
    try (Stream<Path> files = Files.list(cleaned)) {
      String all = files.map(Programs::read).collect(joining());
      assertThat(all).containsMatch("2005-03-01");
      assertThat(all).contains("Electrocardiogram");
      assertThat(all).contains(" mg twice a day");
    }
  }

  @Test
  void theSampleNotesAreDeidentified() {
    Cli run =
        Cli.run(
                "clean",
                "samples/notes/deidentify.aql",
                "samples/notes/notes.jsonl",
                "--field",
                "text",
                "--out",
                "-",
                "--key-file",
                folder.write("key", "secret"))
            .expect(0, "PERSON", "[PHONE]", "[ADDRESS]", "[EMAIL]");
    assertThat(run.out()).doesNotContainMatch("@|555[-.]\\d{4}|(Dr|Mrs?|Ms)\\. [A-Z][a-z]");
    assertThat(run.out().lines().count())
        .isEqualTo(Programs.read(Path.of("samples/notes/notes.jsonl")).lines().count());
  }

  @Test
  void aCleanerCanBeSerialisedWithItsKey() throws Exception {
    Program program =
        Program.compile(
            RULES
                + "redact Names set name = Pseudonym(name, /P\\d{9}/); update Ids set id ="
                + " '0000';");
    assertThrows(IllegalStateException.class, () -> program.cleaner().clean("Ann"));
    Cleaner cleaner = program.with(Externals.none().withKey(new byte[] {1})).cleaner();
    assertThat(cleaner.check().stream().map(CheckResult::verdict).toList())
        .containsExactly(Verdict.STABLE);
    assertThat(cleaner.clean("Ann 1234")).matches("P\\d{9} 0000");
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(cleaner);
    }
    Cleaner copy =
        (Cleaner) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    folder.write("docs/a.txt", "Ann 1234");
    assertThat(copy.clean(folder.path("docs"), folder.path("out"), FileOptions.defaults()))
        .isEqualTo(2);
    assertThat(folder.read("out/a.txt")).isEqualTo(cleaner.clean("Ann 1234"));
    assertThrows(
        RefusedException.class,
        () -> Program.compile(RULES + "update Ids set id = 'x';").cleaner().clean(""));
  }
}
