package dev.aqlc.stability.replay;

import dev.aqlc.automata.Budget;
import dev.aqlc.diagnostic.Witness;
import dev.aqlc.engine.Table;
import dev.aqlc.plan.CannotEvaluate;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.FunctionGraph;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Span;
import dev.aqlc.regex.Regex;
import dev.aqlc.source.Texts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a counterexample by trying edits on the engine, from a fixed seed. A replacement is
 * always a value that the column was seen to hold, or one of its declared domain.
 */
public final class Trials {
  public static final int MAX_DOCUMENTS = 1500;

  /** In a shorter one, the cost of counts is in the weight. */
  private static final int LONG_DOCUMENT = 1000;

  /** The edge of a greater count costs too much to reach. */
  private static final int MAX_COUNT = 2500;

  private final Output output;
  private final Dag dag;
  private final Replay replay;
  private final Predicate<Witness> wanted;
  private final SpecimenBook book;
  private final long states;
  private final Budget budget;
  private final int cost;
  private final long weight;
  private final int reach;
  private final Random random = new Random(2502_18221L);
  private final Map<Integer, List<String>> values = new HashMap<>();

  private final List<String> pool = new ArrayList<>();
  private final Set<String> seeded = new HashSet<>();
  private @Nullable Specimens madeUp;

  /** How many documents have been tried. */
  private int tried;

  /**
   * {@code wanted} says whether an edit is a counterexample. All its searches together keep to the
   * budget.
   */
  public Trials(
      Output output,
      Dag dag,
      Replay replay,
      SpecimenBook book,
      long states,
      Predicate<Witness> wanted) {
    this.wanted = wanted;
    this.output = output;
    this.dag = dag;
    this.replay = replay;
    this.book = book;
    this.states = states;
    budget = new Budget(3 * states);
    reach = reach(dag);
    weight = Specimens.weight(dag);
    cost = dag.graph().vertexSet().size();
  }

  /** One counterexample, or none. The documents of the seeds are tried first. */
  public Optional<Witness> find(List<Witness> seeds) {
    return find(seeds, MAX_DOCUMENTS);
  }

  /** Goes on from where the last search stopped, until so many documents have been tried in all. */
  public Optional<Witness> find(List<Witness> seeds, int documents) {
    try {
      Specimens specimens = specimens();
      List<String> fresh =
          seeds.stream()
              .flatMap(seed -> Stream.of(seed.document(), seed.editedDocument()))
              .filter(seeded::add)
              .toList();
      fresh.forEach(this::observe);
      pool.addAll(Math.min(tried, pool.size()), fresh);
      Witness found = null;
      for (int i = 0; i < fresh.size() && found == null; i++) {
        found = tryEdits(fresh.get(i), specimens, budget);
      }
      for (; tried < documents && found == null; tried++) {
        found = tryNext(specimens);
      }
      return Optional.ofNullable(found)
          .map(
              edit ->
                  shrink(
                      edit,
                      wanted,
                      Math.min(500, states / (cost + weight * edit.document().length()))));
    } catch (Budget.Exceeded | CannotEvaluate e) {
      return Optional.empty();
    }
  }

  private Specimens specimens() {
    if (madeUp == null) {
      Specimens specimens = new Specimens(dag, book, budget, random);
      pool.addAll(specimens.of(output.view()));
      output
          .domains()
          .forEach(
              (column, regex) ->
                  IntStream.range(0, 20).forEach(i -> note(column, specimens.sample(regex))));
      for (String document : pool) {
        budget.spend(cost + weight * document.length());
        spendOnCounts(document.length() > LONG_DOCUMENT ? document.length() : 0);
        observe(document);
      }
      if (pool.isEmpty()) {
        pool.add(specimens.fragment());
      }
      pool.sort(Comparator.comparingInt(String::length));
      madeUp = specimens;
    }
    return madeUp;
  }

  private @Nullable Witness tryNext(Specimens specimens) {
    String document = tried < pool.size() ? pool.get(tried) : specimens.pick(pool);
    boolean stutters = tried >= pool.size() && tried % 4 == 0;
    document = stutters ? specimens.stutter(document) : document;
    for (int parts = tried < pool.size() || stutters ? 0 : 1 + random.nextInt(2);
        parts > 0;
        parts--) {
      document =
          specimens.mix(
              document, random.nextBoolean() ? specimens.pick(pool) : specimens.fragment());
    }
    // A few long documents must not use up what many short ones need.
    if (weight * document.length() > states / 200
        && budget.total() > states / 2 + 3 * states * tried / MAX_DOCUMENTS) {
      return null;
    }
    Witness found = tryEdits(document, specimens, budget);
    for (String edge :
        found == null && tried % (weight * reach < states / 500 ? 2 : 16) == 1
            ? atTheEdge(document, specimens, budget)
            : List.<String>of()) {
      found = found != null ? found : tryEdits(edge, specimens, budget);
    }
    return found;
  }

