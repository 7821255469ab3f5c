package dev.aqlc.corpus;

import dev.aqlc.engine.TooManyRows;
import dev.aqlc.plan.Output;
import dev.aqlc.source.DeepStack;
import dev.aqlc.source.InputException;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs over a corpus on several threads, and hands on the results in the order of the documents'
 * names.
 */
public final class Extractions {
  /** Hears what a run has to say besides its results. */
  public interface Listener {
    void note(String text);

    default void progress(String activity, int done, int total) {}
  }

  private final Corpus corpus;
  private final Reading reading;
  private final int threads;
  private final Listener listener;
  private final LineEnds lineEnds;

  public Extractions(
      List<Output> outputs, Corpus corpus, Reading reading, int threads, Listener listener) {
    this.corpus = corpus;
    this.reading = reading;
    this.threads = threads;
    this.listener = listener;
    this.lineEnds = new LineEnds(outputs);
  }

  /** The outcome for one file: a value, or a note, which is an error if it has {@code failed}. */
  private record Step<T>(@Nullable T value, String note, boolean failed) {}

  /**
   * Gives the number of documents that could not be read or were too much. Each has had its note.
   */
  public <T> int run(BiFunction<String, Document, T> work, Consumer<T> sink) {
    List<Corpus.Entry> entries = corpus.entries(listener::note);
    if (entries.isEmpty()) {
      listener.note(corpus.root() + " holds no documents");
    }
    int[] counts = new int[2];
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
          counts[1] += step.failed() ? 1 : 0;
          listener.progress("extracting", ++counts[0], entries.size());
        });
    lineEnds.report(listener);
    return counts[1];
  }

  private <T> Step<T> step(Corpus.Entry entry, BiFunction<String, Document, T> work) {
    try {
      Document document = Document.read(entry.path(), reading);
      if (document == null) {
        return new Step<>(null, "skipped " + entry.name() + ": it is binary", false);
      }
      lineEnds.observe(entry.name(), document);
      return new Step<>(work.apply(entry.name(), document), "", false);
    } catch (InputException e) {
      return new Step<>(null, e.reason(), true);
    } catch (TooManyRows e) {
      return new Step<>(
          null,
          "cannot extract from "
              + entry.name()
              + ": "
              + e.getMessage()
              + "; raise `--max-rows`, or narrow the rule",
          true);
    }
  }
}
