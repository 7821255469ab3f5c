package dev.aqlc;

import static com.google.common.truth.Truth.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.aqlc.testing.Folder;
import dev.aqlc.testing.Programs;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProgramTest {
  private static final String PAIRS =
      "/** @updatable value */ create view Pairs as extract 'k' as kind, regex"
          + " /(?<key>[a-z]+)=(?<value>\\d+)(?<unit>%)?;/ on D.text from Document D; output view"
          + " Pairs;";

  @Test
  void extractsAppliesAndCleans() {
    View view = Program.compile(PAIRS).view("Pairs");
    assertThat(view.columns()).containsExactly("kind", "key", "value", "unit").inOrder();
    assertThat(view.check().verdict()).isEqualTo(Verdict.STABLE);
    Row row = view.extract("a=1; b=22%;").get(0);
    assertThat(row.get("value")).isEqualTo(new Cell(2, 3, "1"));
    assertThat(row.get("kind").isSpan()).isFalse();
    assertThat(row.get("unit")).isNull();
    assertThat(view.apply("a=1; b=22%;", List.of(row.edit("value", "007"))))
        .isEqualTo("a=007; b=22%;");
    assertThat(view.clean("a=1; b=22%;", Map.of("value", value -> value + "0")))
        .isEqualTo("a=10; b=220%;");
  }

  @Test
  void refusesWhatItCannotVouchFor() {
    View view = Program.compile(PAIRS).view("Pairs");
    Row row = view.extract("a=1;").get(0);
    Map.of(
            row.edit("value", "x"),
            "outside the domain",
            row.edit("key", "b"),
            "not updatable",
            new Edit("value", 2, 3, "9", "2"),
            "has changed",
            new Edit("value", 7, 99, "", "2"),
            "has no `value`")
        .forEach(
            (edit, reason) ->
                assertThat(
                        assertThrows(
                                RefusedException.class, () -> view.apply("a=1;", List.of(edit)))
                            .reasons()
                            .get(0))
                    .contains(reason));
  }

  @Test
  void anUnstableViewWritesOnlyCleanEditsAndOnlyIfAllowed() {
    View view =
        Program.compile(Programs.extracting("regex", "(\\d{8}|\\d{4}-\\d{2}-\\d{2})")).view("V");
    Counterexample example = view.check().problems().get(0).counterexample().orElseThrow();
    assertThat(
            assertThrows(
                    RefusedException.class, () -> view.clean("20050301", Map.of("x", day -> day)))
                .getMessage())
        .contains("not stable");
    assertThat(
            assertThrows(
                    RefusedException.class,
                    () ->
                        view.allowingUnstable().apply(example.document(), List.of(example.edit())))
                .getMessage())
        .contains("would not give the edited table");
    assertThat(view.allowingUnstable().clean("20050301", Map.of("x", day -> "2005-03-01")))
        .isEqualTo("2005-03-01");
  }

  @Test
  void compileErrorsComeWithTheirPlace() {
    Problem problem =
        assertThrows(CompileException.class, () -> Program.compile("\noutput view Nope;"))
            .problems()
            .get(0);
    assertThat(List.of(problem.code(), problem.line(), problem.column()))
        .containsExactly("unknown-name", 2, 13)
        .inOrder();
    assertThat(
            assertThrows(CompileException.class, () -> Program.compile(Path.of("absent.aql")))
                .getMessage())
        .contains("absent.aql");
  }

  @Test
  void aSerialisedViewNeedsNoFilesAndServesManyThreads() throws Exception {
    View view = Program.compile(Path.of("samples/deidentify/rules")).view("people.Names");
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(view);
    }
    assertThat(bytes.toString(StandardCharsets.ISO_8859_1)).doesNotContain("samples");
    View copy =
        (View) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    String note = Programs.read(Path.of("samples/deidentify/notes/visit.txt"));
    assertThat(view.extract(note).stream().map(row -> row.get("name").text()).toList())
        .containsExactly("Jane Roe", "Doe", "Richard Miles");
    assertThat(
            IntStream.range(0, 200)
                .parallel()
                .mapToObj(i -> copy.extract(note))
                .distinct()
                .toList())
        .containsExactly(view.extract(note));
  }

  @Test
  void runsTheWholeLoopOnFiles(@TempDir Path root) throws IOException {
    Folder folder = new Folder(root);
    View view = Program.compile(PAIRS).view("Pairs");
    folder.write("docs/a.txt", "a=1;");
    view.export(folder.path("docs"), folder.path("t.csv"));
    folder.write("t.csv", folder.read("t.csv").replace("k,a,1,", "k,a,25,"));
    assertThat(view.apply(folder.path("t.csv"), folder.path("docs"), folder.path("out")))
        .isEqualTo(1);
    assertThat(
            view.clean(
                folder.path("out"), folder.path("out"), Map.of("value", value -> value + "0")))
        .isEqualTo(1);
    assertThat(List.of(folder.read("docs/a.txt"), folder.read("out/a.txt")))
        .containsExactly("a=1;", "a=250;")
        .inOrder();
  }

  @Test
  void theMethodsOnFilesGiveNotesAndLeaveTheirTableOut(@TempDir Path root) throws IOException {
    Folder folder = new Folder(root);
    IntStream.range(0, 20).forEach(i -> folder.write("docs/" + i + ".txt", "<" + i + ">\r\n"));
    folder.write("docs/image.bin", new byte[] {1, 0, 0, 0});
    View view = Program.compile(Programs.extracting("regex", "<(\\d+)>\\n")).view("V");
    List<String> notes = new ArrayList<>();
    FileOptions options =
        FileOptions.defaults().withThreads(3).withCrlf().withEncoding(UTF_8).withNotes(notes::add);
    Path table = folder.path("docs/t.csv");
    view.export(folder.path("docs"), table, options);
    folder.write("docs/t.csv", folder.read("docs/t.csv").replace("7.txt,7,", "7.txt,8,"));
    assertThat(view.apply(table, folder.path("docs"), folder.path("out"), options)).isEqualTo(1);
    assertThat(folder.read("out/7.txt")).isEqualTo("<8>\r\n");
    assertThat(Files.exists(folder.path("out/t.csv"))).isFalse();
    Files.delete(table);
    folder.write("docs/link-target.txt", "");
    Files.createSymbolicLink(folder.path("docs/link.txt"), folder.path("docs/link-target.txt"));
    assertThat(
            view.clean(
                folder.path("docs"), folder.path("docs"), Map.of("x", x -> x + "0"), options))
        .isEqualTo(20);
    assertThat(String.join("\n", notes)).contains("link.txt");
  }
}
