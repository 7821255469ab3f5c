package dev.aqlc.cli;

import dev.aqlc.testing.Folder;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A dry run for a person to read. */
class TerminalPreviewTest {
  @Test
  void aChangeIsShownInItsContext(@TempDir Path root) {
    Folder folder = new Folder(root);
    folder.write("a.jsonl", "{\"t\":\"age [12] now\"}\n");
    folder.write(
        "p.aql",
        "create view V as extract regex /\\[(?<v>\\w+)\\]/ on D.text from Document D; update V set"
            + " v = 'X';");
    Cli.on(
            true,
            Map.of("NO_COLOR", "1"),
            "clean",
            folder.path("p.aql"),
            folder.path("a.jsonl"),
            "--field",
            "t",
            "--dry-run")
        .expect(0, "age [[-12-]{+X+}] now", "1 cell");
  }
}
