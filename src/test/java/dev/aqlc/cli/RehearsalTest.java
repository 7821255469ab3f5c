package dev.aqlc.cli;

import static com.google.common.truth.Truth.assertWithMessage;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher ignores how the rehearsal ends, so a command that fails would only slow it down. */
class RehearsalTest {
  @Test
  void everyCommandDoesItsWork(@TempDir Path scratch) {
    for (List<String> command : Rehearsal.commands("samples", scratch.toString())) {
      assertWithMessage("%s", command)
          .that(Rehearsal.run(command))
          .isEqualTo(command.contains("samples/discharge/") ? 1 : 0);
    }
  }
}
