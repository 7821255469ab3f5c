package dev.aqlc.writeback;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.aqlc.corpus.Corpus;
import dev.aqlc.corpus.Listener;
import dev.aqlc.corpus.Tally;
import dev.aqlc.io.Access;
import dev.aqlc.io.AtomicFiles;
import dev.aqlc.io.FileNames;
import dev.aqlc.io.FileStamp;
import dev.aqlc.io.WorkingFiles;
import dev.aqlc.io.WriteLock;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Texts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes every document into another folder, which may hold an earlier copy. */
final class Copy implements Destination {
  private final Corpus corpus;
  private final Path folder;
  private final Tally tally;
  private final Listener listener;
  private final WriteLock lock = new WriteLock();

  Copy(Corpus corpus, Path folder, Tally tally, Listener listener) {
    this.corpus = corpus;
    this.folder = FileNames.real(folder);
    this.tally = tally;
    this.listener = listener;
    if (corpus.isFolder()
        ? corpus.covers(this.folder) || corpus.root().startsWith(this.folder)
        : this.folder.equals(corpus.root().getParent())) {
      throw new InputException(
          "cannot write the copy to "
              + folder
              + ": it overlaps DOCS; choose another folder, or use `--in-place`");
    }
    whyNotInto(this.folder, new Replaceable())
        .ifPresent(
            reason -> {
              throw new InputException("cannot write the copy to " + folder + ": " + reason);
            });
  }

  private Path copyOf(Path path) {
    return folder.resolve(corpus.root().relativize(path));
  }

  private Path copyOf(Corpus.Entry entry) {
    return corpus.isFolder() ? copyOf(entry.path()) : folder.resolve(entry.name());
  }

  @Override
  public boolean takesEveryFile() {
    return true;
  }

  @Override
  public List<Refusal> obstacles(Work work) {
    Replaceable replaceable = new Replaceable();
    List<Refusal> refusals = new ArrayList<>();
    long needed = 0;
    for (Corpus.Entry entry :
        Stream.concat(work.changing().keySet().stream(), work.staying().stream()).toList()) {
      Path copy = copyOf(entry);
      whyNotInto(requireNonNull(copy.getParent()), replaceable)
          .or(
              () ->
                  Files.isDirectory(copy, LinkOption.NOFOLLOW_LINKS)
                      ? Optional.of("the folder " + copy + " is in the way")
                      : Optional.empty())
          .or(
              () ->
                  Files.isRegularFile(copy, LinkOption.NOFOLLOW_LINKS)
                      ? replaceable.whyNot(copy)
                      : Optional.empty())
          .ifPresent(reason -> refusals.add(new Refusal(entry.name(), "", reason)));
      corpus.own().requireNone(copy);
      if (corpus.covers(copy)) {
        throw new InputException("will not write over " + copy + ": it is DOCS");
      }
      needed +=
          Math.max(0, FileStamp.of(entry.path()).size() - Math.max(0, FileStamp.of(copy).size()));
    }
    Replaceable.requireSpace(nearestExisting(folder), needed);
    return refusals;
  }

  /** Why a folder, which need not exist yet, cannot take files. */
  private Optional<String> whyNotInto(Path target, Replaceable replaceable) {
    Path existing = nearestExisting(target);
    if (!Files.isDirectory(existing)) {
      return Optional.of(existing + " is in the way");
    }
    return FileNames.real(existing).equals(existing)
        ? replaceable.whyNot(existing.resolve(Corpus.JOURNAL_SUFFIX))
        : Optional.of("a symbolic link leads " + existing + " elsewhere");
  }

  private static Path nearestExisting(Path path) {
    return Files.exists(path, LinkOption.NOFOLLOW_LINKS)
        ? path
        : nearestExisting(requireNonNull(path.getParent()));
  }

