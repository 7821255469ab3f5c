package dev.aqlc.diagnostic;

import dev.aqlc.source.Source;
import dev.aqlc.source.SourceRange;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * A change to the source. Its replacements lie in one file and do not overlap.
 *
 * @param cures what is then stable: "view" or "statement"
 * @param isLastResort whether it loses values in ordinary text
 * @param losses what it costs, such as a text that is no longer matched
 */
public record Fix(
    String title,
    List<Fix.Replacement> replacements,
    String cures,
    boolean isLastResort,
    List<Diagnostic.Note> losses) {
  public Fix(String title, List<Replacement> replacements) {
    this(title, replacements, "view", false, List.of());
  }

  public Fix curing(String what) {
    return new Fix(title, replacements, what, isLastResort, losses);
  }

  public Fix asLastResort() {
    return new Fix(title, replacements, cures, true, losses);
  }

  public Fix losing(String heading, String text) {
    return new Fix(
        title,
        replacements,
        cures,
        isLastResort,
        Stream.concat(losses.stream(), Stream.of(new Diagnostic.Note(heading, text))).toList());
  }

  /** The title, with a mark if it is a last resort. */
  public String markedTitle() {
    return (isLastResort ? "as a last resort, " : "") + title;
  }

  /** Both changes at once. They have to lie in one file. */
  public Fix and(Fix other) {
    return new Fix(
        title + ", and " + other.title,
        Stream.concat(replacements.stream(), other.replacements.stream())
            .sorted(Comparator.comparingInt(r -> r.range().begin()))
            .toList());
  }

  /** New text for a range. */
  public record Replacement(SourceRange range, String text) {}

  public static Fix of(String title, SourceRange range, String text) {
    return new Fix(title, List.of(new Replacement(range, text)));
  }

  public Source source() {
    return replacements.get(0).range().source();
  }

  /** The text of the file after the change. */
  public String apply() {
    StringBuilder text = new StringBuilder(source().text());
    replacements.stream()
        .sorted(Comparator.comparingInt(r -> -r.range().begin()))
        .forEachOrdered(r -> text.replace(r.range().begin(), r.range().end(), r.text()));
    return text.toString();
  }
}
