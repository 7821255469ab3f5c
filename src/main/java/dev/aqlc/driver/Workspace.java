package dev.aqlc.driver;

import static java.util.Objects.requireNonNull;

import dev.aqlc.bind.Binder;
import dev.aqlc.bind.Loader;
import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.io.SourceFiles;
import dev.aqlc.plan.Plan;
import dev.aqlc.plan.ProgramFiles;
import dev.aqlc.plan.Supplies;
import dev.aqlc.source.InputException;
import dev.aqlc.syntax.SyntaxFile;
import dev.aqlc.table.MapReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** From paths to plans. */
public final class Workspace {
  /** What was found, and what was wrong with the paths themselves. */
  public record Found(List<ProgramFiles> programs, List<Diagnostic> diagnostics) {}

  private final Loader loader;
  private final SourceFiles files;
  private final List<Path> searchPath;
  private final Supplies supplies;

  /** {@code unsaved} holds texts, by path, that hide those on disk. */
  public Workspace(List<Path> searchPath, Map<String, String> unsaved) {
    this(searchPath, unsaved, Supplies.NONE);
  }

  public Workspace(List<Path> searchPath, Map<String, String> unsaved, Supplies supplies) {
    this.supplies = supplies;
    this.files = SourceFiles.onDisk(unsaved);
    this.loader =
        new Loader(
            files,
            (file, notes) ->
                MapReader.read(
                        file,
                        "",
                        new MapReader.Options(null, MapReader.Header.AUTO, null),
                        note -> {
                          if (!note.contains("for a header")) {
                            notes.accept(note);
                          }
                        })
                    .pairs());
    this.searchPath = searchPath;
  }

  /** The programs in some files and folders. Hidden folders are passed over. */
  public Found find(List<Path> paths) {
    Map<Path, Path> all = new LinkedHashMap<>();
    Set<Path> named = new HashSet<>();
    List<Diagnostic> diagnostics = new ArrayList<>();
    for (Path path : paths) {
      try {
        List<Path> found = Files.isDirectory(path) ? walk(path) : List.of(path.normalize());
        found.forEach(file -> all.putIfAbsent(file.toAbsolutePath().normalize(), file));
        named.add(path.normalize());
        if (found.isEmpty()) {
          diagnostics.add(
              Diagnostic.ofFile(
                  Code.NOTHING_TO_CHECK,
                  SourceFiles.nameOf(path),
                  "there is no `.aql` file in " + path));
        }
      } catch (InputException e) {
        diagnostics.add(
            Diagnostic.ofFile(Code.UNREADABLE_INPUT, SourceFiles.nameOf(path), e.reason()));
      }
    }
    return new Found(loader.group(List.copyOf(all.values()), named, searchPath), diagnostics);
  }

  /**
   * The programs that some files make up, where a file that another of them includes is only a
   * part.
   */
  public List<ProgramFiles> group(List<Path> found) {
    return loader.group(found, Set.of(), searchPath);
  }

  /** The AQL files below a folder, in name order. */
  public static List<Path> walk(Path folder) {
    try (Stream<Path> tree = Files.walk(folder, java.nio.file.FileVisitOption.FOLLOW_LINKS)) {
      return tree.filter(
              file ->
                  SourceFiles.isProgram(file)
                      && !Files.isDirectory(file)
                      && !("/" + SourceFiles.nameOf(folder.relativize(file))).contains("/."))
          .map(Path::normalize)
          .sorted()
          .toList();
    } catch (IOException e) {
      throw InputException.of("read", folder, e);
    } catch (UncheckedIOException e) {
      throw InputException.of("read", folder, requireNonNull(e.getCause()));
    }
  }

  public Plan compile(ProgramFiles program) {
    return Binder.compile(program.with(supplies), loader);
  }

  /** Another with the same settings, which reads its files afresh. */
  public Workspace with(Map<String, String> unsaved) {
    return new Workspace(searchPath, unsaved, supplies);
  }

  Supplies supplies() {
    return supplies;
  }

  /**
   * Compiles a path that has to be one program: a file, a module's folder, or a folder of modules.
   */
  public Plan compile(Path path) {
    Found found = find(List.of(path));
    if (!found.diagnostics().isEmpty()) {
      throw new InputException(found.diagnostics().get(0).message());
    }
    if (found.programs().size() > 1) {
      throw new InputException(
          path
              + " holds "
              + found.programs().size()
              + " separate programs; name one, such as "
              + found.programs().get(0).path());
    }
    return compile(found.programs().get(0));
  }

  /** Shares parsed files with other workspaces, through a map that has to be thread-safe. */
  public void remember(Map<String, SyntaxFile> parsed) {
    loader.remember(parsed);
  }

  /** A file as a program by itself. */
  public ProgramFiles alone(Path file) {
    return new ProgramFiles(file, List.of(file), searchPath);
  }

  public boolean reads(ProgramFiles program, Path file) {
    return loader.reads(program, file);
  }

  public List<Path> filesOf(ProgramFiles program) {
    return loader.filesOf(program);
  }

  /** The text of a program file, or none if it cannot be read. */
  public Optional<String> text(Path file) {
    try {
      return Optional.of(files.read(file).text());
    } catch (InputException e) {
      return Optional.empty();
    }
  }

  /** The syntax of a file, which is parsed only once. */
  public SyntaxFile parse(Path file) {
    return loader.parse(file);
  }

  /** The programs and dictionaries that have been read so far. */
  List<Path> filesRead() {
    return files.filesRead();
  }
}
