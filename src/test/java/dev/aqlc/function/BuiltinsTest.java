package dev.aqlc.function;

import static com.google.common.truth.Truth.assertWithMessage;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class BuiltinsTest {
  private static final Pattern TABLE = Pattern.compile("(?m)^\\| Function \\|.*\\n(?:\\|.*\\n)+");

  /** With {@code -Daqlc.updateDocs}, this writes the table. */
  @Test
  void theManualHasEachAsItIsDeclared() throws IOException {
    Path page = Path.of("docs/functions.md");
    String table =
        Builtins.all().stream()
            .map(
                builtin ->
                    "| `"
                        + builtin.usage()
                        + "` | "
                        + builtin.summary()
                        + " | "
                        + builtin.decided()
                        + " |\n")
            .collect(
                joining("", "| Function | Gives, or is true if | Decided |\n|---|---|---|\n", ""));
    if (Boolean.getBoolean("aqlc.updateDocs")) {
      Files.writeString(
          page,
          TABLE.matcher(Files.readString(page)).replaceFirst(Matcher.quoteReplacement(table)));
    }
    assertWithMessage("run the tests with -Daqlc.updateDocs=true")
        .that(TABLE.matcher(Files.readString(page)).results().map(MatchResult::group).toList())
        .containsExactly(table);
  }
}
