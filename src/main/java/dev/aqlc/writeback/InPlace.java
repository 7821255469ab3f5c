package dev.aqlc.writeback;

import static java.util.Objects.requireNonNull;

import dev.aqlc.corpus.Corpus;
import dev.aqlc.corpus.Tally;
import dev.aqlc.io.Access;
import dev.aqlc.io.AtomicFiles;
import dev.aqlc.io.FileStamp;
import dev.aqlc.io.OpenWriters;
import dev.aqlc.io.WorkingFiles;
import dev.aqlc.io.WriteLock;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Texts;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Replaces documents where they are.
 *
 * <p>Other runs are kept out by a lock. Other programs cannot be, so a document that one of them
 * has open for writing is refused, and each is compared with what was verified just before it is
 * replaced. What is appended in the instant between that and the rename is carried over.
 */
final class InPlace implements Destination {
  private final Corpus corpus;
  private final Tally tally;
  private final WriteLock lock = new WriteLock();
  private final Path top;
  private final Optional<String> identity;
  private @Nullable Journal journal;

  /** Edits with an identity need a journal. */
  InPlace(Corpus corpus, Optional<String> identity, Tally tally) {
    this.corpus = corpus;
    this.identity = identity;
    this.tally = tally;
    top = corpus.isFolder() ? corpus.root() : requireNonNull(corpus.root().getParent());
  }

  @Override
  public void lock() {
    if (Files.isWritable(top) && corpus.isFolder()) {
      lock.lockFolder(top);
    } else if (Files.isWritable(top)) {
      lock.lockFile(corpus.root());
    }
    journal = identity.map(edits -> new Journal(corpus, edits)).orElse(null);
  }

  @Nullable Journal journal() {
    return journal;
  }

  @Override
  public List<Refusal> obstacles(Work work) {
    if (!Files.isWritable(top)) {
      folders(work).filter(Files::isWritable).forEach(lock::lockFolder);
    }
    work.listing().workingFiles().forEach(lock::clear);
    Map<Path, String> writers =
        OpenWriters.among(
            work.changing().keySet().stream().map(Corpus.Entry::path).collect(Collectors.toSet()));
    Replaceable replaceable = new Replaceable();
    List<Refusal> refusals = new ArrayList<>();
    for (Corpus.Entry entry : work.changing().keySet()) {
      Optional.ofNullable(writers.get(entry.path()))
          .map(
              writer ->
                  writer
                      + " has it open for writing, and what that writes later would be lost; stop"
                      + " it, or use `--out`")
          .or(() -> replaceable.whyNot(entry.path()))
          .or(
              () ->
                  journal != null && !Files.isWritable(top)
                      ? Optional.of(
                          "the journal cannot be kept, since the folder " + top + " is read-only")
                      : Optional.empty())
          .ifPresent(reason -> refusals.add(new Refusal(entry.name(), "", reason)));
    }
    // The old file stays until the new one is whole.
    Replaceable.requireSpace(
        top,
        work.changing().keySet().stream()
            .mapToLong(entry -> FileStamp.of(entry.path()).size())
            .max()
            .orElse(0));
    return refusals;
  }

  private static Stream<Path> folders(Work work) {
    return work.changing().keySet().stream().map(entry -> entry.path().getParent()).distinct();
  }

  @Override
  public void begin(Work work) {
    WorkingFiles.removeLeftovers(top);
    if (journal != null) {
      journal.begin(work.changing().values());
    }
  }

  @Override
  public Revision write(Revision revision) {
    Revision.Changed changed = (Revision.Changed) revision;
    Corpus.Entry entry = changed.entry();
    if (!FileStamp.of(entry.path()).equals(changed.stamp())) {
      return Destination.changedMeanwhile(entry);
    }
    try (FileChannel old = FileChannel.open(entry.path());
        AtomicFiles.Pending pending =
            AtomicFiles.prepare(
                entry.path(),
                Access.like(entry.path()),
                changed::writeTo,
                loss -> tally.add("could not keep " + loss + ": {}", entry.name()))) {
      if (Replaceable.links(entry.path()) > 1) {
        tally.add("other hard links still lead to the old text of {}", entry.name());
      }
      // The bytes catch a change that the clock is too coarse for, and the stamp one made while
      // they were compared.
      byte[] original = changed.original().orElse(null);
      if ((original != null && !holds(old, original))
          || !FileStamp.of(entry.path()).equals(changed.stamp())) {
        return Destination.changedMeanwhile(entry);
      }
      pending.commit();
      return carryOver(old, changed);
    } catch (IOException e) {
      throw InputException.of("write", entry.path(), e);
    }
  }

  private static boolean holds(FileChannel file, byte[] bytes) throws IOException {
    ByteBuffer piece = ByteBuffer.allocate(Math.min(bytes.length + 1, 1 << 16));
    int at = 0;
    for (int count = file.read(piece, at); count >= 0; count = file.read(piece.clear(), at)) {
      if (count > bytes.length - at
          || !Arrays.equals(piece.array(), 0, count, bytes, at, at + count)) {
        return false;
      }
      at += count;
    }
    return at == bytes.length;
  }

  private static Revision carryOver(FileChannel old, Revision.Changed changed) throws IOException {
    long known = changed.stamp().size();
    long late = old.size() - known;
    if (late <= 0) {
      return changed;
    }
    try (OutputStream out =
        Files.newOutputStream(changed.entry().path(), StandardOpenOption.APPEND)) {
      Channels.newInputStream(old.position(known)).transferTo(out);
    }
    return Reviser.refused(
        changed.entry(),
        "",
        "it has its edits, but "
            + Texts.count(late, "byte")
            + " arrived as it was replaced; they are kept at its end, and have not been cleaned");
  }

  @Override
  public void end(Work work) {
    if (journal != null) {
      journal.end();
    }
  }

  @Override
  public void close() {
    lock.close();
  }
}
