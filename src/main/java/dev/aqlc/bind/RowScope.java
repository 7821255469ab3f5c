package dev.aqlc.bind;

import static java.util.Objects.requireNonNull;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.plan.Column;
import dev.aqlc.plan.Plan;
import dev.aqlc.plan.Scalar;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Spelling;
import dev.aqlc.syntax.Literals;
import dev.aqlc.syntax.Name;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The columns that an expression can name, each with its number in the row. */
final class RowScope {
  /** A column under the alias of its view. The columns that an extraction adds have no alias. */
  record Entry(String alias, Column column, int index) {
    Scalar.Field field(SourceRange range) {
      return new Scalar.Field(index, column.type(), range);
    }
  }

  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");

  private final Names names;
  private final List<Entry> entries = new ArrayList<>();
  private final Map<String, Name> aliases = new LinkedHashMap<>();

  RowScope(Names names) {
    this.names = names;
  }

  /** Adds the columns of an item of a from list. */
  void add(Name alias, Bound input) {
    Name first = aliases.put(alias.text(), alias);
    if (first != null && !alias.text().isEmpty()) {
      throw Diagnostic.of(
              Code.DUPLICATE_NAME,
              alias.range(),
              "two items of this `from` list are called `" + alias.text() + "`")
          .label(first.range(), "the first")
          .help("give each its own alias, as in `from V A, V B`")
          .raise();
    }

    input.columns().forEach(column -> add(alias.text(), column));
  }

  Entry add(String alias, Column column) {
    Entry entry = new Entry(alias, column, entries.size());
    entries.add(entry);
    return entry;
  }

  /** The columns that {@code *} or {@code A.*} stands for. */
  List<Entry> expand(Name qualifier) {
    if (!qualifier.text().isEmpty()) {
      requireAlias(qualifier.text(), qualifier.range());
      link(qualifier.text(), qualifier.range());
    }
    List<Entry> all =
        entries.stream()
            .filter(entry -> qualifier.text().isEmpty() || entry.alias().equals(qualifier.text()))
            .toList();
    all.forEach(entry -> names.links.add(Plan.Link.to(entry.column(), qualifier.range())));
    return all;
  }

  /** Whether some item has a column of that name. */
  boolean has(String column) {
    return entries.stream().anyMatch(entry -> entry.column().name().equals(column));
  }

  /** A column that is read as a span. */
  Scalar span(Name name) {
    return ExpressionBinder.requireSpan(resolve(name).field(name.range()));
  }

  /** A quoted name with a dot is not qualified if some column has just that name. */
  Name parts(Name name) {
    return isQuoted(name) && has(name.text())
        ? new Name(name.text(), name.range(), name.text())
        : name;
  }

  Entry resolve(Name written) {
    Name name = parts(written);
    String alias = name.qualifier();
    if (isQuoted(name) && !has(name.simple())) {
      throw Diagnostic.of(
              Code.UNKNOWN_NAME, name.range(), "there is no column `" + name.text() + "`")
          .help(Literals.QUOTES_HINT)
          .raise();
    }
    if (!alias.isEmpty()) {
      requireAlias(alias, name.range());
    }
    List<Entry> candidates =
        entries.stream().filter(entry -> alias.isEmpty() || entry.alias().equals(alias)).toList();
    List<Entry> found =
        candidates.stream().filter(entry -> entry.column().name().equals(name.simple())).toList();
    if (found.size() > 1 && found.stream().anyMatch(entry -> entry.alias().isEmpty())) {
      found = found.stream().filter(entry -> entry.alias().isEmpty()).toList();
    }
    if (found.size() > 1) {
      throw Diagnostic.of(
              Code.UNKNOWN_NAME,
              name.range(),
              "more than one view here has a column `" + name.text() + "`")
          .help("say which, as in `" + found.get(0).alias() + "." + name.text() + "`")
          .raise();
    }
    if (found.isEmpty()) {

      throw Diagnostic.of(
              Code.UNKNOWN_NAME,
              name.range(),
              (alias.isEmpty() ? "there is" : "`" + alias + "` has")
                  + " no column `"
                  + name.simple()
                  + "`")
          .help(
              Spelling.suggest(
                  name.simple(),
                  candidates.stream().map(entry -> entry.column().name()).distinct().toList(),
                  "columns"))
          .raise();
    }
    names.links.add(Plan.Link.to(found.get(0).column(), name.range()));
    String text = name.range().text();
    int dot = text.lastIndexOf('.', text.length() - name.simple().length());
    if (!alias.isEmpty() && dot > 0) {
      link(alias, name.range().source().range(name.range().begin(), name.range().begin() + dot));
    }
    return found.get(0);
  }

  private static boolean isQuoted(Name name) {
    return QUOTED.matcher(name.range().text()).matches();
  }

  private void link(String alias, SourceRange use) {
    Name definition = requireNonNull(aliases.get(alias));
    names.links.add(new Plan.Link(use, definition.range(), definition.simple(), Plan.Named.ALIAS));
  }

  private void requireAlias(String alias, SourceRange range) {
    if (!aliases.containsKey(alias)) {
      throw Diagnostic.of(Code.UNKNOWN_NAME, range, "`" + alias + "` is not in the `from` list")
          .help(Spelling.suggest(alias, aliases.keySet(), "names"))
          .raise();
    }
  }
}
