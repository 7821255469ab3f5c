package dev.aqlc;

import dev.aqlc.automata.Budget;
import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.driver.Bundle;
import dev.aqlc.driver.Verdicts;
import dev.aqlc.driver.Workspace;
import dev.aqlc.plan.Plan;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Spelling;
import dev.aqlc.stability.CheckOptions;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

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

  private Program(Plan plan) {
    if (plan.errors().stream().anyMatch(error -> error.code() != Code.UNSUPPORTED_CONSTRUCT)
        || (plan.outputs().isEmpty() && !plan.errors().isEmpty())) {
      throw new CompileException(plan.errors());
    }
    this.plan = plan;
    Verdicts verdicts = new Verdicts(plan, CheckOptions.verdictOnly(Budget.DEFAULT));
    this.views =
        plan.outputs().stream().map(output -> new View(this, verdicts, output, false)).toList();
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

  private record Serialised(Bundle bundle) implements Serializable {
    private Object readResolve() {
      return new Program(bundle.compile());
    }
  }

  private Object writeReplace() {
    return new Serialised(Bundle.of(plan));
  }
}
