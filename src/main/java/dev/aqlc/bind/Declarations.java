package dev.aqlc.bind;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.plan.Column;
import dev.aqlc.plan.Type;
import dev.aqlc.source.Spelling;
import dev.aqlc.syntax.Name;
import dev.aqlc.syntax.TypedName;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** Resolves the types that declarations name. */
final class Declarations {
  private static final Pattern TABLE_HEADING =
      Pattern.compile("(?is)aqlc\\..*|.*\\.(?:begin|end|old)");

  private Declarations() {}

  static Type type(Name name) {
    Type type = Type.NAMED.get(name.text());
    if (type == null) {
      throw Diagnostic.of(Code.UNKNOWN_NAME, name.range(), "there is no type `" + name.text() + "`")
          .help(Spelling.suggest(name.text(), new TreeSet<>(Type.NAMED.keySet()), "types"))
          .raise();
    }
    return type;
  }

  static List<Column> columns(List<TypedName> names) {
    return unique(
        names.stream()
            .map(name -> new Column(name.name().text(), type(name.type()), name.name().range()))
            .toList());
  }

  /** Throws unless each has a name of its own that a column can have. */
  static List<Column> unique(List<Column> columns) {
    Map<String, Column> seen = new HashMap<>();
    columns.forEach(column -> add(column, seen));
    return columns;
  }

  static void add(Column column, Map<String, Column> columns) {
    Column first = columns.put(column.name(), column);
    if (first != null) {
      throw Diagnostic.of(
              Code.DUPLICATE_NAME,
              column.range(),
              "this view has two columns called `" + column.name() + "`")
          .label(first.range(), "the first")
          .help("rename one with `as`")
          .raise();
    }
    if (column.name().isEmpty()) {
      throw Diagnostic.of(
              Code.SCHEMA_MISMATCH, column.range(), "the name of a column cannot be empty")
          .raise();
    }
    if (TABLE_HEADING.matcher(column.name().strip()).matches()) {
      throw Diagnostic.of(
              Code.SCHEMA_MISMATCH,
              column.range(),
              "the name of a column cannot begin with `aqlc.`, or end in `.begin`, `.end` or"
                  + " `.old`")
          .help("an exported table needs such headings for itself; rename it with `as`")
          .raise();
    }
  }
}
