package dev.aqlc.bind;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Label;
import dev.aqlc.plan.Column;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Policy;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.Type;
import dev.aqlc.regex.Functionality;
import dev.aqlc.regex.ParsedRegex;
import dev.aqlc.regex.Regex;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Texts;
import dev.aqlc.syntax.Extraction;
import dev.aqlc.syntax.Name;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Binds every extraction but sequence patterns. */
final class ExtractionBinder {
  private final Resources resources;
  private final RowScope scope;

  ExtractionBinder(Resources resources, RowScope scope) {
    this.resources = resources;
    this.scope = scope;
  }

  /**
   * Gives an operator whose last columns are the extraction's, and names those.
   *
   * @param carried the columns of the from list that are read later; if there are any, all come
   *     first
   */
  Bound bind(Extraction extraction, List<Operator> inputs, BitSet carried) {
    Operator from =
        inputs.size() == 1
            ? inputs.get(0)
            : new Operator.Join(inputs, List.of(), extraction.range());
    if (extraction instanceof Extraction.Split split) {
      return new Bound(split(split, from, !carried.isEmpty()), List.of(spanColumn(split.column())));
    }
    if (extraction instanceof Extraction.Blocks blocks) {
      return new Bound(blocks(blocks, from, carried), List.of(spanColumn(blocks.column())));
    }
    return matches(extraction, from, !carried.isEmpty());
  }

  private static Column spanColumn(Name name) {
    return new Column(name.text(), Type.SPAN, name.range());
  }

  /** The pieces of a target go with the least row that has it. */
  private Operator split(Extraction.Split split, Operator from, boolean keepsInput) {
    SourceRange range = split.range();
    Scalar target = scope.span(split.target());
    Operator pieces =
        new Operator.Split(
            new Operator.Project(from, List.of(target, scope.span(split.points())), range),
            split.retainsLeft(),
            split.retainsRight(),
            range);
    if (!keepsInput) {
      return pieces;
    }
    List<Scalar> row = new ArrayList<>(from.fields(range));
    int column = Clauses.place(target, row);
    Operator owners =
        new Operator.Consolidate(
            Clauses.project(from, row, range), column, Policy.EXACT_MATCH, -1, false, range);
    return new Operator.Join(
        List.of(owners, pieces),
        List.of(
            new Filter.Spans(
                Filter.Order.EQUALS,
                new Scalar.Field(column, Type.SPAN, range),
                new Scalar.Field(row.size(), Type.SPAN, range),
                range)),
        range);
  }

  private Operator blocks(Extraction.Blocks blocks, Operator from, BitSet carried) {
    if (!carried.isEmpty()) {
      throw Diagnostic.of(
              Code.INVALID_ARGUMENT,
              blocks.range(),
              "a block covers several rows, so no column of theirs can go with it")
          .help("join the blocks with that view in a second statement")
          .raise();
    }
    return new Operator.Blocks(
        Clauses.project(from, List.of(scope.span(blocks.target())), blocks.range()),
        blocks.min(),
        blocks.max(),
        blocks.separation(),
        blocks.inTokens(),
        blocks.range());
  }

  private Bound matches(Extraction extraction, Operator from, boolean keepsInput) {
    List<Extractor> extractors = new ArrayList<>();
    List<Name> names;
    Name target;
    if (extraction instanceof Extraction.Regexes regexes) {
      List<ParsedRegex> parsed =
          regexes.regexes().stream().map(text -> resources.regex(text, regexes.flags())).toList();
      names = columnNames(regexes, parsed.get(0));
      for (int i = 0; i < parsed.size(); i++) {
        extractors.add(formula(regexes, parsed.get(i), names, regexes.regexes().get(i).range()));
      }
      target = regexes.target();
    } else {
      Extraction.Dictionaries dictionaries = (Extraction.Dictionaries) extraction;
      dictionaries
          .dictionaries()
          .forEach(name -> extractors.add(resources.lookup(name, dictionaries.flags())));
      names = List.of(dictionaries.column());
      target = dictionaries.target();
    }
    List<Scalar> row = new ArrayList<>(from.fields(target.range()));
    int column = Clauses.place(scope.span(target), row);
    Operator input = Clauses.project(from, row, target.range());
    List<Operator> branches = new ArrayList<>();
    for (Extractor extractor : extractors) {
      Operator scan = new Operator.Scan(extractor);
      branches.add(
          !(input instanceof Operator.Document)
              ? new Operator.Extract(input, column, extractor)
              : keepsInput
                  ? new Operator.Join(List.of(input, scan), List.of(), extraction.range())
                  : scan);
    }
    Operator all =
        branches.size() == 1
            ? branches.get(0)
            : new Operator.Union(branches, branches.get(0).types(), extraction.range());
    return new Bound(all, names.stream().map(ExtractionBinder::spanColumn).toList());
  }

