package dev.aqlc.driver;

import java.util.ArrayList;
import dev.aqlc.corpus.Attachments;
import java.util.Set;
import dev.aqlc.source.Texts;
import java.util.TreeSet;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.aqlc.corpus.Corpus;
import dev.aqlc.corpus.Extracted;
import dev.aqlc.corpus.Extractions;
import dev.aqlc.corpus.Listener;
import dev.aqlc.corpus.Reading;
import dev.aqlc.corpus.RowWriter;
import dev.aqlc.engine.Engine;
import dev.aqlc.io.Access;
import dev.aqlc.io.AtomicFiles;
import dev.aqlc.io.OwnFiles;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Output;
import dev.aqlc.source.InputException;
import dev.aqlc.table.TableReader;
import dev.aqlc.writeback.EditSource;
import dev.aqlc.writeback.Rewriter;
import dev.aqlc.writeback.UpdateFunctions;
import dev.aqlc.writeback.WriteBack;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The service behind {@code extract}, {@code apply} and {@code clean}, on the command line and in
 * the API.
 */
public final class Cleaning {
  /**
   * How a run goes.
   *
   * @param maxRows the most rows that an operator may give for one document
   * @param allowsUnstable whether to write without a verdict; each document is still verified
   * @param keepsGoing whether a refusal holds back only its own document
   */
  public record Options(
      Reading reading, int threads, int maxRows, boolean allowsUnstable, boolean keepsGoing, Attachments attachments) {}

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

  private final Verdicts verdicts;
  private final Options options;
  private final Listener listener;

  private final List<Path> streams;

  /**
   * {@code streams} are where the caller's own messages and results go, which may be files among
   * the documents.
   */
  public Cleaning(Verdicts verdicts, Options options, Listener listener, List<Path> streams) {
    this.streams = streams;
    this.verdicts = verdicts;
    this.options = options;
    this.listener = listener;
  }

