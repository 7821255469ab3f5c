package dev.aqlc.bind;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.plan.Assumption;
import dev.aqlc.plan.Column;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.plan.Type;
import dev.aqlc.regex.Regex;
import dev.aqlc.source.Spelling;
import dev.aqlc.syntax.DocTags;
import dev.aqlc.syntax.Name;
import dev.aqlc.syntax.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Resolves the columns that doc tags name. */
final class TagBinder {
  private TagBinder() {}

  static List<Assumption> assumptions(DocTags tags, List<Column> columns, Resources resources) {
    return tags.assumptions().stream()
        .map(
            tag ->
                new Assumption(
                    spanColumns(tag.key(), columns, resources),
                    spanColumns(tag.dependents(), columns, resources),
                    tag.range()))
        .toList();
  }

  static Output output(
      String name, Operator.View view, Statement.CreateView syntax, Resources resources) {
    List<Column> columns = view.columns();
    DocTags.Updatable tag = syntax.tags().updatable();
    List<Integer> updatable =
        tag != null
            ? spanColumns(tag.columns(), columns, resources)
            : IntStream.range(0, columns.size())
                .filter(c -> columns.get(c).type() == Type.SPAN)
                .boxed()
                .toList();
    if (tag != null && tag.columns().isEmpty() && view.columnNames().contains("none")) {
      throw Diagnostic.of(
              Code.INVALID_TAG,
              tag.range(),
              "this view has a column called `none`, so this tag can be read two ways")
          .help("rename the column, or write `\"none\"` to mean it")
          .raise();
    }
    Map<Integer, Regex> domains = new HashMap<>();
    for (DocTags.Domain domain : syntax.tags().domains()) {
      int column = spanColumns(List.of(domain.column()), columns, resources).get(0);
      if (!updatable.contains(column)) {
        throw Diagnostic.of(
                Code.INVALID_TAG,
                domain.column().range(),
                "`" + domain.column().text() + "` has a domain but is not updatable")
            .help("add it to `@updatable`, or remove this tag")
            .raise();
      }
      if (domains.put(column, resources.regex(domain.regex(), null).tree().withoutCaptures())
          != null) {
        throw Diagnostic.of(
                Code.INVALID_TAG,
                domain.range(),
                "`" + domain.column().text() + "` has two domains")
            .help("join them with `|`")
            .raise();
      }
    }
    return new Output(name, view, updatable, domains, syntax);
  }

  /** Throws if a view that is not output has a tag that only output views heed. */
  static void refuseOutputTags(Statement.CreateView view) {
    DocTags tags = view.tags();
    Stream.of(
            Stream.ofNullable(tags.updatable()).map(DocTags.Updatable::range),
            tags.domains().stream().map(DocTags.Domain::range),
            tags.acceptances().stream().map(DocTags.Accept::range))
        .flatMap(ranges -> ranges)
        .findFirst()
        .ifPresent(
            range -> {
              throw Diagnostic.of(
                      Code.INVALID_TAG,
                      range,
                      "this tag has no effect, because `"
                          + view.name().text()
                          + "` is not an output view")
                  .help(
                      "add `output view "
                          + view.name().range().text()
                          + ";`, or move the tag to the view that is output")
                  .raise();
            });
  }

  private static List<Integer> spanColumns(
      List<Name> names, List<Column> columns, Resources resources) {
    List<String> known = columns.stream().map(Column::name).toList();
    Set<Integer> found = new TreeSet<>();
    for (Name name : names) {
      int column = known.indexOf(name.text());
      if (column < 0) {
        throw Diagnostic.of(
                Code.INVALID_TAG, name.range(), "this view has no column `" + name.text() + "`")
            .help(Spelling.suggest(name.text(), known, "columns"))
            .raise();
      }
      if (columns.get(column).type() != Type.SPAN) {
        throw Diagnostic.of(
                Code.INVALID_TAG,
                name.range(),
                "`" + name.text() + "` is not a span, so it has no place in the document")
            .label(columns.get(column).range(), "it is " + columns.get(column).type())
            .raise();
      }
      resources.names.links.add(Plan.Link.to(columns.get(column), name.range()));
      found.add(column);
    }
    return List.copyOf(found);
  }
}
