package dev.aqlc.writeback;

import dev.aqlc.corpus.Document;
import dev.aqlc.source.Texts;
import java.util.ArrayList;
import java.util.List;

/**
 * A unified diff. The changes are known, so nothing has to be searched for, and the time is linear.
 */
final class UnifiedDiff {
  private static final int CONTEXT = 3;

  /** Whole lines of the old text, and what replaces them. */
  private record Block(int begin, int end, String lines) {}

  private UnifiedDiff() {}

  static String of(String name, String text, List<Document.Splice> splices) {
    String shown = Texts.escape(name) + (name.contains(" ") ? "\t" : "");
    StringBuilder out = new StringBuilder("--- a/" + shown + "\n+++ b/" + shown + "\n");
    List<Block> blocks = blocks(text, splices);
    int counted = 0;
    int line = 1;
    int growth = 0;
    for (int i = 0; i < blocks.size(); ) {
      int from = back(text, blocks.get(i).begin(), CONTEXT);
      line += (int) text.substring(counted, from).chars().filter(c -> c == '\n').count();
      counted = from;
      StringBuilder hunk = new StringBuilder();
      int kept = 0;
      int removed = 0;
      int added = 0;
      do {
        Block block = blocks.get(i++);
        kept += append(hunk, ' ', text.substring(from, block.begin()));
        removed += append(hunk, '-', text.substring(block.begin(), block.end()));
        added += append(hunk, '+', block.lines());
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

  private static List<Block> blocks(String text, List<Document.Splice> splices) {
    List<Block> blocks = new ArrayList<>();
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
      blocks.add(new Block(begin, end, lines.append(text, copied, end).toString()));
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
