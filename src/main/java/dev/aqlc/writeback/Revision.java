package dev.aqlc.writeback;

import dev.aqlc.corpus.Corpus;
import dev.aqlc.corpus.Document;
import dev.aqlc.io.FileStamp;
import java.util.List;

/** What becomes of one file of the corpus. */
sealed interface Revision {
  Corpus.Entry entry();

  /** It has no edits to make. A copy has to be of the file as it was at the stamp. */
  record Unchanged(Corpus.Entry entry, FileStamp stamp) implements Revision {}

  /** The rules have not seen it. */
  record Unread(Corpus.Entry entry, String reason) implements Revision {}

  /** It is no document, and must not reach a copy. */
  record Omitted(Corpus.Entry entry, String reason) implements Revision {}

  record Refused(Corpus.Entry entry, List<Refusal> refusals) implements Revision {}

  /**
   * Its edits have been verified.
   *
   * @param stamp that of the file that {@code before} was read from
   * @param splices in the decoded text
   */
  record Changed(
      Corpus.Entry entry,
      FileStamp stamp,
      Document before,
      Document after,
      List<Document.Splice> splices,
      Patch patch)
      implements Revision {
    /** Equal in both passes if the document has stayed the same. */
    String digest() {
      return Journal.entry(entry.name(), after.text());
    }
  }
}
