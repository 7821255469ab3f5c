package dev.aqlc.cli;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.driver.Gate;
import dev.aqlc.driver.Workspace;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Spelling;
import dev.aqlc.source.Texts;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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

  Workspace workspace() {
    return new Workspace(searchPath, Map.of());
  }

  /**
   * Compiles one program, or prints its errors. A named view can do without the views that aqlc
   * leaves out.
   */
  Plan compile(Path program, boolean oneView, Terminal terminal) {
    Plan plan = workspace().compile(program);
    List<Diagnostic> errors =
        Stream.concat(
                plan.errors().stream()
                    .filter(error -> !oneView || error.code() != Code.UNSUPPORTED_CONSTRUCT),
                Gate.lackOfOutputs(plan).stream())
            .toList();
    if (!errors.isEmpty()) {
      terminal.report(errors);
      throw new Failure(2);
    }
    return plan;
  }

  /** The named view, or all. A module's name can be left out where that is not ambiguous. */
  static List<Output> select(Plan plan, @Nullable String view, Terminal terminal) {
    if (view == null) {
      return plan.outputs();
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
