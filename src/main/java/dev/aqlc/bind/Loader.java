package dev.aqlc.bind;

import static java.util.stream.Collectors.joining;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.io.SourceFiles;
import dev.aqlc.plan.ProgramFiles;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Source;
import dev.aqlc.syntax.FileParser;
import dev.aqlc.syntax.Name;
import dev.aqlc.syntax.Statement;
import dev.aqlc.syntax.SyntaxFile;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds and parses the files of programs. Each file is parsed once, however many programs use it.
 */
public final class Loader {
  /**
   * A file as part of a program.
   *
   * @param module its module, or the empty string
   * @param requested whether it was asked for or included, rather than found for what it exports
   */
  record Part(SyntaxFile file, String module, boolean requested, boolean included) {}

  private final SourceFiles files;
  private final IdentityHashMap<Source, SyntaxFile> parsed = new IdentityHashMap<>();

  private final MapText.@Nullable Reader maps;
  private Map<String, SyntaxFile> earlier = new HashMap<>();

  /** Maps are taken to be plain CSV. */
  public Loader(SourceFiles files) {
    this(files, null);
  }

  public Loader(SourceFiles files, MapText.@Nullable Reader maps) {
    this.files = files;
    this.maps = maps;
  }

  /**
   * Shares files by name with other loaders. One whose text has not changed is not parsed again.
   */
  public void remember(Map<String, SyntaxFile> files) {
    earlier = files;
  }

  /** Whether a program has a file among its own, its included ones or its modules. */
  public boolean reads(ProgramFiles program, Path file) {
    return filesOf(program).stream().anyMatch(part -> identity(part).equals(identity(file)));
  }

  /** Its own files, its included ones and those of its modules. */
  public List<Path> filesOf(ProgramFiles program) {
    return load(program, new ArrayList<>()).stream()
        .map(part -> Path.of(part.file().source().name()))
        .toList();
  }

  /**
   * Sorts files into programs. Modules that lie side by side make one program, each other file is
   * one by itself, and a file that another includes is only a part.
   *
   * @param named the files that the user named one by one, which are programs even if included
   */
  public List<ProgramFiles> group(List<Path> paths, Set<Path> named, List<Path> searchPath) {
    Map<Path, List<Path>> groups = new LinkedHashMap<>();
    Map<String, Path> includers = new HashMap<>();
    for (Path path : paths) {
      Path key = path;
      try {
        SyntaxFile file = parse(path);
        key =
            file.module().filter(module -> liesIn(path, module)).isPresent()
                ? parent(parent(path))
                : path;
        for (Statement.Include include : file.all(Statement.Include.class)) {
          included(include.file(), new ProgramFiles(path, List.of(path), searchPath))
              .forEach(found -> includers.put(identity(found), path));
        }
      } catch (InputException e) {
        key = path; // It is reported when its program is compiled.
      }
      groups.computeIfAbsent(key, k -> new ArrayList<>()).add(path);
    }
    List<ProgramFiles> programs = new ArrayList<>();
    groups.forEach(
        (key, entries) -> {
          if (named.contains(key) || !isPart(key, includers)) {
            boolean oneModule =
                !entries.contains(key)
                    && entries.stream().map(Loader::parent).distinct().count() == 1;
            programs.add(
                new ProgramFiles(oneModule ? parent(entries.get(0)) : key, entries, searchPath));
          }
        });
    return programs;
  }

  /** Whether a chain of includes leads to the file from one that nothing includes. */
  private static boolean isPart(Path file, Map<String, Path> includers) {
    Path top = file;
    for (int steps = 0; steps <= includers.size(); steps++) {
      Path includer = includers.get(identity(top));
      if (includer == null) {
        return steps > 0;
      }
      top = includer;
    }
    return false;
  }

  /** The program's files, with those that it includes and the modules that it imports. */
  List<Part> load(ProgramFiles program, List<Diagnostic> diagnostics) {
    Map<String, Part> parts = new LinkedHashMap<>();
    program.entries().forEach(entry -> add(entry, null, true, program, parts, diagnostics));
    Set<String> modules = new HashSet<>();
    for (int done = 0; done < parts.size(); ) {
      List<Part> fresh = List.copyOf(parts.values()).subList(done, parts.size());
      done = parts.size();
      for (Part part : fresh) {
        Path path = Path.of(part.file().source().name());
        if (part.file().module().filter(module -> liesIn(path, module)).isPresent()
            && modules.add(part.module())) {
          files
              .programsIn(parent(path))
              .forEach(sibling -> add(sibling, null, false, program, parts, diagnostics));
        }
        for (Name module : importedModules(part.file())) {
          if (parts.values().stream().noneMatch(other -> other.module().equals(module.text()))) {
            moduleFiles(module, path, program)
                .forEach(file -> add(file, null, false, program, parts, diagnostics));
          }
        }
      }
    }
    return List.copyOf(parts.values());
  }

