package dev.aqlc.cli;

import dev.aqlc.corpus.Layout;
import dev.aqlc.corpus.Reading;
import dev.aqlc.source.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how files become documents. */
final class ReadingOptions {
  @Option(
      names = "--field",
      paramLabel = "NAME",
      description =
          "In JSON Lines, CSV and TSV files, this field of each record is a document. Can be"
              + " repeated.")
  List<String> fields = new ArrayList<>();

  @Option(
      names = "--records",
      paramLabel = "FORMAT",
      description = "jsonl, csv or tsv (default: by the ending of each file's name).")
  Layout.@Nullable Format records;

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

  Reading reading() {
    return new Reading(DocumentOptions.charset(encoding), crlf);
  }

  Layout layout() {
    if (records != null && fields.isEmpty()) {
      throw new InputException("`--records` needs `--field NAME`, to say where the text is");
    }
    return new Layout(fields.stream().distinct().toList(), records, Set.of());
  }
}
