package dev.aqlc.cli;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs each block of commands in a shell. The block after it has lines that they print. */
class TutorialTest {
  @Test
  void theCommandsPrintWhatThePageShows(@TempDir Path folder) throws Exception {
    String page = Files.readString(Path.of("docs/tutorial.md"));
    List<MatchResult> steps =
        Pattern.compile("(?s)```sh\n(.*?)```\n\n```text\n(.*?)```")
            .matcher(page)
            .results()
            .toList();
    assertThat(steps).hasSize(page.split("```sh", -1).length - 1);
    for (MatchResult step : steps) {
      Process shell =
          new ProcessBuilder(
                  Stream.concat(
                          Stream.of(
                              "bash",
                              "-ec",
                              "java=(\"$@\"); aqlc() { \"${java[@]}\" \"$@\"; }\n" + step.group(1),
                              "tutorial"),
                          Cli.command().stream())
                      .toList())
              .directory(folder.toFile())
              .redirectErrorStream(true)
              .start();
      String printed = new String(shell.getInputStream().readAllBytes(), UTF_8);
      assertWithMessage(printed).that(shell.waitFor()).isEqualTo(0);
      step.group(2).lines().forEach(line -> assertThat(printed).contains(line));
    }
    assertThat(Files.readString(folder.resolve("review.html"))).contains("holds original text");
  }
}
