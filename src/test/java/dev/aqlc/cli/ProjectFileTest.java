package dev.aqlc.cli;

import static com.google.common.truth.Truth.assertThat;

import dev.aqlc.driver.ProjectFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProjectFileTest {
  @TempDir Path folder;
  private Path program;

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }

  @BeforeEach
  void project() throws IOException {
    Files.copy(
        Path.of("src/test/resources/formats/project-v1", ProjectFile.NAME),
        folder.resolve(ProjectFile.NAME));
    write("lib/day.aql", "create regex Day as /\\d{8}|\\d{4}-\\d{2}-\\d{2}/;");
    program =
        write(
            "rules/deep/a.aql",
            """
            include 'day.aql';
            create view V as extract regex /(?<day>(?&Day))/ on D.text from Document D; output view V;
            create dictionary German with language as 'de' as ('am');
            /** @updatable none */
            create view W as extract dictionary German on D.text as word from Document D; output view W;
            """);
  }

  @Test
  void commandsTakeItsOptionsUnlessTheyHaveTheirOwn() throws IOException {
    Cli.run("check", program, "--write-baseline").expect(0, "accepted.json");
    Cli.run("check", program).expect(0, "1 accepted");
    Cli.run(
            "check",
            program,
            "--baseline",
            write("none.json", "{\"aqlcBaseline\": 1, \"findings\": []}"))
        .expect(1);
    Path note = write("note.txt", "am 20190412");
    assertThat(Cli.run("extract", program, note, "--count").expect(0).out().strip()).isEqualTo("1");
    assertThat(
            Cli.run("extract", program, note, "--count", "--language", "de")
                .expect(0)
                .out()
                .strip())
        .isEqualTo("2");
    Cli.run("extract", program, note, "-o", folder.resolve(ProjectFile.NAME)).expect(2);
    write(ProjectFile.NAME, "{\"searchPath\": [\"lib\"], \"budget\": 1}");
    Cli.run("check", program).expect(1, "the budget of 1 state");
    Cli.run("check", program, "--budget", "100000").expect(1, "match-boundary-moves");
  }

  @Test
  void itIsNotLookedForAboveARepository() throws IOException {
    Files.createDirectories(folder.resolve("rules/.git"));
    Cli.run("check", program).expect(2, "cannot find the file `day.aql`");
  }

  @Test
  void anotherOneIsNeverIgnoredInSilence() throws IOException {
    write("rules/deep/" + ProjectFile.NAME, "{}");
    assertThat(Cli.run("check", folder.resolve("rules")).err())
        .contains("is not read, since it lies below");
    Cli.run("check", program, folder.resolve("lib")).expect(2, "do not have the same");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"serchPath": []}           | did you mean `searchPath`?
          {"searchPath": "lib"}       | has to be a list
          {"searchPath": [null]}      | takes text
          {"budget": 1.5}             | a whole number
          {"budget": 1, "budget": 2}  | twice
          {"language": "english"}     | ISO 639-1
          {"aqlcProject": 2}          | has version 2
          {"budget": 1,}              | breaks at line 1 column
          []                          | one JSON object
          {} {}                       | one JSON object
          """)
  void aFaultIsNamed(String json, String message) throws IOException {
    write(ProjectFile.NAME, json);
    Cli.run("check", program).expect(2, ProjectFile.NAME, message);
  }
}
