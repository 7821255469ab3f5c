package dev.aqlc.syntax;

import dev.aqlc.regex.RegexText;
import dev.aqlc.source.SourceRange;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an {@code extract} statement looks for. */
public sealed interface Extraction {
  SourceRange range();

  /** {@code group N as name}. A plain {@code as name} is group 0. */
  record Returned(int group, Name name, SourceRange range) {}

  /** {@code on between min and max tokens in}. */
  record Window(int min, int max, SourceRange range) {}

  record Regexes(
      boolean all,
      List<RegexText> regexes,
      @Nullable Name flags,
      @Nullable Window window,
      Name target,
      List<Returned> returned,
      SourceRange range)
      implements Extraction {}

  record Dictionaries(
      List<Name> dictionaries, @Nullable Name flags, Name target, Name column, SourceRange range)
      implements Extraction {}

  /**
   * A sequence pattern. Inline strings and regexes are matched on {@code inlineTarget}, or the
   * document.
   */
  record Sequences(
      SequencePattern pattern,
      List<Returned> returned,
      @Nullable Name inlineTarget,
      SourceRange range)
      implements Extraction {}
}
