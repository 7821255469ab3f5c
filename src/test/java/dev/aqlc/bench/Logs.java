package dev.aqlc.bench;

import dev.aqlc.corpus.Corpus;
import dev.aqlc.testing.Programs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;

/**
 * The text that is measured. It is ASCII, so that rivals which count bytes give the same offsets.
 */
final class Logs {
  private static final List<String> MESSAGES =
      List.of(
          "Failed password for invalid user guest from %s port %d ssh2",
          "Receiving block blk_%2$d src: /%1$s:50010",
          "session opened for user=root by (uid=%2$d)",
          "GET \"/v2/servers/detail\" status: 200 len: %2$d time: 0.%2$d",
          "Connection from %s closed after %d ms",
          "mail to admin%2$d@example.org was queued at 0x%2$08x",
          "Worker Pool finished task %2$d in the default queue");

  private Logs() {}

  static String text(Path corpus, int length) throws IOException {
    StringBuilder unit = new StringBuilder();
    if (corpus != null) {
      new Corpus(corpus)
          .entries(note -> {})
          .forEach(
              entry -> unit.append(Programs.read(entry.path()).replaceAll("[^\\x01-\\x7F]", "?")));
    }
    Random random = new Random(1);
    while (corpus == null && unit.length() < 4_000_000) {
      String address =
          "10." + random.nextInt(256) + "." + random.nextInt(256) + "." + random.nextInt(256);
      unit.append(
              String.format(
                  "2024-%02d-%02d %02d:%02d:%02d %s node%d ",
                  1 + random.nextInt(12),
                  1 + random.nextInt(28),
                  random.nextInt(24),
                  random.nextInt(60),
                  random.nextInt(60),
                  random.nextInt(20) == 0 ? "ERROR" : "INFO",
                  random.nextInt(99)))
          .append(
              MESSAGES
                  .get(random.nextInt(MESSAGES.size()))
                  .formatted(address, random.nextInt(60000)))
          .append('\n');
    }
    if (unit.length() == 0) {
      throw new IOException(corpus + " holds no text");
    }
    return unit.toString().repeat(length / unit.length() + 1).substring(0, length);
  }
}
