package dev.aqlc.report;

import com.google.gson.JsonObject;
import dev.aqlc.corpus.Review;
import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A review as one self-contained HTML page.
 *
 * <p>Changes are written as they come, and a summary ends the page. Memory follows the number of
 * rules and columns, not of changes or values. A page that was never finished says so when opened.
 */
public final class HtmlReview implements Review {
  private static final int MOST_CHANGES = 2_000_000;
  private static final int MOST_NOTES = 5_000;
  private static final int LONGEST_NOTE = 2_000;

  private final ReviewPage page;
  private final ChangeChunks changes;
  private final Map<String, ColumnProfile> columns = new LinkedHashMap<>();

  /** Starts the page. The stream is left open. */
  public HtmlReview(OutputStream out) throws IOException {
    this(out, MOST_CHANGES);
  }

  HtmlReview(OutputStream out, int mostChanges) throws IOException {
    page = new ReviewPage(out);
    changes = new ChangeChunks(page, mostChanges);
  }

  @Override
  public void changed(Change change) throws IOException {
    changes.add(change);
  }

  @Override
  public void value(String column, String value) {
    columns.computeIfAbsent(column, ColumnProfile::new).add(value);
  }

  @Override
  public void finish(Ending ending) throws IOException {
    changes.flush();
    page.finish(
        Json.object(
            "title",
            ending.title(),
            "outcome",
            ending.outcome(),
            "counts",
            ending.counts().stream().map(HtmlReview::count).toList(),
            "refused",
            notes(ending.refused()),
            "left",
            notes(ending.left()),
            "rules",
            changes.rules(),
            "unlisted",
            changes.unlisted(),
            "columns",
            columns.values().stream().map(ColumnProfile::json).toList()));
  }

  private static JsonObject count(Count count) {
    List<List<Object>> cells =
        count.counts().entrySet().stream()
            .map(cell -> List.<Object>of(cell.getKey(), cell.getValue()))
            .toList();
    return Json.object("rule", count.rule(), "cells", cells);
  }

  private static JsonObject notes(List<String> notes) {
    List<String> listed =
        notes.stream().limit(MOST_NOTES).map(note -> Cuts.marked(note, LONGEST_NOTE)).toList();
    return Json.object("listed", listed, "total", notes.size());
  }
}