  /**
   * Pads a document at one place until its rows change, and gives it just before and after that.
   * There, some count or distance is at its bound, and a value of another length can tip it over.
   */
  private List<String> atTheEdge(String document, Specimens specimens, Budget budget) {
    int at =
        document.offsetByCodePoints(
            0, random.nextInt(document.codePointCount(0, document.length()) + 1));
    String filler =
        specimens.pick(
            List.of(" ", " x", at == 0 ? "a" : Character.toString(document.codePointBefore(at))));
    IntFunction<String> padded =
        count -> document.substring(0, at) + filler.repeat(count) + document.substring(at);
    IntUnaryOperator rows =
        count -> {
          budget.spend(cost + weight * (document.length() + count) / (weight > 10 ? 1 : 4));
          spendOnCounts(count);
          Table table = replay.extract(padded.apply(count));
          return IntStream.range(0, table.size())
              .map(row -> Objects.hashCode(table.text(row, output.updatable().get(0))) + 1)
              .sum();
        };
    int low = 1;
    int high = reach;
    int unchanged = high > low ? rows.applyAsInt(low) : 0;
    if (high <= low || rows.applyAsInt(high) == unchanged) {
      return List.of();
    }
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (rows.applyAsInt(middle) == unchanged) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return List.of(padded.apply(low), padded.apply(high));
  }

  /** Inside a long count, each character can be a new state with a thread for each before it. */
  private void spendOnCounts(long length) {
    budget.spendParts(Math.min(length, reach) * Math.min(length, reach) / 2);
  }

  /** One more than the greatest count or distance in the plan, within reason. */
  private static int reach(Dag dag) {
    IntStream counts =
        dag.extractors().stream()
            .flatMap(
                extractor ->
                    extractor instanceof Formula formula
                        ? formula.regex().find(Regex.Repeat.class).stream()
                        : Stream.of())
            .mapToInt(Regex.Repeat::max)
            .filter(count -> count <= MAX_COUNT);
    IntStream distances =
        dag.tests().stream()
            .mapToInt(test -> test instanceof Filter.Follows follows ? follows.max() : 0);
    IntStream contexts =
        dag.graphs().stream()
            .mapToInt(
                graph -> graph instanceof FunctionGraph.Beside beside ? beside.rule().max() : 0);
    return 1
        + IntStream.concat(counts, IntStream.concat(distances, contexts))
            .filter(n -> n <= 10_000)
            .max()
            .orElse(0);
  }

  private Table observe(String document) {
    Table table = replay.extract(document);
    for (int column : output.updatable()) {
      for (int row = 0;
          row < Math.min(table.size(), 50) && !output.domains().containsKey(column);
          row++) {
        Span span = table.span(row, column);
        if (span != null
            && span.equals(table.source(row, column))
            && !span.splitsPairIn(document)) {
          note(column, span.textIn(document));
        }
      }
    }
    return table;
  }

  private void note(int column, String value) {
    List<String> known = values.computeIfAbsent(column, key -> new ArrayList<>());
    if (known.size() < 200 && !known.contains(value)) {
      known.add(value);
    }
  }

  private @Nullable Witness tryEdits(String document, Specimens specimens, Budget budget) {
    budget.spend(cost + weight * document.length());
    spendOnCounts(document.length() > LONG_DOCUMENT ? 2L * document.length() : 0);
    Table table = observe(document);
    for (int i = 0; i < Math.min(2 * table.size(), 6); i++) {
      int column = specimens.pick(output.updatable());
      Span span = table.span(random.nextInt(table.size()), column);
      List<String> known = values.get(column);
      if (span != null && known != null) {
        budget.spend(2L * (cost + weight * document.length()) + table.size());
        Witness edit =
            new Witness(
                output.columnName(column),
                document,
                span.begin(),
                span.end(),
                i == 0 ? unlike(known, span.end() - span.begin()) : specimens.pick(known));
        if (wanted.test(edit)) {
          return edit;
        }
      }
    }
    return null;
  }

  /** The value whose length differs most. */
  private static String unlike(List<String> values, int length) {
    return Collections.max(
        values, Comparator.comparingInt(value -> Math.abs(value.length() - length)));
  }

  /** Cuts out ever smaller pieces around the edit, for as long as it stays a counterexample. */
  public static Witness shrink(Witness found, Predicate<Witness> wanted, long mostAttempts) {
    Witness best = found;
    long attempts = mostAttempts;
    for (int size = best.document().length() / 2; size > 0; size /= 2) {
      for (int at = 0; at + size <= best.document().length() && attempts > 0; ) {
        Witness smaller = without(best, at, at + size);
        attempts -= smaller != null ? 1 : 0;
        if (smaller != null && wanted.test(smaller)) {
          best = smaller;
        } else {
          at += size;
        }
      }
    }
    return best;
  }

  /**
   * The same edit with a piece of the document cut out; null if the cut would touch the value or
   * split a pair.
   */
  private static @Nullable Witness without(Witness edit, int from, int to) {
    String document = edit.document();
    if ((to > edit.begin() && from < edit.end())
        || Texts.splitsPair(document, from)
        || Texts.splitsPair(document, to)) {
      return null;
    }
    int shift = to <= edit.begin() ? to - from : 0;
    return new Witness(
        edit.column(),
        document.substring(0, from) + document.substring(to),
        edit.begin() - shift,
        edit.end() - shift,
        edit.replacement());
  }
}
