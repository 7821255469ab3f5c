package dev.aqlc.cli;

import static com.google.common.truth.Truth.assertThat;

import com.google.gson.JsonParser;
import dev.aqlc.testing.Folder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The options that supply dictionaries, tables, columns and views. */
class ExternalInputsTest {
  private static final String NUMBERS =
      "create view N as extract regex /\\d+/ on D.text as n from Document D; output view N;";
  private static final String DICTIONARY =
      "create external dictionary Names %s; create view V as extract dictionary Names on D.text as"
          + " m from Document D; output view V;";
  private static final String TABLE =
      "create external table Ages (who Text, age Integer) %s; select A.who, A.age into V from Ages"
          + " A;";
  private static final String COLUMNS =
      "require document with columns text Text and url Text; select D.label, D.url into V from"
          + " Document D;";
  private static final String ZONES =
      "create external view Z (s Span, n Integer) external_name 'zones'; output view Z;";

  private Folder folder;

  @BeforeEach
  void writeDocuments(@TempDir Path root) {
    folder = new Folder(root);
    folder.write("docs/a.txt", "Ann is 42");
    folder.write("docs/b.txt", "Bob");
  }

  private Cli extract(String program, Object... options) {
    return Cli.run(
        Stream.concat(
                Stream.of(
                    "extract",
                    folder.write("p.aql", program),
                    folder.path("docs"),
                    "--format",
                    "jsonl"),
                Arrays.stream(options))
            .toArray());
  }

  /** For each row, its document and the texts of its cells. */
  private static List<String> rows(Cli run) {
    return run.out()
        .lines()
        .map(line -> JsonParser.parseString(line).getAsJsonObject())
        .map(
            row ->
                row.get("doc").getAsString()
                    + " "
                    + row.getAsJsonObject("cells").asMap().values().stream()
                        .map(
                            cell ->
                                cell.isJsonNull()
                                    ? "null"
                                    : cell.getAsJsonObject().get("text").getAsString())
                        .toList())
        .toList();
  }

  @Test
  void aDictionaryIsReadFromItsFile() {
    Cli run =
        extract(
                DICTIONARY.formatted("required true"),
                "--dictionary",
                "Names=" + folder.write("n.dict", "# people\nann\n"))
            .expect(0);
    assertThat(rows(run)).containsExactly("a.txt [Ann]");
    assertThat(run.err()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Who;AGE\nAnn;42\n \n",
        "who\tage\nAnn\t42",
        "who,age\nAnn,42\n",
        "age,who\r\n42,Ann\r\n"
      })
  void aTableNamesItsColumns(String csv) {
    assertThat(
            rows(
                extract(
                        TABLE.formatted("required true"),
                        "--table",
                        "Ages=" + folder.write("t.csv", csv))
                    .expect(0)))
        .containsExactly("a.txt [Ann, 42]", "b.txt [Ann, 42]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      value = {"Ann,old~\"old\" for `age`", "Ann~1 value, and the table has 2 columns"})
  void aRowThatDoesNotFitItsTableIsNamed(String csv, String reason) {
    extract(
            TABLE.formatted("required true"),
            "--table",
            "Ages=" + folder.write("t.csv", "who,age\n" + csv))
        .expect(2, "row 2", reason);
  }

  @Test
  void aFirstRowThatIsNotTheHeaderIsNeverTakenForData() {
    extract(
            TABLE.formatted("required true"),
            "--table",
            "Ages=" + folder.write("t.csv", "Name,Years\nAnn,42\n"))
        .expect(2, "has to name its columns: who, age");
  }

  @Test
  void whatIsOptionalIsEmptyWithANote() {
    Map.of(
            DICTIONARY.formatted("required false"),
            "`Names`",
            DICTIONARY.formatted("allow_empty true"),
            "`Names`",
            TABLE.formatted("required false"),
            "`Ages`",
            TABLE.formatted("allow_empty true"),
            "`Ages`",
            ZONES,
            "zones")
        .forEach(
            (program, name) -> {
              Cli run = extract(program).expect(0);
              assertThat(run.out()).isEmpty();
              assertThat(run.err()).contains(name);
            });
  }

  @Test
  void aViewThatLacksWhatItRequiresFailsByNameAndTheOthersRun() {
    Map.of(
            DICTIONARY.formatted("required true"),
            "--dictionary",
            DICTIONARY.formatted("allow_empty false"),
            "--dictionary",
            TABLE.formatted("required true"),
            "--table",
            TABLE.formatted("allow_empty false"),
            "--table",
            COLUMNS,
            "--column")
        .forEach(
            (program, option) -> {
              assertThat(rows(extract(program + NUMBERS).expect(2, "`V`", option)))
                  .containsExactly("a.txt [42]");
              assertThat(extract(program + NUMBERS, "--view", "N").expect(0).err()).isEmpty();
            });
  }

  @Test
  void anEmptyFileIsRefusedOnlyWhereItIsNotAllowed() {
    String empty = "Names=" + folder.write("n.dict", "");
    extract(DICTIONARY.formatted("allow_empty false"), "--dictionary", empty).expect(2, "is empty");
    extract(DICTIONARY.formatted("required true"), "--dictionary", empty).expect(0);
  }

  @Test
  void theFilesOfOneDictionaryAreJoined() {
    assertThat(
            rows(
                extract(
                        DICTIONARY.formatted("required true"),
                        "--dictionary",
                        "Names=" + folder.write("first.dict", "ann"),
                        "--dictionary",
                        "Names=" + folder.write("second.dict", "bob"))
                    .expect(0)))
        .containsExactly("a.txt [Ann]", "b.txt [Bob]");
  }

