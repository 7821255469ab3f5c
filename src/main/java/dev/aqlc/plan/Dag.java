package dev.aqlc.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.Stream;
import org.jgrapht.Graph;
import org.jgrapht.graph.AsUnmodifiableGraph;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.traverse.TopologicalOrderIterator;

/**
 * The operators below some roots, as a graph whose edges run from an input to the operator that
 * reads it.
 */
public final class Dag {
  private final List<Operator> operators = new ArrayList<>();
  private final IdentityHashMap<Operator, Integer> numbers = new IdentityHashMap<>();
  private final Graph<Integer, DefaultEdge> graph =
      new DefaultDirectedGraph<>(null, DefaultEdge::new, false);

  public Dag(List<? extends Operator> roots) {
    roots.forEach(this::number);
    for (int i = 0; i < operators.size(); i++) {
      for (Operator input : operators.get(i).inputs()) {
        graph.addEdge(number(input), i);
      }
    }
  }

  public static Dag of(Operator root) {
    return new Dag(List.of(root));
  }

  private int number(Operator operator) {
    return numbers.computeIfAbsent(
        operator,
        added -> {
          graph.addVertex(operators.size());
          operators.add(added);
          return operators.size() - 1;
        });
  }

  /** The graph, whose vertices are indexes for {@link #operator}. */
  public Graph<Integer, DefaultEdge> graph() {
    return new AsUnmodifiableGraph<>(graph);
  }

  public Operator operator(int vertex) {
    return operators.get(vertex);
  }

  /** Every operator once, after its inputs. */
  public List<Operator> bottomUp() {
    List<Operator> order = new ArrayList<>();
    new TopologicalOrderIterator<>(graph)
        .forEachRemaining(vertex -> order.add(operators.get(vertex)));
    return order;
  }

  public <T extends Operator> List<T> all(Class<T> type) {
    return operators.stream()
        .filter(type::isInstance)
        .map(type::cast)
        .sorted(Comparator.comparingInt(operator -> operator.range().begin()))
        .toList();
  }

  /** What an operator holds besides its inputs. */
  private record Contents(List<Scalar> scalars, List<Filter> filters, List<Extractor> extractors) {}

  private static Contents contents(Operator operator) {
    return switch (operator.kind()) {
      case SCAN ->
          new Contents(List.of(), List.of(), List.of(((Operator.Scan) operator).extractor()));
      case EXTRACT ->
          new Contents(List.of(), List.of(), List.of(((Operator.Extract) operator).extractor()));
      case JOIN -> new Contents(List.of(), ((Operator.Join) operator).filters(), List.of());
      case PROJECT -> new Contents(((Operator.Project) operator).columns(), List.of(), List.of());
      case DOCUMENT,
          UNION,
          MINUS,
          CONSOLIDATE,
          VIEW,
          TABLE,
          EXTERNAL,
          TABLE_CALL,
          DETAG,
          SPLIT,
          BLOCKS,
          GROUP,
          ORDER,
          LIMIT ->
          new Contents(List.of(), List.of(), List.of());
    };
  }

  private Stream<Contents> contents() {
    return all(Operator.class).stream().map(Dag::contents);
  }

  /** Every predicate, with And, Or and Not taken apart. */
  public List<Filter> tests() {
    return Stream.concat(
            contents().flatMap(contents -> contents.filters().stream()),
            scalars().stream().flatMap(scalar -> scalar.filters().stream()))
        .flatMap(Dag::tests)
        .toList();
  }

  private static Stream<Filter> tests(Filter filter) {
    return switch (filter.kind()) {
      case NOT -> tests(((Filter.Not) filter).operand());
      case JUNCTION -> ((Filter.Junction) filter).operands().stream().flatMap(Dag::tests);
      case SPANS, FOLLOWS, SAME_VALUE, GREATER, FINDS, IS_NULL, IS_TRUE -> Stream.of(filter);
    };
  }

  /** Every scalar, nested ones too. */
  public List<Scalar> scalars() {
    List<Scalar> scalars = new ArrayList<>();
    contents().forEach(contents -> scalars.addAll(contents.scalars()));
    contents()
        .forEach(
            contents -> contents.filters().forEach(filter -> scalars.addAll(filter.arguments())));
    for (int i = 0; i < scalars.size(); i++) {
      scalars.addAll(scalars.get(i).arguments());
    }
    return scalars;
  }

  /** Every constant that is not null, those of tables too. */
  public Stream<Object> constants() {
    return Stream.concat(
        scalars().stream()
            .flatMap(
                scalar ->
                    Stream.ofNullable(
                        scalar instanceof Scalar.Constant constant ? constant.value() : null)),
        all(Operator.Table.class).stream()
            .flatMap(table -> table.rows().stream())
            .flatMap(List::stream));
  }

  /** The user-defined functions that are called. */
  public List<UserFunction> userFunctions() {
    return Stream.concat(
            scalars().stream()
                .flatMap(
                    scalar ->
                        Stream.ofNullable(
                            scalar instanceof Scalar.Call call ? call.function().user() : null)),
            all(Operator.TableCall.class).stream().map(Operator.TableCall::function))
        .distinct()
        .toList();
  }

  public boolean needsKey() {
    return scalars().stream()
        .anyMatch(scalar -> scalar instanceof Scalar.Call call && call.function().needsKey());
  }

  /** The external dictionaries and tables that are read, and were not supplied. */
  public List<Missing> missing() {
    return Stream.concat(
            extractors().stream()
                .flatMap(
                    extractor ->
                        Stream.ofNullable(
                            extractor instanceof Lookup lookup
                                ? lookup.dictionary().missing()
                                : null)),
            all(Operator.Table.class).stream().flatMap(table -> Stream.ofNullable(table.missing())))
        .distinct()
        .toList();
  }

  /** The graph of every call. */
  public List<FunctionGraph> graphs() {
    return scalars().stream()
        .filter(Scalar.Call.class::isInstance)
        .map(call -> ((Scalar.Call) call).graph())
        .toList();
  }

  /** Every extractor, those in predicates too. */
  public List<Extractor> extractors() {
    List<Extractor> extractors = new ArrayList<>();
    contents().forEach(contents -> extractors.addAll(contents.extractors()));
    for (Filter test : tests()) {
      if (test instanceof Filter.Finds finds) {
        extractors.addAll(finds.extractors());
      }
    }
    return extractors;
  }

  /** The views that have an {@code @assume}. */
  public List<Operator.View> assuming() {
    return all(Operator.View.class).stream().filter(view -> !view.assumptions().isEmpty()).toList();
  }
}
