package dev.aqlc.lsp;

import dev.aqlc.function.Builtins;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.report.Explanation;
import dev.aqlc.source.SourceRange;
import dev.aqlc.stability.Judgement;
import dev.aqlc.stability.search.Domain;
import dev.aqlc.syntax.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.eclipse.lsp4j.Hover;
import org.eclipse.lsp4j.MarkupContent;
import org.eclipse.lsp4j.MarkupKind;
import org.eclipse.lsp4j.Position;

/** Definitions and hovers. Neither waits for a verdict. */
record Navigation(Analysis analysis) {
  private static final Pattern CALL = Pattern.compile("(?<![\\w.])(\\w++)\\s*+\\(");

  Optional<SourceRange> definition(Position position) {
    SourceRange cursor = Places.at(analysis.syntax().source(), position);
    return analysis.plan().links().stream()
        .filter(link -> link.use().contains(cursor))
        .map(Plan.Link::definition)
        .findFirst();
  }

  /**
   * A column that a view selects is both a use and a definition. The view that defines it there
   * says more.
   */
  Optional<Hover> hover(Position position) {
    SourceRange cursor = Places.at(analysis.syntax().source(), position);
    return function(cursor)
        .or(() -> describe(cursor))
        .or(() -> definition(position).flatMap(this::describe))
        .map(
            lines ->
                new Hover(
                    analysis.session.abilities().needsMarkdown()
                        ? new MarkupContent(MarkupKind.MARKDOWN, String.join("\n", lines).indent(4))
                        : new MarkupContent(MarkupKind.PLAINTEXT, String.join("\n", lines))));
  }

  /**
   * The built-in that is called at the cursor. The text is read, so that it works in a broken
   * statement too.
   */
  private static Optional<List<String>> function(SourceRange cursor) {
    int column = cursor.start().column() - 1;
    return CALL.matcher(cursor.source().line(cursor.start().line()))
        .results()
        .filter(call -> call.start() <= column && column <= call.end(1))
        .findFirst()
        .flatMap(call -> Builtins.named(call.group(1)))
        .map(
            builtin ->
                List.of(
                    builtin.usage(),
                    builtin.summary(),
                    "Decided by the checker: " + builtin.decided()));
  }

  private Optional<List<String>> describe(SourceRange place) {
    for (Operator.View view : analysis.plan().views()) {
      int column =
          IntStream.range(0, view.columns().size())
              .filter(c -> view.columns().get(c).range().contains(place))
              .findFirst()
              .orElse(-1);
      if (column >= 0 || view.range().contains(place)) {
        Optional<Output> output =
            analysis.plan().outputs().stream()
                .filter(each -> each.view().name().equals(view.name()))
                .findFirst();
        String verdict =
            analysis.soFar().judgements().stream()
                .filter(j -> j.statement() == null && j.output().view().name().equals(view.name()))
                .findFirst()
                .map(Judgement::summary)
                .orElse("checking...");
        List<String> lines =
            new ArrayList<>(
                List.of(
                    "view "
                        + view.name()
                        + "("
                        + String.join(", ", view.columnNames())
                        + ")"
                        + (output.isPresent() ? ": " + verdict : "")));
        List<Integer> updatable = output.map(Output::updatable).orElse(List.of());
        for (int c : column >= 0 ? List.of(column) : updatable) {
          lines.add(
              view.columnNames().get(c)
                  + ": "
                  + view.types().get(c)
                  + (updatable.contains(c) ? ", updatable" : ""));
          lines.add("  " + Explanation.prov(view, c));
          output
              .filter(each -> updatable.contains(c))
              .ifPresent(each -> lines.add("  domain: " + Domain.origin(each, c)));
        }
        lines.addAll(column >= 0 ? List.of() : Preview.ofSample(view, analysis));
        return Optional.of(lines);
      }
    }
    return analysis.allSyntax().stream()
        .flatMap(file -> file.all(Statement.CreateRegex.class).stream())
        .filter(pattern -> pattern.name().range().contains(place))
        .findFirst()
        .map(
            pattern ->
                List.of("regex " + pattern.name().text() + " " + pattern.regex().range().text()));
  }
}
