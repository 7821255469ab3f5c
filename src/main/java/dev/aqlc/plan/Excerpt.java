package dev.aqlc.plan;

import org.jspecify.annotations.Nullable;

/** A span as a value, with the text that its offsets count in. */
public record Excerpt(HostText host, Span span) {
  public String text() {
    return span.textIn(host.content());
  }

  /** Where it lies in the document, or what it was detagged from there; null if neither. */
  public @Nullable Span place() {
    Markup markup = host.markup();
    return host.isDocument()
        ? span
        : markup != null && markup.source().host().isDocument() ? markup.covering(span) : null;
  }
}
