package dev.aqlc.cli;

import dev.aqlc.corpus.Attachments;
import java.util.LinkedHashMap;
import java.util.Map;
import dev.aqlc.plan.Metadata;
import dev.aqlc.driver.MetadataFile;
import java.nio.file.Path;
import dev.aqlc.plan.Plan;
import java.util.stream.Stream;
import dev.aqlc.corpus.Reading;
import dev.aqlc.driver.Cleaning;
import dev.aqlc.engine.Engine;
import dev.aqlc.source.InputException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that reads documents. */
final class DocumentOptions {
  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description =
          "Read files without a byte-order mark in this encoding, even if they have zero bytes"
              + " (default: detect).")
  @Nullable String encoding;

  @Option(
      names = "--crlf",
      description = "Let rules see CRLF as \\n. It is still written back as CRLF.")
  boolean crlf;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Work on N documents at once (default: the number of processors).")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--max-rows",
      paramLabel = "N",
      description = "The most rows that an operator may give for one document (default: 20000000).")
  int maxRows = Engine.DEFAULT_MAX_ROWS;

  @Option(names = "--load-jars", description = "Run user-defined functions from the jars that the program names. Their code can do anything that you can.")
boolean loadsJars;

@Option(names = "--column", paramLabel = "NAME=VALUE", description = "A further column of Document, the same in every document. Can be repeated.")
Map<String, String> columns = new LinkedHashMap<>();

@Option(names = "--metadata", paramLabel = "FILE", description = "Each document's columns and external views, as JSON Lines.")
@Nullable Path metadata;

Reading reading() {
    return new Reading(charset(encoding), crlf);
  }

  static @Nullable Charset charset(@Nullable String name) {
    try {
      Charset charset = name == null ? null : Charset.forName(name);
      if (charset != null && !charset.canEncode()) {
        throw new IllegalArgumentException();
      }
      return charset;
    } catch (IllegalArgumentException e) {
      throw new InputException(
          "there is no encoding `"
              + name
              + "`; examples are UTF-8, UTF-16LE, windows-1250 and Shift_JIS");
    }
  }

  Cleaning.Options options(Plan plan, boolean allowsUnstable, boolean keepsGoing) {
Attachments attachments = new Attachments(metadata == null ? Map.of() : MetadataFile.read(metadata), new Metadata(Map.copyOf(columns), Map.of()), Stream.ofNullable(metadata).toList());
attachments.requireDeclaredIn(plan);
    return new Cleaning.Options(
        reading(),
        (int) Math.min(ProgramOptions.positive("--threads", threads), 256),
        (int) ProgramOptions.positive("--max-rows", maxRows),
        allowsUnstable, keepsGoing, attachments); }
}
