package dev.aqlc;

import static dev.aqlc.ApiFiles.accepted;
import static dev.aqlc.ApiFiles.cells;
import static dev.aqlc.ApiFiles.onFiles;
import static dev.aqlc.ApiFiles.withinLimits;

import dev.aqlc.corpus.Attachments;
import dev.aqlc.corpus.Reading;
import dev.aqlc.driver.NotStable;
import dev.aqlc.driver.Requirements;
import dev.aqlc.driver.Verdicts;
import dev.aqlc.engine.Engine;
import dev.aqlc.source.InputException;
import dev.aqlc.syntax.Verb;
import dev.aqlc.writeback.StatementPass;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;

/**
 * The {@code update}, {@code replace} and {@code redact} statements of a {@link Program}, which run
 * together. It is thread-safe.
 *
 * <pre>{@code
 * String masked = program.with(Externals.none().withKey(secret)).cleaner().clean(text);
 * }</pre>
 */
public final class Cleaner implements Serializable {
  private static final long serialVersionUID = 1;

  private final transient Program program;
  private final transient Verdicts verdicts;
  private final transient StatementPass pass;
  private final transient boolean allowsUnstable;
  private final transient DocumentData data;
  private transient volatile boolean isReady;

  Cleaner(Program program, Verdicts verdicts) {
    this(
        program,
        verdicts,
        new StatementPass(
            verdicts.plan().statements(), Engine.DEFAULT_MAX_ROWS, Reading.DEFAULT, false),
        false,
        DocumentData.none());
  }

  private Cleaner(
      Program program,
      Verdicts verdicts,
      StatementPass pass,
      boolean allowsUnstable,
      DocumentData data) {
    this.program = program;
    this.verdicts = verdicts;
    this.pass = pass;
    this.allowsUnstable = allowsUnstable;
    this.data = data;
  }

  /**
   * The verdict on each {@code update} and {@code replace}, in order. The results are remembered.
   */
  public List<CheckResult> check() {
    return verdicts.plan().statements().stream()
        .filter(statement -> statement.verb() != Verb.REDACT)
        .map(statement -> new CheckResult(verdicts.of(statement)))
        .toList();
  }

  /**
   * Does nothing if every statement is stable, or need not be.
   *
   * @throws RefusedException otherwise
   */
  public void requireStable() {
    try {
      ApiFiles.cleaning(verdicts, FileOptions.defaults(), allowsUnstable, attachments())
          .requireStableStatements();
    } catch (NotStable e) {
      throw ApiFiles.refused(e);
    }
  }

  /**
   * Runs the statements on a document, and verifies the result.
   *
   * @return the new text
   * @throws RefusedException if a statement is not stable, or the document is refused
   * @throws IllegalStateException if it needs {@link Externals} or {@link DocumentData} that it was
   *     not given
   */
  public String clean(String document) {
    requireReady();
    return accepted(withinLimits(() -> pass.rewrite("", document, attachments().of(""))));
  }

  /**
   * Cleans a file or a folder of files, as {@code aqlc clean} does.
   *
   * @param out the folder for a full copy, or {@code docs} itself to edit in place
   * @return the number of cells that were changed
   * @throws RefusedException if anything is refused, in which case nothing has been written; or if
   *     there is a {@code redact} and a file was not read, in which case the others have been
   */
  public long clean(Path docs, Path out, FileOptions options) throws IOException {
    return cells(
        onFiles(
            () ->
                ApiFiles.cleaning(verdicts, options, allowsUnstable, attachments())
                    .clean(List.of(docs), ApiFiles.target(docs, out))));
  }

  /**
   * These statements, but willing to write although one is not stable. Each document is still
   * verified.
   */
  public Cleaner allowingUnstable() {
    return new Cleaner(program, verdicts, pass, true, data);
  }

  /**
   * These statements, for documents that come with these columns and external views.
   *
   * @throws IllegalArgumentException if the program has no such external view
   */
  public Cleaner with(DocumentData given) {
    try {
      given.attachments().requireDeclaredIn(verdicts.plan());
    } catch (InputException e) {
      throw new IllegalArgumentException(e.reason(), e);
    }
    return new Cleaner(program, verdicts, pass, allowsUnstable, given);
  }

  private Attachments attachments() {
    return data.attachments().with(program.key());
  }

  private void requireReady() {
    if (isReady) {
      return;
    }
    Requirements.unmet(verdicts.plan().statements(), attachments())
        .ifPresent(
            unmet -> {
              throw new IllegalStateException(
                  "cannot run the statements: "
                      + unmet.getMessage()
                      + (unmet.hasAdvice() ? "; see Program.with and Cleaner.with" : ""),
                  unmet);
            });
    requireStable();
    isReady = true;
  }

  private record Serialised(Program program, boolean allowsUnstable, DocumentData data)
      implements Serializable {
    private Object readResolve() {
      Cleaner cleaner = program.cleaner().with(data);
      return allowsUnstable ? cleaner.allowingUnstable() : cleaner;
    }
  }

  private Object writeReplace() {
    return new Serialised(program, allowsUnstable, data);
  }
}
