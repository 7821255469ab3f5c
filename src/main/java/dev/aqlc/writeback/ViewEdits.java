package dev.aqlc.writeback;

import dev.aqlc.corpus.Document;

/** Edits to the cells of one view. */
public interface ViewEdits extends EditSource {
  Rewriter.Result rewrite(String name, Document document, Rewriter rewriter);
}
