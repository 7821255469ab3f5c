package dev.aqlc.engine.html;

import dev.aqlc.plan.HostText;
import dev.aqlc.plan.Span;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A page without its markup.
 *
 * @param elements those found for each element of the statement, in the order in which they close
 */
public record Detagged(HostText text, List<List<Detagged.Element>> elements) {
  /** An element, with the attributes that were asked for. */
  public record Element(List<@Nullable String> attributes, Span span) {}
}
