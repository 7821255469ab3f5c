package dev.aqlc.writeback;

import dev.aqlc.plan.Span;

/**
 * A new value for a cell.
 *
 * @param origin where the edit came from, such as "row 7", for messages
 */
public record CellEdit(String origin, int column, Span span, String oldValue, String newValue) {
  /** The span of a cell that has no place in the document. */
  public static final Span NOWHERE = new Span(-1, -1);
}
