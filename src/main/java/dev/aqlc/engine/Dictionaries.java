package dev.aqlc.engine;

import dev.aqlc.engine.match.DictionaryMatches;
import dev.aqlc.engine.match.Subject;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Lookup;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Scalar;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The dictionaries that a plan looks up in the document. All that treat case alike are found in one
 * pass. It is thread-safe.
 */
final class Dictionaries {
  private final boolean exactCase;
  private final List<Lookup.Dictionary> all = new ArrayList<>();
  private final IdentityHashMap<Lookup.Dictionary, Integer> indexes = new IdentityHashMap<>();
  private volatile @Nullable DictionaryMatches matches;

  Dictionaries(Dag dag, boolean exactCase) {
    this.exactCase = exactCase;
    Stream<Extractor> inDocument =
        Stream.concat(
            dag.all(Operator.Scan.class).stream().map(Operator.Scan::extractor),
            dag.all(Operator.Extract.class).stream()
                .filter(extract -> isDocument(extract.input(), extract.column()))
                .map(Operator.Extract::extractor));
    for (Extractor extractor : inDocument.toList()) {
      if (extractor instanceof Lookup lookup
          && lookup.exactCase() == exactCase
          && indexes.putIfAbsent(lookup.dictionary(), all.size()) == null) {
        all.add(lookup.dictionary());
      }
    }
  }

  /** Whether a column is the document's text, handed on by views. */
  private static boolean isDocument(Operator operator, int column) {
    Operator source = operator;
    int at = column;
    for (;
        source instanceof Operator.View || source instanceof Operator.Project;
        source = source.inputs().get(0)) {
      if (source instanceof Operator.Project project) {
        if (!(project.columns().get(at) instanceof Scalar.Field field)) {
          return false;
        }
        at = field.column();
      }
    }
    return source instanceof Operator.Document;
  }

  /** The place of a dictionary's rows in what {@link #find} gives, or -1. */
  int indexOf(Lookup lookup) {
    return indexes.getOrDefault(lookup.dictionary(), -1);
  }

  /** The rows of each dictionary, in order; or null if it has none. */
  List<@Nullable Rows> find(Subject document, Supplier<Rows> newRows) {
    @Nullable Rows[] found = new Rows[all.size()];
    long[] row = new long[1];
    matches()
        .findAll(
            document,
            (dictionary, cell) -> {
              Rows rows = found[dictionary] != null ? found[dictionary] : newRows.get();
              found[dictionary] = rows;
              row[0] = cell;
              rows.add(row, 0);
            });
    return Arrays.asList(found);
  }

  private DictionaryMatches matches() {
    DictionaryMatches built = matches;
    if (built == null) {
      synchronized (this) {
        built = matches != null ? matches : new DictionaryMatches(all, exactCase);
        matches = built;
      }
    }
    return built;
  }
}
