package dev.aqlc.syntax;

import dev.aqlc.source.SourceRange;

/**
 * A name as written, without its quotes. The parts of a qualified name are joined by dots.
 *
 * @param simple the last part, which holds a dot only in a name such as {@code V."a.b"}
 */
public record Name(String text, SourceRange range, String simple) {
  /** One whose last part follows its last dot. */
  public Name(String text, SourceRange range) {
    this(text, range, text.substring(text.lastIndexOf('.') + 1));
  }

  /** What comes before the last part and its dot, or the empty string. */
  public String qualifier() {
    return text.substring(0, Math.max(0, text.length() - simple.length() - 1));
  }
}
