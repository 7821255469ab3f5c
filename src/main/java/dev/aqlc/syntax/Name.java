package dev.aqlc.syntax;

import dev.aqlc.source.SourceRange;

/** A name as written, without its quotes. The parts of a qualified name are joined by dots. */
public record Name(String text, SourceRange range) {
  /** What comes before the last dot, or the empty string. */
  public String qualifier() {
    return text.substring(0, Math.max(0, text.lastIndexOf('.')));
  }

  /** What comes after the last dot. */
  public String simple() {
    return text.substring(text.lastIndexOf('.') + 1);
  }
}
