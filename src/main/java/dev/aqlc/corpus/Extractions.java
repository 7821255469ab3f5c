package dev.aqlc.corpus;

import dev.aqlc.plan.CannotEvaluate;
import dev.aqlc.plan.Output;
import dev.aqlc.source.DeepStack;
import dev.aqlc.source.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs over a corpus on several threads, and hands on the results in the order of the documents'
 * names.
 */
public final class Extractions {
  private static final int MAX_KEPT = 1000;

  private int failed;
  private final Corpus corpus;
  private final Reading reading;
  private final int threads;
  private final Listener listener;
  private final Tally tally = new Tally();
  private final ReadingNotes notes;
  private final List<String> failures = new ArrayList<>();

  public Extractions(
      List<Output> outputs, Corpus corpus, Reading reading, int threads, Listener listener) {
    this.corpus = corpus;
    this.reading = reading;
    this.threads = threads;
    this.listener = listener;
    this.notes = new ReadingNotes(outputs, tally);
  }

  /**
   * The outcome for one document: a value, or a note, which is an error if it has {@code failed}.
   */
  private record Step<T>(@Nullable T value, String note, boolean failed) {}

  /** The steps of a file, or else its records, which are still to be read. */
  private record Opened<T>(Corpus.Entry entry, List<Step<T>> steps, @Nullable RecordFile records) {}

  public <T> void run(
      List<Corpus.Entry> entries, BiFunction<String, Document, T> work, Consumer<T> sink) {
    if (entries.isEmpty()) {
      listener.note(corpus.root() + " holds no documents");
    }
    int[] done = {0};
    Consumer<Step<T>> take = step -> take(step, sink);
    DeepStack.forEachOrdered(
        entries,
        entries.size() > 1 ? threads : 1,
        entry -> open(entry, work),
        file -> {
          file.steps().forEach(take);
          try {
            if (file.records() != null) {
              file.records()
                  .forEach(threads, chunk -> steps(chunk, work), steps -> steps.forEach(take));
            }
          } catch (RecordFile.Unreadable e) {
            take.accept(
                new Step<>(null, "cannot read " + file.entry().name() + ": " + e.reason(), true));
          }
          listener.progress("extracting", ++done[0], entries.size(), "document");
        });
    tally.report(listener);
  }

  private <T> void take(Step<T> step, Consumer<T> sink) {
    if (step.value() != null) {
      sink.accept(step.value());
    } else {
      listener.note(step.note());
    }
    failed += step.failed() ? 1 : 0;
    if (step.failed() && failures.size() < MAX_KEPT) {
      failures.add(step.note());
    }
  }

  public int failed() {
    return failed;
  }

  /**
   * The first notes of the documents whose rows are missing, because they could not be read or were
   * too much.
   */
  public List<String> failures() {
    return failures;
  }

  private <T> Opened<T> open(Corpus.Entry entry, BiFunction<String, Document, T> work) {
    try {
      Content content = corpus.read(entry, reading);
      if (content instanceof Content.Records records) {
        return new Opened<>(entry, List.of(), records.file());
      }
      if (content instanceof Content.Text text) {
        corpus.noteOnWhole(entry).ifPresent(note -> tally.add(note, entry.name()));
        return new Opened<>(entry, steps(Chunk.ofFile(entry.name(), text.document()), work), null);
      }
      boolean unreadable = content instanceof Content.Unreadable;
      return new Opened<>(
          entry,
          List.of(
              new Step<>(
                  null,
                  (unreadable ? "cannot read " : "skipped ")
                      + entry.name()
                      + ": "
                      + content.reason(),
                  unreadable)),
          null);
    } catch (InputException e) {
      return new Opened<>(entry, List.of(new Step<>(null, e.reason(), true)), null);
    }
  }

  private <T> List<Step<T>> steps(Chunk chunk, BiFunction<String, Document, T> work) {
    if (chunk.fault() != null) {
      return List.of(
          new Step<>(
              null, "cannot read the record at " + chunk.name() + ": " + chunk.fault(), true));
    }
    notes.observe(chunk);
    List<Step<T>> steps = new ArrayList<>();
    for (Chunk.Part part : chunk.parts()) {
      try {
        steps.add(new Step<>(work.apply(part.name(), part.document()), "", false));
      } catch (CannotEvaluate e) {
        steps.add(
            new Step<>(null, "cannot extract from " + part.name() + ": " + e.explanation(), true));
      }
    }
    return steps;
  }
}
