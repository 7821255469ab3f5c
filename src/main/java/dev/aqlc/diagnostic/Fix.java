package dev.aqlc.diagnostic;

import dev.aqlc.source.Source;
import dev.aqlc.source.SourceRange;
import java.util.Comparator;
import java.util.List;

/** A change to the source. Its replacements lie in one file and do not overlap. */
public record Fix(String title, List<Fix.Replacement> replacements) {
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
