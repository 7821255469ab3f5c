package dev.aqlc.driver;

import dev.aqlc.corpus.Attachments;
import dev.aqlc.corpus.Corpus;
import dev.aqlc.corpus.Layout;
import dev.aqlc.corpus.Listener;
import dev.aqlc.corpus.Reading;
import dev.aqlc.corpus.Review;
import dev.aqlc.io.FileNames;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Texts;
import dev.aqlc.writeback.WriteBack;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What one command over documents works with.
 *
 * @param streams where the caller's own messages and results go, which may be files among the
 *     documents
 */
public record Run(Verdicts verdicts, Run.Options options, Listener listener, List<Path> streams) {
  /**
   * How a run goes.
   *
   * @param maxRows the most rows that an operator may give for one document
   * @param allowsUnstable whether to write without a verdict; each document is still verified
   * @param keepsGoing whether a refusal holds back only its own document
   */
  public record Options(
      Reading reading,
      int threads,
      int maxRows,
      boolean allowsUnstable,
      boolean keepsGoing,
      Attachments attachments,
      Layout layout,
      Extras extras) {}

  /**
   * What only the command line asks for.
   *
   * @param keepsUncovered whether a match that masking uncovers is written all the same
   */
  public record Extras(
      @Nullable Report report,
      @Nullable Path undoLog,
      WriteBack.@Nullable Unread unread,
      boolean keepsUncovered) {
    public static final Extras NONE = new Extras(null, null, null, false);
  }

  /** A page for reviewing the run. */
  public record Report(Path file, Review.Format format) {}

  static String names(List<Path> docs) {
    return FileNames.of(docs.get(0))
        + (docs.size() > 1 ? " and " + Texts.number(docs.size() - 1) + " more" : "");
  }

  void noteSharedPseudonyms(Listener page) {
    Optional.ofNullable(options.attachments().common().key())
        .ifPresent(key -> key.notes().forEach(page::note));
  }

  Attachments given() {
    return Requirements.given(verdicts.plan(), options);
  }

  void noteStrayMetadata(List<Corpus.Entry> entries) {
    Set<String> stray = new TreeSet<>(options.attachments().byDocument().keySet());
    Set<String> names = entries.stream().map(Corpus.Entry::name).collect(Collectors.toSet());
    stray.removeIf(
        name -> names.contains(name) || names.contains(name.replaceFirst(":\\d+:.*", "")));
    if (!stray.isEmpty()) {
      listener.note(
          "the metadata names "
              + Texts.count(stray.size(), "document")
              + " that DOCS does not hold, such as "
              + stray.iterator().next());
    }
  }

  RunFiles files() {
    return new RunFiles(verdicts.plan(), options.attachments());
  }

  Corpus corpus(List<Path> docs, RunFiles files) {
    Extras extras = options.extras();
    if (extras.undoLog() != null && Files.isRegularFile(extras.undoLog())) {
      throw new InputException(
          "will not write over "
              + extras.undoLog()
              + ": an earlier run may need it to be undone; choose another name");
    }
    files.output(extras.undoLog(), "the undo log");
    files.output(extras.report() == null ? null : extras.report().file(), "the report");
    return files.corpus(
        docs,
        options.layout().withColumns(verdicts.plan().externals().getOrDefault("column", List.of())),
        streams);
  }
}
