package dev.aqlc.table;

import static java.util.Objects.requireNonNullElse;

import dev.aqlc.collect.IndexedList;
import dev.aqlc.corpus.Corpus;
import dev.aqlc.corpus.Document;
import dev.aqlc.corpus.Reading;
import dev.aqlc.io.SourceFiles;
import dev.aqlc.plan.Markup;
import dev.aqlc.plan.Span;
import dev.aqlc.writeback.CellEdit;
import dev.aqlc.writeback.CellEdits;
import dev.aqlc.writeback.Refusal;
import dev.aqlc.writeback.Rewriter;
import dev.aqlc.writeback.ViewEdits;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The edits of a table by document, each with the digest of the text that it was made for. */
public final class TableEdits implements ViewEdits {
  /** The edits for one document, with spans in its decoded text. */
  private record Batch(String digest, Reading reading, List<CellEdit> edits) {}

  private static final Pattern IN_RECORD = Pattern.compile("(?s)(.+?):\\d+:.+");

  private final NavigableMap<String, Batch> batches = new TreeMap<>();
  private final Set<String> met = ConcurrentHashMap.newKeySet();
  private final List<Refusal> refusals = new ArrayList<>();

  private Reading exported = Reading.DEFAULT;

  TableEdits() {}

  void refuse(Refusal refusal) {
    refusals.add(refusal);
  }

  void add(String document, String digest, Reading reading, CellEdit edit) {
    Batch batch =
        batches.computeIfAbsent(document, key -> new Batch(digest, reading, new CellEdits()));
    if (batch.digest().equals(digest) && batch.reading().equals(reading)) {
      batch
          .edits()
          .add(
              new CellEdit(
                  edit.origin(),
                  edit.column(),
                  edit.span(),
                  edit.oldValue(),
                  reading.asSeen(edit.oldValue(), edit.newValue())));
    } else {
      refuse(
          new Refusal(
              document,
              edit.origin(),
              "it comes from another export of the document than "
                  + batch.edits().get(0).origin()));
    }
  }

  /** How the documents were read for the export. */
  void readAs(Reading reading) {
    exported = reading;
  }

  /**
   * In a table, U+FFFD can stand for the bytes of a name that are not UTF-8. The digest tells
   * whether it is the right document.
   */
  private void resolveLossyNames(Corpus corpus, List<Corpus.Entry> entries) {
    for (Corpus.Entry entry : entries) {
      Batch batch =
          entry.name().contains("\\x") && !batches.containsKey(entry.name())
              ? batches.remove(SourceFiles.nameOf(corpus.root().relativize(entry.path())))
              : null;
      if (batch != null) {
        batches.put(entry.name(), batch);
      }
    }
  }

  @Override
  public List<Refusal> refusals(Corpus corpus, List<Corpus.Entry> entries) {
    resolveLossyNames(corpus, entries);
    Set<String> names = entries.stream().map(Corpus.Entry::name).collect(Collectors.toSet());
    List<Refusal> all = new ArrayList<>(refusals);
    batches.forEach(
        (name, batch) -> {
          Matcher record = IN_RECORD.matcher(name);
          if (names.contains(name)) {
            met.add(name);
          } else if (!record.matches() || !names.contains(record.group(1))) {
            met.add(name);
            all.add(new Refusal(name, batch.edits().get(0).origin(), corpus.whyMissing(name)));
          }
        });
    return all;
  }

  @Override
  public Reading reading(String name) {
    Batch batch = batches.get(name);
    return batch == null ? exported : batch.reading();
  }

  @Override
  public boolean mayEdit(String name) {
    return batches.containsKey(name)
        || requireNonNullElse(batches.ceilingKey(name + ":"), "").startsWith(name + ":");
  }

  @Override
  public List<Refusal> leftOver() {
    return batches.entrySet().stream()
        .filter(batch -> !met.contains(batch.getKey()))
        .map(
            batch ->
                new Refusal(
                    batch.getKey(),
                    batch.getValue().edits().get(0).origin(),
                    "its file has no such record; pass the `--field` that the table was exported"
                        + " with, or extract again"))
        .toList();
  }

  @Override
  public Rewriter.Result rewrite(String name, Document document, Rewriter rewriter) {
    Batch batch = batches.get(name);
    String text = document.text();
    if (batch == null) {
      return new Rewriter.Result(text, List.of(), List.of(), List.of());
    }
    met.add(name);
    if (!TableFormat.digest(text).equals(batch.digest())) {
      return new Rewriter.Result(
          text,
          List.of(),
          List.of(),
          isApplied(batch, document) || isApplied(asMarkup(batch), document)
              ? List.of()
              : List.of(
                  new Refusal(
                      name,
                      batch.edits().get(0).origin(),
                      "the document has changed since the export; extract again")));
    }
    return rewriter.rewrite(
        name,
        rewriter.extract(name, text),
        IndexedList.of(
            batch.edits().size(),
            index -> {
              CellEdit edit = batch.edits().get(index);
              return new CellEdit(
                  edit.origin(),
                  edit.column(),
                  new Span(
                      document.textOffset(edit.span().begin()),
                      document.textOffset(edit.span().end())),
                  edit.oldValue(),
                  edit.newValue());
            }));
  }

  /** The edits as they are written into detagged text, if that was spelt in the usual way. */
  private static Batch asMarkup(Batch batch) {
    return new Batch(
        batch.digest(),
        batch.reading(),
        batch.edits().stream()
            .map(
                edit ->
                    new CellEdit(
                        edit.origin(),
                        edit.column(),
                        edit.span(),
                        Markup.escape(edit.oldValue()),
                        Markup.escape(edit.newValue())))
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
