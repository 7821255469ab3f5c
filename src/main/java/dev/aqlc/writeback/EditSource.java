package dev.aqlc.writeback;

import dev.aqlc.corpus.Corpus;
import dev.aqlc.corpus.Listener;
import dev.aqlc.corpus.Reading;
import java.util.List;
import java.util.Optional;

/** Which documents a write-back edits, and how it reads them. It is asked from several threads. */
public interface EditSource {
  /** What is wrong before any document is read. It is asked first. */
  List<Refusal> refusals(Corpus corpus, List<Corpus.Entry> entries);

  Reading reading(String name);

  /** Whether a file, or a document in one, has to be read for its edits. */
  boolean mayEdit(String name);

  /** What is wrong once every document has been checked. */
  default List<Refusal> leftOver() {
    return List.of();
  }

  /**
   * For a source that cannot tell a rewritten document from an original: what identifies its edits,
   * so that a journal can.
   */
  default Optional<String> identity() {
    return Optional.empty();
  }

  /** Says what it has noticed, once every document has been checked. */
  default void report(Listener listener) {}
}
