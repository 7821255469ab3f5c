package dev.aqlc.cli;

import dev.aqlc.bind.DictionaryFile;
import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.driver.Gate;
import dev.aqlc.driver.ProjectFile;
import dev.aqlc.driver.Workspace;
import dev.aqlc.io.Csv;
import dev.aqlc.io.SourceFiles;
import dev.aqlc.plan.CleaningStatement;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.plan.Supplies;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Spelling;
import dev.aqlc.source.Texts;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that compiles. */
final class ProgramOptions {
  @Option(
      names = {"-I", "--search-path"},
      paramLabel = "DIR",
      description = "Also look here for included files, dictionaries and modules.")
  List<Path> searchPath = new ArrayList<>();

  @Option(
      names = "--dictionary",
      paramLabel = "NAME=FILE",
      description = "The entries of an external dictionary. Can be repeated, also for one name.")
  List<String> dictionaries = new ArrayList<>();

  @Option(
      names = "--table",
      paramLabel = "NAME=FILE",
      description = "The rows of an external table, as CSV with a header. Can be repeated.")
  List<String> tables = new ArrayList<>();

  @Option(
      names = "--language",
      paramLabel = "CODE",
      description =
          "The documents' language, such as en. Dictionaries for other languages are not used.")
  @Nullable String language;

  /** What the options above fall back on. */
  ProjectFile project = ProjectFile.NONE;

  /** Reads the project file of some paths, which have to share it. */
  void readProject(List<Path> paths) {
    List<Optional<Path>> files =
        paths.stream()
            .map(path -> ProjectFile.find(path).map(Path::toAbsolutePath).map(Path::normalize))
            .toList();
    for (int i = 1; i < files.size(); i++) {
      if (!files.get(i).equals(files.get(0))) {
        throw new InputException(
            paths.get(0)
                + " and "
                + paths.get(i)
                + " do not have the same "
                + ProjectFile.NAME
                + "; run aqlc on each by itself");
      }
    }
    project = ProjectFile.around(paths.get(0));
  }

  /** It loads no jar. */
  Workspace workspace() {
    return workspace(project, Map.of());
  }

  Workspace workspace(ProjectFile project, Map<String, String> unsaved) {
    return new Workspace(project.searchPathAfter(searchPath), unsaved, supplies(project, false));
  }

  private Supplies supplies(ProjectFile project, boolean loadsJars) {
    SourceFiles files = SourceFiles.onDisk(Map.of());
    Map<String, List<String>> entries = new HashMap<>();
    NamedValues.all("--dictionary", dictionaries)
        .forEach(
            (name, given) ->
                entries.put(
                    name,
                    given.stream()
                        .map(file -> files.readDictionary(Path.of(file)).text())
                        .flatMap(text -> DictionaryFile.entries(text).stream())
                        .toList()));
    Map<String, List<List<String>>> rows = new HashMap<>();
    NamedValues.single("--table", tables)
        .forEach(
            (name, file) -> rows.put(name, Csv.withHeader(files.readDictionary(Path.of(file)))));
    if (language != null && !Supplies.isLanguage(language)) {
      throw new InputException(
          "`--language` takes a code of ISO 639-1, such as `en`, and not " + Texts.quote(language));
    }
    return new Supplies(
        entries,
        rows,
        Map.of(),
        loadsJars,
        Stream.concat(files.filesRead().stream(), Stream.ofNullable(project.file())).toList(),
        language != null ? language : project.language());
  }

  /**
   * Compiles one program, or prints its errors. A named view can do without the views that aqlc
   * leaves out.
   */
  Plan compile(
      Path program, List<Path> docs, boolean oneView, boolean loadsJars, Terminal terminal) {
    readProject(List.of(program));
    Workspace workspace =
        new Workspace(project.searchPathAfter(searchPath), Map.of(), supplies(project, loadsJars));
    Plan plan;
    try {
      plan = workspace.compile(program);
    } catch (InputException e) {
      refuseSwap(program, docs);
      throw e;
    }
    List<Diagnostic> errors =
        Stream.concat(
                plan.errors().stream()
                    .filter(error -> !oneView || error.code() != Code.UNSUPPORTED_CONSTRUCT),
                Gate.lackOfOutputs(plan).stream())
            .toList();
    if (!errors.isEmpty()) {
      refuseSwap(program, docs);
      terminal.report(errors);
      throw new Failure(2);
    }
    plan.files().supplies().requireDeclaredIn(plan);
    plan.diagnostics().stream()
        .filter(warning -> warning.code() == Code.UNREADABLE_INPUT)
        .forEach(warning -> terminal.note(warning.message()));
    return plan;
  }

  /**
   * The named view, or all. The views of statements stand in where there is no such output. A
   * module's name can be left out where that is not ambiguous.
   */
  static List<Output> select(Plan plan, @Nullable String view, Terminal terminal) {
    List<Output> edited =
        plan.statements().stream()
            .map(CleaningStatement::target)
            .collect(
                Collectors.toMap(
                    Output::name, target -> target, (first, second) -> first, LinkedHashMap::new))
            .values()
            .stream()
            .filter(target -> view == null || ("." + target.name()).endsWith("." + view))
            .toList();
    if (view == null) {
      return plan.outputs().isEmpty() ? edited : plan.outputs();
    }
    if (edited.size() == 1
        && plan.declaredOutputs().stream().noneMatch(name -> ("." + name).endsWith("." + view))) {
      return edited;
    }
    List<String> names =
        plan.declaredOutputs().contains(view)
            ? List.of(view)
            : plan.declaredOutputs().stream().filter(name -> name.endsWith("." + view)).toList();
    if (names.size() != 1) {
      throw new InputException(
          plan.files().path()
              + " has no output view `"
              + view
              + "`; "
              + Spelling.suggest(view, plan.declaredOutputs(), "output views"));
    }
    return List.of(
        plan.output(names.get(0))
            .orElseThrow(
                () -> {
                  terminal.report(plan.errors());
                  return new Failure(2);
                }));
  }

  /** For a program that has not compiled. Its errors would only quote a document. */
  private static void refuseSwap(Path program, List<Path> docs) {
    if (!holdsAql(program)) {
      for (Path other : docs) {
        if (holdsAql(other)) {
          throw new InputException(
              program + " is not AQL, but " + other + " is; PROGRAM comes first, and then DOCS");
        }
      }
    }
  }

  private static boolean holdsAql(Path path) {
    return Files.isDirectory(path) ? !Workspace.walk(path).isEmpty() : SourceFiles.isProgram(path);
  }

  static Output single(List<Output> outputs) {
    if (outputs.size() > 1) {
      throw new InputException(
          "this needs one view; choose with `--view` among "
              + Texts.names(outputs.stream().map(Output::name).toList()));
    }
    return outputs.get(0);
  }

  static long positive(String option, long value) {
    if (value < 1) {
      throw new InputException("`" + option + "` has to be at least 1");
    }
    return value;
  }
}
