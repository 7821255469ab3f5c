package dev.aqlc.engine;

import static java.util.Objects.requireNonNull;

import dev.aqlc.engine.match.Cells;
import dev.aqlc.engine.match.Matches;
import dev.aqlc.engine.match.Subject;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Type;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The rows of operators in one document. An operator is evaluated after its inputs. */
final class Evaluation {
  private final Subject document;
  private final Constants constants;
  private final int maxRows;
  private final Function<Extractor, Matches> matchers;
  private final Expressions expressions;
  private final IdentityHashMap<Operator, Rows> results = new IdentityHashMap<>();

  Evaluation(String text, Constants constants, int maxRows, Function<Extractor, Matches> matchers) {
    this.document = new Subject(text, 0, text.length());
    this.constants = constants;
    this.maxRows = maxRows;
    this.matchers = matchers;
    this.expressions = new Expressions(document, constants, matchers);
  }

  Rows rows(Operator operator) {
    return requireNonNull(results.get(operator));
  }

  void find(Extractor extractor, Matches.Sink sink) {
    matchers.apply(extractor).find(document, sink);
  }

  void evaluate(Operator operator) {
    if (!results.containsKey(operator)) {
      results.put(operator, compute(operator));
    }
  }

  /** The rows, sorted and distinct. */
  private Rows compute(Operator operator) {
    return switch (operator.kind()) {
      case VIEW -> rows(((Operator.View) operator).body());
      case DOCUMENT -> fill(operator, out -> out.add(new long[] {Cells.span(0, document.to)}, 0));
      case SCAN ->
          fill(
              operator,
              out -> find(((Operator.Scan) operator).extractor(), cells -> out.add(cells, 0)));
      case EXTRACT -> fill(operator, out -> extract((Operator.Extract) operator, out));
      case PROJECT -> fill(operator, out -> project((Operator.Project) operator, out));
      case JOIN ->
          new Joiner(expressions, () -> noRows(operator))
              .join((Operator.Join) operator, this::rows)
              .distinct();
      case UNION -> fill(operator, out -> union(operator, out));
      case MINUS -> fill(operator, out -> minus((Operator.Minus) operator, out));
      case CONSOLIDATE ->
          fill(
              operator,
              new Consolidator(
                      (Operator.Consolidate) operator, rows(operator.inputs().get(0)), expressions)
                  ::keepIn);
    };
  }

  private Rows noRows(Operator operator) {
    return new Rows(operator.width(), maxRows, operator.range());
  }

  private Rows fill(Operator operator, Consumer<Rows> filler) {
    Rows out = noRows(operator);
    filler.accept(out);
    return out.distinct();
  }

  private void union(Operator union, Rows out) {
    for (Operator input : union.inputs()) {
      Rows rows = rows(input);
      for (int row = 0; row < rows.size; row++) {
        out.add(rows.cells, row * rows.width);
      }
    }
  }

  private void extract(Operator.Extract extract, Rows out) {
    Rows input = rows(extract.input());
    Matches matcher = matchers.apply(extract.extractor());
    long[] row = new long[out.width];
    for (int r = 0; r < input.size; r++) {
      long target = input.get(r, extract.column());
      if (target >= 0) {
        input.copyTo(r, row, 0);
        matcher.find(
            expressions.subject(target),
            cells -> {
              System.arraycopy(cells, 0, row, input.width, row.length - input.width);
              out.add(row, 0);
            });
      }
    }
  }

  private void project(Operator.Project project, Rows out) {
    Rows input = rows(project.input());
    long[] row = new long[out.width];
    for (int r = 0; r < input.size; r++) {
      for (int c = 0; c < row.length; c++) {
        row[c] = expressions.value(project.columns().get(c), input.cells, r * input.width);
      }
      out.add(row, 0);
    }
  }

  private void minus(Operator.Minus minus, Rows out) {
    Rows left = rows(minus.left());
    Rows right = rows(minus.right());
    boolean byText = minus.types().contains(Type.TEXT);
    Set<List<@Nullable Object>> texts = new HashSet<>();
    for (int r = 0; byText && r < right.size; r++) {
      texts.add(Table.values(right, r, minus.types(), document.text, constants));
    }
    for (int l = 0, r = 0; l < left.size; l++) {
      while (r < right.size && left.compare(l, right, r) > 0) {
        r++;
      }
      boolean removed =
          byText
              ? texts.contains(Table.values(left, l, minus.types(), document.text, constants))
              : r < right.size && left.compare(l, right, r) == 0;
      if (!removed) {
        out.add(left.cells, l * left.width);
      }
    }
  }
}
