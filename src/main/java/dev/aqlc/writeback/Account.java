package dev.aqlc.writeback;

import dev.aqlc.source.Digests;
import java.security.MessageDigest;

/** What the chunks of one file add up to. */
final class Account {
  final Counts counts = new Counts();
  int documents;
  int changed;
  long cells;
  boolean differs;

  private final Revision.Changed file;
  private final MessageDigest content = Digests.sha256();
  private String text = "";

  Account(Revision.Changed file) {
    this.file = file;
  }

  void add(Redraft redraft) {
    counts.addAll(redraft.counts());
    documents += redraft.chunk().fault() != null ? 1 : redraft.chunk().parts().size();
    differs |= redraft.differs();
    for (Redraft.Edited edited : redraft.edited()) {
      changed += edited.result().changes().isEmpty() ? 0 : 1;
      cells += edited.result().changes().size();
      text = edited.result().text();
    }
    if (file.isStreamed()) {
      content.update(redraft.bytes());
    }
  }

  /**
   * All that is kept between the passes.
   *
   * @param digest the journal's entry for the new file, which is equal in both passes if the old
   *     one has stayed the same
   */
  record Total(String digest, int changed, long cells, Counts counts) {}

  /** It is asked once, after the last chunk. */
  Total total() {
    return new Total(
        Journal.entry(file.entry().name(), file.isStreamed() ? Digests.hex(content) : text),
        changed,
        cells,
        counts);
  }
}
