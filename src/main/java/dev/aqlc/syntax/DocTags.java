package dev.aqlc.syntax;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.regex.RegexText;
import dev.aqlc.source.SourceRange;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the doc comment of a view tells the checker.
 *
 * @param comment the last doc comment before the view, where a new tag can go
 */
public record DocTags(
    @Nullable Updatable updatable,
    List<Domain> domains,
    List<Assume> assumptions,
    List<Accept> acceptances,
    List<Expect> expectations,
    @Nullable SourceRange comment) {
  static final DocTags NONE = new DocTags(null, List.of(), List.of(), List.of(), List.of(), null);

  /** {@code @expect text}; the range {@code marked} is that of the text as it is written. */
  public record Expect(SourceRange marked, SourceRange range) {}

  /** {@code @updatable a, b}; no columns for {@code none}. */
  public record Updatable(List<Name> columns, SourceRange range) {}

  /** {@code @domain a /r/}. */
  public record Domain(Name column, RegexText regex, SourceRange range) {}

  /** {@code @assume k -> a, b}. */
  public record Assume(List<Name> key, List<Name> dependents, SourceRange range) {}

  /** {@code @accept code reason}. */
  public record Accept(Code code, String reason, SourceRange range) {}
}
