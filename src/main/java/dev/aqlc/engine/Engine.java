package dev.aqlc.engine;

import static java.util.Objects.requireNonNull;

import dev.aqlc.engine.match.DictionaryMatches;
import dev.aqlc.engine.match.Matches;
import dev.aqlc.plan.CannotEvaluate;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Lookup;
import dev.aqlc.plan.Metadata;
import dev.aqlc.plan.Operator;
import java.lang.ref.SoftReference;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs a plan on documents. It is thread-safe: each evaluation borrows matchers with their caches.
 */
public final class Engine {
  public static final int DEFAULT_MAX_ROWS = 20_000_000;

  private final Constants constants;
  final int maxRows;
  final boolean runsUserCode;
  private final Function<Formula, Matches> regexes;
  private final Dictionaries ignoringCase;
  private final Dictionaries keepingCase;

  /** Whether each document has the same rows whenever it is asked about. */
  private final boolean isRepeatable;

  /** On each thread, the last evaluation of a {@link Reader}, until memory is short. */
  @SuppressWarnings("ThreadLocalUsage") // A static one would mix engines, and keep them alive.
  private final ThreadLocal<SoftReference<Recent>> recent = new ThreadLocal<>();

  private final IdentityHashMap<Operator, Node> nodes = new IdentityHashMap<>();
  private final IdentityHashMap<Lookup.Dictionary, Map<Boolean, Matches>> dictionaries =
      new IdentityHashMap<>();
  private final AtomicReference<@Nullable Matchers> lastUsed = new AtomicReference<>();
  private final Queue<Matchers> idle = new ConcurrentLinkedQueue<>();

  /**
   * It can run the roots and anything below them, and holds at most {@code maxRows} for one
   * operator. It never calls a user-defined function: a document that needs one {@linkplain
   * CannotEvaluate cannot be evaluated}.
   */
  public Engine(List<? extends Operator> roots, int maxRows) {
    this(roots, maxRows, false, Matches::of);
  }

  private Engine(
      List<? extends Operator> roots,
      int maxRows,
      boolean runsUserCode,
      Function<Formula, Matches> regexes) {
    this.regexes = regexes;
    Dag dag = new Dag(roots);
    this.constants = new Constants(dag);
    ignoringCase = new Dictionaries(dag, false);
    keepingCase = new Dictionaries(dag, true);
    isRepeatable = dag.userFunctions().isEmpty();
    this.maxRows = maxRows;
    this.runsUserCode = runsUserCode;
  }

  /**
   * One that also calls user-defined functions. It is for extracting and writing back, and never
   * for checking.
   */
  public static Engine withUserCode(List<? extends Operator> roots, int maxRows) {
    return new Engine(roots, maxRows, true, Matches::of);
  }

  /** One that starts sooner and reads more slowly, for a few short texts. */
  public static Engine forShortTexts(List<? extends Operator> roots, int maxRows) {
    return new Engine(roots, maxRows, false, Matches::unfiltered);
  }

  public Table extract(Operator operator, String document) {
    return evaluate(document, Metadata.NONE, evaluation -> table(operator, evaluation));
  }

  /** An evaluation, and the nodes whose tables it has given to readers. */
  private record Recent(Evaluation evaluation, BitSet given) {}

  /** Extracts one operator from document after document. It is thread-safe. */
  public final class Reader {
    private final Node node;
    private final Metadata metadata;
    private final boolean shares;

    /**
     * The regex, if the operator is that alone. It needs no evaluation, which would be most of the
     * work on a short text.
     */
    private final @Nullable Formula alone;

    private Reader(Node node, Metadata metadata, boolean shares) {
      this.node = node;
      this.metadata = metadata;
      this.shares = shares;
      alone =
          node.operator instanceof Operator.View view
                  && view.body() instanceof Operator.Scan scan
                  && scan.extractor() instanceof Formula formula
              ? formula
              : null;
    }

    /** The table has to be read before this thread uses another reader of the engine. */
    public Table extract(String document) {
      Matchers matchers = borrow();
      Table table =
          alone != null
              ? scan(alone, document, matchers)
              : (shares
                      ? shared(document, matchers)
                      : new Evaluation(
                          Engine.this, new CellPool(document, metadata, constants), matchers))
                  .table(node);
      giveBack(matchers);
      return table;
    }

    private Table scan(Formula formula, String document, Matchers matchers) {
      CellPool pool = new CellPool(document, metadata, constants);
      Rows rows = new Rows(node.types.size(), maxRows, formula.range(), pool);
      matchers.apply(formula).find(pool.document.subject(), cells -> rows.add(cells, 0));
      return new Table(rows.distinct(), true, node.types, pool);
    }

    /** Asking for one table again starts afresh. */
    private Evaluation shared(String document, Matchers matchers) {
      SoftReference<Recent> kept = recent.get();
      Recent last = kept == null ? null : kept.get();
      if (last == null
          || last.given.get(node.number)
          || !last.evaluation.pool.isOf(document, metadata)) {
        last =
            new Recent(
                new Evaluation(Engine.this, new CellPool(document, metadata, constants), matchers),
                new BitSet());
        recent.set(new SoftReference<>(last));
      }
      last.given.set(node.number);
      last.evaluation.matchers = matchers;
      return last.evaluation;
    }
  }

  /**
   * If it {@code shares}, what other such readers have just worked out for the same document on the
   * same thread is used again.
   */
  public Reader reader(Operator operator, Metadata metadata, boolean shares) {
    return new Reader(node(operator), metadata, shares && isRepeatable);
  }

  Dictionaries dictionaries(Lookup lookup) {
    return lookup.exactCase() ? keepingCase : ignoringCase;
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
      Node known = nodes.get(root);
      if (known != null) {
        return known;
      }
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

  /**
   * Matchers that an exception may have interrupted are not used again. Of the reasons that a
   * document has no rows, only {@link TooManyRows} arises inside a matcher. The others are common
   * in trials of a program with user-defined functions, and must not cost it all its matchers.
   */
  private <T> T evaluate(String document, Metadata metadata, Function<Evaluation, T> work) {
    Matchers matchers = borrow();
    try {
      T result =
          work.apply(new Evaluation(this, new CellPool(document, metadata, constants), matchers));
      giveBack(matchers);
      return result;
    } catch (CannotEvaluate e) {
      if (!(e instanceof TooManyRows)) {
        giveBack(matchers);
      }
      throw e;
    }
  }

  private Matchers borrow() {
    Matchers matchers = lastUsed.getAndSet(null);
    matchers = matchers != null ? matchers : idle.poll();
    return matchers != null ? matchers : new Matchers(this::matcher);
  }

  private void giveBack(Matchers matchers) {
    // In a race one set of matchers is dropped, which costs less than an atomic step each time.
    if (lastUsed.getOpaque() == null) {
      lastUsed.setRelease(matchers);
    } else {
      idle.add(matchers);
    }
  }

  private Matches matcher(Extractor extractor) {
    if (!(extractor instanceof Lookup lookup)) {
      return regexes.apply((Formula) extractor);
    }
    synchronized (dictionaries) {
      return dictionaries
          .computeIfAbsent(lookup.dictionary(), key -> new HashMap<>())
          .computeIfAbsent(
              lookup.exactCase(),
              key -> new DictionaryMatches(List.of(lookup.dictionary()), lookup.exactCase()));
    }
  }
}
