package dev.aqlc.cli;

import dev.aqlc.driver.Cleaning;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.source.InputException;
import dev.aqlc.table.MapReader;
import dev.aqlc.writeback.UpdateFunctions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Run the program's update, replace and redact statements, or the maps and rewrites given"
            + " here.",
    sortOptions = false)
final class CleanCommand extends WriteCommand {
  @Parameters(index = "1..*", arity = "1..*", paramLabel = "DOCS", description = Docs.HELP)
  List<Path> docs;

  /** What becomes of a match that masking uncovers. */
  enum Uncovered {
    REFUSE,
    KEEP
  }

  @Option(
      names = "--uncovered",
      paramLabel = "WHAT",
      description = "For a match that masking uncovers: refuse its document (default), or keep it.")
  Uncovered uncovered = Uncovered.REFUSE;

  @Option(
      names = "--map",
      paramLabel = "COLUMN=FILE",
      description = "Replace whole values by the old,new pairs in a CSV or XLSX file.")
  List<String> maps = new ArrayList<>();

  @Option(
      names = "--rewrite",
      arity = "3",
      hideParamSyntax = true,
      paramLabel = "COLUMN REGEX REPLACEMENT",
      parameterConsumer = ThreeWords.class,
      description =
          "Replace each match of a Java regex in the column's values; $$1 is its first group."
              + " Rewrites follow maps, in order.")
  List<String> rewrites = new ArrayList<>();

  /** What becomes of a value that the maps of its column lack. */
  enum Unmapped {
    KEEP,
    REFUSE
  }

  @Option(
      names = "--unmapped",
      paramLabel = "WHAT",
      description = "For a value that the maps lack: keep (default), or refuse its document.")
  Unmapped unmapped = Unmapped.KEEP;

  @Option(
      names = "--map-separator",
      paramLabel = "CHAR",
      description =
          "What separates old from new in a CSV map, such as ';' or tab (default: detect).")
  @Nullable String separator;

  @Option(
      names = "--map-header",
      paramLabel = "WHETHER",
      description = "Whether a map begins with a header row: auto (default), yes or no.")
  MapReader.Header header = MapReader.Header.AUTO;

  /** Takes the words as they are, even if they look like options. */
  static final class ThreeWords implements picocli.CommandLine.IParameterConsumer {
    @Override
    @SuppressWarnings("JdkObsolete")
    public void consumeParameters(
        java.util.Stack<String> words,
        picocli.CommandLine.Model.ArgSpec option,
        picocli.CommandLine.Model.CommandSpec command) {
      if (words.size() < 3) {
        throw new picocli.CommandLine.ParameterException(
            command.commandLine(), "`--rewrite` takes three words: COLUMN REGEX REPLACEMENT");
      }
      option.<List<String>>getValue().addAll(List.of(words.pop(), words.pop(), words.pop()));
    }
  }

  @Override
  int run(Terminal terminal) throws IOException {
    if (maps.isEmpty() && rewrites.isEmpty()) {
      return runStatements(terminal);
    }
    Plan plan = program.compile(path, docs, view != null, documents.loadsJars, terminal);
    if (!plan.statements().isEmpty()) {
      terminal.note("with `--map` or `--rewrite`, the program's statements are not run");
    }
    Output output = ProgramOptions.single(ProgramOptions.select(plan, view, terminal));

    UpdateFunctions functions = new UpdateFunctions(output, documents.reading());
    for (String map : maps) {
      String[] parts = map.split("=", 2);
      if (parts.length < 2) {
        throw new InputException("write `--map COLUMN=FILE`, not `--map " + map + "`");
      }
      functions.addMap(
          parts[0],
          MapReader.read(
              Path.of(parts[1]),
              parts[0],
              new MapReader.Options(separator(), header, DocumentOptions.charset(tableEncoding)),
              terminal));
    }
    if (unmapped == Unmapped.REFUSE) {
      functions.refuseUnmapped();
    }
    for (int i = 0; i < rewrites.size(); i += 3) {
      functions.addRewrite(rewrites.get(i), rewrites.get(i + 1), rewrites.get(i + 2));
    }
    return writeBack(
        plan,
        docs,
        false,
        terminal,
        (cleaning, paths, target) -> cleaning.clean(functions, paths, target));
  }

  private int runStatements(Terminal terminal) throws IOException {
    // No error is passed over, since it may be in a statement that would then mask nothing.
    Plan plan = program.compile(path, docs, false, documents.loadsJars, terminal);
    if (plan.statements().isEmpty()) {
      throw new InputException(
          "say what to change, with `--map COLUMN=FILE` or `--rewrite COLUMN REGEX REPLACEMENT`, or"
              + " with `update`, `replace` or `redact` in the program");
    }
    if (view != null) {
      throw new InputException(
          "`--view` goes with `--map` and `--rewrite`; statements are run all together");
    }
    return writeBack(plan, docs, uncovered == Uncovered.KEEP, terminal, Cleaning::clean);
  }

  @Override
  boolean repeatsItself() {
    return true;
  }

  private @Nullable Character separator() {
    if (separator == null) {
      return null;
    }
    String spelled =
        Map.of("tab", "\t", "\\t", "\t", "comma", ",", "semicolon", ";")
            .getOrDefault(separator.toLowerCase(Locale.ROOT), separator);
    if (spelled.length() != 1 || "\"\r\n".contains(spelled)) {
      throw new InputException(
          "`--map-separator` takes one character that is not a quote or a line end, or `tab`");
    }
    return spelled.charAt(0);
  }
}
