package dev.aqlc.writeback;

import dev.aqlc.corpus.Review;
import dev.aqlc.source.Texts;
import java.util.List;

/**
 * What a write-back did.
 *
 * @param unread the names of the files that the rules have not seen
 * @param failsOnUnread whether there are some, and nobody has said what to do with them
 * @param wrote false if a refusal stopped it before anything was written
 */
public record Summary(
    Summary.Kind kind,
    long documents,
    long changed,
    long cells,
    List<Review.Count> counts,
    boolean ranStatements,
    List<String> unread,
    boolean copiedUnread,
    boolean failsOnUnread,
    Refusals refusals,
    boolean wrote) {
  private static final int MAX_NAMED = 10;

  /** Where the documents went. */
  public enum Kind {
    IN_PLACE,
    COPY,
    PREVIEW
  }

  /** The counts, unless they are those of one column, which the outcome has. */
  public List<Review.Count> details() {
    return ranStatements || counts.size() > 1 ? counts : List.of();
  }

  /** One line for people. */
  public String outcome() {
    if (!wrote) {
      return Texts.count(refusals.count(), "refusal") + "; nothing was written";
    }
    boolean copies = kind == Kind.COPY;
    return (kind == Kind.PREVIEW ? "would change " : "changed ")
        + Texts.count(cells, "cell")
        + " in "
        + Texts.number(changed)
        + " of "
        + Texts.count(documents, "document")
        + (refusals.count() == 0
            ? ""
            : "; "
                + Texts.count(refusals.documents(), "document")
                + " refused"
                + (copies ? " and left out of the copy" : ""))
        + (unread.isEmpty()
            ? ""
            : "; "
                + Texts.count(unread.size(), "file")
                + (!copies
                    ? " not read: "
                    : copiedUnread ? " copied unread: " : " not read, and left out of the copy: ")
                + String.join(", ", unread.subList(0, Math.min(unread.size(), MAX_NAMED)))
                + (unread.size() > MAX_NAMED ? ", and the others above" : ""));
  }
}
