package dev.aqlc.writeback;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.aqlc.corpus.Corpus;
import dev.aqlc.corpus.Review;
import dev.aqlc.io.FileNames;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Writes nothing, and hands on each document's diff. */
record Preview(Corpus corpus, Function<CellEdit, String> rule, Consumer<WriteBack.Diff> diffs)
    implements Destination {
  @Override
  public Revision write(Revision revision) {
    return revision;
  }

  @Override
  public void written(Revision.Changed revision) {
    byte[] name = name(revision.entry());
    boolean[] begun = {false};
    int[] growth = {0};
    revision
        .redrafts()
        .forEach(
            redraft -> {
              Patch patch = redraft.patch();
              if (patch == null) {
                return;
              }
              byte[] header = begun[0] ? new byte[0] : UnifiedDiff.header(name);
              int shift = growth[0];
              begun[0] = true;
              growth[0] += lines(redraft.bytes()) - lines(patch.before);
              diffs.accept(
                  new WriteBack.Diff() {
                    @Override
                    public void writeTo(OutputStream out) throws IOException {
                      out.write(header);
                      out.write(UnifiedDiff.hunks(patch, redraft.chunk().line(), shift));
                    }

                    @Override
                    public void forEachChange(Consumer<Review.Change> sink) {
                      redraft.forEachChange(rule, sink);
                    }
                  });
            });
  }

  private static int lines(byte[] bytes) {
    return (int) IntStream.range(0, bytes.length).filter(i -> bytes[i] == '\n').count();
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
