package dev.aqlc.engine;

import dev.aqlc.engine.match.DictionaryMatches;
import dev.aqlc.engine.match.Matches;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Lookup;
import dev.aqlc.plan.Operator;
import dev.aqlc.regex.Functionality;
import dev.aqlc.regex.Shapes;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a plan on documents. It is thread-safe: each evaluation borrows matchers with their caches.
 */
public final class Engine {
  public static final int DEFAULT_MAX_ROWS = 20_000_000;

  private final Constants constants;
  private final int maxRows;
  private final Map<Operator, List<Operator>> schedules =
      Collections.synchronizedMap(new IdentityHashMap<>());
  private final IdentityHashMap<Lookup.Dictionary, Map<Boolean, Matches>> dictionaries =
      new IdentityHashMap<>();
  private final Queue<Map<Extractor, Matches>> idle = new ConcurrentLinkedQueue<>();

  /**
   * It can run the roots and anything below them, and holds at most {@code maxRows} for one
   * operator.
   */
  public Engine(List<? extends Operator> roots, int maxRows) {
    this.constants = new Constants(new Dag(roots));
    this.maxRows = maxRows;
  }

  public Table extract(Operator operator, String document) {
    return extract(List.of(operator), document).get(0);
  }

  /** Operators that several of these share are evaluated once. */
  public List<Table> extract(List<? extends Operator> operators, String document) {
    return evaluate(
        document,
        evaluation ->
            operators.stream().map(operator -> table(operator, evaluation, document)).toList());
  }

  /**
   * The total number of rows. Those of a plain extraction are counted as they come, with no limit.
   */
  public long count(List<? extends Operator> operators, String document) {
    return evaluate(
        document,
        evaluation -> {
          long[] count = {0};
          for (Operator operator : operators) {
            Extractor streamed = streamable(operator);
            if (streamed != null) {
              evaluation.find(streamed, cells -> count[0]++);
            } else {
              count[0] += table(operator, evaluation, document).size();
            }
          }
          return count[0];
        });
  }

  /**
   * The extractor, if the operator is one alone and no two of its matches can give the same row.
   */
  private static @Nullable Extractor streamable(Operator operator) {
    if (operator instanceof Operator.View view && view.body() instanceof Operator.Scan scan) {
      boolean distinct =
          !(scan.extractor() instanceof Formula formula)
              || formula.matching() == Formula.Mode.ALL_MATCHES
              || (formula.matching() == Formula.Mode.LEFT_TO_RIGHT
                  && IntStream.range(0, formula.variables().size())
                      .anyMatch(
                          v ->
                              Functionality.violation(formula.regex(), v) == null
                                  && Functionality.captures(formula.regex(), v).stream()
                                      .noneMatch(Shapes::nullable)));
      return distinct ? scan.extractor() : null;
    }
    return null;
  }

  private Table table(Operator operator, Evaluation evaluation, String document) {
    schedules
        .computeIfAbsent(operator, root -> Dag.of(root).bottomUp())
        .forEach(evaluation::evaluate);
    return new Table(
        evaluation.rows(operator), operator.types(), document, constants, operator.range());
  }

  /** Matchers that an exception has interrupted are not used again. */
  private <T> T evaluate(String document, Function<Evaluation, T> work) {
    Map<Extractor, Matches> matchers =
        Objects.requireNonNullElseGet(idle.poll(), IdentityHashMap::new);
    T result =
        work.apply(
            new Evaluation(
                document,
                constants,
                maxRows,
                extractor -> matchers.computeIfAbsent(extractor, this::matcher)));
    idle.add(matchers);
    return result;
  }

  private Matches matcher(Extractor extractor) {
    if (!(extractor instanceof Lookup lookup)) {
      return Matches.of((Formula) extractor);
    }
    synchronized (dictionaries) {
      return dictionaries
          .computeIfAbsent(lookup.dictionary(), key -> new HashMap<>())
          .computeIfAbsent(lookup.exactCase(), key -> new DictionaryMatches(lookup));
    }
  }
}