  /**
   * Writes the rows of some views. Gives the number of documents whose rows are missing; each has
   * had a note.
   */
  public int extract(List<Output> outputs, Path docs, Sink sink, RowWriter.Format format) {
    List<Operator.View> views = outputs.stream().map(Output::view).toList();
    Engine engine = Engine.withUserCode(views, options.maxRows());
    return write(
        outputs,
        docs,
        sink,
        (run, entries, out) -> {
          RowWriter writer = format.open(out);
          run.run(
              entries,
              (name, document) ->
                  new Extracted(name, document, engine.extract(views, document.text(), options.attachments().of(name))),
              extracted -> {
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
  public int count(List<Output> outputs, Path docs, Sink sink) {
    List<Operator.View> views = outputs.stream().map(Output::view).toList();
    Engine engine = Engine.withUserCode(views, options.maxRows());
    return write(
        outputs,
        docs,
        sink,
        (run, entries, out) -> {
          long[] total = {0};
          run.run(
              entries,
              (name, document) -> engine.count(views, document.text(), options.attachments().of(name)),
              rows -> total[0] += rows);
          out.write((total[0] + "\n").getBytes(UTF_8));
        });
  }

  private interface Job {
    void run(Extractions run, List<Corpus.Entry> entries, OutputStream out) throws IOException;
  }

  private int write(List<Output> outputs, Path docs, Sink sink, Job job) {
    Requirements.require(outputs, options.attachments(), listener);
Path file = sink.file();
    OwnFiles own = programFiles();
    if (file != null) {
      own.output(file, "the output");
    }
    if (file != null
        && Files.isRegularFile(docs)
        && own.roleOf(docs).equals(Optional.of("the output"))) {
      throw new InputException("will not write over " + file + ": it is DOCS");
    }
    Corpus corpus = corpus(docs, own);
    if (file != null && corpus.holds(file)) {
      throw new InputException(
          "will not write over "
              + file
              + ": it is a document of DOCS; choose another name, or delete it first");
    }
    List<Corpus.Entry> entries = corpus.entries(listener::note);
noteStrayMetadata(entries);
    Extractions run =
        new Extractions(outputs, corpus, options.reading(), options.threads(), listener);
    if (file == null) {
      try {
        job.run(run, entries, sink.otherwise());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    } else {
      AtomicFiles.write(
          file,
          Access.quoting(entries.stream().map(Corpus.Entry::path).toList(), file),
          out -> {
            job.run(run, entries, out);
            if (sink.needsAll() && !run.failures().isEmpty()) {
              throw new InputException(String.join("; ", run.failures()));
            }
          });
    }
    return run.failures().size();
  }

  private void noteStrayMetadata(List<Corpus.Entry> entries) {
Set<String> stray = new TreeSet<>(options.attachments().byDocument().keySet());
entries.forEach(entry -> stray.remove(entry.name()));
if (!stray.isEmpty()) { listener.note("the metadata names " + Texts.count(stray.size(), "document") + " that DOCS does not hold, such as " + stray.iterator().next()); }
}

private OwnFiles programFiles() { OwnFiles own = new OwnFiles();
verdicts.plan().files().supplies().files().forEach(file -> own.input(file, "a file of the program"));
options.attachments().files().forEach(file -> own.input(file, "the metadata"));
    verdicts.plan().sources().stream()
        .flatMap(source -> source.file().stream())
        .forEach(file -> own.input(file, "a file of the program"));
    return own;
  }

  private Corpus corpus(Path docs, OwnFiles own) {
    streams.forEach(stream -> own.input(stream, "where this command's output goes"));
    return new Corpus(docs, own, new ExportedRows());
  }

  /**
   * Writes the changed cells of an exported table.
   *
   * @param views gives the view that the table names
   * @throws NotStable unless that is allowed
   */
  public WriteBack.Summary apply(
      Path table,
      Function<String, Output> views,
      TableReader.Options how,
      Path docs,
      WriteBack.Target target) {
    OwnFiles own = programFiles();
    own.input(table, "the table");
    Corpus corpus = corpus(docs, own);
    TableReader reader = new TableReader(table, how, views, listener);
    reader.requireReading(options.reading());
    return writeBack(corpus, reader.edits(), reader.output().orElse(null), target);
  }

  /**
   * Passes columns through their functions.
   *
   * @throws NotStable unless that is allowed
   */
  public WriteBack.Summary clean(UpdateFunctions functions, Path docs, WriteBack.Target target) {
    OwnFiles own = programFiles();
    functions.files().forEach(file -> own.input(file, "a map"));
    return writeBack(corpus(docs, own), functions, functions.output(), target);
  }

  /** Throws {@link NotStable}, unless the view is stable or need not be. */
  public void requireStable(Output output) {
    if (!options.allowsUnstable() && !verdicts.of(output).outcome().passes()) {
      throw new NotStable(verdicts.of(output));
    }
  }

  /** There is no view only if there are no edits. */
  private WriteBack.Summary writeBack(
      Corpus corpus, EditSource source, @Nullable Output output, WriteBack.Target target) {
    if (output != null) { Requirements.require(List.of(output), options.attachments(), listener); requireStable(output); }
if (!options.attachments().byDocument().isEmpty()) { noteStrayMetadata(corpus.entries(note -> {})); }
List<Output> others = new ArrayList<>();
for (Output other : verdicts.plan().outputs()) {
if (output != null && !other.view().name().equals(output.view().name())) {
Requirements.unmet(other, options.attachments()).ifPresentOrElse(unmet -> listener.note("cannot tell whether the edits change `" + other.name() + "`: " + unmet.getMessage()), () -> others.add(other));
}
}
    return new WriteBack(
            corpus,
            source,
            output == null ? null : new Rewriter(output, options.maxRows(), options.attachments()), options.threads(), listener).run(target, options.keepsGoing(), others);
  }
}
