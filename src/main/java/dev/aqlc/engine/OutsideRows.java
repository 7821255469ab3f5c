package dev.aqlc.engine;

import dev.aqlc.engine.html.Detagged;
import dev.aqlc.engine.html.Detagger;
import dev.aqlc.engine.match.Cells;
import dev.aqlc.plan.CannotEvaluate;
import dev.aqlc.plan.Metadata;
import dev.aqlc.plan.Operator;
import dev.aqlc.source.Texts;
import dev.aqlc.syntax.Query;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns into cells the rows that do not come from matching: tables, external views, table functions
 * and markup.
 */
final class OutsideRows {
  private final Expressions expressions;
  private final CellPool pool;

  /** The views of one {@code detag} statement share the work. */
  private final Map<List<Object>, Detagged> detagged = new HashMap<>();

  OutsideRows(Expressions expressions) {
    this.expressions = expressions;
    this.pool = expressions.pool;
  }

  void table(Operator.Table table, Rows out) {
    table.rows().forEach(row -> out.add(row.stream().mapToLong(pool::cell).toArray(), 0));
  }

  void external(Operator.External external, Rows out) {
    String view = external.name();
    Map<String, Object> columns = pool.metadata().orElse(Map.of(Metadata.LABEL, "")).columns();
    if (view == null && !columns.containsKey(external.columns().get(0).name())) {
      throw external.lacksValue();
    }
    for (Map<String, Object> row :
        view == null ? List.of(columns) : pool.metadata().views().getOrDefault(view, List.of())) {
      for (String given : view == null ? Set.<String>of() : row.keySet()) {
        if (external.columns().stream().noneMatch(declared -> declared.name().equals(given))) {
          throw new CannotEvaluate(
              "the external view `" + view + "` has no column `" + given + "`", "");
        }
      }
      out.add(
          external.columns().stream()
              .mapToLong(
                  each ->
                      pool.accept(
                          row.get(each.name()),
                          each.type(),
                          () ->
                              "`"
                                  + each.name()
                                  + "` of `"
                                  + (view == null ? "Document" : view)
                                  + "`"))
              .toArray(),
          0);
    }
  }

  void call(Operator.TableCall call, IntFunction<Rows> inputs, Rows out) {
    List<@Nullable Object> arguments = new ArrayList<>();
    for (Operator input : call.inputs()) {
      Rows rows = inputs.apply(arguments.size());
      List<List<@Nullable Object>> values =
          IntStream.range(0, rows.size)
              .mapToObj(row -> pool.values(rows, row, input.types()))
              .toList();
      arguments.add(call.tables().contains(arguments.size()) ? values : values.get(0).get(0));
    }
    if (call.nullOnNull() && arguments.contains(null)) {
      return;
    }
    expressions.requireAllowed(call.function());
    String name = "`" + call.function().name() + "`";
    Object result = call.function().call(arguments);
    for (Object row :
        result == null ? List.of() : result instanceof List<?> rows ? rows : List.of(result)) {
      if (!(row instanceof List<?> cells) || cells.size() != out.width) {
        throw new CannotEvaluate(
            "the result of "
                + name
                + " has to be a list of rows, each a list of "
                + Texts.count(out.width, "value"),
            "");
      }
      out.add(
          IntStream.range(0, out.width)
              .mapToLong(
                  c ->
                      pool.accept(
                          cells.get(c),
                          call.types().get(c),
                          () -> "column " + (c + 1) + " of the result of " + name))
              .toArray(),
          0);
    }
  }

  void detag(Operator.Detag detag, Rows input, Rows out) {
    Query.Detag syntax = detag.syntax();
    for (int row = 0; row < input.size; row++) {
      long source = input.get(row, detag.column());
      if (source == Cells.NULL) {
        continue;
      }
      Detagged page =
          detagged.computeIfAbsent(
              List.of(syntax.range(), source),
              key ->
                  Detagger.detag(
                      pool.excerpt(source, detag.input().types().get(detag.column())), syntax));
      CellPool.Placed text = pool.place(page.text());
      if (syntax.shown() < 0) {
        out.add(new long[] {pool.cell(text.host().whole())}, 0);
        continue;
      }
      for (Detagged.Element element : page.elements().get(syntax.shown())) {
        out.add(
            LongStream.concat(
                    element.attributes().stream().mapToLong(pool::cell),
                    LongStream.of(CellPool.cell(text, element.span())))
                .toArray(),
            0);
      }
    }
  }
}
