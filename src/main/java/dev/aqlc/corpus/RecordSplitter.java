package dev.aqlc.corpus;

import dev.aqlc.source.Texts;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a stream of bytes into records, at each line feed that is not within a quoted field. It
 * decodes nothing: in every encoding that is read, those characters are code units of their own.
 */
final class RecordSplitter {
  /** The most bytes in one record. */
  static final int MAX_RECORD = 50_000_000;

  /** In place of a separator: the format has no quotes that span lines. */
  static final int NO_SEPARATOR = -1;

  /** A record with its line end, and the line on which it begins. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Raw(int line, byte[] bytes) {}

  private enum State {
    FIELD_START,
    BARE,
    QUOTED,
    AFTER_QUOTE
  }

  private final InputStream in;
  private final int separator;
  private final int width;
  private final boolean bigEndian;
  private final byte[] buffer = new byte[1 << 16];
  private int at;
  private int filled;
  private int line = 1;

  RecordSplitter(InputStream in, Charset charset, int separator) {
    this.in = in;
    this.separator = separator;
    byte[] feed = "\n".getBytes(charset);
    width = feed.length;
    bigEndian = feed[0] == 0;
  }

  /** Null at the end. */
  @Nullable Raw next() throws IOException {
    int first = line;
    ByteArrayOutputStream record = new ByteArrayOutputStream(0);
    State state = State.FIELD_START;
    boolean ended = false;
    while (!ended && (at < filled || refill())) {
      int from = at;
      for (; at < filled && !ended; at = Math.min(filled, at + width)) {
        int unit = unit();
        ended = unit == '\n' && state != State.QUOTED;
        line += unit == '\n' ? 1 : 0;
        state = separator == NO_SEPARATOR ? state : after(state, unit);
      }
      record.write(buffer, from, at - from);
      if (record.size() > MAX_RECORD) {
        throw new IOException(
            "the record at line "
                + first
                + " has more than "
                + Texts.count(MAX_RECORD, "byte")
                + (state == State.QUOTED ? "; a quotation may not be closed" : ""));
      }
    }
    return record.size() == 0 ? null : new Raw(first, record.toByteArray());
  }

  private boolean refill() throws IOException {
    at = 0;
    filled = in.readNBytes(buffer, 0, buffer.length);
    return filled > 0;
  }

  private int unit() {
    int unit = 0;
    for (int i = 0; i < width; i++) {
      unit = unit << Byte.SIZE | (buffer[at + (bigEndian ? i : width - 1 - i)] & 0xFF);
    }
    return unit;
  }

  private State after(State state, int unit) {
    if (state == State.QUOTED) {
      return unit == '"' ? State.AFTER_QUOTE : state;
    }
    return unit == separator
        ? State.FIELD_START
        : unit == '"' && state != State.BARE ? State.QUOTED : State.BARE;
  }
}
