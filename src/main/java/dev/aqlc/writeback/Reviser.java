package dev.aqlc.writeback;

import dev.aqlc.plan.CannotEvaluate;
import dev.aqlc.corpus.Content;
import dev.aqlc.corpus.Corpus;
import dev.aqlc.corpus.Document;
import dev.aqlc.io.Encoding;
import dev.aqlc.source.Texts;
import java.nio.charset.CharsetEncoder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Works out and verifies the new bytes of one document. It writes nothing, and is thread-safe. */
final class Reviser {
  /** Hears of each document in the pass that checks. */
  interface Observer {
    Observer NONE = new Observer() {};

    default void read(String name, Document document) {}

    default void changed(Revision.Changed revision, Rewriter.Result result) {}
  }

  private final Corpus corpus;
  private final EditSource source;
  private final @Nullable Rewriter rewriter;
  private final @Nullable Journal journal;

  Reviser(
      Corpus corpus, EditSource source, @Nullable Rewriter rewriter, @Nullable Journal journal) {
    this.corpus = corpus;
    this.source = source;
    this.rewriter = rewriter;
    this.journal = journal;
  }

  Revision revise(Corpus.Entry entry, Observer observer) {
    String name = entry.name();
    Content content = corpus.read(entry, source.reading(name));
    boolean edits = source.mayEdit(name);
    if (content instanceof Content.Text text) {
      if (!edits
          || rewriter == null
          || (journal != null && journal.isDone(name, text.document().text()))) {
        return new Revision.Unchanged(entry, text.stamp());
      }
      observer.read(name, text.document());
      try {
        return rewrite(entry, text, source.rewrite(name, text.document(), rewriter), observer);
      } catch (CannotEvaluate e) { return refused(entry, "", e.explanation());
      }
    }
    // A table names the documents that it edits, so each of those has to be readable.
    if (edits
        && (content instanceof Content.Unreadable
            || source.identity().isEmpty()
            || (content instanceof Content.Export && !corpus.isFolder()))) {
      return refused(entry, "", content.reason());
    }
    return content instanceof Content.Export
        ? new Revision.Omitted(entry, content.reason() + ", and holds original text")
        : new Revision.Unread(entry, content.reason());
  }

  private static Revision rewrite(
      Corpus.Entry entry, Content.Text text, Rewriter.Result result, Observer observer) {
    Document before = text.document();
    List<Document.Splice> splices = result.changes().stream().map(before::splice).toList();
    List<Refusal> refusals = new ArrayList<>(result.refusals());
    CharsetEncoder encoder = before.charset().newEncoder();
    for (int i = 0; i < splices.size(); i++) {
      String written = splices.get(i).text();
      CellEdit edit = result.edits().get(i);
      if (written.indexOf('\uFFFD') >= 0 && before.file().isDamaged()) {
        refusals.add(
            new Refusal(
                entry.name(),
                edit.origin(),
                "it would write U+FFFD over bytes that are not "
                    + before.charset().name()
                    + "; name the document's encoding with `--encoding`"));
      } else if (!encoder.canEncode(written)) {
        refusals.add(
            new Refusal(
                entry.name(),
                edit.origin(),
                "the document's encoding, "
                    + before.charset().name()
                    + ", cannot hold "
                    + Texts.quote(edit.newValue())
                    + (before.file().encoding().basis() == Encoding.Basis.GUESS
                        ? "; that encoding is a guess, and `--encoding` names another"
                        : "")));
      }
    }
    if (!refusals.isEmpty()) {
      return new Revision.Refused(entry, refusals);
    }
    if (splices.isEmpty()) {
      return new Revision.Unchanged(entry, text.stamp());
    }
    Patch patch = Patch.of(before, splices);
    Document after = before.reread(patch.after());
    if (after == null || !after.text().equals(result.text())) {
      return refused(
          entry,
          result.edits().get(0).origin(),
          "the new file would be read back as other text, through its encoding or its line ends" + (before.file().encoding().basis() == Encoding.Basis.OPTION ? "" : "; try `--encoding " + before.charset().name() + "`"));
    }
    Revision.Changed changed =
        new Revision.Changed(entry, text.stamp(), before, after, splices, patch);
    observer.changed(changed, result);
    return changed;
  }

  static Revision refused(Corpus.Entry entry, String origin, String reason) {
    return new Revision.Refused(entry, List.of(new Refusal(entry.name(), origin, reason)));
  }
}