  private static List<Name> columnNames(Extraction.Regexes extraction, ParsedRegex first) {
    List<Name> names =
        new ArrayList<>(extraction.returned().stream().map(Extraction.Returned::name).toList());
    if (names.isEmpty()) {
      first
          .groupNames()
          .forEach(
              (name, groups) ->
                  names.add(
                      new Name(
                          name,
                          Functionality.captures(first.tree(), groups.get(0)).stream()
                              .map(Regex::range)
                              .findFirst()
                              .orElse(first.tree().range()))));
    }
    if (names.isEmpty()) {
      throw Diagnostic.of(
              Code.SCHEMA_MISMATCH, extraction.range(), "this extraction returns no column")
          .help("add `as name` or `return group 1 as name`, or name a group with `(?<name>...)`")
          .raise();
    }
    if (names.size() >= Extractor.MAX_VARIABLES) {
      throw Diagnostic.of(
              Code.LIMIT_EXCEEDED,
              extraction.range(),
              "one regex can return at most " + (Extractor.MAX_VARIABLES - 1) + " groups")
          .raise();
    }
    return names;
  }

  private static Formula formula(
      Extraction.Regexes extraction, ParsedRegex parsed, List<Name> names, SourceRange range) {
    Regex whole = new Regex.Capture(0, parsed.tree(), parsed.tree().range());
    List<List<Integer>> groups = new ArrayList<>();
    for (int v = 0; v < names.size(); v++) {
      SourceRange place =
          extraction.returned().isEmpty() ? range : extraction.returned().get(v).range();
      List<Integer> numbers =
          extraction.returned().isEmpty()
              ? parsed.groupNames().getOrDefault(names.get(v).text(), List.of(-1))
              : List.of(extraction.returned().get(v).group());
      numbers.forEach(
          number ->
              requireGroup(
                  whole, number, parsed.groupCount(), names.get(groups.size()), place, range));
      groups.add(numbers);
    }
    Regex regex = renumber(whole, groups);
    for (int v = 0; v < names.size(); v++) {
      int variable = v;
      boolean nested =
          Functionality.captures(regex, v).stream()
              .anyMatch(capture -> !Functionality.captures(capture.body(), variable).isEmpty());
      Label violation = extraction.all() || nested ? Functionality.violation(regex, v) : null;
      if (violation != null) {
        throw Diagnostic.of(
                Code.NON_FUNCTIONAL_GROUP,
                violation,
                "`" + names.get(v).text() + "` is not bound exactly once on every path")
            .label(
                Functionality.captures(regex, v).get(0).range(),
                "`" + names.get(v).text() + "` is this group")
            .help(
                "put the `?` or `*` inside the group, or give the group's name to a group in each"
                    + " alternative")
            .raise();
      }
    }
    Extraction.Window window = extraction.window();
    if (window != null && extraction.all()) {
      throw Diagnostic.of(
              Code.INVALID_ARGUMENT, window.range(), "`extract all regex` takes no token window")
          .help("remove `all`, or the window")
          .raise();
    }
    Formula.Matching matching =
        window != null
            ? new Formula.OnTokens(window.min(), window.max())
            : extraction.all() ? Formula.Mode.ALL_MATCHES : Formula.Mode.LEFT_TO_RIGHT;
    return new Formula(
        regex, names.stream().map(Name::text).toList(), matching, parsed.skipsPairs(), range);
  }

  private static void requireGroup(
      Regex whole, int number, int count, Name column, SourceRange place, SourceRange regex) {
    if (number < 0 || number > count) {
      throw Diagnostic.of(
              Code.UNKNOWN_NAME,
              place,
              "the regex has no group " + (number < 0 ? "for `" + column.text() + "`" : number))
          .label(regex, "this has " + Texts.count(count, "group"))
          .help(
              "groups are counted by their opening parentheses; `(?:...)` and the groups of a named"
                  + " pattern do not count")
          .raise();
    }
    if (Functionality.captures(whole, number).isEmpty()) {
      throw Diagnostic.of(
              Code.UNSUPPORTED_REGEX,
              place,
              "returning a group that captures inside a lookaround is not supported")
          .label(regex, "group " + number + " of this regex")
          .help(
              "move the group out of the lookaround; `extract all regex` finds matches that"
                  + " overlap")
          .raise();
    }
  }

  /** Turns the groups that are returned into variables, and dissolves the others. */
  private static Regex renumber(Regex regex, List<List<Integer>> groups) {
    if (!(regex instanceof Regex.Capture capture)) {
      return regex.mapChildren(child -> renumber(child, groups));
    }
    Regex result = renumber(capture.body(), groups);
    for (int v = 0; v < groups.size(); v++) {
      result =
          groups.get(v).contains(capture.variable())
              ? new Regex.Capture(v, result, capture.range())
              : result;
    }
    return result;
  }
}
