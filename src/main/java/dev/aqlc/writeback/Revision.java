package dev.aqlc.writeback;

import static java.util.Objects.requireNonNull;

import dev.aqlc.corpus.Corpus;
import dev.aqlc.io.FileStamp;
import dev.aqlc.io.Gzip;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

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
   * Gives the new chunks of a file, in order. Those of records are worked out as they are asked
   * for.
   */
  interface Redrafts {
    void forEach(Consumer<Redraft> sink);
  }

  /**
   * It has, or may have, edits to make.
   *
   * @param stamp that of the file before it was read
   * @param original its bytes, unless it is streamed
   * @param packed whether it is gzip
   * @param ready its new bytes, if they are known without its redrafts
   */
  record Changed(
      Corpus.Entry entry,
      FileStamp stamp,
      Optional<byte[]> original,
      boolean packed,
      Redrafts redrafts,
      Optional<byte[]> ready)
      implements Revision {
    Changed(
        Corpus.Entry entry,
        FileStamp stamp,
        Optional<byte[]> original,
        boolean packed,
        Redrafts redrafts) {
      this(entry, stamp, original, packed, redrafts, Optional.empty());
    }

    boolean isStreamed() {
      return original.isEmpty();
    }

    void writeTo(OutputStream target) throws IOException {
      if (ready.isPresent()) {
        target.write(ready.get());
        return;
      }
      try {
        Gzip.write(
            packed,
            target,
            out ->
                redrafts.forEach(
                    redraft -> {
                      try {
                        out.write(redraft.bytes());
                      } catch (IOException e) {
                        throw new UncheckedIOException(e);
                      }
                    }));
      } catch (UncheckedIOException e) {
        throw requireNonNull(e.getCause());
      }
    }

    Changed with(Redrafts others) {
      return new Changed(entry, stamp, original, packed, others);
    }
  }
}
