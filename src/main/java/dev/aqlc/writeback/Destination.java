package dev.aqlc.writeback;

import dev.aqlc.corpus.Corpus;
import java.util.List;
import java.util.Map;

/** Where a write-back puts its documents. The methods are called in the order given here. */
interface Destination extends AutoCloseable {
  /**
   * What the first pass has found.
   *
   * @param changing the digest of each document that changes
   * @param staying the files that are copied as they are
   * @param omitted whatever is not to reach a copy, refused documents too
   */
  record Work(
      Corpus.Listing listing,
      Map<Corpus.Entry, String> changing,
      List<Corpus.Entry> staying,
      List<Corpus.Entry> omitted) {}

  /** Keeps other runs out, before anything is read. */
  default void lock() {}

  /** Whether the files without edits are written too. */
  default boolean takesEveryFile() {
    return false;
  }

  /** Why documents cannot be written, as far as can be known without writing one. */
  default List<Refusal> obstacles(Work work) {
    return List.of();
  }

  /** Comes just before the first write. */
  default void begin(Work work) {}

  /**
   * Writes one file, on any thread. Gives the revision, or a refusal if the original has changed
   * since it was read.
   */
  Revision write(Revision revision);

  /** Called for each written file in turn, on the caller's thread. */
  default void written(Revision.Changed revision) {}

  /** Comes after the last write, unless the run has failed. */
  default void end(Work work) {}

  @Override
  default void close() {}

  static Revision changedMeanwhile(Corpus.Entry entry) {
    return Reviser.refused(
        entry,
        "",
        "it changed while aqlc was running, so it was not written; run again when nothing else"
            + " writes to it");
  }
}
