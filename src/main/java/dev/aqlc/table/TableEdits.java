package dev.aqlc.table;

import static java.util.Objects.requireNonNull;

import dev.aqlc.corpus.Corpus;
import dev.aqlc.corpus.Document;
import dev.aqlc.corpus.Reading;
import dev.aqlc.plan.Span;
import dev.aqlc.writeback.CellEdit;
import dev.aqlc.writeback.EditSource;
import dev.aqlc.writeback.Refusal;
import dev.aqlc.writeback.Rewriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The edits of a table by document, each with the digest of the text that it was made for. */
public final class TableEdits implements EditSource {
  /** The edits for one document, with spans in its decoded text. */
  private record Batch(String digest, Reading reading, List<CellEdit> edits) {}

  private final Map<String, Batch> batches = new TreeMap<>();
  private final List<Refusal> refusals = new ArrayList<>();

  TableEdits() {}

  void refuse(Refusal refusal) {
    refusals.add(refusal);
  }

  void add(String document, String digest, Reading reading, CellEdit edit) {
    Batch batch =
        batches.computeIfAbsent(document, key -> new Batch(digest, reading, new ArrayList<>()));
    if (batch.digest().equals(digest) && batch.reading().equals(reading)) {
      batch.edits().add(edit);
    } else {
      refuse(
          new Refusal(
              document,
              edit.origin(),
              "it comes from another export of the document than "
                  + batch.edits().get(0).origin()));
    }
  }

  @Override
  public List<Refusal> refusals(Corpus corpus, Set<String> names) {
    List<Refusal> all = new ArrayList<>(refusals);
    batches.forEach(
        (name, batch) -> {
          if (!names.contains(name)) {
            all.add(new Refusal(name, batch.edits().get(0).origin(), corpus.whyMissing(name)));
          }
        });
    return all;
  }

  @Override
  public @Nullable Reading reading(String name) {
    Batch batch = batches.get(name);
    return batch == null ? null : batch.reading();
  }

  @Override
  public Rewriter.Result rewrite(String name, Document document, Rewriter rewriter) {
    Batch batch = requireNonNull(batches.get(name));
    String text = document.text();
    if (!TableFormat.digest(text).equals(batch.digest())) {
      return new Rewriter.Result(
          text,
          List.of(),
          List.of(),
          isApplied(batch, document)
              ? List.of()
              : List.of(
                  new Refusal(
                      name,
                      batch.edits().get(0).origin(),
                      "the document has changed since the export; extract again")));
    }
    return rewriter.rewrite(
        name,
        rewriter.extract(text),
        batch.edits().stream()
            .map(
                edit ->
                    new CellEdit(
                        edit.origin(),
                        edit.column(),
                        new Span(
                            document.textOffset(edit.span().begin()),
                            document.textOffset(edit.span().end())),
                        edit.oldValue(),
                        edit.newValue()))
            .toList());
  }

  /**
   * Whether undoing the edits gives back the exported text, which is how a second run knows what
   * the first one did.
   */
  private static boolean isApplied(Batch batch, Document document) {
    String text = document.text();
    StringBuilder undone = new StringBuilder();
    int at = 0;
    Span previous = new Span(0, 0);
    boolean first = true;
    for (CellEdit edit :
        batch.edits().stream().sorted(Comparator.comparing(CellEdit::span, Span.ORDER)).toList()) {
      if (first || !edit.span().equals(previous)) {
        long decodedBegin =
            (long) document.decodedOffset(at) + edit.span().begin() - previous.end();
        int begin =
            decodedBegin > document.decoded().length()
                ? -1
                : document.textOffset((int) decodedBegin);
        if (begin < at || !text.startsWith(edit.newValue(), begin)) {
          return false;
        }
        undone.append(text, at, begin).append(edit.oldValue());
        at = begin + edit.newValue().length();
      }
      previous = edit.span();
      first = false;
    }
    return TableFormat.digest(undone.append(text, at, text.length()).toString())
        .equals(batch.digest());
  }
}
