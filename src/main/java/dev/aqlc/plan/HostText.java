package dev.aqlc.plan;

import org.jspecify.annotations.Nullable;

/**
 * A text that spans lie in: the document's, a detagged one, or any other that a rule has read as a
 * span. As in SystemT, texts with the same content are the same text.
 *
 * @param name what users are told, or null for the document
 * @param markup for a detagged text, the way back to its source
 */
public record HostText(String content, @Nullable String name, @Nullable Markup markup) {
  public boolean isDocument() {
    return name == null;
  }

  public Excerpt whole() {
    return new Excerpt(this, new Span(0, content.length()));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof HostText text && content.equals(text.content);
  }

  @Override
  public int hashCode() {
    return content.hashCode();
  }
}
