package dev.aqlc.corpus;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Where the documents are within files.
 *
 * @param fields those of each record that are documents; with none, each file is one
 * @param format that of every file, or null to go by their names
 * @param columns the further columns of {@code Document}, which are taken from fields of the same
 *     names
 */
public record Layout(List<String> fields, Layout.@Nullable Format format, Set<String> columns) {
  public static final Layout WHOLE_FILES = new Layout(List.of(), null, Set.of());

  /** The kinds of file that hold records. */
  public enum Format {
    JSONL,
    CSV,
    TSV
  }

  public Layout withColumns(Collection<String> others) {
    return new Layout(fields, format, Set.copyOf(others));
  }

  /** The format that has been named, or else that of a name's ending. */
  Optional<Format> formatOf(String name) {
    String plain = name.toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    return Optional.ofNullable(
        format != null
            ? format
            : plain.endsWith(".jsonl") || plain.endsWith(".ndjson")
                ? Format.JSONL
                : plain.endsWith(".csv")
                    ? Format.CSV
                    : plain.endsWith(".tsv") || plain.endsWith(".tab") ? Format.TSV : null);
  }
}
