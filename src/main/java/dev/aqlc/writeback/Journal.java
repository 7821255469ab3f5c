package dev.aqlc.writeback;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.aqlc.corpus.Corpus;
import dev.aqlc.io.Access;
import dev.aqlc.io.AtomicFiles;
import dev.aqlc.io.FileNames;
import dev.aqlc.io.Gzip;
import dev.aqlc.io.TextFile;
import dev.aqlc.source.Digests;
import dev.aqlc.source.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Lets an interrupted {@code clean --in-place} finish without applying its functions twice. It
 * lists the digest that each document will have, is written before the first document, and is
 * deleted after the last.
 */
final class Journal {

  private static final String HEADER = "aqlc journal v1 ";

  private final Path file;
  private final String header;
  private final Set<String> entries = new TreeSet<>();

  static Path of(Corpus corpus) {
    String name = FileNames.of(corpus.root());
    // The longest names leave no room for a suffix.
    return corpus.isFolder()
        ? corpus.root().resolve(Corpus.JOURNAL_SUFFIX)
        : corpus
            .root()
            .resolveSibling(
                "."
                    + (name.getBytes(UTF_8).length > 241 ? Digests.of(name) : name)
                    + Corpus.JOURNAL_SUFFIX);
  }

  Journal(Corpus corpus, String identity) {
    file = of(corpus);
    header = HEADER + identity;
    if (Files.exists(file)) {
      List<String> lines = TextFile.readText(file, TextFile.MAX_BYTES).lines().toList();
      if (lines.isEmpty() || !lines.get(0).equals(header)) {
        throw new InputException(
            "a different `clean` was interrupted here; run that one again to finish it, or delete "
                + file
                + " to go on with documents that are partly cleaned");
      }
      entries.addAll(lines.subList(1, lines.size()));
    }
  }

  static String entry(String name, String text) {
    return entryOfDigest(name, Digests.of(text));
  }

  static String entryOfDigest(String name, String digest) {
    return Digests.of(name + "\n" + digest);
  }

  boolean isDone(String name, String text) {
    return !entries.isEmpty() && entries.contains(entry(name, text));
  }

  /** A file of records is known by the digest of its content, in place of a text. */
  boolean isDone(Corpus.Entry records) {
    if (entries.isEmpty()) {
      return false;
    }
    try (InputStream in = Gzip.open(records.path())) {
      return isDone(records.name(), Digests.of(in));
    } catch (IOException e) {
      throw InputException.of("read", records.path(), e);
    }
  }

  void begin(Collection<String> planned) {
    if (!planned.isEmpty()) {
      String text =
          Stream.of(List.of(header), entries, planned)
              .flatMap(Collection::stream)
              .collect(joining("\n", "", "\n"));
      AtomicFiles.write(file, Access.PRIVATE, out -> out.write(text.getBytes(UTF_8)));
    }
  }

  void end() {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      throw InputException.of("delete", file, e);
    }
  }
}
