package dev.aqlc.cli;

import dev.aqlc.driver.Baseline;
import dev.aqlc.driver.Gate;
import dev.aqlc.driver.GateResult;
import dev.aqlc.driver.Workspace;
import dev.aqlc.io.AtomicFiles;
import dev.aqlc.io.SourceFiles;
import dev.aqlc.report.ReportFormat;
import dev.aqlc.source.InputException;
import dev.aqlc.stability.CheckOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Decide whether each output view is stable.", sortOptions = false)
final class CheckCommand extends Action {
  enum Method {
    AUTO,
    CONDITIONS
  }

  @Parameters(
      arity = "1..*",
      paramLabel = "PATH",
      description = "An .aql file, or a folder of files or modules.")
  List<Path> paths;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "text (default), json, sarif, github or junit.")
  ReportFormat format = ReportFormat.TEXT;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write the report in --format to FILE, and text to standard output.")
  @Nullable Path output;

  @Option(
      names = "--report",
      paramLabel = "FORMAT=FILE",
      description = "Also write a report to a file. Can be repeated.")
  Map<ReportFormat, Path> reports = new LinkedHashMap<>();

  @Option(
      names = "--method",
      paramLabel = "METHOD",
      description = "auto (default), or conditions for the paper's five alone.")
  Method method = Method.AUTO;

  @Option(
      names = "--baseline",
      paramLabel = "FILE",
      description = "Accept the findings that FILE lists.")
  @Nullable Path baseline;

  @Option(
      names = "--write-baseline",
      arity = "0..1",
      paramLabel = "FILE",
      fallbackValue = "",
      description = "Record today's findings in FILE, or in the --baseline file.")
  @Nullable String writeBaseline;

  @Mixin BudgetOption budget;
  @Mixin ProgramOptions program;

  @Override
  int run(Terminal terminal) throws IOException {
    Path written =
        writeBaseline == null ? null : writeBaseline.isEmpty() ? baseline : Path.of(writeBaseline);
    if (writeBaseline != null && written == null) {
      throw new InputException("`--write-baseline` needs a file, or `--baseline FILE` beside it");
    }
    if (output != null) {
      reports.put(format, output);
    }
    for (Path file :
        Stream.concat(reports.values().stream(), Stream.ofNullable(written)).toList()) {
      if (SourceFiles.isProgram(file)) {
        throw new InputException("will not write over the program " + file);
      }
    }
    boolean listsConditions =
        format.listsConditions()
            || reports.keySet().stream().anyMatch(ReportFormat::listsConditions);
    Workspace workspace = program.workspace();
    GateResult result =
        Gate.run(
            workspace,
            workspace.find(paths),
            new CheckOptions(method == Method.CONDITIONS, budget.states(), listsConditions, true),
            Runtime.getRuntime().availableProcessors());
    if (written != null && result.exitCode() < 2) {
      new Baseline(written).write(result);
      terminal.note("wrote the baseline " + written);
      result = new Baseline(written).apply(result);
    } else if (written != null) {
      terminal.note("the baseline was not written, because of the errors");
    } else if (baseline != null) {
      result = new Baseline(baseline).apply(result);
    }
    terminal
        .out()
        .append(
            (output == null ? format : ReportFormat.TEXT)
                .render(result, Path.of(""), terminal.colour()))
        .flush();
    for (Map.Entry<ReportFormat, Path> report : reports.entrySet()) {
      AtomicFiles.update(report.getValue(), report.getKey().render(result, Path.of(""), false));
    }
    return result.exitCode();
  }
}
