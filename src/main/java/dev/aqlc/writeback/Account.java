package dev.aqlc.writeback;

import dev.aqlc.corpus.Document;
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

  /** That of the new bytes of a file that is held whole. */
  String bytesDigest = "";

  private boolean isItsText;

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
    } else if (redraft.patch() != null) {
      bytesDigest = Digests.of(redraft.bytes());
      Document raw = redraft.chunk().raw();
      // The digest of a text is that of its UTF-8, so these bytes need not be hashed twice.
      isItsText =
          raw.file().isPlainAscii()
              && raw.text().length() == raw.bytes().length
              && text.length() == redraft.bytes().length;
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
        isItsText
            ? Journal.entryOfDigest(file.entry().name(), bytesDigest)
            : Journal.entry(file.entry().name(), file.isStreamed() ? Digests.hex(content) : text),
        changed,
        cells,
        counts);
  }
}
