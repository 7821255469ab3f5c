package dev.aqlc.writeback;

import dev.aqlc.corpus.Chunk;
import dev.aqlc.corpus.Document;
import dev.aqlc.corpus.Review;
import dev.aqlc.plan.Span;
import dev.aqlc.stability.replay.Synthesis;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What becomes of one chunk.
 *
 * @param patch null if it has no edits, or is refused
 * @param splices in its decoded text
 * @param bytes what takes its place
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Redraft(
    Chunk chunk,
    List<Redraft.Edited> edited,
    List<Refusal> refusals,
    Counts counts,
    @Nullable Patch patch,
    List<Document.Splice> splices,
    byte[] bytes) {
  private static final int CONTEXT = 40;

  /** A document with verified edits. */
  record Edited(Chunk.Part part, Rewriter.Result result) {}

  static Redraft refused(Chunk chunk, List<Refusal> refusals, boolean isKept) {
    return new Redraft(
        chunk,
        List.of(),
        refusals,
        new Counts(),
        null,
        List.of(),
        isKept ? chunk.raw().bytes() : new byte[0]);
  }

  boolean differs() {
    return patch != null || bytes.length != chunk.raw().bytes().length;
  }

  /** As changes to its bytes, each of which is one char. */
  List<Document.Splice> byteSplices() {
    return patch != null
        ? patch.splices
        : differs() ? List.of(new Document.Splice(0, chunk.raw().bytes().length, "")) : List.of();
  }

  /** Hands on each change, with the text around it on its line. */
  void forEachChange(Function<CellEdit, String> rule, Consumer<Review.Change> sink) {
    for (Edited each : edited) {
      String text = each.part().document().text();
      int line = 1;
      int counted = 0;
      for (int i = 0; i < each.result().changes().size(); i++) {
        Synthesis.Change change = each.result().changes().get(i);
        Span span = change.span();
        for (; counted < span.begin(); counted++) {
          line += text.charAt(counted) == '\n' ? 1 : 0;
        }
        Span around =
            Redaction.whole(
                new Span(
                    Math.max(0, span.begin() - CONTEXT),
                    Math.min(text.length(), span.end() + CONTEXT)),
                text);
        String before = text.substring(around.begin(), span.begin());
        sink.accept(
            new Review.Change(
                each.part().name(),
                line,
                rule.apply(each.result().edits().get(i)),
                before.substring(before.lastIndexOf('\n') + 1),
                span.textIn(text),
                change.value(),
                text.substring(span.end(), around.end()).lines().findFirst().orElse("")));
      }
    }
  }
}
