package dev.aqlc.driver;

import dev.aqlc.corpus.Listener;
import dev.aqlc.corpus.Review;
import dev.aqlc.engine.Table;
import dev.aqlc.io.Draft;
import dev.aqlc.plan.Output;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The page that a run writes for review, if one is wanted. It passes notes on, and keeps them for
 * the page.
 */
final class Reviewing implements Listener, AutoCloseable {
  private static final int MAX_NOTES = 10_000;

  private record Page(Draft draft, Review review) {}

  private final Listener listener;
  private final @Nullable Page page;
  private final List<String> notes = new ArrayList<>();

  Reviewing(Run.@Nullable Report report, Listener listener) {
    this.listener = listener;
    page = report == null ? null : open(report);
  }

  private static Page open(Run.Report report) {
    Draft draft = new Draft(report.file());
    try {
      return new Page(draft, report.format().open(draft.out()));
    } catch (IOException e) {
      throw draft.failure(e);
    }
  }

  @Override
  public void note(String text) {
    listener.note(text);
    if (notes.size() < MAX_NOTES) {
      notes.add(text);
    }
  }

  @Override
  public void progress(String activity, int done, int total, String noun) {
    listener.progress(activity, done, total, noun);
  }

  @Nullable Consumer<Review.Change> changes() {
    Page open = page;
    return open == null
        ? null
        : change -> {
          try {
            open.review().changed(change);
          } catch (IOException e) {
            throw open.draft().failure(e);
          }
        };
  }

  void extracted(List<Output> outputs, List<Table> tables) {
    for (int v = 0; page != null && v < outputs.size(); v++) {
      Table table = tables.get(v);
      for (int column = 0; column < table.width(); column++) {
        String name = outputs.get(v).name() + "." + outputs.get(v).columnName(column);
        for (int row = 0; row < table.size(); row++) {
          String text = table.text(row, column);
          if (text != null) {
            page.review().value(name, text);
          }
        }
      }
    }
  }

  void finish(String title, String outcome, List<Review.Count> counts, List<String> refused) {
    if (page != null) {
      try {
        page.review()
            .finish(
                new Review.Ending(
                    title,
                    outcome,
                    counts,
                    refused,
                    notes.stream().filter(Predicate.not(Set.copyOf(refused)::contains)).toList()));
      } catch (IOException e) {
        throw page.draft().failure(e);
      }
      page.draft().publish();
    }
  }

  @Override
  public void close() {
    if (page != null) {
      page.draft().close();
    }
  }
}
