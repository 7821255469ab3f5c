package dev.aqlc.plan;

import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.source.Source;
import dev.aqlc.source.SourceRange;
import dev.aqlc.syntax.Statement;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * A compiled program. It has the output views that compiled, whatever became of the others.
 *
 * @param declaredOutputs the names of all output views, compiled or not
 * @param sources every file that was read, which is enough to compile it again
 * @param links for editors: what each name refers to
 * @param externals for "dictionary", "table", "function", "view" and "column", the names under
 *     which they can be supplied
 */
public record Plan(
    ProgramFiles files,
    List<Output> outputs,
    List<String> declaredOutputs,
    List<CleaningStatement> statements,
    List<Operator.View> views,
    List<Expectation> expectations,
    List<Diagnostic> diagnostics,
    List<Source> sources,
    List<Plan.Link> links,
    Map<String, List<String>> externals) {
  /**
   * A use of a name, and where it is defined. A {@code *} is both, for each column that it stands
   * for.
   *
   * @param name as it is defined, without a module
   */
  public record Link(SourceRange use, SourceRange definition, String name, Plan.Named kind) {
    public static Link to(Column column, SourceRange use) {
      return new Link(use, column.range(), column.name(), Named.COLUMN);
    }
  }

  /** What a name stands for. */
  public enum Named {
    VIEW,
    DICTIONARY,
    FUNCTION,
    REGEX,
    COLUMN,
    ALIAS;

    public static Named of(Statement.Kind kind) {
      return switch (kind) {
        case VIEW -> VIEW;
        case DICTIONARY -> DICTIONARY;
        case FUNCTION -> FUNCTION;
        case REGEX -> REGEX;
      };
    }
  }

  public List<Diagnostic> errors() {
    return diagnostics.stream().filter(Diagnostic::isError).toList();
  }

  public Optional<Output> output(String name) {
    return outputs.stream().filter(output -> output.name().equals(name)).findFirst();
  }

  /** The text of each file, by name. */
  public Map<String, String> texts() {
    Map<String, String> texts = new TreeMap<>();
    sources.forEach(source -> texts.put(source.name(), source.text()));
    return texts;
  }
}
