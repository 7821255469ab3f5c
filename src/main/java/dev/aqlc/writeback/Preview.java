package dev.aqlc.writeback;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.aqlc.corpus.Corpus;
import dev.aqlc.io.FileNames;
import java.util.Arrays;
import java.util.function.Consumer;

/** Writes nothing, and hands on each document's diff. */
record Preview(Corpus corpus, Consumer<WriteBack.Diff> diffs) implements Destination {
  @Override
  public Revision write(Revision revision) {
    return revision;
  }

  @Override
  public void written(Revision.Changed revision) {
    diffs.accept(
        new WriteBack.Diff() {
          @Override
          public byte[] bytes() {
            return UnifiedDiff.ofBytes(name(revision.entry()), revision.patch());
          }

          @Override
          public String text() {
            return UnifiedDiff.ofText(
                revision.entry().name(), revision.before().decoded(), revision.splices());
          }
        });
  }

  private byte[] name(Corpus.Entry entry) {
    if (!corpus.isFolder()) {
      return entry.name().getBytes(UTF_8);
    }
    byte[] path = FileNames.bytes(entry.path());
    int root = FileNames.bytes(corpus.root()).length;
    return Arrays.copyOfRange(path, path[root] == '/' ? root + 1 : root, path.length);
  }
}
