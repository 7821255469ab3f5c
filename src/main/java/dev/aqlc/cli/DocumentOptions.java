package dev.aqlc.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.aqlc.corpus.Attachments;
import dev.aqlc.corpus.Layout;
import dev.aqlc.corpus.Reading;
import dev.aqlc.driver.MetadataFile;
import dev.aqlc.driver.Run;
import dev.aqlc.engine.Engine;
import dev.aqlc.io.TextFile;
import dev.aqlc.plan.Key;
import dev.aqlc.plan.Metadata;
import dev.aqlc.plan.Plan;
import dev.aqlc.report.HtmlReview;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Spelling;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of every command that reads documents. */
final class DocumentOptions {
  @Mixin ReadingOptions how;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Write a page for reviewing the run. It holds original text.")
  @Nullable Path report;

  @Option(
      names = "--key-file",
      paramLabel = "FILE",
      description = "The secret of Pseudonym and KeyedInt (default: the variable AQLC_KEY).")
  @Nullable Path keyFile;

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

  @Option(
      names = "--load-jars",
      description =
          "Run user-defined functions from the jars that the program names. Their code can do"
              + " anything that you can.")
  boolean loadsJars;

  @Option(
      names = "--column",
      paramLabel = "NAME=VALUE",
      description = "A further column of Document, the same in every document. Can be repeated.")
  List<String> columns = new ArrayList<>();

  @Option(
      names = "--metadata",
      paramLabel = "FILE",
      description = "Each document's columns and external views, as JSON Lines.")
  @Nullable Path metadata;

  Reading reading() {
    return how.reading();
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

  Run.@Nullable Report report() {
    return report == null ? null : new Run.Report(report, HtmlReview::new);
  }

  /** An editor or `echo` ends a file with a line end, which is no part of the secret. */
  private @Nullable Key key(Terminal terminal) {
    byte[] secret =
        keyFile == null
            ? terminal.variable("AQLC_KEY").getBytes(UTF_8)
            : new String(TextFile.readBytes(keyFile, 1 << 20), ISO_8859_1)
                .replaceFirst("\r?\n\\z", "")
                .getBytes(ISO_8859_1);
    if (secret.length == 0 && keyFile != null) {
      throw new InputException("the key file " + keyFile + " is empty");
    }
    if (secret.length > 0 && secret.length < 16) {
      terminal.note(
          "the key is short enough to be guessed; `openssl rand -hex 32` makes a good one");
    }
    return secret.length == 0 ? null : new Key(secret);
  }

  Run.Options options(
      Plan plan, boolean allowsUnstable, boolean keepsGoing, Run.Extras extras, Terminal terminal) {
    Layout layout = how.layout();
    Map<String, String> given = NamedValues.single("--column", columns);
    Attachments attachments =
        new Attachments(
            metadata == null ? Map.of() : MetadataFile.read(metadata),
            new Metadata(Map.copyOf(given), Map.of(), key(terminal)),
            Stream.concat(Stream.ofNullable(metadata), Stream.ofNullable(keyFile)).toList());
    attachments.requireDeclaredIn(plan);
    List<String> declared = plan.externals().getOrDefault("column", List.of());
    given.keySet().stream()
        .filter(name -> !declared.contains(name) && !name.equals(Metadata.LABEL))
        .forEach(
            name ->
                terminal.note(
                    "`--column "
                        + name
                        + "` has no effect, since the program requires no such column"
                        + (declared.isEmpty()
                            ? ""
                            : "; " + Spelling.suggest(name, declared, "columns"))));
    return new Run.Options(
        reading(),
        (int) Math.min(ProgramOptions.positive("--threads", threads), 256),
        (int) ProgramOptions.positive("--max-rows", maxRows),
        allowsUnstable,
        keepsGoing,
        attachments,
        layout,
        extras);
  }
}
