package dev.aqlc.writeback;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import dev.aqlc.corpus.Document;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * A unified diff. The changes are known, so nothing has to be searched for, and the time is linear.
 */
final class UnifiedDiff {
  private static final int CONTEXT = 3;

  private UnifiedDiff() {}

  /**
   * For {@code patch} and {@code git apply}: of the real bytes, whatever their encoding, and under
   * the real name.
   */
  static byte[] header(byte[] name) {
    String path = Patch.latin(name);
    return ("--- " + quoted("a/" + path) + "\n+++ " + quoted("b/" + path) + "\n")
        .getBytes(ISO_8859_1);
  }

  /** For bytes that begin on a line of their file, after changes that have added so many lines. */
  static byte[] hunks(Patch patch, int firstLine, int linesAdded) {
    return of(Patch.latin(patch.before), patch.splices, firstLine, linesAdded).getBytes(ISO_8859_1);
  }

  /**
   * A name in the form that both tools read: in C's quotes if need be, and ended by a tab if it has
   * a space.
   */
  private static String quoted(String name) {
    if (name.chars().allMatch(c -> c >= ' ' && c < 0x7F && c != '"' && c != '\\')
        && !name.endsWith(" ")) {
      return name + (name.contains(" ") ? "\t" : "");
    }
    return name.chars()
        .mapToObj(
            c ->
                c >= ' ' && c < 0x7F && c != '"' && c != '\\'
                    ? Character.toString(c)
                    : String.format(Locale.ROOT, "\\%03o", c))
        .collect(joining("", "\"", "\""));
  }

  private static String of(
      String text, List<Document.Splice> splices, int firstLine, int linesAdded) {
    StringBuilder out = new StringBuilder();
    List<Document.Splice> blocks = wholeLines(text, splices);
    int counted = 0;
    int line = firstLine;
    int growth = linesAdded;
    for (int i = 0; i < blocks.size(); ) {
      int from = back(text, blocks.get(i).begin(), CONTEXT);
      line += (int) text.substring(counted, from).chars().filter(c -> c == '\n').count();
      counted = from;
      StringBuilder hunk = new StringBuilder();
      int kept = 0;
      int removed = 0;
      int added = 0;
      do {
        Document.Splice block = blocks.get(i++);
        kept += append(hunk, ' ', text.substring(from, block.begin()));
        removed += append(hunk, '-', text.substring(block.begin(), block.end()));
        added += append(hunk, '+', block.text());
        from = block.end();
      } while (i < blocks.size() && blocks.get(i).begin() <= forward(text, from, 2 * CONTEXT));
      kept += append(hunk, ' ', text.substring(from, forward(text, from, CONTEXT)));
      out.append("@@ -")
          .append(range(line, kept + removed))
          .append(" +")
          .append(range(line + growth, kept + added))
          .append(" @@\n")
          .append(hunk);
      growth += added - removed;
    }
    return out.toString();
  }

  /** The same changes, widened to whole lines. */
  static List<Document.Splice> wholeLines(String text, List<Document.Splice> splices) {
    List<Document.Splice> blocks = new ArrayList<>();
    for (int i = 0; i < splices.size(); ) {
      int begin = text.lastIndexOf('\n', splices.get(i).begin() - 1) + 1;
      int copied = begin;
      int end = -1;
      StringBuilder lines = new StringBuilder();
      do {
        Document.Splice splice = splices.get(i++);
        lines.append(text, copied, splice.begin()).append(splice.text());
        copied = splice.end();
        end = copied < end ? end : forward(text, copied, 1);
      } while (i < splices.size() && splices.get(i).begin() <= end);
      blocks.add(new Document.Splice(begin, end, lines.append(text, copied, end).toString()));
    }
    return blocks;
  }

  private static String range(int first, int count) {
    return (count == 0 ? first - 1 : first) + "," + count;
  }

  private static int back(String text, int lineStart, int lines) {
    return lines == 0 || lineStart == 0
        ? lineStart
        : back(text, text.lastIndexOf('\n', lineStart - 2) + 1, lines - 1);
  }

  private static int forward(String text, int at, int lines) {
    int end = lines == 0 ? at : text.indexOf('\n', at);
    return lines == 0 ? at : end < 0 ? text.length() : forward(text, end + 1, lines - 1);
  }

  private static int append(StringBuilder out, char sign, String lines) {
    int count = 0;
    for (int at = 0; at < lines.length(); at = forward(lines, at, 1), count++) {
      out.append(sign).append(lines, at, forward(lines, at, 1));
    }
    out.append(lines.isEmpty() || lines.endsWith("\n") ? "" : "\n\\ No newline at end of file\n");
    return count;
  }
}
