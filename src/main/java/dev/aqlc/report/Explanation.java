package dev.aqlc.report;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Renderer;
import dev.aqlc.diagnostic.Severity;
import dev.aqlc.plan.CleaningStatement;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Provenance;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.ValueSet;
import dev.aqlc.regex.Regex;
import dev.aqlc.source.DeepStack;
import dev.aqlc.source.Texts;
import dev.aqlc.stability.Judgement;
import dev.aqlc.stability.paper.Contextualised;
import dev.aqlc.stability.paper.SufficientConditions;
import dev.aqlc.stability.search.Domain;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** {@code aqlc explain}: what the checker sees in a view. */
public final class Explanation {
  private static final int LONGEST = 200;

  private final Output output;
  private final Dag dag;
  private final StringBuilder out = new StringBuilder();

  private Explanation(Output output) {
    this.output = output;
    this.dag = Dag.of(output.view());
  }

  public static String text(Judgement judgement, long budget) {
    return DeepStack.call(() -> new Explanation(judgement.output()).write(judgement, budget));
  }

  /** A cleaning statement, and then its operators. */
  public static String ofStatement(Judgement judgement) {
    CleaningStatement statement = requireNonNull(judgement.statement());
    Explanation explanation = new Explanation(statement.target());
    explanation.line(
        0,
        statement.verb()
            + " "
            + statement.target().name()
            + " ("
            + statement.range()
            + "): "
            + judgement.summary());
    explanation.heading("Values");
    statement
        .assignments()
        .forEach(
            set ->
                explanation.line(
                    1,
                    statement.target().columnName(set.column())
                        + ": "
                        + explanation.describe(ValueSet.of(set.value()))));
    explanation.heading("Operators");
    return DeepStack.call(
        () -> {
          explanation.tree(statement.rows(), 1, Collections.newSetFromMap(new IdentityHashMap<>()));
          return explanation.out.toString();
        });
  }

  private String describe(ValueSet values) {
    List<String> parts = values.parts().stream().map(this::describe).toList();
    String examples = values.examples().stream().limit(3).map(Texts::quote).collect(joining(", "));
    return switch (values.kind()) {
      case ANY -> "any text";
      case LISTED ->
          values.examples().isEmpty()
              ? "null"
              : examples
                  + (values.examples().size() > 3
                      ? " and " + (values.examples().size() - 3) + " more"
                      : "");
      case MATCHING -> "texts such as " + examples;
      case COLUMN ->
          "what `" + output.columnName(((ValueSet.Column) values).column()) + "` can hold";
      case SEQUENCE -> "(" + String.join(", then ", parts) + ")";
      case CHOICE -> "(" + String.join(", or ", parts) + ")";
      case MAPPED -> "what the map has for " + parts.get(0);
      case MASKED -> parts.get(0) + ", masked";
      case REWRITTEN -> parts.get(0) + ", rewritten";
    };
  }

  private String write(Judgement judgement, long budget) {
    line(0, output.name() + " (" + output.view().range() + "): " + judgement.summary());
    heading("Operators");
    tree(output.view(), 1, Collections.newSetFromMap(new IdentityHashMap<>()));
    heading("Columns");
    for (int c = 0; c < output.columns().size(); c++) {
      line(
          1,
          output.columnName(c)
              + ": "
              + output.columns().get(c).type()
              + (output.updatable().contains(c) ? ", updatable" : ""));
      describe(output, c).forEach(text -> line(2, text));
    }
    SufficientConditions conditions = new SufficientConditions(output, dag, budget);
    List<String> failed = conditions.failedNames();
    if (failed != null) {
      heading("Cv(E): variables in name{...}, contexts in cN{...}, uncovered stars bare");
      conditions.contextualised().forEach(this::contextualised);
    }
    heading("The paper's conditions");
    if (failed != null) {
      SufficientConditions.NAMES.forEach(
          name ->
              line(1, String.format("%-14s %s", name, failed.contains(name) ? "fails" : "holds")));
    }
    for (Diagnostic diagnostic : conditions.diagnostics()) {
      out.append('\n')
          .append(
              Renderer.render(
                  new Diagnostic(
                      diagnostic.code(),
                      Severity.NOTE,
                      diagnostic.message(),
                      diagnostic.labels(),
                      List.of(),
                      null,
                      null,
                      List.of()),
                  false));
    }
    return out.toString();
  }

  /** A column's Prov set and, if it is updatable, its domain. */
  private static List<String> describe(Output output, int column) {
    List<String> lines = new ArrayList<>(List.of(prov(output.view(), column)));
    if (output.updatable().contains(column)) {
      lines.add("domain: " + Domain.describe(output, column));
    }
    return lines;
  }

  public static String prov(Operator.View view, int column) {
    return "Prov: "
        + Provenance.of(view).places(column).stream()
            .map(
                place ->
                    "`"
                        + brief(place.text(), 60)
                        + "` at "
                        + place.start().line()
                        + ":"
                        + place.start().column()
                        + (place.source().equals(view.range().source())
                            ? ""
                            : " of " + place.source().name()))
            .collect(joining(", "));
  }

