package dev.aqlc.writeback;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.aqlc.corpus.Document;
import java.util.List;

/**
 * The splices of a {@link Patch} without its file, small enough to be kept from one pass to the
 * next.
 */
final class PackedPatch {
  /** For each splice: where it begins and ends, and where its bytes end in {@link #inserted}. */
  private final int[] bounds;

  private final byte[] inserted;
  private final long growth;

  PackedPatch(List<Document.Splice> splices) {
    bounds = new int[3 * splices.size()];
    StringBuilder texts = new StringBuilder();
    long removed = 0;
    for (int i = 0; i < splices.size(); i++) {
      Document.Splice splice = splices.get(i);
      bounds[3 * i] = splice.begin();
      bounds[3 * i + 1] = splice.end();
      bounds[3 * i + 2] = texts.append(splice.text()).length();
      removed += splice.end() - splice.begin();
    }
    inserted = texts.toString().getBytes(ISO_8859_1);
    growth = inserted.length - removed;
  }

  long bytes() {
    return 200 + 4L * bounds.length + inserted.length;
  }

  /** The bytes have to be as many as those that it was made for. */
  byte[] applyTo(byte[] before) {
    byte[] after = new byte[Math.toIntExact(before.length + growth)];
    int copied = 0;
    int written = 0;
    for (int i = 0; i < bounds.length; i += 3) {
      int from = i == 0 ? 0 : bounds[i - 1];
      System.arraycopy(before, copied, after, written, bounds[i] - copied);
      written += bounds[i] - copied;
      System.arraycopy(inserted, from, after, written, bounds[i + 2] - from);
      written += bounds[i + 2] - from;
      copied = bounds[i + 1];
    }
    System.arraycopy(before, copied, after, written, before.length - copied);
    return after;
  }
}
