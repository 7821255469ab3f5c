package dev.aqlc.cli;

import dev.aqlc.automata.Budget;
import dev.aqlc.corpus.Listener;
import dev.aqlc.corpus.RowWriter;
import dev.aqlc.driver.Cleaning;
import dev.aqlc.driver.Verdicts;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.report.JsonLines;
import dev.aqlc.report.PlainTables;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Texts;
import dev.aqlc.stability.CheckOptions;
import dev.aqlc.table.TableWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Print the rows of output views, or export a table to edit.",
    sortOptions = false)
final class ExtractCommand extends Action {
  enum Format {
    TABLE,
    CSV,
    JSONL,
    XLSX
  }

  @Parameters(
      index = "0",
      paramLabel = "PROGRAM",
      description = "An .aql file, a module's folder or a folder of modules.")
  Path path;

  @Parameters(index = "1", paramLabel = "DOCS", description = "A file or a folder.")
  Path docs;

  @Option(
      names = "--view",
      paramLabel = "V",
      description = "The output view (default: all; csv and xlsx need one).")
  @Nullable String view;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "table, csv, jsonl or xlsx (default: by the ending of FILE, or table).")
  @Nullable Format format;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write to FILE instead of standard output.")
  @Nullable Path output;

  @Option(names = "--count", description = "Print only the number of rows.")
  boolean count;

  @Mixin DocumentOptions documents;
  @Mixin ProgramOptions program;

  @Override
  int run(Terminal terminal) throws IOException {
    Plan plan = program.compile(path, view != null, terminal);
    List<Output> outputs = ProgramOptions.select(plan, view, terminal);
    Format chosen =
        format != null
            ? format
            : Arrays.stream(Format.values())
                .filter(f -> String.valueOf(output).toUpperCase(Locale.ROOT).endsWith("." + f))
                .findFirst()
                .orElse(Format.TABLE);
    if (chosen == Format.XLSX && output == null && terminal.outIsTerminal()) {
      throw new InputException("a workbook cannot be shown on a terminal; add `-o FILE`");
    }
    // Progress would get in the way of rows on the same screen.
    Listener listener =
        output == null && !count && terminal.outIsTerminal()
            ? text -> terminal.note(text)
            : terminal;
    Cleaning cleaning =
        new Cleaning(
            new Verdicts(plan, CheckOptions.verdictOnly(Budget.DEFAULT)),
            documents.options(false, false),
            listener);
    Cleaning.Sink sink = new Cleaning.Sink(output, terminal.bytes(), false);
    int failures =
        count
            ? cleaning.count(outputs, docs, sink)
            : cleaning.extract(outputs, docs, sink, writer(chosen, outputs));
    if (failures > 0) {
      terminal.error("the rows of " + Texts.count(failures, "document") + " are missing");
    }
    return failures > 0 ? 2 : 0;
  }

  private RowWriter.Format writer(Format chosen, List<Output> outputs) {
    return switch (chosen) {
      case TABLE -> out -> new PlainTables(outputs, out);
      case JSONL -> out -> new JsonLines(outputs, out);
      case CSV, XLSX -> {
        Output only = ProgramOptions.single(outputs);
        yield out -> new TableWriter(only, documents.reading(), chosen == Format.XLSX, out);
      }
    };
  }
}
