package dev.aqlc.plan;

import dev.aqlc.source.Texts;
import java.util.Comparator;

/**
 * The offsets [begin, end) of a document, and what AQL's predicates and functions say about them.
 */
public record Span(int begin, int end) {
  /** By begin, and then by end. */
  public static final Comparator<Span> ORDER =
      Comparator.comparingInt(Span::begin).thenComparingInt(Span::end);

  public boolean isEmpty() {
    return begin == end;
  }

  public String textIn(String document) {
    return document.substring(begin, end);
  }

  /** Whether an end of it lies inside a surrogate pair, so that it cannot be edited. */
  public boolean splitsPairIn(String document) {
    return Texts.splitsPair(document, begin) || Texts.splitsPair(document, end);
  }

  public boolean contains(Span other) {
    return begin <= other.begin && other.end <= end;
  }

  /**
   * AQL's Overlaps. An empty span overlaps a span that begins at it, but not one that ends at it.
   */
  public boolean overlaps(Span other) {
    return equals(other)
        || (other.begin <= begin && begin < other.end)
        || (begin <= other.begin && other.begin < end);
  }

  /** Whether an edit of one of these cells would touch the other. */
  public boolean collides(Span other) {
    return equals(other) || (begin < other.end && other.begin < end);
  }

  public Span combine(Span other) {
    return new Span(Math.min(begin, other.begin), Math.max(end, other.end));
  }

  public Span between(Span other, boolean ignoreOrder) {
    return ignoreOrder && begin > other.end
        ? new Span(/* begin= */ other.end, /* end= */ begin)
        : new Span(/* begin= */ end, /* end= */ Math.max(end, other.begin));
  }

  @Override
  public String toString() {
    return begin + ".." + end;
  }
}
