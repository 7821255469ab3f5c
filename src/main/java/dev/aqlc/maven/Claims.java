package dev.aqlc.maven;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.aqlc.io.AtomicFiles;
import dev.aqlc.io.TextFile;
import dev.aqlc.source.Digests;
import dev.aqlc.source.InputException;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.maven.model.Plugin;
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
    // A goal that is called by its name does not come with the POM's executions.
    Plugin plugin =
        requireNonNullElse(
            project.getPlugin(execution.getPlugin().getKey()), execution.getPlugin());
    return Stream.concat(
            Stream.of(execution.getExecutionId()),
            plugin.getExecutions().stream().map(PluginExecution::getId))
        .map(this::listOf)
        .filter(Files::exists)
        .flatMap(Claims::read)
        .toList();
  }

  /** The folders in this build folder that any execution has written to, even one that has left. */
  List<Path> folders() {
    Path build = Path.of(project.getBuild().getDirectory()).toAbsolutePath().normalize();
    File[] lists = lists().toFile().listFiles((folder, name) -> name.endsWith(".lst"));
    return Arrays.stream(requireNonNullElse(lists, new File[0]))
        .flatMap(list -> read(list.toPath()))
        .map(file -> requireNonNull(file.getParent()))
        .filter(folder -> folder.startsWith(build))
        .distinct()
        .toList();
  }

  private static Stream<Path> read(Path list) {
    return TextFile.readText(list, TextFile.MAX_BYTES).lines().map(Path::of);
  }

  private Path lists() {
    return Path.of(project.getBuild().getDirectory(), "maven-status", "aqlc");
  }

  /** An id can hold characters that a file name cannot. */
  private Path listOf(String id) {
    return lists().resolve(Digests.of(id) + ".lst");
  }
}
