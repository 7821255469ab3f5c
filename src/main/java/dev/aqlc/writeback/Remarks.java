package dev.aqlc.writeback;

import dev.aqlc.corpus.Attachments;
import dev.aqlc.corpus.Chunk;
import dev.aqlc.corpus.ReadingNotes;
import dev.aqlc.corpus.Tally;
import dev.aqlc.io.Encoding;
import dev.aqlc.io.TextFile;
import dev.aqlc.source.Texts;
import java.util.List;
import java.util.function.Consumer;

/** What the first pass notices about the chunks that it checks. It is thread-safe. */
final class Remarks implements Consumer<Redraft> {
  private final ReadingNotes notes;
  private final OtherViews views;
  private final Attachments attachments;
  private final Tally tally;

  Remarks(Editing editing, WriteBack.Options options, Tally tally) {
    // A table's rows have been extracted already, so nothing can be missed now.
    notes =
        new ReadingNotes(
            editing.source().identity().isEmpty() ? List.of() : editing.views(), tally);
    views = new OtherViews(editing.others(), options.maxRows());
    attachments = options.attachments();
    this.tally = tally;
  }

  @Override
  public void accept(Redraft redraft) {
    if (!redraft.chunk().parts().isEmpty()) {
      notes.observe(redraft.chunk());
    }
    for (Redraft.Edited edited : redraft.edited()) {
      Chunk.Part part = edited.part();
      edited.result().notes().forEach(note -> tally.add(note, part.name()));
      views.compare(
          part.name(),
          part.document().text(),
          attachments.of(part.name(), part.document()),
          edited.result(),
          tally);
    }
    TextFile file = redraft.chunk().raw().file();
    if (redraft.splices().stream().anyMatch(splice -> !Texts.isAscii(splice.text()))
        && (file.isPlainAscii() || file.encoding().basis() == Encoding.Basis.GUESS)) {
      tally.add(
          "a value that is not ASCII goes as "
              + file.charset().name()
              + " into {}, "
              + (file.isPlainAscii() ? "where all else is ASCII" : "whose encoding is a guess")
              + "; `--encoding` confirms that or names another",
          redraft.chunk().name());
    }
  }
}
