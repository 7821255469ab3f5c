package dev.aqlc.lsp;

import static java.util.Objects.requireNonNull;

import dev.aqlc.plan.Plan;
import dev.aqlc.source.SourceRange;
import dev.aqlc.syntax.Statement;
import dev.aqlc.syntax.SyntaxFile;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jgrapht.Graph;
import org.jgrapht.alg.connectivity.ConnectivityInspector;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.Pseudograph;

/**
 * The places that have to keep one name, in some programs.
 *
 * <p>A link ties a use to its definition, and one place can be both. In {@code select F.day from
 * Found F}, {@code day} uses a column of {@code Found} and defines one of this view, so all their
 * uses are one symbol. So are a view and the qualifier that it lends to {@code Found.day}.
 */
final class Symbols {
  /** The same in every compilation of a text. */
  private record Key(String file, int begin, int end, String name, boolean isColumn) {}

  /**
   * A name, and the part of a place where it is written. A {@code *}, or a use of a view by its
   * alias, has no such part.
   */
  record Occurrence(
      String name,
      Plan.Named kind,
      SourceRange place,
      Optional<SourceRange> written,
      boolean isDefinition) {}

  private final Map<String, String> identities = new HashMap<>();
  private final Map<Key, Occurrence> occurrences = new LinkedHashMap<>();
  private final Graph<Key, DefaultEdge> ties = new Pseudograph<>(null, DefaultEdge::new, false);

  void add(Plan plan, List<SyntaxFile> syntax) {
    for (Plan.Link link : plan.links()) {
      if (link.kind() != Plan.Named.ALIAS || !link.use().equals(link.definition())) {
        note(link.use(), link.name(), link.kind(), false);
      }
    }
    for (Plan.Link link : plan.links()) {
      Key definition = note(link.definition(), link.name(), link.kind(), true);
      ties.addEdge(note(link.use(), link.name(), link.kind(), false), definition);
    }
    syntax.stream()
        .flatMap(file -> file.all(Statement.Definition.class).stream())
        .forEach(
            definition ->
                note(
                    definition.name().range(),
                    definition.name().text(),
                    Plan.Named.of(definition.kind()),
                    true));
    plan.views().stream()
        .flatMap(view -> view.columns().stream())
        .forEach(column -> note(column.range(), column.name(), Plan.Named.COLUMN, true));
  }

  private Key note(SourceRange place, String name, Plan.Named kind, boolean isDefinition) {
    Key key = new Key(fileOf(place), place.begin(), place.end(), name, kind == Plan.Named.COLUMN);
    if (ties.addVertex(key)) {
      occurrences.put(key, new Occurrence(name, kind, place, written(place, name), isDefinition));
    }
    return key;
  }

  String fileOf(SourceRange place) {
    return identities.computeIfAbsent(place.source().name(), Places::identity);
  }

  /** A group has its name at the start, and a dotted name at the end. */
  private static Optional<SourceRange> written(SourceRange place, String name) {
    String text = place.text();
    int at =
        text.startsWith("(?<") ? (text.startsWith(name + ">", 3) ? 3 : -1) : text.lastIndexOf(name);
    while (at >= 0 && (isWordAt(text, at - 1) || isWordAt(text, at + name.length()))) {
      at = text.lastIndexOf(name, at - 1);
    }
    return at < 0 || name.isEmpty() || (text.endsWith("*") && at > 0)
        ? Optional.empty()
        : Optional.of(place.source().range(place.begin() + at, place.begin() + at + name.length()));
  }

  private static boolean isWordAt(String text, int at) {
    return at >= 0
        && at < text.length()
        && (Character.isLetterOrDigit(text.charAt(at)) || text.charAt(at) == '_');
  }

  Collection<Occurrence> all() {
    return occurrences.values();
  }

  private Optional<Key> keyAt(SourceRange cursor) {
    return occurrences.entrySet().stream()
        .filter(
            entry ->
                entry.getKey().file.equals(fileOf(cursor))
                    && entry
                        .getValue()
                        .written
                        .filter(
                            range ->
                                range.begin() <= cursor.begin() && cursor.begin() <= range.end())
                        .isPresent())
        .map(Map.Entry::getKey)
        .findFirst();
  }

  Optional<Occurrence> at(SourceRange cursor) {
    return keyAt(cursor).map(occurrences::get);
  }

  /** All of the symbol at the cursor. */
  List<Occurrence> around(SourceRange cursor) {
    return keyAt(cursor)
        .map(new ConnectivityInspector<>(ties)::connectedSetOf)
        .orElse(Set.of())
        .stream()
        .sorted(Comparator.comparing(Key::file).thenComparingInt(Key::begin))
        .map(key -> requireNonNull(occurrences.get(key)))
        .toList();
  }
}
