package dev.aqlc.plan;

import dev.aqlc.source.SourceRange;
import java.util.List;

/**
 * An {@code @assume}: rows that agree on the key's spans agree on the dependents. A null key agrees
 * with none.
 */
public record Assumption(List<Integer> key, List<Integer> dependents, SourceRange range) {
  /** The tag's argument, such as "k -> a, b". */
  @Override
  public String toString() {
    return range.text().substring("@assume".length()).replaceAll("[\\s*]+", " ").strip();
  }
}
