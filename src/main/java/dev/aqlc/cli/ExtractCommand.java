package dev.aqlc.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.aqlc.corpus.Corpus;
import dev.aqlc.corpus.Extracted;
import dev.aqlc.corpus.Extractions;
import dev.aqlc.engine.Engine;
import dev.aqlc.io.AtomicFiles;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Output;
import dev.aqlc.report.JsonLines;
import dev.aqlc.report.PlainTable;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Texts;
import dev.aqlc.table.TableWriter;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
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

  /** Takes one document's rows. */
  private interface Sink {
    void accept(Extracted extracted) throws IOException;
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

  private int failures;

  @Override
  int run(Terminal terminal) throws IOException {
    List<Output> outputs =
        ProgramOptions.select(program.compile(path, view != null, terminal), view, terminal);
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
    Corpus corpus = new Corpus(docs);
    if (output != null
        && Files.exists(output)
        && (Files.isSameFile(output, docs) || Files.isSameFile(output, path))) {
      throw new InputException("will not write over the input " + output);
    }
    // Progress would get in the way of rows on the same screen.
    Extractions.Listener listener =
        output == null && !count && terminal.outIsTerminal()
            ? text -> terminal.note(text)
            : terminal;
    if (output != null) {
      corpus.exclude(output);
    }
    Extractions run =
        new Extractions(outputs, corpus, documents.reading(), documents.threads(), listener);
    if (output == null) {
      write(outputs, chosen, run, terminal.bytes());
    } else {
      AtomicFiles.write(output, out -> write(outputs, chosen, run, out));
    }
    if (failures > 0) {
      terminal.error("the rows of " + Texts.count(failures, "document") + " are missing");
    }
    return failures > 0 ? 2 : 0;
  }

  private void write(List<Output> outputs, Format chosen, Extractions run, OutputStream bytes)
      throws IOException {
    List<Operator.View> views = outputs.stream().map(Output::view).toList();
    Engine engine = new Engine(views, documents.maxRows());
    Writer out = new BufferedWriter(new OutputStreamWriter(bytes, UTF_8), 1 << 16);
    if (count) {
      long[] total = {0};
      failures =
          run.run(
              (name, document) -> engine.count(views, document.text()), rows -> total[0] += rows);
      out.append(Long.toString(total[0])).append('\n');
    } else if (chosen == Format.JSONL) {
      extract(run, engine, views, extracted -> JsonLines.write(outputs, extracted, out));
    } else if (chosen == Format.TABLE) {
      tables(outputs, run, engine, out);
    } else {
      TableWriter table =
          new TableWriter(
              ProgramOptions.single(outputs), documents.reading(), chosen == Format.XLSX, bytes);
      extract(run, engine, views, table::write);
      table.close();
    }
    out.flush();
  }

  /** The first view's table is streamed, and the others wait their turn as text. */
  private void tables(List<Output> outputs, Extractions run, Engine engine, Writer out)
      throws IOException {
    List<Writer> sheets =
        IntStream.range(0, outputs.size())
            .mapToObj(v -> v == 0 ? out : new StringWriter())
            .toList();
    List<PlainTable> tables =
        IntStream.range(0, outputs.size())
            .mapToObj(v -> new PlainTable(outputs.get(v), sheets.get(v)))
            .toList();
    extract(
        run,
        engine,
        outputs.stream().map(Output::view).toList(),
        extracted -> {
          for (int v = 0; v < tables.size(); v++) {
            tables.get(v).write(extracted, extracted.tables().get(v));
          }
        });
    for (int v = 0; v < tables.size(); v++) {
      tables.get(v).finish();
      out.append(v == 0 ? "" : "\n" + sheets.get(v));
    }
  }

  private void extract(Extractions run, Engine engine, List<Operator.View> views, Sink sink) {
    failures =
        run.run(
            (name, document) ->
                new Extracted(name, document, engine.extract(views, document.text())),
            extracted -> {
              try {
                sink.accept(extracted);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
  }
}
