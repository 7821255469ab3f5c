package dev.aqlc.report;

import dev.aqlc.corpus.Review;
import dev.aqlc.corpus.Review.Change;
import dev.aqlc.corpus.Review.Count;
import dev.aqlc.corpus.Review.Ending;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes pages of invented data into a directory, for the tests in src/test/browser. */
public final class SampleReviews {
  static final String HOSTILE =
      "</script><!--<img src=x.png onerror=window.ran=1><script>window.ran=1</script>"
          + "\"'&amp;\u2028\ud800\u202e\0😀";

  private SampleReviews() {}

  private interface Run {
    void tell(Review review) throws IOException;
  }

  public static void main(String[] args) throws IOException {
    Path directory = Path.of(args[0]);
    write(directory.resolve("notes.html"), 100, SampleReviews::notes);
    write(directory.resolve("many.html"), 10_000, SampleReviews::many);
    write(directory.resolve("hostile.html"), 100, SampleReviews::hostile);
    write(directory.resolve("values.html"), 100, SampleReviews::values);
    write(directory.resolve("unfinished.html"), 100, review -> {});
  }

  private static void write(Path file, int mostChanges, Run run) throws IOException {
    try (OutputStream out = Files.newOutputStream(file)) {
      run.tell(new HtmlReview(out, mostChanges));
    }
  }

  /** The page in docs/report.png. */
  private static void notes(Review review) throws IOException {
    String first = "notes/0412.txt";
    String second = "notes/0413.txt";
    for (Change change :
        List.of(
            new Change(first, 2, "Names", "Patient: ", "Ada Quill", "Person001", "\nWard 4, bed 2"),
            new Change(
                first, 4, "Dates", "Admitted on ", "03/14/2021", "2021-04-02", " with chest pain."),
            new Change(
                first,
                9,
                "Phones",
                "Call her son at ",
                "555-0142",
                "[PHONE]",
                " before discharge."),
            new Change(
                second, 2, "Names", "Patient:\t", "Tom\u00a0Verne", "Person002", "\nWard 1, bed 7"),
            new Change(
                second,
                6,
                "Dates",
                "Follow up on ",
                "2021-06-30",
                "2021-06-11",
                " in the clinic."))) {
      review.changed(change);
    }
    review.finish(
        new Ending(
            "aqlc clean deidentify.aql",
            "Changed 5 spans in 2 of 3 documents.",
            List.of(count("Names", 2, 2), count("Dates", 3, 2), count("Phones", 1, 1)),
            List.of("notes/0414.txt: the file is not valid UTF-8"),
            List.of("notes/0413.txt:8: \"02/30/2021\" is not a date")));
  }

  private static Count count(String rule, long found, long changed) {
    Map<String, Long> counts = new LinkedHashMap<>();
    counts.put("found", found);
    counts.put("changed", changed);
    return new Count(rule, counts);
  }

  private static void many(Review review) throws IOException {
    for (int i = 0; i < 10_007; i++) {
      String rule = i % 3 == 0 ? "Names" : "Dates";
      review.changed(
          new Change("note" + i / 100, i, rule, "see ", "old" + i, "(new" + i + ")", "."));
    }
    review.finish(new Ending("Many", "Done.", List.of(), List.of(), List.of()));
  }

  static void hostile(Review review) throws IOException {
    review.changed(new Change(HOSTILE, 1, HOSTILE, HOSTILE, HOSTILE, HOSTILE, HOSTILE));
    review.changed(new Change("plain", 2, "__proto__", "", "a b\t\n", "", ""));
    review.changed(new Change("plain", 3, "long", "", "x".repeat(1400), "y", ""));
    review.value(HOSTILE, HOSTILE);
    List<Count> counts = List.of(new Count(HOSTILE, Map.of(HOSTILE, 1L)));
    review.finish(new Ending(HOSTILE, HOSTILE, counts, List.of(HOSTILE), List.of(HOSTILE)));
  }

  private static void values(Review review) throws IOException {
    for (int i = 0; i < 9_000; i++) {
      review.value("Visits.date", i % 3 == 0 ? "03/14/2021" : "2021-03-1" + i % 10);
      review.value("Visits.id", "No " + i);
    }
    review.finish(new Ending("Values", "Done.", List.of(), List.of(), List.of()));
  }
}
