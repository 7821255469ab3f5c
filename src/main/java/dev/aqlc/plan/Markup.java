package dev.aqlc.plan;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where each unit of a detagged text came from. A space that only stands for a tag has an empty
 * range.
 *
 * <p>For <code>a&amp;amp;&lt;b&gt;c</code>, which gives "a&amp; c", the ranges are 0..1, 1..6, 6..6
 * and 9..10.
 */
public final class Markup {
  private final Excerpt source;
  private final int[] begins;
  private final int[] ends;
  private final BitSet inCdata;

  /** The offsets count from the start of the source. */
  public Markup(Excerpt source, int[] begins, int[] ends, BitSet inCdata) {
    this.source = source;
    this.begins = begins;
    this.ends = ends;
    this.inCdata = inCdata;
  }

  public Excerpt source() {
    return source;
  }

  /** All the source that a span came from, in the source's own text. */
  Span covering(Span span) {
    return from(span, span.isEmpty() ? 0 : ends[span.end() - 1]);
  }

  /** AQL's Remap, which ends one unit into the source of the last character. */
  public Excerpt remap(Span span) {
    return new Excerpt(source.host(), from(span, span.isEmpty() ? 0 : begins[span.end() - 1] + 1));
  }

  private Span from(Span span, int end) {
    int begin =
        span.begin() < begins.length
            ? begins[span.begin()]
            : begins.length == 0 ? 0 : ends[ends.length - 1];
    return new Span(source.span().begin() + begin, source.span().begin() + Math.max(begin, end));
  }

  /** Whether a tag or a comment lies between the sources of its characters. */
  public boolean crossesTag(Span span) {
    return IntStream.range(span.begin(), span.end())
        .anyMatch(i -> begins[i] == ends[i] || (i > span.begin() && begins[i] != ends[i - 1]));
  }

  /**
   * The source for a new value of a span that crosses no tag, or null if that cannot be written
   * there. What the value keeps at its start and end stays as it was spelt.
   */
  public @Nullable String spell(Span span, String old, String value) {
    int head = 0;
    int most = Math.min(old.length(), value.length());
    // A bare ampersand could join up with the new text, so it is written afresh.
    while (head < most
        && old.charAt(head) == value.charAt(head)
        && isKept(span.begin() + head, old.charAt(head))) {
      head++;
    }
    int tail = 0;
    while (head + tail < most
        && old.charAt(old.length() - 1 - tail) == value.charAt(value.length() - 1 - tail)
        && isKept(span.end() - 1 - tail, old.charAt(old.length() - 1 - tail))) {
      tail++;
    }
    String middle = value.substring(head, value.length() - tail);
    String escaped = escape(middle);
    if (inCdata.get(span.begin()) && !escaped.equals(middle)) {
      return null;
    }
    String text = source.host().content();
    return covering(new Span(span.begin(), span.begin() + head)).textIn(text)
        + escaped
        + covering(new Span(span.end() - tail, span.end())).textIn(text);
  }

  public static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }

  private boolean isKept(int unit, char c) {
    return !Character.isSurrogate(c) && ((c != '&' && c != '<') || ends[unit] - begins[unit] > 1);
  }
}
