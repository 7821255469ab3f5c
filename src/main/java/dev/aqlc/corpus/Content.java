package dev.aqlc.corpus;

import dev.aqlc.io.FileStamp;

/** What a file among the documents turns out to hold. */
public sealed interface Content {
  /** Why the rules do not see it, such as "it is a PDF file"; empty if they do. */
  String reason();

  /** Records, with the stamp that their file had before any was read. */
  record Records(RecordFile file, FileStamp stamp) implements Content {
    @Override
    public String reason() {
      return "";
    }
  }

  /**
   * A document, with the stamp that its file had just before it was read.
   *
   * @param bytes the file's own, which differ from the document's if they are gzip
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Text(Document document, FileStamp stamp, byte[] bytes, boolean packed) implements Content {
    @Override
    public String reason() {
      return "";
    }
  }

  /** Not text. */
  record Binary(String reason) implements Content {}

  /** It may well be text, but cannot be read as it is. The reason says what to do. */
  record Unreadable(String reason) implements Content {}

  /** Rows that aqlc has extracted. They quote the original documents, and are none themselves. */
  record Export(String reason) implements Content {}
}
