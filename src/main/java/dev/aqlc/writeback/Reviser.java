package dev.aqlc.writeback;

import dev.aqlc.corpus.Chunk;
import dev.aqlc.corpus.Content;
import dev.aqlc.corpus.Corpus;
import dev.aqlc.io.Gzip;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Works out what becomes of one file. It writes nothing, and is thread-safe. */
record Reviser(Corpus corpus, Redrafter redrafter, @Nullable Journal journal, int threads) {
  /** The observer hears of each chunk, on any thread. */
  Revision revise(Corpus.Entry entry, Consumer<Redraft> observer) {
    String name = entry.name();
    EditSource source = redrafter.editing().source();
    Content content = corpus.read(entry, source.reading(name));
    boolean edits = source.mayEdit(name);
    Function<Chunk, Redraft> work =
        chunk -> {
          Redraft redraft = redrafter.redraft(chunk);
          observer.accept(redraft);
          return redraft;
        };
    if (content instanceof Content.Records records) {
      return !edits || (journal != null && journal.isDone(entry))
          ? new Revision.Unchanged(entry, records.stamp())
          : new Revision.Changed(
              entry,
              records.stamp(),
              Optional.empty(),
              Gzip.isGzip(entry.path()),
              sink -> records.file().forEach(threads, work, sink));
    }
    if (content instanceof Content.Text text) {
      if (!edits || (journal != null && journal.isDone(name, text.document().text()))) {
        return new Revision.Unchanged(entry, text.stamp());
      }
      Redraft redraft = work.apply(Chunk.ofFile(name, text.document()));
      return !redraft.refusals().isEmpty()
          ? new Revision.Refused(entry, redraft.refusals())
          : new Revision.Changed(
              entry,
              text.stamp(),
              Optional.of(text.bytes()),
              text.packed(),
              sink -> sink.accept(redraft));
    }
    // A table names the documents that it edits, so each of those has to be readable.
    if (edits
        && ((content instanceof Content.Unreadable && !redrafter.editing().redacts())
            || source.identity().isEmpty()
            || (content instanceof Content.Export && !corpus.isFolder()))) {
      return refused(entry, "", content.reason());
    }
    return content instanceof Content.Export
        ? new Revision.Omitted(entry, content.reason() + ", and holds original text")
        : new Revision.Unread(entry, content.reason());
  }

  static Revision refused(Corpus.Entry entry, String origin, String reason) {
    return new Revision.Refused(entry, List.of(new Refusal(entry.name(), origin, reason)));
  }
}
