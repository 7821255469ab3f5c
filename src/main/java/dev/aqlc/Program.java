package dev.aqlc;

import dev.aqlc.automata.Budget;
import dev.aqlc.bind.Binder;
import dev.aqlc.bind.Loader;
import dev.aqlc.corpus.Attachments;
import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.driver.Bundle;
import dev.aqlc.driver.Verdicts;
import dev.aqlc.driver.Workspace;
import dev.aqlc.engine.Engine;
import dev.aqlc.io.SourceFiles;
import dev.aqlc.plan.Key;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.plan.Supplies;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Spelling;
import dev.aqlc.stability.CheckOptions;
import dev.aqlc.writeback.Rewriter;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A compiled AQL program. It is serialised as its source, and compiled again when read.
 *
 * <pre>{@code
 * View dates = Program.compile(Path.of("dates.aql")).view("Dates");
 * for (Row row : dates.extract(text)) { ... }
 * }</pre>
 */
public final class Program implements Serializable {
  private static final long serialVersionUID = 1;

  private final transient Plan plan;
  private final transient List<View> views;

  private final transient Externals externals;
  private final transient @Nullable Key key;
  private final transient Verdicts verdicts;
  private transient volatile @Nullable Cleaner cleaner;
  private transient @Nullable Engine engine;
  private final transient Map<String, Rewriter> rewriters = new ConcurrentHashMap<>();

  private Program(Plan plan) {
    this(plan, Externals.none());
  }

  private Program(Plan plan, Externals externals) {
    this.externals = externals;
    if (plan.errors().stream().anyMatch(error -> error.code() != Code.UNSUPPORTED_CONSTRUCT)
        || (plan.outputs().isEmpty() && !plan.errors().isEmpty())) {
      throw new CompileException(plan.errors());
    }
    this.plan = plan;
    key = externals.key();
    verdicts = new Verdicts(plan, CheckOptions.verdictOnly(Budget.DEFAULT));
    this.views =
        plan.outputs().stream()
            .map(output -> new View(this, verdicts, output, false, DocumentData.none()))
            .toList();
  }

  /**
   * Compiles an {@code .aql} file, a module's folder, or a folder of modules.
   *
   * @param searchPath further folders with included files, dictionaries and modules
   * @throws CompileException if it cannot be read or does not compile
   */
  public static Program compile(Path path, Path... searchPath) {
    try {
      return new Program(new Workspace(List.of(searchPath), Map.of()).compile(path));
    } catch (InputException e) {
      throw new CompileException(
          List.of(Diagnostic.ofFile(Code.UNREADABLE_INPUT, path.toString(), e.reason())));
    }
  }

  /**
   * Compiles one text. It reads no files.
   *
   * @throws CompileException if it does not compile
   */
  public static Program compile(String source) {
    return compile(Map.of("program.aql", source), List.of("program.aql"), List.of());
  }

  /**
   * Compiles texts that stand in for files, as generated classes do. It reads no files.
   *
   * @param files the text of each AQL or dictionary file, by relative path
   * @param entries the files whose output views are wanted
   * @param searchPath further folders, among the files' paths, to search
   * @throws CompileException if it does not compile
   */
  public static Program compile(
      Map<String, String> files, List<String> entries, List<String> searchPath) {
    if (entries.isEmpty()) {
      throw new IllegalArgumentException("there are no entries");
    }
    return new Program(new Bundle(files, entries, searchPath).compile());
  }

  /**
   * The same program with its external dictionaries, tables and functions, in place of any that it
   * had. Verdicts are then for those contents.
   *
   * @throws CompileException if a value does not fit its declaration
   * @throws IllegalArgumentException if the program declares no such name
   */
  public Program with(Externals given) {
    Supplies supplies = given.supplies();
    try {
      supplies.requireDeclaredIn(plan);
    } catch (InputException e) {
      throw new IllegalArgumentException(e.reason(), e);
    }
    boolean fromFiles = plan.sources().stream().anyMatch(source -> source.file().isPresent());
    return new Program(
        Binder.compile(
            plan.files().with(supplies),
            new Loader(
                fromFiles
                    ? SourceFiles.again(plan.sources())
                    : SourceFiles.inMemory(plan.texts()))),
        given);
  }

  /**
   * The output views, in the order of their statements, without those that need a construct which
   * aqlc leaves out.
   */
  public List<View> views() {
    return views;
  }

  /**
   * The output view with a name, which in a module is {@code module.View}.
   *
   * @throws CompileException if it needs a construct that aqlc leaves out
   * @throws IllegalArgumentException if there is none
   */
  public View view(String name) {
    return views.stream()
        .filter(view -> view.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                plan.declaredOutputs().contains(name)
                    ? new CompileException(plan.errors())
                    : new IllegalArgumentException(
                        "there is no output view `"
                            + name
                            + "`; "
                            + Spelling.suggest(name, plan.declaredOutputs(), "output views")));
  }

  /**
   * The program's cleaning statements.
   *
   * @throws CompileException if any part of the program needs a construct that aqlc leaves out,
   *     since that may be a statement
   * @throws IllegalStateException if there are none
   */
  public Cleaner cleaner() {
    if (!plan.errors().isEmpty()) {
      throw new CompileException(plan.errors());
    }
    if (plan.statements().isEmpty()) {
      throw new IllegalStateException("the program has no `update`, `replace` or `redact`");
    }
    Cleaner result = cleaner;
    if (result == null) {
      result = new Cleaner(this, verdicts);
      cleaner = result;
    }
    return result;
  }

  @Nullable Key key() {
    return key;
  }

  /** The one that all views extract with. */
  synchronized Engine engine() {
    engine =
        engine != null
            ? engine
            : Engine.withUserCode(
                plan.outputs().stream().map(Output::view).toList(), Engine.DEFAULT_MAX_ROWS);
    return engine;
  }

  /** The copies of a view share its engine, with what that has learnt. */
  Rewriter rewriter(Output output) {
    return rewriters.computeIfAbsent(
        output.name(), name -> new Rewriter(output, Engine.DEFAULT_MAX_ROWS, Attachments.NONE));
  }

  /** What the first release wrote has no externals. */
  private record Serialised(Bundle bundle, @Nullable Externals externals) implements Serializable {
    private Object readResolve() {
      Program program = new Program(bundle.compile());
      return externals == null ? program : program.with(externals);
    }
  }

  private Object writeReplace() {
    return new Serialised(
        Bundle.of(plan),
        plan.files().supplies().equals(Supplies.NONE) && key == null ? null : externals);
  }
}
