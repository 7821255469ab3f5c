package dev.aqlc.writeback;

import dev.aqlc.corpus.Corpus;
import dev.aqlc.corpus.Document;
import dev.aqlc.corpus.Listener;
import dev.aqlc.corpus.Reading;
import dev.aqlc.engine.Table;
import dev.aqlc.plan.Output;
import dev.aqlc.source.Digests;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Spelling;
import dev.aqlc.source.Texts;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** The paper's indexed set of update functions: at most one for each column. */
public final class UpdateFunctions implements ViewEdits {
  private final Output output;
  private final Reading reading;
  private final Map<Integer, UnaryOperator<String>> functions = new TreeMap<>();
  private final List<Path> files = new ArrayList<>();
  private final Map<String, ValueMaps> maps = new TreeMap<>();
  private boolean refusesUnmapped;
  private final StringBuilder description = new StringBuilder();

  public UpdateFunctions(Output output, Reading reading) {
    this.output = output;
    this.reading = reading;
  }

  public Output output() {
    return output;
  }

  /** The files that the functions were read from. */
  public List<Path> files() {
    return files;
  }

  /**
   * Adds a function, after any that the column has. {@code identity} has to tell it from others.
   */
  public void add(String name, String identity, UnaryOperator<String> function) {
    int column = output.view().columnNames().indexOf(name);
    if (column < 0) {
      throw new InputException(
          "`"
              + output.name()
              + "` has no column `"
              + name
              + "`; "
              + Spelling.suggest(name, output.view().columnNames(), "columns"));
    }
    functions.merge(column, function, (first, second) -> value -> second.apply(first.apply(value)));
    description.append(List.of(name, identity));
  }

  /**
   * Adds a map from old values to new ones. A column's maps have to be added before its other
   * functions.
   */
  public void addMap(String name, ValueMaps.Pairs map) {
    boolean first = !maps.containsKey(name);
    ValueMaps all = maps.computeIfAbsent(name, ValueMaps::new);
    all.add(map);
    files.add(map.file());
    add(name, Digests.of(map.pairs().toString()), first ? all : UnaryOperator.identity());
  }

  /** From now on, a value that the maps of its column lack refuses its document. */
  public void refuseUnmapped() {
    refusesUnmapped = true;
  }

  /** Adds Java's {@code replaceAll}. */
  public void addRewrite(String name, String regex, String replacement) {
    add(
        name,
        List.of(regex, replacement).toString(),
        Replacement.function(name, regex, replacement));
  }

  public Rewriter.Result rewrite(String name, String text, Rewriter rewriter) {
    Table table = rewriter.extract(name, text);
    List<Refusal> unmapped = refusesUnmapped ? unmapped(name, table) : List.of();
    if (!unmapped.isEmpty()) {
      return new Rewriter.Result(text, List.of(), List.of(), unmapped);
    }
    Map<Integer, UnaryOperator<String>> seen = new TreeMap<>();
    functions.forEach(
        (column, function) ->
            seen.put(
                column,
                !reading.crlfAsLf() ? function : old -> reading.asSeen(old, function.apply(old))));
    return rewriter.rewrite(name, table, rewriter.edits(table, seen));
  }

  private List<Refusal> unmapped(String name, Table table) {
    Map<List<String>, Refusal> refusals = new LinkedHashMap<>();
    maps.forEach(
        (column, map) -> {
          int c = output.view().columnNames().indexOf(column);
          for (int row = 0; row < table.size(); row++) {
            String value = table.text(row, c);
            if (value != null && map.mapped(value) == null) {
              refusals.putIfAbsent(
                  List.of(column, value),
                  new Refusal(
                      name,
                      "at " + table.span(row, c),
                      "the map of `" + column + "` has no entry for " + Texts.quote(value)));
            }
          }
        });
    return List.copyOf(refusals.values());
  }

  @Override
  public boolean mayEdit(String name) {
    return true;
  }

  @Override
  public void report(Listener listener) {
    maps.values().forEach(map -> map.report(listener, refusesUnmapped));
  }

  @Override
  public Rewriter.Result rewrite(String name, Document document, Rewriter rewriter) {
    return rewrite(name, document.text(), rewriter);
  }

  @Override
  public List<Refusal> refusals(Corpus corpus, List<Corpus.Entry> entries) {
    return functions.keySet().stream()
        .filter(column -> !output.updatable().contains(column))
        .map(column -> new Refusal("", "", Rewriter.notUpdatable(output, column)))
        .toList();
  }

  @Override
  public Reading reading(String name) {
    return reading;
  }

  @Override
  public Optional<String> identity() {
    return Optional.of(Digests.of(output.name() + reading + description));
  }
}