  private static List<Name> importedModules(SyntaxFile file) {
    return Stream.concat(
            file.all(Statement.Import.class).stream().map(Statement.Import::module),
            file.all(Statement.ImportModule.class).stream().map(Statement.ImportModule::module))
        .toList();
  }

  private List<Path> moduleFiles(Name module, Path importer, ProgramFiles program) {
    return Stream.concat(Stream.of(parent(parent(importer))), program.searchPath().stream())
        .flatMap(folder -> resolve(folder, module.text()).stream())
        .map(files::programsIn)
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  private void add(
      Path path,
      @Nullable Part includer,
      boolean requested,
      ProgramFiles program,
      Map<String, Part> parts,
      List<Diagnostic> diagnostics) {
    if (parts.containsKey(identity(path))) {
      return;
    }
    SyntaxFile file;
    try {
      file = parse(path);
    } catch (InputException e) {
      diagnostics.add(
          Diagnostic.ofFile(Code.UNREADABLE_INPUT, SourceFiles.nameOf(path), e.reason()));
      return;
    }
    Part part =
        new Part(
            file,
            file.module().map(Name::text).orElse(includer == null ? "" : includer.module()),
            requested,
            includer != null);
    parts.put(identity(path), part);
    diagnostics.addAll(file.diagnostics());
    for (Statement.Include include : file.all(Statement.Include.class)) {
      List<Path> found = included(include.file(), program);
      found.forEach(each -> add(each, part, requested, program, parts, diagnostics));
      if (found.isEmpty() && !include.mayBeEmpty()) {
        diagnostics.add(notFound(include.file()));
      }
    }
  }

  /** Looks beside the file that names it, then beside the program, then along the search path. */
  Optional<Path> find(Name file, ProgramFiles program) {
    return candidates(file, file.text(), program).filter(files::exists).findFirst();
  }

  private List<Path> included(Name file, ProgramFiles program) {
    int slash = file.text().lastIndexOf('/') + 1;
    if (file.text().indexOf('*', slash) < 0) {
      return find(file, program).stream().toList();
    }
    Pattern names =
        Pattern.compile(
            Arrays.stream(file.text().substring(slash).split("\\*+", -1))
                .map(Pattern::quote)
                .collect(joining(".*")));
    return candidates(file, file.text().substring(0, slash), program)
        .map(
            folder ->
                files.programsIn(folder).stream()
                    .filter(
                        path ->
                            names.matcher(String.valueOf(path.getFileName())).matches()
                                && !SourceFiles.nameOf(path).equals(file.range().source().name()))
                    .toList())
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  private static Stream<Path> candidates(Name file, String relative, ProgramFiles program) {
    Stream<Path> near =
        Stream.of(parent(Path.of(file.range().source().name())), parent(program.entries().get(0)));
    return Stream.concat(near, program.searchPath().stream())
        .flatMap(folder -> resolve(folder, relative).stream());
  }

  static Diagnostic notFound(Name file) {
    return Diagnostic.of(
            Code.UNREADABLE_INPUT, file.range(), "cannot find the file `" + file.text() + "`")
        .help("put it beside this file, or name its folder with `--search-path`");
  }

  Source readDictionary(Path path) {
    return files.readDictionary(path);
  }

  Source readMap(Path path) {
    MapText.Reader reader = maps;
    return reader == null
        ? files.readDictionary(path)
        : files.readThrough(path, notes -> MapText.of(reader.read(path, notes)));
  }

  List<String> notesAbout(Source dictionary) {
    return files.notesAbout(dictionary);
  }

  public SyntaxFile parse(Path path) {
    return parsed.computeIfAbsent(
        files.read(path),
        source -> {
          SyntaxFile known = earlier.get(source.name());
          SyntaxFile file =
              known != null && known.source().text().equals(source.text())
                  ? known
                  : FileParser.parse(source);
          earlier.put(source.name(), file);
          return file;
        });
  }

  private static Optional<Path> resolve(Path folder, String name) {
    try {
      return Optional.of(folder.resolve(name).normalize());
    } catch (InvalidPathException e) {
      return Optional.empty();
    }
  }

  /** Whether a file is in the folder of its module. One that is not makes a module by itself. */
  private static boolean liesIn(Path file, Name module) {
    return String.valueOf(parent(file).toAbsolutePath().normalize().getFileName())
        .equals(module.text());
  }

  private static Path parent(Path path) {
    return path.resolve("..").normalize();
  }

  private static String identity(Path path) {
    return path.toAbsolutePath().normalize().toString();
  }
}
