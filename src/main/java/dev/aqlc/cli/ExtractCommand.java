package dev.aqlc.cli;

import dev.aqlc.automata.Budget;
import dev.aqlc.corpus.Listener;
import dev.aqlc.corpus.RowWriter;
import dev.aqlc.driver.Extracting;
import dev.aqlc.driver.Requirements;
import dev.aqlc.driver.Run;
import dev.aqlc.driver.Verdicts;
import dev.aqlc.io.FileNames;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.report.JsonLines;
import dev.aqlc.report.PlainTables;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Texts;
import dev.aqlc.stability.CheckOptions;
import dev.aqlc.table.TableWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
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
    TSV,
    JSONL,
    JSON,
    XLSX
  }

  /** Endings that promise a format which aqlc does not write. */
  private static final Pattern OTHER_FORMAT =
      Pattern.compile(
          "xls[bm]?|ods|numbers|html?|xml|ya?ml|parquet|avro|orc|arrow|sqlite|db|sql|pdf|docx?|gz|zip|bz2|xz|zst");

  @Parameters(
      index = "0",
      paramLabel = "PROGRAM",
      description = "An .aql file, a module's folder or a folder of modules.")
  Path path;

  @Parameters(index = "1..*", arity = "1..*", paramLabel = "DOCS", description = Docs.HELP)
  List<Path> docs;

  @Option(
      names = "--view",
      paramLabel = "V",
      description = "The output view (default: all; csv and xlsx need one).")
  @Nullable String view;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description =
          "table, csv, tsv, jsonl, json or xlsx (default: by the ending of FILE, or table).")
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
    Plan plan = program.compile(path, docs, view != null, documents.loadsJars, terminal);
    Run.Options options =
        documents.options(
            plan, false, false, new Run.Extras(documents.report(), null, null, false), terminal);
    List<Output> wanted = ProgramOptions.select(plan, view, terminal);
    List<Output> outputs = new ArrayList<>();
    wanted.forEach(
        each ->
            Requirements.unmet(each, Requirements.given(plan, options))
                .ifPresentOrElse(
                    unmet -> terminal.error(Requirements.describe(each, unmet)),
                    () -> outputs.add(each)));
    if (outputs.isEmpty()) {
      return 2;
    }
    Format chosen =
        format != null
            ? format
            : output == null || count ? Format.TABLE : byEnding(output, terminal);
    boolean isStream = output == null || (Files.exists(output) && !Files.isRegularFile(output));
    TableWriter.Medium medium =
        !isStream
            ? TableWriter.Medium.FILE
            : (output == null || output.startsWith("/dev"))
                    && (terminal.outIsTerminal()
                        || (output != null
                            && FileNames.real(output).toString().matches("/dev/(tty|pts/).*")))
                ? TableWriter.Medium.TERMINAL
                : TableWriter.Medium.PIPE;
    if (chosen == Format.XLSX && medium == TableWriter.Medium.TERMINAL) {
      throw new InputException("a workbook cannot be shown on a terminal; add `-o FILE`");
    }
    // Progress would get in the way of rows on the same screen.
    Listener listener =
        output == null && !count && terminal.outIsTerminal()
            ? text -> terminal.note(text)
            : terminal;
    Extracting extracting =
        new Extracting(
            new Run(
                new Verdicts(plan, CheckOptions.verdictOnly(Budget.DEFAULT)),
                options,
                listener,
                terminal.files()));
    Extracting.Sink sink = new Extracting.Sink(output, terminal.bytes(), false);
    int failures;
    try (Docs given = new Docs(docs, !documents.how.fields.isEmpty())) {
      failures =
          count
              ? extracting.count(outputs, given.paths(), sink)
              : extracting.extract(
                  outputs, given.paths(), sink, writer(chosen, medium, wanted, outputs));
    }
    if (failures > 0) {
      terminal.error("the rows of " + Texts.count(failures, "document") + " are missing");
    }
    return failures > 0 || outputs.size() < wanted.size() ? 2 : 0;
  }

  private static Format byEnding(Path file, Terminal terminal) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    String ending = name.contains(".") ? name.substring(name.lastIndexOf('.') + 1) : "txt";
    if (OTHER_FORMAT.matcher(ending).matches()) {
      throw new InputException(
          "aqlc does not write `."
              + ending
              + "` files; end the name in .csv, .tsv, .xlsx, .json, .jsonl or .txt, or name one of"
              + " those formats with `--format`");
    }
    Format format =
        switch (ending) {
          case "csv" -> Format.CSV;
          case "tsv", "tab" -> Format.TSV;
          case "xlsx" -> Format.XLSX;
          case "json" -> Format.JSON;
          case "jsonl", "ndjson" -> Format.JSONL;
          default -> Format.TABLE;
        };
    if (format == Format.TABLE && !ending.equals("txt") && !ending.equals("table")) {
      terminal.note(
          file
              + " gets the plain table, which is for reading only; `--format` names another"
              + " format");
    }
    return format;
  }

  private RowWriter.Format writer(
      Format chosen, TableWriter.Medium medium, List<Output> wanted, List<Output> outputs) {
    return switch (chosen) {
      case TABLE -> out -> new PlainTables(outputs, out);
      case JSONL, JSON -> out -> new JsonLines(outputs, chosen == Format.JSON, out);
      case CSV, TSV, XLSX -> {
        Output only = ProgramOptions.single(wanted);
        yield out ->
            new TableWriter(
                only, documents.reading(), TableWriter.Kind.valueOf(chosen.name()), medium, out);
      }
    };
  }
}
