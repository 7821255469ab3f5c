package dev.aqlc.report;

import com.google.gson.JsonArray;
import dev.aqlc.corpus.Review.Change;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Writes changes to a page a chunk at a time. Past a limit on their number or on the size of the
 * page, it only counts them.
 */
final class ChangeChunks {
  private static final int CHUNK = 4_000;
  private static final long MOST_BYTES = 256L << 20;
  private static final int LONGEST_VALUE = 400;
  private static final int LONGEST_CONTEXT = 120;
  private static final int LONGEST_NAME = 1_000;

  private final ReviewPage page;
  private final int mostChanges;
  private final Set<String> rules = new LinkedHashSet<>();
  private JsonArray chunk = new JsonArray();
  private int listed;
  private long unlisted;

  ChangeChunks(ReviewPage page, int mostChanges) {
    this.page = page;
    this.mostChanges = mostChanges;
  }

  void add(Change change) throws IOException {
    if (listed == mostChanges || page.dataBytes() >= MOST_BYTES) {
      unlisted++;
      return;
    }
    listed++;
    rules.add(change.rule());
    chunk.add(row(change));
    if (chunk.size() == CHUNK) {
      flush();
    }
  }

  void flush() throws IOException {
    if (!chunk.isEmpty()) {
      page.chunk(chunk.toString(), chunk.size());
      chunk = new JsonArray();
    }
  }

  /** The rules of the listed changes. */
  List<String> rules() {
    return List.copyOf(rules);
  }

  long unlisted() {
    return unlisted;
  }

  /** A {@code Change} of blocks.js. */
  private static JsonArray row(Change change) {
    JsonArray row = new JsonArray();
    row.add(Cuts.tail(change.document(), LONGEST_NAME));
    row.add(change.line());
    row.add(change.rule());
    row.add(Cuts.tail(change.before(), LONGEST_CONTEXT));
    addValue(row, change.old());
    addValue(row, change.value());
    row.add(Cuts.head(change.after(), LONGEST_CONTEXT));
    return row;
  }

  /** Adds the head of a value, and the number of characters that are cut from it. */
  private static void addValue(JsonArray row, String value) {
    String head = Cuts.head(value, LONGEST_VALUE);
    row.add(head);
    row.add(value.codePointCount(head.length(), value.length()));
  }
}
