package dev.aqlc.maven;

import static com.google.common.truth.Truth.assertThat;
import static dev.aqlc.maven.SampleProject.STABLE;
import static dev.aqlc.maven.SampleProject.UNSTABLE;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.maven.plugin.MojoFailureException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckMojoTest {
  private static final String PROJECT = "aqlc.project.json";

  private SampleProject build;

  @BeforeEach
  void start(@TempDir Path root) {
    build = new SampleProject(root);
  }

  private static String failure(CheckMojo mojo) {
    return assertThrows(MojoFailureException.class, mojo::execute).getMessage();
  }

  @Test
  void onlyAParentMayLackPrograms() throws Exception {
    assertThat(failure(build.check())).contains("there is no folder");
    build.project.setPackaging("pom");
    build.check().execute();
    assertThat(build.log.toString()).contains("Skipping aqlc");
  }

  @Test
  void modulesShareABaseline() throws Exception {
    Path root = build.write(PROJECT, "{\"baseline\": \"accepted.json\"}").getParent();
    for (String module : List.of("a", "b", "c")) {
      build.write("rules/" + module + "/dates.aql", UNSTABLE);
      record(module);
    }
    build.check().execute();

    Files.delete(root.resolve("rules/b/dates.aql"));
    build.write("rules/a/dates.aql", STABLE);
    record("a");
    assertThat(
            Files.readAllLines(root.resolve("accepted.json")).stream()
                .filter(line -> line.contains(".aql"))
                .map(String::strip))
        .containsExactly("\"file\": \"rules/c/dates.aql\",");
  }

  private void record(String module) throws Exception {
    CheckMojo mojo = build.check();
    mojo.includes = List.of(module + "/**");
    mojo.writeBaseline = true;
    mojo.execute();
  }

  @Test
  void aProjectFileBelowTheSourceFolderGetsAWarning() throws Exception {
    build.write("rules/sub/dates.aql", STABLE);
    build.write("rules/sub/" + PROJECT, "{}");
    build.check().execute();
    assertThat(build.log.toString()).contains(PROJECT + " is not read");
  }

  @Test
  void theProgramsOfAParentAreChecked() throws Exception {
    build.project.setPackaging("pom");
    build.write("rules/dates.aql", UNSTABLE);
    failure(build.check());
    assertThat(build.log.toString()).contains("[match-boundary-moves]");
  }

  @Test
  void failsOnAnExpectationThatDoesNotHold() throws Exception {
    build.write("rules/dates.aql", STABLE.replace("day */", "day\n@expect on [[2024]] */"));
    failure(build.check());
    assertThat(build.log.toString()).contains("[expectation-fails]");
  }

  @Test
  void theProjectsBaselineHoldsUnlessThePomNamesOne() throws Exception {
    build.write("rules/dates.aql", UNSTABLE);
    build.write(PROJECT, "{\"baseline\": \"accepted.json\"}");
    CheckMojo writing = build.check();
    writing.writeBaseline = true;
    writing.execute();
    build.check().execute();

    CheckMojo strict = build.check();
    strict.baseline = build.write("none.json", "{\"aqlcBaseline\": 1, \"findings\": []}").toFile();
    assertThat(failure(strict)).contains("1 unstable");
  }

  @Test
  void theProjectsBudgetHoldsUnlessThePomSetsOne() throws Exception {
    build.write("rules/dates.aql", UNSTABLE.replace("/(?<day>", "/(?<!\\d)(?<day>"));
    build.write(PROJECT, "{\"budget\": 1}");
    assertThat(failure(build.check())).contains("unproven");

    CheckMojo generous = build.check();
    generous.budget = 1_000_000L;
    generous.execute();
  }

  @Test
  void thePomsSearchPathComesBeforeTheProjects() throws Exception {
    build.write("rules/main.aql", "include 'shared.aql';");
    build.write("lib/shared.aql", STABLE);
    build.write(PROJECT, "{\"searchPath\": [\"lib\"]}");
    build.check().execute();

    CheckMojo own = build.check();
    own.searchPath = List.of(build.write("own/shared.aql", UNSTABLE).getParent().toFile());
    assertThat(failure(own)).contains("1 unstable");
  }

  @Test
  void theProjectsLanguageLeavesOutOtherDictionaries() throws Exception {
    build.write(
        "rules/words.aql",
        """
        create dictionary German with language as 'de' as ('am');
        /** @expect I am */
        create view Words as extract dictionary German on D.text as word from Document D;
        output view Words;
        """);
    failure(build.check());
    assertThat(build.log.toString()).contains("[expectation-fails]");
    build.write(PROJECT, "{\"language\": \"en\"}");
    build.check().execute();
  }

  @Test
  void aMalformedProjectFileIsAPlainFailure() throws Exception {
    build.write("rules/dates.aql", STABLE);
    build.write(PROJECT, "{\"budgett\": 1}");
    assertThat(failure(build.check())).contains("there is no option `budgett`");
  }
}
