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

  /** The outcome for one file: a value, or a note, which is an error if it has {@code failed}. */
  private record Step<T>(@Nullable T value, String note, boolean failed) {}

  public <T> void run(
      List<Corpus.Entry> entries, BiFunction<String, Document, T> work, Consumer<T> sink) {
    if (entries.isEmpty()) {
      listener.note(corpus.root() + " holds no documents");
    }
    int[] done = {0};
    DeepStack.forEachOrdered(
        entries,
        entries.size() > 1 ? threads : 1,
        entry -> step(entry, work),
        step -> {
          if (step.value() != null) {
            sink.accept(step.value());
          } else {
            listener.note(step.note());
          }
          if (step.failed()) {
            failures.add(step.note());
          }
          listener.progress("extracting", ++done[0], entries.size());
        });
    tally.report(listener);
  }

  /**
   * The notes of the documents whose rows are missing, because they could not be read or were too
   * much.
   */
  public List<String> failures() {
    return failures;
  }

  private <T> Step<T> step(Corpus.Entry entry, BiFunction<String, Document, T> work) {
    try {
      Content content = corpus.read(entry, reading);
      if (content instanceof Content.Text text) {
        notes.observe(entry.name(), text.document());
        return new Step<>(work.apply(entry.name(), text.document()), "", false);
      }
      boolean failed = content instanceof Content.Unreadable;
      return new Step<>(
          null,
          (failed ? "cannot read " : "skipped ") + entry.name() + ": " + content.reason(),
          failed);
    } catch (InputException e) {
      return new Step<>(null, e.reason(), true);
    } catch (CannotEvaluate e) { return new Step<>(null, "cannot extract from " + entry.name() + ": " + e.explanation(), true);
    }
  }
}
