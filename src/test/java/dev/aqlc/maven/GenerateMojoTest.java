package dev.aqlc.maven;

import static com.google.common.truth.Truth.assertThat;
import static dev.aqlc.maven.SampleProject.STABLE;
import static dev.aqlc.maven.SampleProject.UNSTABLE;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.maven.plugin.MojoFailureException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GenerateMojoTest {
  @TempDir Path root;

  private SampleProject generateBoth() throws Exception {
    SampleProject build = new SampleProject(root, "a", "b/c");
    build.write("rules/a/first.aql", STABLE);
    build.write("rules/b/second.aql", STABLE);
    build.generate("a", "a/**").execute();
    build.generate("b/c", "b/**").execute();
    return build;
  }

  @Test
  void twoExecutionsShareAPackage() throws Exception {
    assertThat(generateBoth().classes()).containsExactly("First.java", "Second.java");
  }

  @Test
  void aLaterBuildDeletesOnlyTheClassThatLostItsProgram() throws Exception {
    generateBoth();
    Files.move(root.resolve("rules/a/first.aql"), root.resolve("rules/a/third.aql"));
    SampleProject build = new SampleProject(root, "a", "b/c");
    build.generate("a", "a/**").execute();
    assertThat(build.classes()).containsExactly("Second.java", "Third.java");
  }

  @Test
  void theClassesOfAnExecutionThatLeftThePomAreDeleted() throws Exception {
    generateBoth();
    SampleProject build = new SampleProject(root, "a");
    build.generate("a", "a/**").execute();
    assertThat(build.classes()).containsExactly("First.java");
  }

  @Test
  void aPackageThatHasLostItsExecutionsIsEmptied() throws Exception {
    generateBoth();
    SampleProject build = new SampleProject(root, "a");
    GenerateMojo moved = build.generate("a", "a/**");
    moved.packageName = "other";
    moved.execute();
    assertThat(build.classes()).isEmpty();
    assertThat(root.resolve("target/generated/other").toFile().list())
        .asList()
        .containsExactly("First.java");
  }

  @Test
  void theGoalByItsNameKeepsTheClassesOfThePom() throws Exception {
    generateBoth();
    SampleProject build = new SampleProject(root, "a", "b/c");
    build.generate("default-cli", "a/**").execute();
    assertThat(build.classes()).containsExactly("First.java", "Second.java");
  }

  @Test
  void twoExecutionsCannotGiveOneClassDifferentContents() throws Exception {
    SampleProject build = new SampleProject(root, "a", "b");
    build.write("rules/a/dates.aql", STABLE);
    build.write("rules/b/dates.aql", UNSTABLE);
    build.generate("default-cli", "a/**").execute();
    build.generate("a", "a/**").execute();
    assertThat(assertThrows(MojoFailureException.class, build.generate("b", "b/**")::execute))
        .hasMessageThat()
        .contains("`a` and `b` both generate");
  }

  @Test
  void usesTheSearchPathOfTheProjectFile() throws Exception {
    SampleProject build = new SampleProject(root);
    build.write("rules/main.aql", "include 'shared.aql';");
    build.write("lib/shared.aql", STABLE);
    assertThrows(MojoFailureException.class, build.generate("default")::execute);
    build.write("aqlc.project.json", "{\"searchPath\": [\"lib\"]}");
    build.generate("default").execute();
    assertThat(build.classes()).containsExactly("Main.java");
  }
}
