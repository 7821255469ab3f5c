package dev.aqlc;

import java.io.Serializable;

/**
 * A value in a row. For a constant or a {@code GetText} column, both offsets are -1.
 *
 * @param begin the offset of its first UTF-16 unit in the document, from 0
 * @param end the offset just past its last
 * @param text the value
 */
public record Cell(int begin, int end, String text) implements Serializable {
  /** Whether it has a place in the document. */
  public boolean isSpan() {
    return begin >= 0;
  }
}
