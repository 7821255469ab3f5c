package dev.aqlc.corpus;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;

/** Hears what a person would want to look over after a run. It is called from one thread. */
public interface Review {
  /** What a page has near its start, so that it is never taken for a document. */
  String MARK = "<meta name=\"generator\" content=\"aqlc review\">";

  /** Opens one that writes to a stream, which it leaves open. */
  interface Format {
    Review open(OutputStream out) throws IOException;
  }

  /**
   * One changed span, with a little of the text on either side.
   *
   * @param rule the statement or column that changed it
   */
  record Change(
      String document,
      int line,
      String rule,
      String before,
      String old,
      String value,
      String after) {}

  /**
   * What a statement or a column came to.
   *
   * @param counts by heading, such as "changed", in the order in which they are shown
   */
  record Count(String rule, Map<String, Long> counts) {}

  /**
   * The end of a run.
   *
   * @param outcome one sentence
   * @param refused what was refused, each with its place and cause
   * @param left what was skipped, guessed or left as it was
   */
  record Ending(
      String title, String outcome, List<Count> counts, List<String> refused, List<String> left) {}

  void changed(Change change) throws IOException;

  /** One cell that was extracted. The column is named with its view. */
  void value(String column, String value);

  void finish(Ending ending) throws IOException;
}
