package dev.aqlc.driver;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.aqlc.corpus.Corpus;
import dev.aqlc.corpus.Extracted;
import dev.aqlc.corpus.Extractions;
import dev.aqlc.corpus.RowWriter;
import dev.aqlc.engine.Engine;
import dev.aqlc.engine.Table;
import dev.aqlc.io.Access;
import dev.aqlc.io.AtomicFiles;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Output;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Texts;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The service behind {@code extract}, on the command line and in the API. */
public final class Extracting {
  /**
   * Where rows go: to a file, which is replaced in one step, or else to a stream.
   *
   * @param needsAll whether a document that cannot be read keeps the file from being written
   */
  public record Sink(@Nullable Path file, OutputStream otherwise, boolean needsAll) {
    public static Sink whole(Path file) {
      return new Sink(file, OutputStream.nullOutputStream(), true);
    }
  }

  private final Run run;
  private final Run.Options options;

  public Extracting(Run run) {
    this.run = run;
    options = run.options();
  }

  /**
   * Writes the rows of some views. Gives the number of documents whose rows are missing; each has
   * had a note.
   */
  public int extract(List<Output> outputs, List<Path> docs, Sink sink, RowWriter.Format format) {
    List<Operator.View> views = outputs.stream().map(Output::view).toList();
    Engine engine = Engine.withUserCode(views, options.maxRows());
    return write(
        outputs,
        docs,
        sink,
        (reader, entries, out, page) -> {
          RowWriter writer = format.open(out);
          reader.run(
              entries,
              (name, document) ->
                  new Extracted(
                      name,
                      document,
                      engine.extract(
                          views, document.text(), options.attachments().of(name, document))),
              extracted -> {
                page.extracted(outputs, extracted.tables());
                try {
                  writer.write(extracted);
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
              });
          writer.finish();
        });
  }

  /** Like {@link #extract}, but writes only the number of rows. */
  public int count(List<Output> outputs, List<Path> docs, Sink sink) {
    List<Operator.View> views = outputs.stream().map(Output::view).toList();
    Engine engine = Engine.withUserCode(views, options.maxRows());
    return write(
        outputs,
        docs,
        sink,
        (reader, entries, out, page) -> {
          long[] total = {0};
          if (options.extras().report() == null) {
            reader.run(
                entries,
                (name, document) ->
                    engine.count(views, document.text(), options.attachments().of(name, document)),
                rows -> total[0] += rows);
          } else {
            reader.run(
                entries,
                (name, document) ->
                    engine.extract(
                        views, document.text(), options.attachments().of(name, document)),
                tables -> {
                  page.extracted(outputs, tables);
                  total[0] += tables.stream().mapToLong(Table::size).sum();
                });
          }
          out.write((total[0] + "\n").getBytes(UTF_8));
        });
  }

  private interface Job {
    void run(Extractions reader, List<Corpus.Entry> entries, OutputStream out, Reviewing page)
        throws IOException;
  }

  private int write(List<Output> outputs, List<Path> docs, Sink sink, Job job) {
    try (Reviewing page = new Reviewing(options.extras().report(), run.listener())) {
      Requirements.require(outputs, run.given(), page);
      Path file = sink.file();
      RunFiles files = run.files();
      files.output(file, "the output");
      Corpus corpus = run.corpus(docs, files);
      List<Corpus.Entry> entries = corpus.entries(page::note);
      run.noteStrayMetadata(entries);
      Extractions reader =
          new Extractions(outputs, corpus, options.reading(), options.threads(), page);
      if (file == null) {
        job.run(reader, entries, sink.otherwise(), page);
      } else {
        AtomicFiles.write(
            file,
            Access.quoting(entries.stream().map(Corpus.Entry::path).toList(), file),
            out -> {
              job.run(reader, entries, out, page);
              if (sink.needsAll() && reader.failed() > 0) {
                throw new InputException(String.join("; ", reader.failures()));
              }
            });
      }
      run.noteSharedPseudonyms(page);
      page.finish(
          "Extracting from " + Run.names(docs),
          "read "
              + Texts.count(entries.size(), "file")
              + (reader.failed() == 0
                  ? ""
                  : "; the rows of " + Texts.count(reader.failed(), "document") + " are missing"),
          List.of(),
          reader.failures());
      return reader.failed();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
