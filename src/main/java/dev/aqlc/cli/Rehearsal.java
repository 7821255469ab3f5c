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
    commands(args[0], args[1]).forEach(Rehearsal::run);
  }

  static List<List<String>> commands(String samples, String scratch) {
    String discharge = samples + "/discharge/";
    String records = discharge + "records";
    String dates = discharge + "stable/dates.aql";
    String table = scratch + "/rehearsal.csv";
    String copy = scratch + "/records";
    return List.of(
        List.of(
            "check",
            "--report",
            "json=" + scratch + "/rehearsal.json",
            discharge,
            samples + "/deidentify"),
        List.of("check", samples + "/tasks", samples + "/logs"),
        List.of("extract", samples + "/deidentify/rules", records, "--format", "jsonl"),
        List.of("extract", samples + "/logs/addresses.aql", records, "--count"),
        List.of("extract", dates, records),
        List.of("extract", dates, records, "-o", table),
        List.of("apply", dates, table, records, "--dry-run"),
        List.of("clean", dates, records, "--dry-run", "--rewrite", "day", "/", "-"),
        List.of("clean", samples + "/tasks/dates.aql", records, "--out", copy),
        List.of("clean", dates, copy, "--in-place", "--rewrite", "day", "1", "2"),
        List.of(
            "clean",
            samples + "/notes/deidentify.aql",
            samples + "/notes/notes.jsonl",
            "--field",
            "text",
            "--out",
            scratch + "/masked"));
  }

  static int run(List<String> command) {
    return Main.run(
        command.toArray(new String[0]),
        new Terminal(
            OutputStream.nullOutputStream(),
            OutputStream.nullOutputStream(),
            false,
            false,
            Map.of("AQLC_KEY", "0123456789abcdef".repeat(4))));
  }
}
