package dev.aqlc.maven;

import static java.util.stream.Collectors.joining;

import dev.aqlc.io.AtomicFiles;
import dev.aqlc.io.TextFile;
import dev.aqlc.source.Digests;
import dev.aqlc.source.InputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;

/**
 * Which classes each {@code generate} execution has written, so that none deletes another's.
 *
 * <p>Each execution keeps its list in the build folder, because the others may run later in the
 * build, or not at all. The list of an execution that has left the POM no longer counts.
 */
final class Claims {
  private record Written(String execution, String digest) {}

  private final MavenProject project;
  private final MojoExecution execution;

  Claims(MavenProject project, MojoExecution execution) {
    this.project = project;
    this.execution = execution;
  }

  /** Throws if an earlier execution of this build gave one of the classes another content. */
  void record(List<Path> classes) {
    String id = execution.getExecutionId();
    for (Path file : classes) {
      String key = Claims.class.getName() + ":" + file;
      Written now = new Written(id, Digests.of(TextFile.readBytes(file, TextFile.MAX_BYTES)));
      if (project.getContextValue(key) instanceof Written before
          && !before.execution().equals(id)
          && !before.digest().equals(now.digest())) {
        throw new InputException(
            "the executions `%s` and `%s` both generate %s; give them different packageNames, or rename a program"
                .formatted(before.execution(), id, file));
      }
      project.setContextValue(key, now);
    }
    AtomicFiles.update(listOf(id), classes.stream().map(file -> file + "\n").collect(joining()));
  }

  /** The classes of this execution, and of every other in the POM. */
  List<Path> all() {
    return Stream.concat(
            Stream.of(execution.getExecutionId()),
            execution.getPlugin().getExecutions().stream().map(PluginExecution::getId))
        .map(this::listOf)
        .filter(Files::exists)
        .flatMap(list -> TextFile.readText(list, TextFile.MAX_BYTES).lines())
        .map(Path::of)
        .toList();
  }

  /** An id can hold characters that a file name cannot. */
  private Path listOf(String id) {
    return Path.of(
        project.getBuild().getDirectory(), "maven-status", "aqlc", Digests.of(id) + ".lst");
  }
}
