package dev.aqlc.writeback;

import static java.util.Objects.requireNonNull;

import dev.aqlc.corpus.Attachments;
import dev.aqlc.corpus.Corpus;
import dev.aqlc.corpus.Listener;
import dev.aqlc.corpus.RecordFile;
import dev.aqlc.corpus.Review;
import dev.aqlc.corpus.Tally;
import dev.aqlc.io.Access;
import dev.aqlc.source.DeepStack;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Texts;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes edits into a corpus in two passes. The first finds every refusal and writes nothing. The
 * second works each document out again, unless its changes are among the {@link KeptPatches}, and
 * replaces its file atomically, so that memory never holds more than a few documents.
 */
public final class WriteBack {
  /** Where the new documents go. */
  public sealed interface Target {}

  /** Over the old ones. */
  public record Originals() implements Target {}

  /** Into a copy of the corpus. */
  public record Folder(Path path) implements Target {}

  /** Into a stream, if the corpus is one file. */
  public record Pipe(OutputStream out) implements Target {}

  /** Nowhere; the changes to each file or record are handed on. */
  public record Diffs(Consumer<Diff> sink) implements Target {}

  /** The changes to one file or record. */
  public interface Diff {
    /** As a unified diff of the bytes, for tools. */
    void writeTo(OutputStream out) throws IOException;

    /** For people. */
    void forEachChange(Consumer<Review.Change> sink);
  }

  /** What becomes of a file that the rules have not seen. */
  public enum Unread {
    COPY,
    SKIP
  }

  /**
   * How a run goes.
   *
   * @param keepsGoing whether a refusal holds back only its own document
   * @param unread if null, they are copied; but with redactions they are skipped, and the run fails
   * @param review hears of each change in the first pass
   */
  public record Options(
      int threads,
      int maxRows,
      Attachments attachments,
      boolean keepsGoing,
      @Nullable Unread unread,
      @Nullable Path undoLog,
      @Nullable Consumer<Review.Change> review) {}

  private final Corpus corpus;
  private final Editing editing;
  private final Options options;
  private final Listener listener;
  private final Tally tally = new Tally();
  private final Refusals refusals = new Refusals();
  private final Map<Corpus.Entry, Account.Total> changing = new LinkedHashMap<>();
  private final Map<Corpus.Entry, Revision> staying = new LinkedHashMap<>();
  private final List<Corpus.Omission> omissions = new ArrayList<>();
  private final List<Corpus.Omission> unread = new ArrayList<>();
  private final Counts counts = new Counts();
  private final KeptPatches patches = new KeptPatches();
  private boolean keepsPatches;
  private long documents;
  private long changed;
  private long cells;

  /** It runs once. */
  public WriteBack(Corpus corpus, Editing editing, Options options, Listener listener) {
    this.corpus = corpus;
    this.editing = editing;
    this.options = options;
    this.listener = listener;
    editing.rules().forEach(rule -> counts.add(rule, Counts.Fate.CHANGED, 0));
  }

  public Summary run(Target target) {
    if (!Files.isDirectory(corpus.root()) && !Files.isRegularFile(corpus.root())) {
      throw new InputException("cannot rewrite " + corpus.root() + ": it is not a regular file");
    }
    EditSource source = editing.source();
    try (Destination destination = destination(target);
        UndoLog log = options.undoLog() == null ? null : new UndoLog(options.undoLog())) {
      destination.lock();
      keepsPatches = destination instanceof InPlace || destination instanceof Copy;
      if (keepsPatches) {
        Access.prepare();
      }
      Reviser reviser =
          new Reviser(
              corpus,
              new Redrafter(editing, options.attachments(), !destination.takesEveryFile()),
              destination instanceof InPlace inPlace ? inPlace.journal() : null,
              options.threads());
      if (!(destination instanceof InPlace) && Files.exists(Journal.of(corpus))) {
        listener.note(
            "a `clean --in-place` here has not finished, so some documents may be cleaned already");
      }
      Corpus.Listing listing = corpus.list();
      documents = listing.entries().size();
      omissions.addAll(listing.omissions());
      List<Refusal> first = source.refusals(corpus, listing.entries());
      refusals.addAll(first);
      if (first.stream()
          .anyMatch(refusal -> refusal.document().isEmpty() && refusal.origin().isEmpty())) {
        return summary(destination, false);
      }
      check(
          listing.entries().stream()
              .filter(entry -> destination.takesEveryFile() || source.mayEdit(entry.name()))
              .toList(),
          reviser,
          log);
      refusals.addAll(source.leftOver());
      refusals.addAll(destination.obstacles(work(listing)));
      boolean writes = refusals.count() == 0 || options.keepsGoing();
      if (writes) {
        if (log != null) {
          log.publish();
        }
        destination.begin(work(listing));
        write(destination, reviser);
        destination.end(work(listing));
      }
      tell(writes && destination.takesEveryFile());
      return summary(destination, writes);
    }
  }

