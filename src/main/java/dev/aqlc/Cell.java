package dev.aqlc;

import java.io.Serializable;

/**
 * A value in a row. For anything but a span, both offsets are -1. For a span of {@linkplain
 * Row#otherText another text}, they are in that text.
 *
 * @param begin the offset of its first UTF-16 unit in the document, from 0
 * @param end the offset just past its last
 * @param text the value
 */
public record Cell(int begin, int end, String text) implements Serializable {
  /** Whether it has offsets. */
  public boolean isSpan() {
    return begin >= 0;
  }
}
