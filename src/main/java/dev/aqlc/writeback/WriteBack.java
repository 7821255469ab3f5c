package dev.aqlc.writeback;

import static java.util.Objects.requireNonNull;
import dev.aqlc.corpus.Corpus;
import dev.aqlc.corpus.Document;
import dev.aqlc.corpus.Listener;
import dev.aqlc.corpus.ReadingNotes;
import dev.aqlc.corpus.Tally;
import dev.aqlc.io.Encoding;
import dev.aqlc.io.TextFile;
import dev.aqlc.plan.Output;
import dev.aqlc.source.DeepStack;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Texts;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes edits into a corpus in two passes. The first finds every refusal and writes nothing. The
 * second works each document out again and replaces its file atomically, so that memory never holds
 * more than a few documents.
 */
public final class WriteBack {
  /** Where the new documents go. */
  public sealed interface Target {}

  /** Over the old ones. */
  public record Originals() implements Target {}

  /** Into a copy of the corpus. */
  public record Folder(Path path) implements Target {}

  /** Nowhere; each document's unified diff is handed on. */
  public record Diffs(Consumer<Diff> sink) implements Target {}

  /** One document's changes. */
  public interface Diff {
    /** Of the file's bytes, for tools. */
    byte[] bytes();

    /** Of its text, for people. */
    String text();
  }

  /**
   * What a run did.
   *
   * @param unread the names of the files that the rules have not seen; a copy has them as they were
   * @param wrote false if a refusal stopped it before anything was written
   */
  public record Summary(
      int documents,
      int changed,
      long cells,
      List<String> unread,
      List<Refusal> refusals,
      boolean wrote) {}

  private final Corpus corpus;
  private final EditSource source;
  private final @Nullable Rewriter rewriter;
  private final int threads;
  private final Listener listener;
  private final Tally tally = new Tally();
  private final List<Refusal> refusals = new ArrayList<>();
  private final Map<Corpus.Entry, String> changing = new LinkedHashMap<>();
  private final Map<Corpus.Entry, Revision> staying = new LinkedHashMap<>();
  private final List<Corpus.Omission> omissions = new ArrayList<>();
  private int changed;
  private long cells;

  /** It runs once. The rewriter is null only if the source has no edits. */
  public WriteBack(
      Corpus corpus,
      EditSource source,
      @Nullable Rewriter rewriter,
      int threads,
      Listener listener) {
    this.corpus = corpus;
    this.source = source;
    this.rewriter = rewriter;
    this.threads = threads;
    this.listener = listener;
  }

  /**
   * If {@code keepGoing}, a refusal holds back only its own document.
   *
   * @param others the program's other output views, whose changes get a note
   */
  public Summary run(Target target, boolean keepGoing, List<Output> others) {
    if (!Files.isDirectory(corpus.root()) && !Files.isRegularFile(corpus.root())) {
      throw new InputException("cannot rewrite " + corpus.root() + ": it is not a regular file");
    }
    try (Destination destination = destination(target)) {
      destination.lock();
      Reviser reviser =
          new Reviser(
              corpus,
              source,
              rewriter,
              destination instanceof InPlace inPlace ? inPlace.journal() : null);
      if (!(destination instanceof InPlace) && Files.exists(Journal.of(corpus))) { listener.note("a `clean --in-place` here has not finished, so some documents may be cleaned already"); }
Corpus.Listing listing = corpus.list();
      omissions.addAll(listing.omissions());
      refusals.addAll(source.refusals(corpus, listing.entries()));
      if (refusals.stream()
          .anyMatch(refusal -> refusal.document().isEmpty() && refusal.origin().isEmpty())) {
        return summary(listing, false);
      }
      check(
          listing.entries(),
          entry -> destination.takesEveryFile() || source.mayEdit(entry.name()),
          reviser,
          observer(others),
          keepGoing);
      refusals.addAll(destination.obstacles(work(listing)));
      boolean writes = refusals.isEmpty() || keepGoing;
      if (writes) {
        destination.begin(work(listing));
        write(destination, reviser);
        destination.end(work(listing));
      }
      tell(writes && destination.takesEveryFile());
      return summary(listing, writes);
    }
  }

  private Destination destination(Target target) {
    if (target instanceof Folder folder) {
      return new Copy(corpus, folder.path(), tally, listener);
    }
    return target instanceof Diffs diffs
        ? new Preview(corpus, diffs.sink())
        : new InPlace(corpus, source.identity(), tally);
  }

