package dev.aqlc.regex;

import dev.aqlc.source.SourceRange;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The text of a regex and where it stands in the source.
 *
 * @param sourceOffset maps an index in the pattern, or its length, to an offset in the source
 * @param range the whole literal, with its delimiters
 */
public record RegexText(String pattern, IntUnaryOperator sourceOffset, SourceRange range) {
  /** The text between the slashes of a literal. */
  public static RegexText ofLiteral(SourceRange literal) {
    String text = literal.text();
    StringBuilder pattern = new StringBuilder();
    IntStream.Builder offsets = IntStream.builder();
    for (int i = 1; i < text.length() - 1; i++) {
      if (text.startsWith("\r\n", i)) {
        continue; // A pattern means the same however its file's lines end.
      }
      offsets.add(literal.begin() + i);
      if (text.charAt(i) == '\\' && i + 2 < text.length()) {
        i++;
        if (text.charAt(i) != '/') {
          pattern.append('\\');
          offsets.add(literal.begin() + i);
        }
      }
      pattern.append(text.charAt(i));
    }
    int[] table = offsets.add(literal.end() - 1).build().toArray();
    return new RegexText(pattern.toString(), index -> table[index], literal);
  }

  SourceRange rangeOf(int begin, int end) {
    return range.source().range(sourceOffset.applyAsInt(begin), sourceOffset.applyAsInt(end));
  }
}
