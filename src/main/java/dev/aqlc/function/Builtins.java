package dev.aqlc.function;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Every built-in function and predicate. */
public final class Builtins {
  private static final Map<String, Builtin> BY_NAME = new TreeMap<>();

  static {
    Stream.of(
            SpanFunctions.ALL,
            InnerSpans.ALL,
            TextFunctions.ALL,
            NumberFunctions.ALL,
            ListFunctions.ALL,
            CleaningFunctions.ALL,
            Predicates.ALL)
        .flatMap(List::stream)
        .forEach(
            builtin ->
                BY_NAME.merge(
                    builtin.name(),
                    builtin,
                    (first, second) -> {
                      throw new IllegalStateException(first.name() + " is declared twice");
                    }));
  }

  private Builtins() {}

  /** In the order of their names. */
  public static List<Builtin> all() {
    return List.copyOf(BY_NAME.values());
  }

  public static Optional<Builtin> named(String name) {
    return Optional.ofNullable(BY_NAME.get(name));
  }
}