  private Destination destination(Target target) {
    if (target instanceof Folder folder) {
      return new Copy(corpus, folder.path(), tally, listener);
    }
    if (target instanceof Pipe pipe) {
      if (corpus.isFolder()) {
        throw new InputException("`--out -` takes one file, and DOCS is more than that");
      }
      return new Piped(pipe.out());
    }
    return target instanceof Diffs diffs
        ? new Preview(corpus, editing.rule(), diffs.sink())
        : new InPlace(corpus, editing.source().identity(), tally);
  }

  private boolean copiesUnread() {
    return options.unread() == null ? !editing.redacts() : options.unread() == Unread.COPY;
  }

  /** The first pass. */
  private void check(List<Corpus.Entry> entries, Reviser reviser, @Nullable UndoLog log) {
    Remarks remarks = new Remarks(editing, options, tally);
    int[] done = {0};
    DeepStack.forEachOrdered(
        entries,
        options.threads(),
        entry ->
            options.keepsGoing() && !Files.isReadable(entry.path())
                ? Reviser.refused(entry, "", "it cannot be read")
                : reviser.revise(entry, remarks),
        revision -> {
          Corpus.Entry entry = revision.entry();
          if (revision instanceof Revision.Changed file) {
            account(file, log);
          } else if (revision instanceof Revision.Refused refused) {
            refusals.addAll(refused.refusals());
          } else if (revision instanceof Revision.Omitted omitted) {
            omissions.add(new Corpus.Omission(entry, omitted.reason()));
            documents--;
          } else {
            if (revision instanceof Revision.Unread file) {
              unread.add(new Corpus.Omission(entry, file.reason()));
            }
            if (copiesUnread() || revision instanceof Revision.Unchanged) {
              staying.put(entry, revision);
            }
          }
          listener.progress("checking", ++done[0], entries.size(), "document");
        });
  }

  private void account(Revision.Changed file, @Nullable UndoLog log) {
    Corpus.Entry entry = file.entry();
    Account account = new Account(file);
    if (!file.isStreamed()) {
      corpus.noteOnWhole(entry).ifPresent(note -> tally.add(note, entry.name()));
    }
    if (log != null) {
      log.begin();
    }
    try {
      file.redrafts()
          .forEach(
              redraft -> {
                account.add(redraft);
                if (keepsPatches) {
                  patches.keep(file, redraft, account.bytesDigest);
                }
                refusals.addOfRecord(redraft.refusals());
                if (log != null) {
                  log.add(file, redraft);
                }
                if (options.review() != null) {
                  redraft.forEachChange(editing.rule(), options.review());
                }
              });
    } catch (RecordFile.Unreadable e) {
      refusals.addAll(List.of(new Refusal(entry.name(), "", e.reason())));
      return;
    }
    if (log != null) {
      log.end(file);
    }
    documents += account.documents - 1;
    if (account.differs) {
      changing.put(entry, account.total());
    } else {
      counts.addAll(account.counts);
      staying.put(entry, new Revision.Unchanged(entry, file.stamp()));
    }
  }

  /** What is left to do, now that these documents have been refused. */
  private Destination.Work work(Corpus.Listing listing) {
    changing.keySet().removeIf(refusals::holdBack);
    staying.keySet().removeIf(refusals::holdBack);
    Map<Corpus.Entry, String> digests = new LinkedHashMap<>();
    changing.forEach((entry, total) -> digests.put(entry, total.digest()));
    return new Destination.Work(
        listing,
        digests,
        List.copyOf(staying.keySet()),
        Stream.concat(
                Stream.concat(omissions.stream(), copiesUnread() ? Stream.of() : unread.stream())
                    .map(Corpus.Omission::entry),
                listing.entries().stream().filter(refusals::holdBack))
            .toList());
  }

