package dev.aqlc.cli;

import java.io.OutputStream;
import java.util.List;
import java.util.Map;

/**
 * Runs the usual commands on the samples, so that the launcher can archive the classes that they
 * load.
 */
public final class Rehearsal {
  private Rehearsal() {}

  /** Takes the samples' folder and a scratch folder. */
  public static void main(String[] args) {
    String discharge = args[0] + "/discharge/";
    String dates = discharge + "stable/dates.aql";
    String table = args[1] + "/rehearsal.csv";
    for (List<String> command :
        List.of(
            List.of(
                "check",
                "--report",
                "json=" + args[1] + "/rehearsal.json",
                discharge,
                args[0] + "/deidentify"),
            List.of(
                "extract",
                args[0] + "/deidentify/rules",
                discharge + "records",
                "--format",
                "jsonl"),
            List.of("extract", args[0] + "/logs/addresses.aql", discharge + "records", "--count"),
            List.of("extract", dates, discharge + "records"),
            List.of("extract", dates, discharge + "records", "-o", table),
            List.of("apply", dates, table, discharge + "records", "--dry-run"),
            List.of(
                "clean",
                dates,
                discharge + "records",
                "--dry-run",
                "--rewrite",
                "day",
                "/",
                "-"))) {
      Main.run(
          command.toArray(new String[0]),
          new Terminal(
              OutputStream.nullOutputStream(),
              OutputStream.nullOutputStream(),
              false,
              false,
              Map.of()));
    }
  }
}
