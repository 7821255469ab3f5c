package dev.aqlc.driver;

import dev.aqlc.corpus.Attachments;
import dev.aqlc.corpus.Corpus;
import dev.aqlc.corpus.Layout;
import dev.aqlc.io.FileNames;
import dev.aqlc.io.OwnFiles;
import dev.aqlc.plan.Plan;
import dev.aqlc.source.InputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The files of one run. None of its own is taken for a document, and no output lands on an input.
 */
final class RunFiles {
  private final OwnFiles own = new OwnFiles();
  private final Map<Path, String> outputs = new LinkedHashMap<>();

  RunFiles(Plan plan, Attachments attachments) {
    plan.files().supplies().files().forEach(file -> own.input(file, "a file of the program"));
    attachments.files().forEach(file -> own.input(file, "the metadata or the key"));
    plan.sources().stream()
        .flatMap(source -> source.file().stream())
        .forEach(file -> own.input(file, "a file of the program"));
  }

  void input(Path file, String role) {
    own.input(file, role);
  }

  /** A file that will quote the documents. */
  void output(@Nullable Path file, String role) {
    if (file != null) {
      own.output(file, role);
      outputs.put(file, role);
    }
  }

  /** {@code streams} are where the caller's own messages and results go. */
  Corpus corpus(List<Path> docs, Layout layout, List<Path> streams) {
    outputs.forEach(
        (file, role) -> {
          if (docs.stream()
              .anyMatch(
                  path ->
                      Files.isRegularFile(path) && own.roleOf(path).equals(Optional.of(role)))) {
            throw new InputException("will not write over " + file + ": it is DOCS");
          }
        });
    streams.forEach(stream -> own.input(stream, "where this command's output goes"));
    Corpus corpus = new Corpus(docs, layout, own, new ExportedRows());
    for (Path file : outputs.keySet()) {
      if (corpus.holds(file)) {
        throw new InputException(
            "will not write over "
                + file
                + ": it is a document of DOCS; choose another name, or delete it first");
      }
    }
    return corpus;
  }

  void requireOutside(Path copy) {
    outputs.forEach(
        (file, role) -> {
          if (FileNames.real(file).startsWith(FileNames.real(copy))) {
            throw new InputException(
                "will not write "
                    + role
                    + " into the cleaned copy, since it holds original text; choose a place outside"
                    + " "
                    + copy);
          }
        });
  }
}