  /** The second pass. */
  private void write(Destination destination, Reviser reviser) {
    List<Corpus.Entry> due =
        Stream.concat(
                changing.keySet().stream(),
                destination.takesEveryFile() ? staying.keySet().stream() : Stream.of())
            .sorted(Comparator.comparing(Corpus.Entry::name))
            .toList();
    int[] done = {0};
    try {
      DeepStack.forEachOrdered(
          due,
          options.threads(),
          entry -> {
            Revision revision =
                staying.containsKey(entry) ? staying.get(entry) : again(entry, reviser);
            try {
              return revision instanceof Revision.Refused ? revision : destination.write(revision);
            } catch (RecordFile.Unreadable | Differs e) {
              return Destination.changedMeanwhile(entry);
            }
          },
          revision -> {
            try {
              written(revision, destination);
            } catch (RecordFile.Unreadable | Differs e) {
              written(Destination.changedMeanwhile(revision.entry()), destination);
            }
            listener.progress("writing", ++done[0], due.size(), "document");
          });
    } catch (InputException e) {
      throw new InputException(
          e.reason()
              + ". The run stopped after "
              + Texts.number(done[0])
              + " of "
              + Texts.count(due.size(), "file")
              + "; each is wholly old or wholly new, and the same command finishes the job"
              + (options.undoLog() == null
                  ? ""
                  : ", without `--undo-log`: the log covers every file"));
    }
  }

  private void written(Revision revision, Destination destination) {
    if (revision instanceof Revision.Changed file) {
      destination.written(file);
      Account.Total total = requireNonNull(changing.get(file.entry()));
      changed += total.changed();
      cells += total.cells();
      counts.addAll(total.counts());
    } else if (revision instanceof Revision.Refused refused) {
      refusals.addAll(refused.refusals());
    }
  }

  /** The second pass has not come to what the first one did. */
  private static final class Differs extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /**
   * Records can be compared with the first pass only once they have gone by, which is still before
   * their file is replaced.
   */
  private Revision again(Corpus.Entry entry, Reviser reviser) {
    if (!Files.isRegularFile(entry.path(), LinkOption.NOFOLLOW_LINKS)) {
      return Destination.changedMeanwhile(entry);
    }
    Optional<Revision> kept = patches.revision(entry);
    if (kept.isPresent()) {
      return kept.get();
    }
    if (!(reviser.revise(entry, redraft -> {}) instanceof Revision.Changed file)) {
      return Destination.changedMeanwhile(entry);
    }
    if (!file.isStreamed()) {
      return isAsChecked(file, redraft -> {}) ? file : Destination.changedMeanwhile(entry);
    }
    return file.with(
        sink -> {
          if (!isAsChecked(file, sink)) {
            throw new Differs();
          }
        });
  }

  private boolean isAsChecked(Revision.Changed file, Consumer<Redraft> sink) {
    Account account = new Account(file);
    file.redrafts().forEach(sink.andThen(account::add));
    return account.total().digest().equals(requireNonNull(changing.get(file.entry())).digest());
  }

  private void tell(boolean copied) {
    String skipped = copied ? "left out " : "skipped ";
    omissions.forEach(file -> listener.note(skipped + file.entry().name() + ": " + file.reason()));
    unread.forEach(
        file ->
            listener.note(
                (copied && copiesUnread()
                        ? "copied " + file.entry().name() + " unread, with whatever it holds"
                        : skipped + file.entry().name())
                    + ": "
                    + file.reason()));
    tally.report(listener);
    editing.source().report(listener);
  }

  private Summary summary(Destination destination, boolean wrote) {
    boolean strict = editing.redacts() && options.unread() == null;
    List<String> names =
        Stream.concat(
                unread.stream(),
                omissions.stream()
                    .filter(file -> strict && Files.isSymbolicLink(file.entry().path())))
            .map(file -> file.entry().name())
            .toList();
    return new Summary(
        destination instanceof Preview
            ? Summary.Kind.PREVIEW
            : destination.takesEveryFile() ? Summary.Kind.COPY : Summary.Kind.IN_PLACE,
        documents,
        changed,
        cells,
        counts.list(),
        !editing.rules().isEmpty(),
        names,
        copiesUnread(),
        strict && !names.isEmpty(),
        refusals,
        wrote);
  }
}
