package dev.aqlc.writeback;

import dev.aqlc.corpus.Corpus;
import dev.aqlc.io.FileStamp;
import dev.aqlc.io.TextFile;
import dev.aqlc.source.Digests;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The verified changes of the first pass, as far as a part of the heap holds them, so that the
 * second need not run the rules again. It makes the new bytes from a patch, and takes them only if
 * they have the digest of those that were verified.
 */
final class KeptPatches {
  private static final int HEAP_SHARE = 16;

  private record Kept(PackedPatch patch, FileStamp stamp, int length, String digest) {}

  private final Map<Corpus.Entry, Kept> kept = new ConcurrentHashMap<>();
  private long room = Runtime.getRuntime().maxMemory() / HEAP_SHARE;

  /** {@code digest} is that of the new bytes. */
  void keep(Revision.Changed file, Redraft redraft, String digest) {
    Patch patch = redraft.patch();
    if (patch != null && !file.isStreamed() && !file.packed()) {
      PackedPatch packed = patch.pack();
      if (packed.bytes() <= room) {
        room -= packed.bytes();
        kept.put(file.entry(), new Kept(packed, file.stamp(), patch.before.length, digest));
      }
    }
  }

  /** None if it was not kept, or if the file has changed. */
  Optional<Revision> revision(Corpus.Entry entry) {
    Kept file = kept.remove(entry);
    if (file == null || !FileStamp.of(entry.path()).equals(file.stamp)) {
      return Optional.empty();
    }
    byte[] before = TextFile.readBytes(entry.path(), TextFile.MAX_BYTES);
    return Optional.of(before)
        .filter(bytes -> bytes.length == file.length)
        .map(file.patch::applyTo)
        .filter(after -> Digests.of(after).equals(file.digest))
        .map(
            after ->
                new Revision.Changed(
                    entry, file.stamp, Optional.of(before), false, sink -> {}, Optional.of(after)));
  }
}
