package dev.aqlc.writeback;

import dev.aqlc.corpus.Corpus;
import dev.aqlc.corpus.Document;
import dev.aqlc.corpus.Reading;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Where a write-back gets each document's edits. It is asked twice, to check and then to write, and
 * from several threads.
 */
public interface EditSource {
  /** What is wrong before any document is read, given the names in the corpus. */
  default List<Refusal> refusals(Corpus corpus, Set<String> names) {
    return List.of();
  }

  /** How to read a document, or null if it has no edits. */
  @Nullable Reading reading(String name);

  Rewriter.Result rewrite(String name, Document document, Rewriter rewriter);

  /**
   * For a source that cannot tell a rewritten document from an original: what identifies its edits,
   * so that a journal can.
   */
  default Optional<String> identity() {
    return Optional.empty();
  }
}
