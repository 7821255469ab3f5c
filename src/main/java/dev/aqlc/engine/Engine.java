package dev.aqlc.engine;

import static java.util.Objects.requireNonNull;

import dev.aqlc.engine.match.DictionaryMatches;
import dev.aqlc.engine.match.Matches;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Lookup;
import dev.aqlc.plan.Metadata;
import dev.aqlc.plan.Operator;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs a plan on documents. It is thread-safe: each evaluation borrows matchers with their caches.
 */
public final class Engine {
  public static final int DEFAULT_MAX_ROWS = 20_000_000;

  private final Constants constants;
  private final int maxRows;
  private final boolean runsUserCode;
  private final IdentityHashMap<Operator, Node> nodes = new IdentityHashMap<>();
  private final IdentityHashMap<Lookup.Dictionary, Map<Boolean, Matches>> dictionaries =
      new IdentityHashMap<>();
  private final Queue<Map<Extractor, Matches>> idle = new ConcurrentLinkedQueue<>();

  /**
   * It can run the roots and anything below them, and holds at most {@code maxRows} for one
   * operator. It never calls a user-defined function: a document that needs one {@linkplain
   * CannotEvaluate cannot be evaluated}.
   */
  public Engine(List<? extends Operator> roots, int maxRows) {
    this(roots, maxRows, false);
  }

  private Engine(List<? extends Operator> roots, int maxRows, boolean runsUserCode) {
    this.constants = new Constants(new Dag(roots));
    this.maxRows = maxRows;
    this.runsUserCode = runsUserCode;
  }

  /**
   * One that also calls user-defined functions. It is for extracting and writing back, and never
   * for checking.
   */
  public static Engine withUserCode(List<? extends Operator> roots, int maxRows) {
    return new Engine(roots, maxRows, true);
  }

  public Table extract(Operator operator, String document) {
    return extract(List.of(operator), document, Metadata.NONE).get(0);
  }

  /** Operators that several of these share are evaluated once. */
  public List<Table> extract(
      List<? extends Operator> operators, String document, Metadata metadata) {
    return evaluate(
        document,
        metadata,
        evaluation -> operators.stream().map(operator -> table(operator, evaluation)).toList());
  }

  /**
   * The total number of rows. Those of a plain extraction are counted as they come, with no limit.
   */
  public long count(List<? extends Operator> operators, String document, Metadata metadata) {
    return evaluate(
        document,
        metadata,
        evaluation -> {
          long[] count = {0};
          for (Operator operator : operators) {
            Extractor streamed = streamable(operator);
            if (streamed != null) {
              evaluation.find(streamed, cells -> count[0]++);
            } else {
              count[0] += table(operator, evaluation).size();
            }
          }
          return count[0];
        });
  }

  /**
   * The extractor, if the operator is one alone and no two of its matches can give the same row.
   */
  private static @Nullable Extractor streamable(Operator operator) {
    return operator instanceof Operator.View view
            && view.body() instanceof Operator.Scan scan
            && scan.extractor().neverRepeats()
        ? scan.extractor()
        : null;
  }

  private Table table(Operator operator, Evaluation evaluation) {
    return evaluation.table(node(operator));
  }

  /** Operators are prepared when they are first asked for, inputs first. */
  private Node node(Operator root) {
    synchronized (nodes) {
      Deque<Operator> waiting = new ArrayDeque<>(List.of(root));
      while (!waiting.isEmpty()) {
        Operator operator = waiting.peek();
        int before = waiting.size();
        if (!nodes.containsKey(operator)) {
          operator.inputs().stream()
              .filter(input -> !nodes.containsKey(input))
              .forEach(waiting::push);
        }
        if (waiting.size() == before && !nodes.containsKey(waiting.pop())) {
          nodes.put(
              operator,
              new Node(
                  operator, nodes.size(), operator.inputs().stream().map(nodes::get).toList()));
        }
      }
      return requireNonNull(nodes.get(root));
    }
  }

  /** Matchers that an exception has interrupted are not used again. */
  private <T> T evaluate(String document, Metadata metadata, Function<Evaluation, T> work) {
    Map<Extractor, Matches> matchers =
        Objects.requireNonNullElseGet(idle.poll(), IdentityHashMap::new);
    T result =
        work.apply(
            new Evaluation(
                new CellPool(document, metadata, constants),
                maxRows,
                extractor -> matchers.computeIfAbsent(extractor, this::matcher),
                runsUserCode));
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
