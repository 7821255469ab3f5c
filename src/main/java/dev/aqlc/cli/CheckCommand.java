package dev.aqlc.cli;

import static java.util.stream.Collectors.toCollection;

import dev.aqlc.driver.Checking;
import dev.aqlc.driver.Fixing;
import dev.aqlc.driver.SampleDocuments;
import dev.aqlc.driver.Workspace;
import dev.aqlc.report.ReportFormat;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Texts;
import dev.aqlc.stability.CheckOptions;
import dev.aqlc.writeback.RevisedSource;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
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
      description = "text, json, sarif, github or junit (default: by the ending of FILE, or text).")
  @Nullable ReportFormat named;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write the report in --format to FILE, and text to standard output.")
  @Nullable Path output;

  @Option(
      names = "--report",
      paramLabel = "FORMAT=FILE",
      description = "Also write a report to a file. Can be repeated.")
  List<String> reports = new ArrayList<>();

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

  @Option(
      names = "--fix",
      description = "Make the repairs that lose nothing ordinary, and then check.")
  boolean fix;

  @Option(names = "--diff", description = "Print those repairs as a diff, and change nothing.")
  boolean diff;

  @Option(
      names = "--docs",
      paramLabel = "DOCS",
      description = "Also try findings and repairs on these documents. Can be repeated.")
  List<Path> docs = new ArrayList<>();

  @Mixin ReadingOptions reading;

  @Mixin BudgetOption budget;
  @Mixin ProgramOptions program;

  private static Map.Entry<ReportFormat, Path> report(String option) {
    String[] parts = option.split("=", 2);
    return Arrays.stream(ReportFormat.values())
        .filter(
            format ->
                format.name().equalsIgnoreCase(parts[0])
                    && parts.length == 2
                    && !parts[1].isEmpty())
        .findFirst()
        .map(format -> Map.entry(format, Path.of(parts[1])))
        .orElseThrow(
            () ->
                new InputException(
                    "`--report` takes FORMAT=FILE, with text, json, sarif, github or junit, and not"
                        + " "
                        + Texts.quote(option)));
  }

  @Override
  int run(Terminal terminal) throws IOException {
    program.readProject(paths);
    baseline = baseline != null ? baseline : program.project.baseline();
    Path written =
        writeBaseline == null ? null : writeBaseline.isEmpty() ? baseline : Path.of(writeBaseline);
    if (writeBaseline != null && written == null) {
      throw new InputException("`--write-baseline` needs a file, or `--baseline FILE` beside it");
    }
    ReportFormat format =
        named != null ? named : output != null ? ReportFormat.of(output) : ReportFormat.TEXT;
    List<Map.Entry<ReportFormat, Path>> files =
        reports.stream().map(CheckCommand::report).distinct().collect(toCollection(ArrayList::new));
    if (output != null && !files.contains(Map.entry(format, output))) {
      files.add(Map.entry(format, output));
    }
    boolean listsConditions =
        format.listsConditions()
            || files.stream().anyMatch(file -> file.getKey().listsConditions());
    if (diff && (fix || !files.isEmpty() || named != null || written != null)) {
      throw new InputException(
          "`--diff` prints a diff and nothing else; leave out `--fix`, and the options that write"
              + " reports");
    }
    CheckOptions options =
        new CheckOptions(
            method == Method.CONDITIONS, budget.states(program.project), listsConditions, true);
    if (!docs.isEmpty()) {
      try (Docs given = new Docs(docs, false)) {
        options =
            options.on(
                SampleDocuments.read(
                    given.paths(),
                    reading.layout(),
                    reading.reading(),
                    Stream.concat(
                            files.stream().map(Map.Entry::getValue), Stream.ofNullable(written))
                        .toList(),
                    terminal));
      }
    }
    Checking checking =
        new Checking(
            options,
            Runtime.getRuntime().availableProcessors(),
            baseline,
            written,
            files.stream().map(file -> file.getKey().to(file.getValue(), Path.of(""))).toList());
    List<RevisedSource> repaired =
        fix || diff ? Fixing.repaired(checking, program.workspace(), paths, terminal) : List.of();
    Workspace workspace = program.workspace();
    if (diff) {
      for (RevisedSource source : repaired) {
        terminal.bytes().write(source.diff());
      }
      terminal.bytes().flush();
      return checking
          .run(
              workspace,
              workspace.find(paths),
              terminal,
              result -> {
                terminal.report(result.general());
                terminal.printError(result.summary() + "\n");
              })
          .exitCode();
    }
    repaired.forEach(RevisedSource::write);
    Workspace.Found found = workspace.find(paths);
    program.project.passedOver(found.programs()).forEach(terminal::note);
    return checking
        .run(
            workspace,
            found,
            terminal,
            result ->
                terminal.print(
                    (output == null ? format : ReportFormat.TEXT)
                        .render(result, Path.of(""), terminal.colour())))
        .exitCode();
  }
}