  @Override
  public void begin(Work work) {
    try {
      Files.createDirectories(requireNonNullElse(folder.getParent(), folder));
      if (corpus.isFolder()) {
        create(corpus.root(), folder);
        lock.lockFolder(folder);
        new Corpus(folder).list().workingFiles().forEach(lock::clear);
        for (Path source : work.listing().folders()) {
          create(source, copyOf(source));
        }
      } else {
        WorkingFiles.removeLeftovers(Files.createDirectories(folder));
        lock.lockFile(copyOf(work.listing().entries().get(0)));
      }
    } catch (IOException e) {
      throw InputException.of("write", folder, e);
    }
  }

  /**
   * A folder that exists keeps its own access. One that cannot be made has had its files refused.
   */
  private void create(Path source, Path copy) throws IOException {
    Path parent = requireNonNull(copy.getParent());
    if (!Files.exists(copy, LinkOption.NOFOLLOW_LINKS)
        && Files.isDirectory(parent)
        && Files.isWritable(parent)
        && FileNames.real(parent).equals(parent)) {
      Access.ofCopy(source, copy)
          .createFolder(
              copy,
              loss ->
                  tally.add("could not keep " + loss + " of a folder: {}", FileNames.of(source)));
    }
  }

  @Override
  public Revision write(Revision revision) {
    Corpus.Entry entry = revision.entry();
    Path copy = copyOf(entry);
    FileStamp stamp =
        revision instanceof Revision.Unchanged unchanged
            ? unchanged.stamp()
            : revision instanceof Revision.Changed changed
                ? changed.stamp()
                : FileStamp.of(entry.path());
    AtomicFiles.Content content =
        revision instanceof Revision.Changed changed
            ? changed::writeTo
            : out -> Files.copy(entry.path(), out);
    if (!Files.isRegularFile(entry.path(), LinkOption.NOFOLLOW_LINKS)) {
      return Destination.changedMeanwhile(entry);
    }
    try (AtomicFiles.Pending pending =
        AtomicFiles.prepare(
            copy,
            Access.ofCopy(entry.path(), copy),
            content,
            loss -> tally.add("could not keep " + loss + ": {}", entry.name()))) {
      if (!FileStamp.of(entry.path()).equals(stamp)) {
        return Destination.changedMeanwhile(entry);
      }
      pending.commit();
      return revision;
    } catch (IOException e) {
      throw InputException.of("write", copy, e);
    }
  }

  /** Makes "left out of the copy" true, and says what else the folder holds. */
  @Override
  public void end(Work work) {
    Set<Path> documents =
        work.listing().entries().stream().map(Corpus.Entry::path).collect(Collectors.toSet());
    for (Corpus.Entry entry : work.omitted()) {
      Path copy = copyOf(entry);
      try {
        // At a document's place, the file would have been replaced anyway. Elsewhere, only a true
        // copy is surely aqlc's.
        if (Files.isRegularFile(copy, LinkOption.NOFOLLOW_LINKS)
            && FileNames.real(copy).equals(copy)
            && !copy.equals(FileNames.real(entry.path()))
            && corpus.own().roleOf(copy).isEmpty()
            && (documents.contains(entry.path())
                || (Files.isRegularFile(entry.path()) && Files.mismatch(entry.path(), copy) < 0))) {
          Files.delete(copy);
          tally.add("removed the earlier copy of {}, or whatever had its name", entry.name());
        }
      } catch (IOException e) {
        listener.note(
            InputException.of("remove the earlier copy", copy, e).reason() + "; it is still there");
      }
    }
    if (corpus.isFolder()) {
      Set<String> written =
          Stream.concat(work.changing().keySet().stream(), work.staying().stream())
              .map(Corpus.Entry::name)
              .collect(Collectors.toSet());
      List<String> others =
          new Corpus(folder)
              .list().entries().stream()
                  .map(Corpus.Entry::name)
                  .filter(name -> !written.contains(name))
                  .toList();
      if (!others.isEmpty()) {
        listener.note(
            folder
                + " also holds "
                + Texts.count(others.size(), "file")
                + " that this run has not written or cleaned: "
                + String.join(", ", others.subList(0, Math.min(others.size(), 5)))
                + (others.size() > 5 ? ", ..." : ""));
      }
    }
  }

  @Override
  public void close() {
    lock.close();
  }
}
