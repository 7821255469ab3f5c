package dev.aqlc.bind;

import static java.util.Objects.requireNonNull;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.CompileError;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.io.Csv;
import dev.aqlc.plan.Column;
import dev.aqlc.plan.Missing;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Supplies;
import dev.aqlc.plan.Type;
import dev.aqlc.plan.Values;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Source;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Texts;
import dev.aqlc.syntax.Expression;
import dev.aqlc.syntax.Name;
import dev.aqlc.syntax.Necessity;
import dev.aqlc.syntax.Query;
import java.util.ArrayList;
import java.util.List;

/** Gives a table its rows: those written out, those of a CSV file, or those supplied. */
final class TableBinder {
  private final Query.Table table;
  private final List<Column> columns;

  private TableBinder(Query.Table table) {
    this.table = table;
    this.columns = Declarations.columns(table.columns());
  }

  /** The name is the table's, with its module. */
  static Bound bind(Query.Table table, String name, Resources resources) {
    TableBinder binder = new TableBinder(table);
    for (Column column : binder.columns) {
      if (column.type() == Type.SPAN || column.type().isList()) {
        throw Diagnostic.of(
                Code.SCHEMA_MISMATCH,
                column.range(),
                "a table holds only texts, numbers and truth values")
            .raise();
      }
    }
    Name file = table.file();
    Necessity necessity = table.external();
    List<List<String>> supplied =
        necessity == null ? null : resources.supplied("table", name, Supplies::tables);
    List<List<Object>> rows =
        file != null
            ? binder.fromTexts(binder.read(resources.file(file), file), file.text(), false)
            : supplied != null
                ? binder.fromTexts(supplied, "the supplied table", resources.suppliesAreFiles())
                : table.rows().stream().map(binder::written).toList();
    Missing missing =
        necessity == null
            ? null
            : Resources.requireSupplied(
                "table", name, necessity, supplied == null ? null : rows, table.range());
    return new Bound(
        new Operator.Table(
            rows, binder.columns.stream().map(Column::type).toList(), missing, table.range()),
        binder.columns);
  }

  private List<List<String>> read(Source source, Name file) {
    try {
      return Csv.records(source);
    } catch (InputException e) {
      throw Diagnostic.of(Code.UNREADABLE_INPUT, file.range(), e.reason()).raise();
    }
  }

  private List<Object> written(Query.Tuple tuple) {
    if (tuple.values().size() != columns.size()) {
      throw wrongWidth(tuple.values().size(), "this row", tuple.range());
    }
    List<Object> row = new ArrayList<>();
    for (Expression value : tuple.values()) {
      Column column = columns.get(row.size());
      Object constant = value instanceof Expression.Literal literal ? literal.value() : null;
      if (constant == null
          || (Type.of(constant) != column.type()
              && !(constant instanceof Integer && column.type() == Type.FLOAT))) {
        throw Diagnostic.of(
                Code.SCHEMA_MISMATCH,
                value.range(),
                "`" + column.name() + "` needs a constant of the type " + column.type())
            .raise();
      }
      row.add(requireNonNull(Values.convert(constant, column.type())));
    }
    return row;
  }

  private List<List<Object>> fromTexts(
      List<List<String>> records, String origin, boolean needsHeader) {
    List<String> names = columns.stream().map(Column::name).toList();
    List<String> first =
        records.isEmpty()
            ? List.of()
            : records.get(0).stream()
                .map(String::strip)
                .map(
                    given ->
                        names.contains(given)
                            ? given
                            : names.stream()
                                .filter(given::equalsIgnoreCase)
                                .findFirst()
                                .orElse(given))
                .toList();
    boolean hasHeader = first.containsAll(names);
    if (needsHeader && !hasHeader && !records.isEmpty()) {
      throw Diagnostic.of(
              Code.SCHEMA_MISMATCH,
              table.range(),
              "the first row of the file for this table has to name its columns: "
                  + String.join(", ", names))
          .raise();
    }
    List<String> header = hasHeader ? first : names;
    List<List<Object>> rows = new ArrayList<>();
    for (int r = hasHeader ? 1 : 0; r < records.size(); r++) {
      List<String> record = records.get(r);
      String place = "row " + (r + 1) + " of " + origin;
      if (record.size() != header.size()) {
        throw wrongWidth(record.size(), place, table.range());
      }
      rows.add(
          columns.stream()
              .map(column -> converted(record.get(header.indexOf(column.name())), column, place))
              .toList());
    }
    return rows;
  }

  private static Object converted(String text, Column column, String place) {
    Object value = Values.convert(text, column.type());
    if (value == null) {
      throw Diagnostic.of(
              Code.SCHEMA_MISMATCH,
              column.range(),
              place
                  + " has "
                  + Texts.quote(text)
                  + " for `"
                  + column.name()
                  + "`, which is not of the type "
                  + column.type())
          .raise();
    }
    return value;
  }

  private CompileError wrongWidth(int width, String place, SourceRange range) {
    return Diagnostic.of(
            Code.SCHEMA_MISMATCH,
            range,
            place
                + " has "
                + Texts.count(width, "value")
                + ", and the table has "
                + Texts.count(columns.size(), "column"))
        .raise();
  }
}