  private void contextualised(Contextualised cv) {
    line(1, "formula at " + cv.formula().range());
    for (List<Contextualised.Piece> disjunct : cv.disjuncts()) {
      List<String> pieces = new ArrayList<>();
      int contexts = 0;
      for (Contextualised.Piece piece : disjunct) {
        String text = piece.parts().stream().map(Explanation::spell).collect(joining());
        pieces.add(
            switch (piece.role()) {
              case VARIABLE ->
                  cv.formula().variables().get(((Regex.Capture) piece.parts().get(0)).variable())
                      + "{"
                      + text
                      + "}";
              case CONTEXT -> "c" + ++contexts + "{" + text + "}";
              case UNIGRAM -> text;
            });
      }
      line(2, String.join(" ", pieces));
    }
    line(
        2,
        "restricted characters: "
            + (cv.restrictedCharacters().isEmpty()
                ? "none"
                : brief(cv.restrictedCharacters().toString(), LONGEST)));
  }

  /** A part as it was written, or as contextualisation split it. */
  private static String spell(Regex part) {
    String text =
        part instanceof Regex.Capture capture ? capture.body().range().text() : part.range().text();
    if (part instanceof Regex.Repeat repeat
        && repeat.min() == 0
        && repeat.max() == Regex.UNBOUNDED) {
      text = repeat.body().range().text() + "*";
    } else if (part instanceof Regex.Repeat repeat
        && repeat.range().equals(repeat.body().range())
        && repeat.min() > 1) {
      text += "{" + repeat.min() + "}";
    }
    return brief(
        part instanceof Regex.Alternation && !text.startsWith("(?:") ? "(?:" + text + ")" : text,
        LONGEST);
  }

  private void tree(Operator operator, int depth, Set<Operator> shown) {
    boolean again = !shown.add(operator) && !operator.inputs().isEmpty();
    line(Math.min(depth, 40), label(operator) + (again ? " (as above)" : ""));
    if (!again) {
      operator.inputs().forEach(input -> tree(input, depth + 1, shown));
    }
  }

  /** An operator in one line. */
  static String label(Operator operator) {
    return switch (operator.kind()) {
      case VIEW -> label((Operator.View) operator);
      case SCAN -> label(((Operator.Scan) operator).extractor());
      case EXTRACT ->
          label(((Operator.Extract) operator).extractor())
              + " in column "
              + (((Operator.Extract) operator).column() + 1);
      case JOIN ->
          (operator.inputs().size() > 1 ? "join " : "select ")
              + ((Operator.Join) operator)
                  .filters().stream()
                      .map(filter -> brief(filter.range().text(), 80))
                      .collect(joining(" and "));
      case PROJECT ->
          "project "
              + ((Operator.Project) operator)
                  .columns().stream().map(Explanation::label).collect(joining(", "));
      case CONSOLIDATE ->
          "consolidate #"
              + (((Operator.Consolidate) operator).target() + 1)
              + " "
              + ((Operator.Consolidate) operator).policy();
      case TABLE -> "table of " + Texts.count(((Operator.Table) operator).rows().size(), "row");
      case DOCUMENT, UNION, MINUS -> operator.kind().name().toLowerCase(Locale.ROOT);
      case EXTERNAL, TABLE_CALL, DETAG, SPLIT, BLOCKS, GROUP, ORDER, LIMIT ->
          operator.kind().name().toLowerCase(Locale.ROOT).replace('_', ' ')
              + ": "
              + brief(operator.range().text(), 80);
    };
  }

  private static String label(Operator.View view) {
    return "view "
        + view.name()
        + "("
        + String.join(", ", view.columnNames())
        + ")"
        + view.assumptions().stream()
            .map(assumption -> " assuming " + assumption)
            .collect(joining());
  }

  private static String label(Scalar scalar) {
    return switch (scalar.kind()) {
      case FIELD -> "#" + (((Scalar.Field) scalar).column() + 1);
      case CONSTANT -> String.valueOf(((Scalar.Constant) scalar).value());
      case TEXT, CALL, TRUTH, CASE -> brief(scalar.range().text(), 60);
    };
  }

  private static String label(Extractor extractor) {
    String kind =
        !(extractor instanceof Formula formula)
            ? "dictionary"
            : formula.matching() == Formula.Mode.ALL_MATCHES
                ? "all regex"
                : formula.matching() instanceof Formula.OnTokens ? "regex on tokens" : "regex";
    return kind
        + " "
        + brief(extractor.range().text(), 80)
        + " -> "
        + String.join(", ", extractor.variables());
  }

  private static String brief(String text, int longest) {
    String line = text.replaceAll("\\s*\\R\\s*", " ");
    return line.length() > longest ? line.substring(0, longest - 3) + "..." : line;
  }

  private void heading(String text) {
    out.append('\n').append(text).append('\n');
  }

  private void line(int depth, String text) {
    out.append("  ".repeat(depth)).append(Texts.escape(text)).append('\n');
  }
}
