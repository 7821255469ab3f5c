package dev.aqlc.writeback;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonPrimitive;
import dev.aqlc.corpus.Document;
import dev.aqlc.io.Draft;
import dev.aqlc.source.Digests;
import dev.aqlc.source.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;

/**
 * Records what it takes to get the old bytes back. The format is in docs/statements.md, and {@link
 * Undo} reads it.
 */
public final class UndoLog implements AutoCloseable {
  public static final String START = "{\"aqlcUndo\":";
  static final int VERSION = 1;

  private static final int PIECE = 1 << 16;

  private final Draft draft;
  private int files;
  private MessageDigest before = Digests.sha256();
  private MessageDigest after = Digests.sha256();
  private long written;
  private boolean named;

  UndoLog(Path file) {
    draft = new Draft(file);
    line(START + VERSION + "}");
  }

  /** Comes before the chunks of each file. */
  void begin() {
    before = Digests.sha256();
    after = Digests.sha256();
    written = 0;
    named = false;
  }

  void add(Revision.Changed file, Redraft redraft) {
    byte[] old = redraft.chunk().raw().bytes();
    if (redraft.differs() && !named) {
      line("{\"file\":" + new JsonPrimitive(file.entry().name()) + "}");
      named = true;
    }
    long growth = written;
    for (Document.Splice splice :
        file.packed() ? List.<Document.Splice>of() : redraft.byteSplices()) {
      line(
          "{\"at\":"
              + (splice.begin() + growth)
              + ",\"length\":"
              + splice.text().length()
              + ",\"old\":\""
              + base64(Arrays.copyOfRange(old, splice.begin(), splice.end()))
              + "\"}");
      growth += splice.text().length() - (splice.end() - splice.begin());
    }
    before.update(old);
    after.update(redraft.bytes());
    written += redraft.bytes().length;
  }

  /** No compressor gives another's bytes again, so a gzip file is kept whole. */
  void end(Revision.Changed file) {
    if (!named) {
      return;
    }
    if (file.packed()) {
      try (InputStream in = Files.newInputStream(file.entry().path())) {
        for (byte[] piece = in.readNBytes(PIECE); piece.length > 0; piece = in.readNBytes(PIECE)) {
          line("{\"whole\":\"" + base64(piece) + "\"}");
        }
      } catch (IOException e) {
        throw InputException.of("read", file.entry().path(), e);
      }
    }
    line("{\"before\":\"" + Digests.hex(before) + "\",\"after\":\"" + Digests.hex(after) + "\"}");
    files++;
  }

  /** Comes before the first document is written. */
  void publish() {
    line("{\"files\":" + files + "}");
    draft.publish();
  }

  private static String base64(byte[] bytes) {
    return Base64.getEncoder().encodeToString(bytes);
  }

  private void line(String json) {
    try {
      draft.out().write((json + "\n").getBytes(UTF_8));
    } catch (IOException e) {
      throw draft.failure(e);
    }
  }

  @Override
  public void close() {
    draft.close();
  }
}
