package dev.aqlc.maven;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.logging.SystemStreamLog;
import org.apache.maven.project.MavenProject;

/** One build of a project in a folder, whose goals are set up as Maven would set them up. */
final class SampleProject {
  static final String STABLE =
      """
      /** @updatable day */
      create view Dates as extract regex /(?<!\\d)(?<day>\\d{8})/ on D.text from Document D;
      output view Dates;
      """;
  static final String UNSTABLE =
      """
      /** @updatable day */
      create view Dates as
        extract regex /(?<day>\\d{8}|\\d{4}-\\d{2}-\\d{2})/ on D.text from Document D;
      output view Dates;
      """;

  final MavenProject project = new MavenProject();
  final StringBuilder log = new StringBuilder();
  private final Path root;
  private final Plugin plugin = new Plugin();

  /** Takes the ids of the executions in its POM. */
  SampleProject(Path root, String... executions) {
    this.root = root;
    project.getBuild().setDirectory(root.resolve("target").toString());
    plugin.setArtifactId("aqlc");
    project.getBuild().addPlugin(plugin);
    for (String id : executions) {
      PluginExecution execution = new PluginExecution();
      execution.setId(id);
      plugin.addExecution(execution);
    }
  }

  Path write(String name, String text) throws IOException {
    Path file = root.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  CheckMojo check() {
    CheckMojo mojo = configure(new CheckMojo());
    mojo.root = root.toFile();
    return mojo;
  }

  GenerateMojo generate(String id, String... includes) {
    GenerateMojo mojo = configure(new GenerateMojo());
    Plugin called = plugin.clone();
    if (id.equals("default-cli")) {
      called.setExecutions(List.of());
    }
    mojo.execution = new MojoExecution(called, "generate", id);
    mojo.includes = List.of(includes);
    mojo.packageName = "aql";
    mojo.outputDirectory = root.resolve("target/generated").toFile();
    return mojo;
  }

  List<String> classes() {
    return List.of(root.resolve("target/generated/aql").toFile().list());
  }

  private <T extends AqlMojo> T configure(T mojo) {
    mojo.project = project;
    mojo.sourceDirectory = root.resolve("rules").toFile();
    mojo.setLog(
        new SystemStreamLog() {
          @Override
          public void info(CharSequence line) {
            log.append(line).append('\n');
          }

          @Override
          public void warn(CharSequence line) {
            info(line);
          }

          @Override
          public void error(CharSequence line) {
            info(line);
          }
        });
    return mojo;
  }
}
