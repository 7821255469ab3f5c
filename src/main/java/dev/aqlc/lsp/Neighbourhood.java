package dev.aqlc.lsp;

import dev.aqlc.driver.Workspace;
import dev.aqlc.io.FileNames;
import dev.aqlc.io.SourceFiles;
import dev.aqlc.plan.ProgramFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The AQL files around one, and the programs among them that it is a part of. */
final class Neighbourhood {
  /** Of all kinds. The nearest folders are read first. */
  static final int MAX_FILES = 20_000;

  /** Outside a workspace, how many folders above a file's own can hold one that includes it. */
  private static final int MAX_LEVELS = 3;

  private static final Set<String> SKIPPED = Set.of("node_modules", "target");
  private static final Pattern INCLUDE =
      Pattern.compile("\\binclude\\s*'(?:[^'\\n]*/)?([^'/\\n]+)'");

  private final Workspace workspace;
  private final Path file;
  private final List<Path> files = new ArrayList<>();
  private int seen;

  /**
   * Inside a root it takes the whole root. Otherwise it takes the folders that lead to the file,
   * and those beside its own.
   */
  Neighbourhood(Path file, List<Path> roots, Workspace workspace) {
    this.workspace = workspace;
    this.file = file;
    Optional<Path> root =
        roots.stream().filter(file::startsWith).min(Comparator.comparingInt(Path::getNameCount));
    Path below = file;
    for (int level = 0;
        below.getParent() != null
            && (root.isPresent() ? !below.equals(root.get()) : level <= MAX_LEVELS);
        level++) {
      read(
          below.getParent(),
          below,
          root.isPresent() ? Integer.MAX_VALUE : level == 1 && isModule() ? 1 : 0);
      below = below.getParent();
    }
  }

  private boolean isModule() {
    return workspace.parse(file).module().isPresent();
  }

  private void read(Path folder, Path except, int depth) {
    try (Stream<Path> children = Files.list(folder)) {
      for (Path child : children.limit(Math.max(0, MAX_FILES - seen)).sorted().toList()) {
        String name = String.valueOf(child.getFileName());
        seen++;
        if (!child.equals(except) && SourceFiles.isProgram(child) && Files.isRegularFile(child)) {
          files.add(child);
        } else if (!child.equals(except)
            && depth > 0
            && !name.startsWith(".")
            && !SKIPPED.contains(name)
            && Files.isDirectory(child, LinkOption.NOFOLLOW_LINKS)) {
          read(child, except, depth - 1);
        }
      }
    } catch (IOException | UncheckedIOException e) {
      // A folder that cannot be listed holds nothing that the editor could open.
    }
  }

  boolean isComplete() {
    return seen < MAX_FILES;
  }

  /**
   * The nearest program that includes the file and is not itself included; or else the file by
   * itself. If that is of a module which another imports, it is all the modules beside it.
   */
  ProgramFiles owner() {
    Path owner = file;
    for (Path other : mayInclude()) {
      if (workspace.reads(workspace.alone(other), owner)
          && (owner.equals(file) || !workspace.reads(workspace.alone(owner), other))) {
        owner = other;
      }
    }
    return importers(owner).orElse(workspace.alone(owner));
  }

  /** A library's views get their verdicts through the modules that output them. */
  private Optional<ProgramFiles> importers(Path part) {
    Path folder = part.resolve("../..").normalize();
    List<Path> beside =
        files.stream().filter(other -> other.resolve("../..").normalize().equals(folder)).toList();
    return workspace
        .parse(part)
        .module()
        .map(name -> Pattern.compile("\\bmodule\\s+\"?" + Pattern.quote(name.text()) + "(?!\\w)"))
        .filter(
            named ->
                beside.stream()
                    .filter(other -> !Objects.equals(other.getParent(), part.getParent()))
                    .anyMatch(other -> named.matcher(workspace.text(other).orElse("")).find()))
        .flatMap(
            any ->
                programsOf(Stream.concat(Stream.of(part), beside.stream()).distinct().sorted())
                    .filter(program -> program.entries().contains(part))
                    .findFirst());
  }

  /**
   * Those from which names of files lead to this one, the shortest chains first. That spares
   * parsing the others.
   */
  private List<Path> mayInclude() {
    Map<Path, List<String>> named = new LinkedHashMap<>();
    files.forEach(
        other ->
            named.put(
                other,
                INCLUDE
                    .matcher(workspace.text(other).orElse(""))
                    .results()
                    .map(match -> match.group(1))
                    .toList()));
    List<Path> found = new ArrayList<>(List.of(file));
    for (int i = 0; i < found.size(); i++) {
      String name = String.valueOf(found.get(i).getFileName());
      List<Path> naming =
          named.entrySet().stream()
              .filter(
                  other ->
                      other.getValue().stream()
                          .anyMatch(each -> each.equals(name) || each.contains("*")))
              .map(Map.Entry::getKey)
              .toList();
      found.addAll(naming);
      naming.forEach(named::remove);
    }
    return found.subList(1, found.size());
  }

  private Stream<ProgramFiles> programsOf(Stream<Path> some) {
    return workspace.group(some.filter(each -> workspace.text(each).isPresent()).toList()).stream();
  }

  /** Every program here that reads one of some files, by whatever path. */
  List<ProgramFiles> readersOf(Set<Path> wanted) {
    Set<Path> real = wanted.stream().map(FileNames::real).collect(Collectors.toSet());
    return programsOf(Stream.concat(Stream.of(file), files.stream()))
        .filter(
            program ->
                workspace.filesOf(program).stream().map(FileNames::real).anyMatch(real::contains))
        .toList();
  }
}