  private Reviser.Observer observer(List<Output> others) {
    // A table's rows have been extracted already, so nothing can be missed now.
    ReadingNotes notes =
        new ReadingNotes(
            rewriter == null || source.identity().isEmpty()
                ? List.of()
                : List.of(rewriter.output()),
            tally);
    OtherViews views = new OtherViews(others, rewriter == null ? 1 : rewriter.maxRows());
    return new Reviser.Observer() {
      @Override
      public void read(String name, Document document) {
        notes.observe(name, document);
      }

      @Override
      public void changed(Revision.Changed revision, Rewriter.Result result) {
        String name = revision.entry().name();
        views.compare(name, revision.before().text(), requireNonNull(rewriter).metadata(name), result, tally);
        TextFile file = revision.before().file();
        if ((file.isPlainAscii() || file.encoding().basis() == Encoding.Basis.GUESS)
            && revision.splices().stream()
                .anyMatch(splice -> splice.text().chars().anyMatch(c -> c >= 0x80))) {
          tally.add(
              "a value that is not ASCII goes as "
                  + file.charset().name()
                  + " into {}, "
                  + (file.isPlainAscii() ? "where all else is ASCII" : "whose encoding is a guess")
                  + "; `--encoding` confirms that or names another",
              name);
        }
      }
    };
  }

  /** The first pass. */
  private void check(
      List<Corpus.Entry> all,
      Predicate<Corpus.Entry> wanted,
      Reviser reviser,
      Reviser.Observer observer,
      boolean keepGoing) {
    List<Corpus.Entry> entries = all.stream().filter(wanted).toList();
    int[] done = {0};
    DeepStack.forEachOrdered(
        entries,
        threads,
        entry ->
            keepGoing && !Files.isReadable(entry.path())
                ? Reviser.refused(entry, "", "it cannot be read")
                : reviser.revise(entry, observer),
        revision -> {
          if (revision instanceof Revision.Changed change) {
            changing.put(change.entry(), change.digest());
          } else if (revision instanceof Revision.Refused refused) {
            refusals.addAll(refused.refusals());
          } else if (revision instanceof Revision.Omitted omitted) {
            omissions.add(new Corpus.Omission(omitted.entry(), omitted.reason()));
          } else {
            staying.put(revision.entry(), revision);
          }
          listener.progress("checking", ++done[0], entries.size());
        });
  }

  /** What is left to do, now that these documents have been refused. */
  private Destination.Work work(Corpus.Listing listing) {
    Set<String> refused = refusals.stream().map(Refusal::document).collect(Collectors.toSet());
    changing.keySet().removeIf(entry -> refused.contains(entry.name()));
    staying.keySet().removeIf(entry -> refused.contains(entry.name()));
    return new Destination.Work(
        listing,
        changing,
        List.copyOf(staying.keySet()),
        Stream.concat(
                omissions.stream().map(Corpus.Omission::entry),
                listing.entries().stream().filter(entry -> refused.contains(entry.name())))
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
          threads,
          entry -> {
            Revision revision =
                staying.containsKey(entry) ? staying.get(entry) : again(entry, reviser);
            return revision instanceof Revision.Refused ? revision : destination.write(revision);
          },
          revision -> {
            if (revision instanceof Revision.Changed change) {
              destination.written(change);
              changed++;
              cells += change.splices().size();
            } else if (revision instanceof Revision.Refused refused) {
              refusals.addAll(refused.refusals());
            }
            listener.progress("writing", ++done[0], due.size());
          });
    } catch (InputException e) {
      throw new InputException(
          e.reason()
              + ". The run stopped after "
              + Texts.number(done[0])
              + " of "
              + Texts.count(due.size(), "file")
              + "; each is wholly old or wholly new, and the same command finishes the job");
    }
  }

  private Revision again(Corpus.Entry entry, Reviser reviser) {
    Revision revision =
        Files.isRegularFile(entry.path(), LinkOption.NOFOLLOW_LINKS)
            ? reviser.revise(entry, Reviser.Observer.NONE)
            : null;
    return revision instanceof Revision.Changed change
            && change.digest().equals(changing.get(entry))
        ? change
        : Destination.changedMeanwhile(entry);
  }

  private void tell(boolean copied) {
    omissions.forEach(
        omission ->
            listener.note(
                (copied ? "left out " : "skipped ")
                    + omission.entry().name()
                    + ": "
                    + omission.reason()));
    unread()
        .forEach(
            file ->
                listener.note(
                    (copied
                            ? "copied " + file.entry().name() + " unread, with whatever it holds: "
                            : "skipped " + file.entry().name() + ": ")
                        + file.reason()));
    tally.report(listener);
    source.report(listener);
  }

  private Stream<Revision.Unread> unread() {
    return staying.values().stream()
        .filter(Revision.Unread.class::isInstance)
        .map(Revision.Unread.class::cast);
  }

  private Summary summary(Corpus.Listing listing, boolean wrote) {
    int exports = omissions.size() - listing.omissions().size();
    return new Summary(
        listing.entries().size() - exports,
        changed,
        cells,
        unread().map(file -> file.entry().name()).toList(),
        refusals,
        wrote);
  }
}