  @Test
  void aTableOrColumnCannotHaveTwoValuesOrNoName() {
    extract(TABLE.formatted("required true"), "--table", "Ages=a.csv", "--table", "Ages=b.csv")
        .expect(2, "`--table` gives `Ages` twice");
    extract(COLUMNS, "--column", "url=a", "--column", "url=b")
        .expect(2, "`--column` gives `url` twice");
    extract(COLUMNS, "--column", "url").expect(2, "`--column` takes a name, `=` and a value");
    assertThat(extract(COLUMNS, "--column", "url=a?b=c").expect(0).out()).contains("a?b=c");
  }

  @Test
  void aMisspeltNameOrAMissingFileIsRefused() {
    Path file = folder.write("t.csv", "who,age\nAnn,42\n");
    extract(DICTIONARY.formatted("required false"), "--dictionary", "Nmaes=" + file)
        .expect(2, "did you mean `Names`?");
    extract(TABLE.formatted("required false"), "--table", "Agse=" + file)
        .expect(2, "did you mean `Ages`?");
    extract(
            ZONES,
            "--metadata",
            folder.write("m.jsonl", "{\"doc\": \"a.txt\", \"views\": {\"zone\": []}}"))
        .expect(2, "did you mean `zones`?");
    extract(COLUMNS, "--column", "ulr=x").expect(2, "`url`");
    extract(
            DICTIONARY.formatted("required false"),
            "--dictionary",
            "Names=" + folder.path("absent"))
        .expect(2, "no such file");
    extract(TABLE.formatted("required false"), "--table", "Ages=" + folder.path("absent"))
        .expect(2, "no such file");
    extract(ZONES, "--metadata", folder.path("absent")).expect(2, "no such file");
  }

  @Test
  void theLabelIsTheNameUnlessItIsGiven() {
    assertThat(rows(extract(COLUMNS, "--column", "url=a=b").expect(0)))
        .containsExactly("a.txt [a.txt, a=b]", "b.txt [b.txt, a=b]");
    assertThat(rows(extract(COLUMNS, "--column", "url=u", "--column", "label=x").expect(0)))
        .containsExactly("a.txt [x, u]", "b.txt [x, u]");
  }

  @Test
  void metadataGivesEachDocumentItsColumnsAndViews() {
    Path metadata =
        folder.write(
            "m.jsonl",
            """
            {"doc": "a.txt", "columns": {"url": "site/a"}, "views": {"zones": [{"s": {"begin": 4, "end": 6}, "n": 1}]}}

            {"doc": "b.txt", "columns": {"label": "Bob's"}, "views": {"zones": [{"n": 2}]}}
            """);
    assertThat(
            rows(
                extract(COLUMNS + ZONES, "--metadata", metadata, "--column", "url=other")
                    .expect(0)))
        .containsExactly(
            "a.txt [a.txt, site/a]", "a.txt [is, 1]", "b.txt [Bob's, other]", "b.txt [null, 2]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
          {"doc":                                               ~ not JSON
          []                                                    ~ has to be a JSON object
          {"columns": {}}                                       ~ needs `doc`
          {"doc": "a.txt", "colums": {}}                        ~ `columns` and `views`
          {"doc": "b.txt"}                                      ~ an earlier line
          {"doc": "a.txt", "views": {"zones": {}}}              ~ an array of rows
          {"doc": "a.txt", "views": {"zones": [{"s": {"begin": 1}}]}} ~ `begin` and `end`
          """)
  void aMalformedLineIsNamed(String line, String reason) {
    assertThat(
            extract(ZONES, "--metadata", folder.write("m.jsonl", "{\"doc\": \"b.txt\"}\n" + line))
                .expect(2, "line 2 of", reason)
                .out())
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
          {"s": {"begin": 4, "end": 99}}
          {"s": {"begin": 4, "end": 2}}
          {"n": "many"}
          """)
  void aValueThatDoesNotFitNamesItsDocument(String row) {
    extract(
            ZONES,
            "--metadata",
            folder.write("m.jsonl", "{\"doc\": \"a.txt\", \"views\": {\"zones\": [" + row + "]}}"))
        .expect(2, "a.txt", "zones");
  }

  @ParameterizedTest
  @ValueSource(strings = {"required true", "required false"})
  void aVerdictIsForTheDictionaryThatIsGiven(String necessity) {
    Path program = folder.write("p.aql", DICTIONARY.formatted(necessity));
    Cli.run("check", program).expect(1, "unproven", "`Names`");
    Cli.run("check", program, "--dictionary", "Names=" + folder.write("n.dict", "ann\nbob\n"))
        .expect(0, "stable");
    Cli.run("check", program, "--dictionary", "Names=" + folder.write("n.dict", "ann\nann lee\n"))
        .expect(1, "unstable");
  }

  @Test
  void aSuppliedFileIsNotWrittenOver() {
    Path table = folder.write("t.csv", "who,age\nAnn,42\n");
    extract(TABLE.formatted("required true"), "--table", "Ages=" + table, "-o", table)
        .expect(2, "will not write over");
    Path metadata = folder.write("m.jsonl", "{\"doc\": \"a.txt\"}");
    extract(ZONES, "--metadata", metadata, "-o", metadata).expect(2, "will not write over");
  }
}
