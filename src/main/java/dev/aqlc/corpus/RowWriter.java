package dev.aqlc.corpus;

import java.io.IOException;
import java.io.OutputStream;

/** Writes the rows of a run in some format, a document at a time. */
public interface RowWriter {
  /** Starts a writer on a stream. */
  interface Format {
    RowWriter open(OutputStream out) throws IOException;
  }

  void write(Extracted extracted) throws IOException;

  /** Ends the output and flushes it, but leaves the stream open. */
  void finish() throws IOException;
}
