package dev.aqlc.testing;

import dev.aqlc.plan.Span;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A view of a random program. Its columns are c0, c1 and so on, and the spans come first. */
final class RandomView {
  private static final int GUESSES = 40;
  private static final int EXAMPLES = 12;

  final String name;
  final int spans;
  final int width;
  private final Rule rule;
  private final Map<String, Set<List<Object>>> known = new HashMap<>();
  private List<String> examples;

  RandomView(String name, int spans, int width, Rule rule) {
    this.name = name;
    this.spans = spans;
    this.width = width;
    this.rule = rule;
  }

  Set<List<Object>> rows(String document) {
    return known.computeIfAbsent(document, rule.rows());
  }

  /** The cells of a span column that are not null, in order. */
  List<Span> cells(String document, int column) {
    return rows(document).stream()
        .map(row -> (Span) row.get(column))
        .filter(Objects::nonNull)
        .distinct()
        .sorted(Span.ORDER)
        .toList();
  }

  /** Texts in which it has rows. Finding them uses up no {@link Choices}. */
  List<String> examples() {
    if (examples == null) {
      Random random = new Random(rule.aql().hashCode());
      examples =
          Stream.generate(() -> rule.guess().apply(random))
              .limit(GUESSES)
              .distinct()
              .filter(text -> text.length() <= Documents.LONGEST && !rows(text).isEmpty())
              .limit(EXAMPLES)
              .toList();
    }
    return examples;
  }

  /** One of the examples, or the empty text if there is none. */
  String example(Random random) {
    return examples().isEmpty() ? "" : Documents.any(random, examples());
  }

  /** Its span columns under an alias, in a row where {@code offset} cells come before them. */
  List<Term<Span>> columns(String alias, int offset) {
    return IntStream.range(0, spans)
        .mapToObj(c -> new Term<>(alias + ".c" + c, (row, text) -> (Span) row.get(offset + c)))
        .toList();
  }
}
