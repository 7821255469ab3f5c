package dev.aqlc.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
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

  /** Every predicate, with And, Or and Not taken apart. */
  public List<Filter> tests() {
    List<Filter> tests = new ArrayList<>();
    all(Operator.Join.class)
        .forEach(join -> join.filters().forEach(filter -> addTests(filter, tests)));
    return tests;
  }

  private static void addTests(Filter filter, List<Filter> tests) {
    if (filter instanceof Filter.Not not) {
      addTests(not.operand(), tests);
    } else if (filter instanceof Filter.Junction junction) {
      junction.operands().forEach(operand -> addTests(operand, tests));
    } else {
      tests.add(filter);
    }
  }

  /** Every scalar, nested ones too. */
  public List<Scalar> scalars() {
    List<Scalar> scalars = new ArrayList<>();
    all(Operator.Project.class).forEach(project -> scalars.addAll(project.columns()));
    tests().forEach(test -> scalars.addAll(test.arguments()));
    for (int i = 0; i < scalars.size(); i++) {
      scalars.addAll(scalars.get(i).arguments());
    }
    return scalars;
  }

  /** Every extractor, those in predicates too. */
  public List<Extractor> extractors() {
    List<Extractor> extractors = new ArrayList<>();
    all(Operator.Scan.class).forEach(scan -> extractors.add(scan.extractor()));
    all(Operator.Extract.class).forEach(extract -> extractors.add(extract.extractor()));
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
