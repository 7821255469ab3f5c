package dev.aqlc.writeback;

import static java.util.Objects.requireNonNull;

import dev.aqlc.corpus.Corpus;
import dev.aqlc.corpus.Document;
import dev.aqlc.corpus.LineEnds;
import dev.aqlc.corpus.Listener;
import dev.aqlc.corpus.Reading;
import dev.aqlc.engine.TooManyRows;
import dev.aqlc.io.AtomicFiles;
import dev.aqlc.source.DeepStack;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Texts;
import java.io.IOException;
import java.nio.charset.CharsetEncoder;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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
  public record InPlace() implements Target {}

  /** Into a full copy of the corpus. */
  public record Copy(Path folder) implements Target {}

  /** Nowhere; each document's unified diff is handed on. */
  public record Preview(Consumer<String> diffs) implements Target {}

  /**
   * What a run did.
   *
   * @param wrote false if a refusal stopped it before anything was written
   */
  public record Summary(
      int documents, int changed, long cells, List<Refusal> refusals, boolean wrote) {}

  /** A document before and after. Both are null if it has no edits to make. */
  private record Revision(
      Corpus.Entry entry,
      @Nullable Document before,
      @Nullable Document after,
      List<Document.Splice> splices,
      List<Refusal> refusals,
      boolean binary) {
    static Revision none(Corpus.Entry entry, List<Refusal> refusals) {
      return new Revision(entry, null, null, List.of(), refusals, false);
    }
  }

  private final Corpus corpus;
  private final EditSource source;
  private final @Nullable Rewriter rewriter;
  private final int threads;
  private final Listener listener;
  private @Nullable Journal journal;

  /** The rewriter is null only if the source has no edits. */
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

  /** If {@code keepGoing}, a refusal holds back only its own document. */
  public Summary run(Target target, boolean keepGoing) {
    Path folder = target instanceof Copy copy ? outside(copy.folder()) : null;
    if (!Files.isDirectory(corpus.root()) && !Files.isRegularFile(corpus.root())) {
      throw new InputException("cannot rewrite " + corpus.root() + ": it is not a regular file");
    }
    journal =
        target instanceof InPlace
            ? source.identity().map(identity -> new Journal(corpus, identity)).orElse(null)
            : null;
    List<Corpus.Entry> entries = corpus.entries(listener::note);
    List<Refusal> refusals =
        new ArrayList<>(
            source.refusals(
                corpus, entries.stream().map(Corpus.Entry::name).collect(Collectors.toSet())));
    if (refusals.stream()
        .anyMatch(refusal -> refusal.document().isEmpty() && refusal.origin().isEmpty())) {
      return new Summary(entries.size(), 0, 0, refusals, false);
    }
    Map<String, String> planned = check(entries, refusals);
    if (!refusals.isEmpty() && !keepGoing) {
      return new Summary(entries.size(), 0, 0, refusals, false);
    }

    refusals.forEach(refusal -> planned.remove(refusal.document()));
    Set<String> refused = refusals.stream().map(Refusal::document).collect(Collectors.toSet());
    if (journal != null) {
      journal.begin(planned.values());
    }
    if (!(target instanceof Preview)) {
      removeLeftovers(folder != null ? folder : corpus.root(), entries);
    }
    List<Corpus.Entry> due =
        entries.stream()
            .filter(
                entry ->
                    folder != null
                        ? !refused.contains(entry.name())
                        : planned.containsKey(entry.name()))
            .toList();
    long[] counts = new long[3];
    DeepStack.forEachOrdered(
        due,
        threads,
        entry -> deliver(entry, planned.get(entry.name()), target, folder),
        revision -> {
          if (target instanceof Preview preview && revision.before() != null) {
            preview
                .diffs()
                .accept(
                    UnifiedDiff.of(
                        revision.entry().name(), revision.before().decoded(), revision.splices()));
          }
          counts[1] += revision.splices().isEmpty() ? 0 : 1;
          counts[2] += revision.splices().size();
          listener.progress("writing", (int) ++counts[0], due.size());
        });
    if (journal != null && refusals.isEmpty()) {
      journal.end();
    }
    return new Summary(entries.size(), (int) counts[1], counts[2], refusals, true);
  }

  /** The first pass. Gives the journal entry of each document that will change. */
  private Map<String, String> check(List<Corpus.Entry> entries, List<Refusal> refusals) {
    LineEnds lineEnds =
        new LineEnds(
            rewriter == null || source.identity().isEmpty()
                ? List.of()
                : List.of(rewriter.output()));
    Map<String, String> planned = new HashMap<>();
    int[] done = {0};
    DeepStack.forEachOrdered(
        entries,
        threads,
        entry -> revise(entry, lineEnds),
        revision -> {
          String name = revision.entry().name();
          if (revision.binary()) {
            listener.note("skipped " + name + ": it is binary");
          }
          if (revision.after() != null) {
            planned.put(name, Journal.entry(name, revision.after().text()));
          }
          refusals.addAll(revision.refusals());
          listener.progress("checking", ++done[0], entries.size());
        });
    lineEnds.report(listener);
    return planned;
  }

  private Revision revise(Corpus.Entry entry, @Nullable LineEnds lineEnds) {
    String name = entry.name();
    Reading reading = source.reading(name);
    if (reading == null || rewriter == null) {
      return Revision.none(entry, List.of());
    }
    Document before = Document.read(entry.path(), reading);
    if (before == null) {
      return source.identity().isPresent()
          ? new Revision(entry, null, null, List.of(), List.of(), true)
          : Revision.none(
              entry,
              List.of(
                  new Refusal(
                      name, "", "the document has changed since the export: it is binary now")));
    }
    if (journal != null && journal.isDone(name, before.text())) {
      return Revision.none(entry, List.of());
    }
    if (lineEnds != null) {
      lineEnds.observe(name, before);
    }
    Rewriter.Result result;
    try {
      result = source.rewrite(name, before, rewriter);
    } catch (TooManyRows e) {
      return Revision.none(
          entry, List.of(new Refusal(name, "", e.getMessage() + "; raise `--max-rows`")));
    }
    List<Document.Splice> splices = result.changes().stream().map(before::splice).toList();
    List<Refusal> refusals = new ArrayList<>(result.refusals());
    CharsetEncoder encoder = before.charset().newEncoder();
    IntStream.range(0, splices.size())
        .filter(i -> !encoder.canEncode(splices.get(i).text()))
        .mapToObj(result.edits()::get)
        .forEach(
            edit ->
                refusals.add(
                    new Refusal(
                        name,
                        edit.origin(),
                        "the document's encoding, "
                            + before.charset().name()
                            + ", cannot hold "
                            + Texts.quote(edit.newValue()))));
    if (splices.isEmpty() || !refusals.isEmpty()) {
      return Revision.none(entry, refusals);
    }
    Document after = before.with(splices);
    return after != null && after.text().equals(result.text())
        ? new Revision(entry, before, after, splices, List.of(), false)
        : Revision.none(
            entry,
            List.of(
                new Refusal(
                    name,
                    result.edits().get(0).origin(),
                    "the new file would be read back as other text, through its encoding or its"
                        + " line ends; try `--encoding "
                        + before.charset().name()
                        + "`")));
  }

  private Revision deliver(
      Corpus.Entry entry, @Nullable String planned, Target target, @Nullable Path folder) {
    Revision revision = planned == null ? Revision.none(entry, List.of()) : revise(entry, null);
    Document after = revision.after();
    if (planned != null
        && (after == null || !planned.equals(Journal.entry(entry.name(), after.text())))) {
      throw new InputException(
          "cannot write " + entry.name() + ": it changed while aqlc was running");
    }
    if (target instanceof Preview) {
      return revision;
    }
    Path destination =
        folder == null
            ? entry.path()
            : corpus.isFolder()
                ? folder.resolve(corpus.root().relativize(entry.path()))
                : folder.resolve(entry.name());
    try {
      if (folder != null && !resolved(requireNonNull(destination.getParent())).startsWith(folder)) {
        throw new InputException(
            "cannot write " + destination + ": a symbolic link leads it outside " + folder);
      }
      boolean current =
          folder != null
              && Files.isRegularFile(destination, LinkOption.NOFOLLOW_LINKS)
              && (after == null
                  ? Files.mismatch(entry.path(), destination) < 0
                  : Files.size(destination) == after.bytes().length
                      && Arrays.equals(Files.readAllBytes(destination), after.bytes()));
      if (!current) {
        AtomicFiles.write(
            destination,
            entry.path(),
            after == null ? out -> Files.copy(entry.path(), out) : out -> out.write(after.bytes()));
      }
    } catch (IOException e) {
      throw InputException.of("write", destination, e);
    }
    return new Revision(entry, null, null, revision.splices(), List.of(), false);
  }

  /**
   * The real path of the folder for a copy, which must not take in the originals or lie among them.
   */
  private Path outside(Path folder) {
    try {
      Path real = resolved(folder);
      if (corpus.isFolder()
          ? real.startsWith(corpus.root()) || corpus.root().startsWith(real)
          : real.equals(corpus.root().getParent())) {
        throw new InputException(
            "cannot write the copy to "
                + folder
                + ": it overlaps DOCS; choose another folder, or use `--in-place`");
      }
      Files.createDirectories(requireNonNull(real.getParent()));
      return real;
    } catch (IOException e) {
      throw InputException.of("write", folder, e);
    }
  }

  /** A path, which need not exist, without symbolic links. */
  private static Path resolved(Path path) throws IOException {
    Path absolute = path.toAbsolutePath();
    return Files.exists(absolute)
        ? absolute.toRealPath()
        : resolved(requireNonNull(absolute.getParent()))
            .resolve(absolute.getFileName())
            .normalize();
  }

  /** Deletes the temporary files of a run that was killed. */
  private void removeLeftovers(Path top, List<Corpus.Entry> entries) {
    Stream<Path> folders =
        corpus.isFolder()
            ? Stream.concat(
                Stream.of(top),
                entries.stream()
                    .map(entry -> top.resolve(corpus.root().relativize(entry.path())).getParent()))
            : Stream.of(top.equals(corpus.root()) ? top.getParent() : top);
    for (Path folder : folders.distinct().filter(Files::isDirectory).toList()) {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.filter(AtomicFiles::isTemporary).toList()) {
          Files.deleteIfExists(file);
        }
      } catch (IOException e) {
        throw InputException.of("write", folder, e);
      }
    }
  }
}
