package dev.aqlc.writeback;

import static com.google.common.truth.Truth.assertThat;

import dev.aqlc.cli.Cli;
import dev.aqlc.testing.Folder;
import dev.aqlc.testing.Programs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The paper's seven cleaning tasks, as samples/README.md gives them. Extracting again has to give
 * the edited table.
 */
class SampleTasksTest {
  private static final Path RECORDS = Path.of("samples/discharge/records");

  private Folder folder;

  @BeforeEach
  void makeFolder(@TempDir Path root) {
    folder = new Folder(root);
  }

  private static String program(String name) {
    return "samples/discharge/stable/" + name + ".aql";
  }

  private List<String> clean(String name, Path docs, String column, Object... functions)
      throws IOException {
    Cli.run(
            Stream.concat(
                    Stream.of("clean", program(name), docs, "--out", folder.path(name)),
                    Arrays.stream(functions))
                .toArray())
        .expect(0);
    return Spreadsheet.export(program(name), folder.path(name)).column(column);
  }

  @Test
  void dateFormats() throws IOException {
    assertThat(
            clean(
                "dates",
                RECORDS,
                "day",
                "--rewrite",
                "day",
                "^(\\d{4})(\\d\\d)(\\d\\d)$",
                "$1-$2-$3",
                "--rewrite",
                "day",
                "^(\\d\\d)[/-](\\d\\d)[/-](\\d{4})$",
                "$3-$1-$2",
                "--map",
                "day=samples/discharge/maps/dates.csv"))
        .containsExactly(
            "2005-03-01",
            "2005-03-05",
            "2002-09-11",
            "2002-09-15",
            "2002-09-11",
            "2004-05-19",
            "2004-05-16",
            "2003-11-02",
            "2003-11-06",
            "2003-11-02")
        .inOrder();
  }

  @Test
  void ages() throws IOException {
    assertThat(clean("age", RECORDS, "age", "--map", "age=samples/discharge/maps/ages.csv"))
        .containsExactly("64", "68", "47", "81")
        .inOrder();
  }

  @Test
  void abbreviations() throws IOException {
    assertThat(
            clean(
                "abbreviations", RECORDS, "term", "--map", "term=samples/discharge/maps/terms.csv"))
        .containsExactly(
            "Electrocardiogram",
            "Intravenous Antibiotics",
            "Intravenous Pyelogram",
            "Computed Tomography",
            "Computed Tomography")
        .inOrder();
  }

  @Test
  void medicationListsAndThenMissingUnits() throws IOException {
    assertThat(
            Set.copyOf(
                clean(
                    "medication-list",
                    RECORDS,
                    "separator",
                    "--rewrite",
                    "separator",
                    " [,;] ",
                    "\\n")))
        .containsExactly("\n");
    List<String> rests =
        clean(
            "missing-units",
            folder.path("medication-list"),
            "rest",
            "--rewrite",
            "rest",
            "^ (?!mg|puffs|capsule)",
            " mg ");
    assertThat(rests).hasSize(9);
    assertThat(rests).containsAtLeast(" mg twice a day", " puffs as needed", " mg every six hours");
  }

  @Test
  void valueConsistency() throws IOException {
    Spreadsheet table = Spreadsheet.export(program("value-consistency"), RECORDS);
    assertThat(table.column("dictated")).isNotEqualTo(table.column("discharged"));
    IntStream.range(1, table.rows.size())
        .forEach(row -> table.set(row, "dictated", table.get(row, "discharged")));
    applyAndCompare("value-consistency", table, "dictated");
  }

  @Test
  void orderDependency() throws IOException {
    Spreadsheet table = Spreadsheet.export(program("order-union"), RECORDS);
    int row = table.column("day").indexOf("2004-05-19") + 1;
    applyAndCompare("order-union", table.set(row, "day", "2004-05-13"), "day");
  }

  private void applyAndCompare(String name, Spreadsheet table, String column) throws IOException {
    Cli.run("apply", program(name), table.save(folder), RECORDS, "--out", folder.path("out"))
        .expect(0, "changed 1 cell");
    assertThat(Spreadsheet.export(program(name), folder.path("out")).column(column))
        .isEqualTo(table.column(column));
  }

  @Test
  void deidentification() {
    Path note =
        folder.write("visit.txt", Programs.read(Path.of("samples/deidentify/notes/visit.txt")));
    Map.of(
            "Names",
            List.of("name", "Anon Person"),
            "Phones",
            List.of("number", "000-000-0000"),
            "Dates",
            List.of("day", "1/1/2000"))
        .forEach(
            (view, edit) ->
                Cli.run(
                        "clean",
                        "samples/deidentify/rules",
                        note,
                        "--view",
                        view,
                        "--in-place",
                        "--rewrite",
                        edit.get(0),
                        ".+",
                        edit.get(1))
                    .expect(0));
    assertThat(folder.read("visit.txt")).doesNotContainMatch("Roe|Doe|Miles|2021|555");
    assertThat(folder.read("visit.txt")).contains("100-200-3000");
  }

  @Test
  void wrongFunctionsAreExplained() {
    Function<List<Object>, Cli> clean =
        options ->
            Cli.run(
                Stream.concat(
                        Stream.of("clean", program("order-union"), RECORDS, "--dry-run"),
                        options.stream())
                    .toArray());
    clean.apply(List.of()).expect(2, "say what to change");
    clean.apply(List.of("--rewrite", "dya", "a", "b")).expect(2, "did you mean `day`?");
    clean.apply(List.of("--rewrite", "day", "(", "b")).expect(2, "cannot use the regex");
    clean.apply(List.of("--rewrite", "day", "0", "$2")).expect(2, "cannot use the replacement");
    clean.apply(List.of("--rewrite", "id", "1", "2")).expect(1, "not updatable");
    clean
        .apply(List.of("--map", "day=" + folder.write("m.csv", "a;b\na;c\n")))
        .expect(2, "row 2", "already mapped");
    clean.apply(List.of("--map", "day=" + folder.write("m.csv", "  \n"))).expect(2, "no pairs");
  }
}
