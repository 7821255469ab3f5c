package dev.aqlc.report;

import static com.google.common.truth.Truth.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import dev.aqlc.corpus.Review;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;

class HtmlReviewTest {
  private static final Pattern BLOCK =
      Pattern.compile("<script type=\"text/plain\" [^>]*>([A-Za-z0-9+/=]*)</script>\n");
  private static final Review.Ending NOTHING =
      new Review.Ending("", "", List.of(), List.of(), List.of());

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  @Test
  void shapesKeepAllButDigitsAndLetters() {
    assertThat(ColumnProfile.shape("Mar 3, 2021")).isEqualTo("Aaa 9, 9999");
    assertThat(ColumnProfile.shape("Éß٣/漢𐐀😀")).isEqualTo("Aa9/aA😀");
  }

  @Test
  void cutsKeepPairsWhole() {
    assertThat(Cuts.marked("a😀b", 2)).isEqualTo("a…");
    assertThat(Cuts.marked("a😀b", 4)).isEqualTo("a😀b");
    assertThat(Cuts.tail("a😀b", 2)).isEqualTo("b");
  }

  @Test
  void theSketchBoundsTheExactCounts() {
    for (int capacity : new int[] {2, 7, 200, 50_000}) {
      Random random = new Random(13);
      FrequentTexts sketch = new FrequentTexts(capacity);
      Map<String, Long> exact = new HashMap<>();
      int total = 50_000;
      for (int i = 0; i < total; i++) {
        String text = "v" + (int) Math.pow(100_000, random.nextDouble());
        sketch.add(text);
        exact.merge(text, 1L, Long::sum);
      }
      assertThat(sketch.size()).isAtMost(capacity);
      assertThat(sketch.floor()).isAtMost(2L * total / capacity);
      assertThat(sketch.floor() == 0).isEqualTo(exact.size() <= capacity);
      for (FrequentTexts.Entry entry : sketch.top(capacity)) {
        long count = exact.remove(entry.text());
        assertThat(count).isAtLeast(entry.least());
        assertThat(count).isAtMost(entry.most());
        assertThat(entry.most() - entry.least()).isAtMost(sketch.floor());
      }
      exact.values().forEach(forgotten -> assertThat(forgotten).isAtMost(sketch.floor()));
    }
  }

  @Test
  void textSurvivesAndNeverReachesTheMarkup() throws IOException {
    SampleReviews.hostile(new HtmlReview(out));
    JsonElement change = blocks().get(0).getAsJsonArray().get(0);
    assertThat(change.getAsJsonArray().get(4).getAsString()).isEqualTo(SampleReviews.HOSTILE);

    ByteArrayOutputStream empty = new ByteArrayOutputStream();
    new HtmlReview(empty).finish(NOTHING);
    assertThat(BLOCK.matcher(out.toString(UTF_8)).replaceAll(""))
        .isEqualTo(BLOCK.matcher(empty.toString(UTF_8)).replaceAll(""));
  }

  @Test
  void changesStreamUpToTheLimitAndAreThenCounted() throws IOException {
    Review review = new HtmlReview(out, 5_000);
    for (int i = 0; i < 5_003; i++) {
      review.changed(new Review.Change("d", i, "r", "", "a", "b", ""));
    }
    assertThat(blocks()).hasSize(1);
    review.finish(NOTHING);
    List<JsonElement> blocks = blocks();
    assertThat(blocks.get(0).getAsJsonArray().size() + blocks.get(1).getAsJsonArray().size())
        .isEqualTo(5_000);
    assertThat(blocks.get(2).getAsJsonObject().get("unlisted").getAsInt()).isEqualTo(3);
  }

  /** Maven filters resources, and would put the project's name into a template literal. */
  @Test
  void theBuildLeavesThePageAsWritten() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("src/main/resources/dev/aqlc/report"))) {
      for (Path file : files.toList()) {
        assertThat(ReviewPage.resource(file.getFileName().toString()))
            .isEqualTo(Files.readString(file));
      }
    }
  }

  private List<JsonElement> blocks() throws IOException {
    List<JsonElement> blocks = new ArrayList<>();
    Matcher block = BLOCK.matcher(out.toString(UTF_8));
    while (block.find()) {
      byte[] packed = Base64.getDecoder().decode(block.group(1));
      try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed))) {
        blocks.add(JsonParser.parseString(new String(in.readAllBytes(), UTF_8)));
      }
    }
    return blocks;
  }
}
