package dev.aqlc.driver;

import dev.aqlc.corpus.Corpus;
import dev.aqlc.corpus.Extractions;
import dev.aqlc.corpus.Layout;
import dev.aqlc.corpus.Listener;
import dev.aqlc.corpus.Reading;
import dev.aqlc.io.OwnFiles;
import dev.aqlc.io.SourceFiles;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Texts;
import dev.aqlc.stability.replay.FieldTrials;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads the documents of {@code check --docs}. They are held in memory, so only so many are taken.
 */
public final class SampleDocuments {
  private static final long MAX_CHARACTERS = 50_000_000;

  private SampleDocuments() {}

  /** {@code outputs} are the files that the check will write, which must not be among them. */
  public static List<FieldTrials.Document> read(
      List<Path> docs, Layout layout, Reading reading, List<Path> outputs, Listener listener) {
    OwnFiles own = new OwnFiles();
    outputs.forEach(file -> own.output(file, "a report"));
    Corpus corpus = new Corpus(docs, layout, own, new ExportedRows());
    for (Path file : outputs) {
      if (corpus.holds(file)
          || docs.stream()
              .anyMatch(path -> Files.isRegularFile(path) && own.roleOf(path).isPresent())) {
        throw new InputException("will not write over " + file + ": it is one of the documents");
      }
    }
    List<FieldTrials.Document> documents = new ArrayList<>();
    long[] characters = {0};
    Extractions run = new Extractions(List.of(), corpus, reading, 1, listener);
    String folder =
        corpus.isFolder() && docs.size() == 1 ? SourceFiles.nameOf(docs.get(0)) + "/" : "";
    run.run(
        corpus.entries(listener::note),
        (name, document) ->
            new FieldTrials.Document(
                (folder.length() > 1 ? folder : "") + name,
                document.text(),
                !layout.fields().isEmpty() && name.matches("(?s).*:\\d+:.*")),
        document -> {
          characters[0] += document.text().length();
          if (characters[0] <= MAX_CHARACTERS) {
            documents.add(document);
          }
        });
    if (run.failed() > 0 || documents.isEmpty()) {
      throw new InputException(
          run.failed() > 0
              ? "cannot read all of `--docs`"
              : "`--docs` gives no document of at most "
                  + Texts.count(MAX_CHARACTERS, "character"));
    }
    if (characters[0] > MAX_CHARACTERS) {
      listener.note(
          "only the first "
              + Texts.count(documents.size(), "document")
              + " fit into the "
              + Texts.count(MAX_CHARACTERS, "character")
              + " that are tried");
    }
    return documents;
  }
}
