package dev.aqlc.cli;

import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.table.Reformatting;
import dev.aqlc.table.TableReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Write the changed cells of an exported table into the documents.",
    sortOptions = false)
final class ApplyCommand extends WriteCommand {
  @Parameters(
      index = "1",
      paramLabel = "TABLE",
      description = "A CSV or XLSX file from `aqlc extract`.")
  Path table;

  @Parameters(
      index = "2..*",
      arity = "1..*",
      paramLabel = "DOCS",
      description = "What it was extracted from.")
  List<Path> docs;

  @Option(
      names = "--reformatted",
      paramLabel = "WHAT",
      description =
          "For values that a spreadsheet seems to have rewritten: stop (default), write or ignore.")
  Reformatting reformatted = Reformatting.STOP;

  @Override
  int run(Terminal terminal) throws IOException {
    Plan plan = program.compile(path, docs, true, documents.loadsJars, terminal);
    Function<String, Output> views =
        named -> ProgramOptions.select(plan, view != null ? view : named, terminal).get(0);
    return writeBack(
        plan,
        docs,
        false,
        terminal,
        (cleaning, paths, target) ->
            cleaning.apply(
                table,
                views,
                new TableReader.Options(reformatted, DocumentOptions.charset(tableEncoding)),
                paths,
                target));
  }
}
