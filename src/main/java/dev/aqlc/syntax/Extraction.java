package dev.aqlc.syntax;

import dev.aqlc.regex.RegexText;
import dev.aqlc.source.SourceRange;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an {@code extract} statement looks for. */
public sealed interface Extraction {
  SourceRange range();

  /** The columns of the from list that it reads. */
  List<Name> targets();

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
      implements Extraction {
    @Override
    public List<Name> targets() {
      return List.of(target);
    }
  }

  record Dictionaries(
      List<Name> dictionaries, @Nullable Name flags, Name target, Name column, SourceRange range)
      implements Extraction {
    @Override
    public List<Name> targets() {
      return List.of(target);
    }
  }

  /**
   * The pieces of {@code target} between the spans in {@code points}, with the point on either side
   * if that is retained.
   */
  record Split(
      Name points,
      boolean retainsLeft,
      boolean retainsRight,
      Name target,
      Name column,
      SourceRange range)
      implements Extraction {
    @Override
    public List<Name> targets() {
      return List.of(points, target);
    }
  }

  /**
   * Runs of {@code min} to {@code max} spans, each at most {@code separation} after those before.
   */
  record Blocks(
      int min,
      int max,
      int separation,
      boolean inTokens,
      Name target,
      Name column,
      SourceRange range)
      implements Extraction {
    @Override
    public List<Name> targets() {
      return List.of(target);
    }
  }

  /**
   * A sequence pattern. Inline strings and regexes are matched on {@code inlineTarget}, or the
   * document.
   */
  record Sequences(
      SequencePattern pattern,
      List<Returned> returned,
      @Nullable Name inlineTarget,
      SourceRange range)
      implements Extraction {
    @Override
    public List<Name> targets() {
      return Stream.concat(pattern.columns(), Stream.ofNullable(inlineTarget)).toList();
    }
  }
}
