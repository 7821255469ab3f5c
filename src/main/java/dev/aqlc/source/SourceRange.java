package dev.aqlc.source;

/** The offsets [begin, end) of a source. Lines and columns are worked out only for display. */
public record SourceRange(Source source, int begin, int end) {
  public String text() {
    return source.text().substring(begin, end);
  }

  public Source.Position start() {
    return source.position(begin);
  }

  public Source.Position stop() {
    return source.position(end);
  }

  /** The least range that covers both; this one if they lie in different files. */
  public SourceRange cover(SourceRange other) {
    return source.equals(other.source)
        ? source.range(Math.min(begin, other.begin), Math.max(end, other.end))
        : this;
  }

  public boolean contains(SourceRange other) {
    return source.equals(other.source) && begin <= other.begin && other.end <= end;
  }

  public SourceRange atBegin() {
    return source.range(begin, begin);
  }

  public SourceRange atEnd() {
    return source.range(end, end);
  }

  @Override
  public String toString() {
    return source.name() + ":" + start().line() + ":" + start().column();
  }
}
