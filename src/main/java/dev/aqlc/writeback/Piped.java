package dev.aqlc.writeback;

import dev.aqlc.corpus.Corpus;
import dev.aqlc.io.FileStamp;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;

/** Writes the one file of a corpus to a stream. */
record Piped(OutputStream out) implements Destination {
  @Override
  public boolean takesEveryFile() {
    return true;
  }

  @Override
  public Revision write(Revision revision) {
    Corpus.Entry entry = revision.entry();
    try {
      if (revision instanceof Revision.Changed changed) {
        changed.writeTo(out);
      } else if (revision instanceof Revision.Unchanged same
          && !FileStamp.of(entry.path()).equals(same.stamp())) {
        return Destination.changedMeanwhile(entry);
      } else {
        Files.copy(entry.path(), out);
      }
      out.flush();
      return revision;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
