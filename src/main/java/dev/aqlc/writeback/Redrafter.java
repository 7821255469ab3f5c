package dev.aqlc.writeback;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.aqlc.collect.IndexedList;
import dev.aqlc.corpus.Attachments;
import dev.aqlc.corpus.Chunk;
import dev.aqlc.corpus.Document;
import dev.aqlc.io.Encoding;
import dev.aqlc.plan.CannotEvaluate;
import dev.aqlc.source.Texts;
import java.nio.charset.CharsetEncoder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Works out and verifies the new bytes of one chunk. It is thread-safe.
 *
 * @param keepsRefused whether a refused record stays in its file, or is left out
 */
record Redrafter(Editing editing, Attachments attachments, boolean keepsRefused) {
  Redraft redraft(Chunk chunk) {
    if (chunk.fault() != null) {
      return Redraft.refused(
          chunk, List.of(new Refusal(chunk.name(), "", chunk.fault())), keepsRefused);
    }
    List<Refusal> refusals = new ArrayList<>();
    List<Redraft.Edited> edited = new ArrayList<>();
    List<Document.Splice> splices = List.of();
    List<String> texts = new ArrayList<>();
    Counts counts = new Counts();
    for (Chunk.Part part : chunk.parts()) {
      Rewriter.Result result = rewrite(part);
      refusals.addAll(result.refusals());
      texts.add(result.text());
      if (result.counts() != null) {
        counts.addAll(result.counts());
      } else {
        countByColumn(result.edits(), counts);
      }
      List<Document.Splice> own =
          IndexedList.of(
              result.changes().size(), i -> part.document().splice(result.changes().get(i)));
      refusals.addAll(unencodable(chunk.raw(), part.name(), own, result.edits()));
      List<Document.Splice> inChunk = part.inChunk().apply(own);
      splices =
          splices.isEmpty()
              ? inChunk
              : Stream.concat(splices.stream(), inChunk.stream())
                  .sorted(Comparator.comparingInt(Document.Splice::begin))
                  .toList();
      if (!own.isEmpty() || !result.notes().isEmpty()) {
        edited.add(new Redraft.Edited(part, result));
      }
    }
    if (!refusals.isEmpty()) {
      return Redraft.refused(chunk, refusals, keepsRefused);
    }
    if (splices.isEmpty()) {
      return new Redraft(chunk, edited, List.of(), counts, null, List.of(), chunk.raw().bytes());
    }

    Patch patch = Patch.of(chunk.raw(), splices);
    byte[] bytes = patch.after();
    if (!chunk.reread().apply(bytes).equals(Optional.of(texts))) {
      Document raw = chunk.raw();
      Redraft.Edited first =
          edited.stream()
              .filter(each -> !each.result().edits().isEmpty())
              .findFirst()
              .orElseThrow();
      String reason =
          !first.part().name().equals(chunk.name())
              ? "the record cannot hold the new text, which would be read back as something else"
              : "the new file would be read back as other text, through its encoding or its line"
                  + " ends"
                  + (raw.file().encoding().basis() == Encoding.Basis.OPTION
                      ? ""
                      : "; try `--encoding " + raw.charset().name() + "`");
      return Redraft.refused(
          chunk,
          List.of(new Refusal(first.part().name(), first.result().edits().get(0).origin(), reason)),
          keepsRefused);
    }
    return new Redraft(chunk, edited, List.of(), counts, patch, splices, bytes);
  }

  /** Without statements, the edits of one column have one rule. */
  private void countByColumn(List<CellEdit> edits, Counts counts) {
    Map<Integer, String> rules = new HashMap<>();
    for (CellEdit edit : edits) {
      counts.add(
          rules.computeIfAbsent(edit.column(), column -> editing.rule().apply(edit)),
          Counts.Fate.CHANGED,
          1);
    }
  }

  private Rewriter.Result rewrite(Chunk.Part part) {
    List<Refusal> refusals = List.of();
    try {
      if (editing.source().mayEdit(part.name())) {
        return editing
            .editor()
            .rewrite(part.name(), part.document(), attachments.of(part.name(), part.document()));
      }
    } catch (CannotEvaluate e) {
      refusals =
          List.of(
              new Refusal(
                  part.name(), "", editing.redacts() ? e.discreetExplanation() : e.explanation()));
    }
    return new Rewriter.Result(part.document().text(), List.of(), List.of(), refusals);
  }

  private List<Refusal> unencodable(
      Document raw, String name, List<Document.Splice> splices, List<CellEdit> edits) {
    if (splices.isEmpty()) {
      return List.of();
    }
    List<Refusal> refusals = new ArrayList<>();
    CharsetEncoder encoder = raw.charset().newEncoder();
    for (int i = 0; i < splices.size(); i++) {
      String written = splices.get(i).text();
      if (raw.charset().equals(UTF_8) && Texts.isAscii(written)) {
        continue;
      }
      CellEdit edit = edits.get(i);
      if (written.indexOf('\uFFFD') >= 0 && raw.file().isDamaged()) {
        refusals.add(
            new Refusal(
                name,
                edit.origin(),
                "it would write U+FFFD over bytes that are not "
                    + raw.charset().name()
                    + "; name the document's encoding with `--encoding`"));
      } else if (!encoder.canEncode(written)) {
        refusals.add(
            new Refusal(
                name,
                edit.origin(),
                "the document's encoding, "
                    + raw.charset().name()
                    + ", cannot hold "
                    + (editing.redacts() ? "the new value" : Texts.quote(edit.newValue()))
                    + (raw.file().encoding().basis() == Encoding.Basis.GUESS
                        ? "; that encoding is a guess, and `--encoding` names another"
                        : "")));
      }
    }
    return refusals;
  }
}
