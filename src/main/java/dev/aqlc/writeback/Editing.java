package dev.aqlc.writeback;

import dev.aqlc.corpus.Attachments;
import dev.aqlc.corpus.Document;
import dev.aqlc.plan.Metadata;
import dev.aqlc.plan.Output;
import java.util.List;
import java.util.function.Function;

/**
 * All that a write-back needs to know about its edits.
 *
 * @param views those whose rules are run
 * @param others the program's other output views, whose changes get a note
 * @param rule names the statement or column that an edit belongs to
 * @param rules all of those that get a count, in order
 * @param redacts whether messages must not quote the documents, and unread files must not be copied
 *     unasked
 */
public record Editing(
    EditSource source,
    Editing.Editor editor,
    List<Output> views,
    List<Output> others,
    Function<CellEdit, String> rule,
    List<String> rules,
    boolean redacts) {
  /**
   * Gives a document's verified edits. It is asked twice, to check and then to write, and from
   * several threads.
   */
  public interface Editor {
    Rewriter.Result rewrite(String name, Document document, Metadata metadata);
  }

  public static Editing of(ViewEdits edits, Rewriter rewriter, List<Output> others) {
    Output view = rewriter.output();
    return new Editing(
        edits,
        (name, document, metadata) ->
            edits.rewrite(name, document, rewriter.with(Attachments.only(metadata))),
        List.of(view),
        others,
        edit -> view.name() + "." + view.columnName(edit.column()),
        List.of(),
        false);
  }

  /** For a table that has no rows. */
  public static Editing nothing(EditSource source) {
    return new Editing(
        source,
        (name, document, metadata) ->
            new Rewriter.Result(document.text(), List.of(), List.of(), List.of()),
        List.of(),
        List.of(),
        CellEdit::origin,
        List.of(),
        false);
  }
}
