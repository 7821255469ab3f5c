package dev.aqlc.lsp;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.engine.Engine;
import dev.aqlc.engine.Table;
import dev.aqlc.io.TextFile;
import dev.aqlc.plan.CannotEvaluate;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Plan;
import dev.aqlc.plan.Span;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Source;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Texts;
import dev.aqlc.stability.blame.Narration;
import dev.aqlc.syntax.Statement;
import dev.aqlc.syntax.SyntaxFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.lsp4j.Position;
import org.jspecify.annotations.Nullable;

/** The matches of a view in a sample document. docs/editors.md describes the result. */
final class Preview {
  static final String COMMAND = "aqlc.preview";

  private static final int MAX_CELLS = 5000;
  private static final int MAX_ROWS = 1_000_000;
  private static final int MAX_SAMPLE_BYTES = 1 << 20;
  private static final int MAX_SHOWN = 5;

  /** These are fields, for the connection to write as JSON. */
  static final class Result {
    String view = "";
    List<String> columns = List.of();
    int rows;
    final List<Map<String, Object>> cells = new ArrayList<>();
    boolean truncated;
    @Nullable String problem;
  }

  private Preview() {}

  /** None unless the cursor is in a view, or in a statement that names one. */
  static Optional<Result> at(Analysis analysis, Position position, String sample) {
    SyntaxFile file = analysis.syntax();
    return file.extentAt(Places.at(file.source(), position).begin())
        .flatMap(extent -> viewOf(extent, analysis).map(name -> of(name, analysis, sample)));
  }

  /** The place of its name. Of the several that a `detag` defines, it is the first. */
  private static Optional<SourceRange> viewOf(SourceRange extent, Analysis analysis) {
    return analysis.syntax().all(Statement.Definition.class).stream()
        .filter(definition -> definition.kind() == Statement.Kind.VIEW)
        .map(definition -> definition.name().range())
        .filter(extent::contains)
        .findFirst()
        .or(
            () ->
                analysis.plan().links().stream()
                    .filter(link -> link.kind() == Plan.Named.VIEW && extent.contains(link.use()))
                    .map(Plan.Link::definition)
                    .findFirst());
  }

  private static Result of(SourceRange name, Analysis analysis, String sample) {
    Result result = new Result();
    result.view = name.text();
    Optional<Operator.View> view =
        analysis.plan().views().stream().filter(each -> each.range().equals(name)).findFirst();
    if (view.isEmpty()) {
      Optional<SourceRange> own = analysis.syntax().extentAt(name.begin());
      result.problem =
          analysis.plan().diagnostics().stream()
              .filter(d -> d.isError() || d.code() == Code.UNSUPPORTED_CONSTRUCT)
              .min(
                  Comparator.comparing(
                      d -> own.filter(extent -> extent.contains(d.range())).isEmpty()))
              .map(Diagnostic::message)
              .orElse("it does not compile");
      return result;
    }
    result.view = view.get().name();
    result.columns = view.get().columnNames();
    try {
      fill(result, extract(view.get(), sample), new Source("", sample));
    } catch (CannotEvaluate e) {
      result.problem = e.getMessage();
    }
    return result;
  }

  private static Table extract(Operator.View view, String sample) {
    return new Engine(List.of(view), MAX_ROWS).extract(view, sample);
  }

  private static void fill(Result result, Table table, Source sample) {
    result.rows = table.size();
    for (int row = 0; row < table.size() && !result.truncated; row++) {
      for (int column = 0; column < table.width(); column++) {
        for (Span span : table.places(row, column)) {
          result.truncated = result.cells.size() == MAX_CELLS;
          if (!result.truncated) {
            result.cells.add(
                Map.of(
                    "row",
                    row,
                    "column",
                    result.columns.get(column),
                    "range",
                    Places.range(sample.range(span.begin(), span.end()))));
          }
        }
      }
    }
  }

  /** Lines for a hover, on the project file's sample. */
  static List<String> ofSample(Operator.View view, Analysis analysis) {
    Path sample = analysis.project().sample();
    if (sample == null) {
      return List.of();
    }
    try {
      Table table = extract(view, TextFile.readText(sample, MAX_SAMPLE_BYTES));
      return Stream.concat(
              Stream.of(Texts.count(table.size(), "row") + " in " + sample.getFileName()),
              IntStream.range(0, Math.min(table.size(), MAX_SHOWN))
                  .mapToObj(row -> "  " + Narration.row(table, row, false)))
          .toList();
    } catch (CannotEvaluate | InputException e) {
      return List.of("no preview: " + e.getMessage());
    }
  }
}
