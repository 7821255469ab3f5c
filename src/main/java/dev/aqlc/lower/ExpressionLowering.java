package dev.aqlc.lower;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Budget;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.automata.SpanOrders;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.FunctionGraph;
import dev.aqlc.plan.Scalar;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lowers the scalars of one operator. Within a branch nulls are known, so a scalar that can be null
 * in some rows splits it. What has no automaton becomes {@link Branch.Unknown}.
 */
final class ExpressionLowering {
  /** A branch with one more value worked out. */
  record Computed(Branch branch, Branch.Slot slot) {
    int variable() {
      return ((Branch.Variable) slot).number();
    }
  }

  /** A branch with several values worked out. */
  record Row(Branch branch, List<Branch.Slot> slots) {}

  final Algebra algebra;
  final FilterLowering filters;
  private @Nullable Approximation approximated;

  /** The searches are shared between operators. */
  ExpressionLowering(Algebra algebra, IdentityHashMap<Filter.Finds, EvsetAutomaton> searches) {
    this.algebra = algebra;
    this.filters = new FilterLowering(this, searches);
  }

  /** The first thing that it could not follow. */
  @Nullable Approximation approximated() {
    return approximated;
  }

  void approximate(Approximation construct) {
    approximated = Approximation.first(approximated, construct);
  }

  /** The parts of the branch, each with the values of the scalars. */
  List<Row> compute(Branch branch, List<Scalar> scalars) {
    List<Row> rows = List.of(new Row(branch, List.of()));
    for (Scalar scalar : scalars) {
      List<Row> longer = new ArrayList<>();
      for (Row row : rows) {
        for (Computed value : compute(row.branch(), scalar)) {
          algebra.budget().spendParts(1);
          longer.add(
              new Row(
                  value.branch(),
                  Stream.concat(row.slots().stream(), Stream.of(value.slot())).toList()));
        }
      }
      rows = longer;
    }
    return rows;
  }

  /** A function is the join with its graph, whose result is a fresh variable. */
  List<Computed> compute(Branch branch, Scalar scalar) {
    return switch (scalar.kind()) {
      case FIELD ->
          List.of(new Computed(branch, branch.slots().get(((Scalar.Field) scalar).column())));
      case CONSTANT ->
          List.of(new Computed(branch, Branch.slotOf(((Scalar.Constant) scalar).value())));
      case TEXT -> compute(branch, ((Scalar.Text) scalar).span());
      case CALL -> call(branch, (Scalar.Call) scalar);
      case TRUTH ->
          exactly(branch, scalar, () -> filters.truth(branch, ((Scalar.Truth) scalar).filter()));
      case CASE -> exactly(branch, scalar, () -> choose(branch, (Scalar.Case) scalar));
    };
  }

  private List<Computed> choose(Branch branch, Scalar.Case choice) {
    List<Computed> results = new ArrayList<>();
    List<Branch> open = List.of(branch);
    for (int arm = 0; arm < choice.filters().size(); arm++) {
      List<Branch> rest = new ArrayList<>();
      for (Branch rows : open) {
        for (Computed test : filters.truth(rows, choice.filters().get(arm))) {
          if (test.slot().equals(FilterLowering.TRUE)) {
            results.addAll(compute(test.branch(), choice.results().get(arm)));
          } else {
            rest.add(test.branch());
          }
        }
      }
      open = rest;
    }
    open.forEach(
        rows -> results.addAll(compute(rows, choice.results().get(choice.filters().size()))));
    return results;
  }

  /**
   * A value that splits a branch by a guess would put each row into several parts, so it is unknown
   * instead.
   */
  private List<Computed> exactly(Branch branch, Scalar scalar, Supplier<List<Computed>> parts) {
    Approximation before = approximated;
    approximated = null;
    List<Computed> result = parts.get();
    Approximation own =
        Approximation.first(
            approximated,
            result.stream().anyMatch(part -> part.branch().guards().size() > branch.guards().size())
                ? new Approximation(Approximation.TEXTS, scalar.range())
                : null);
    approximated = before;
    return own == null
        ? result
        : List.of(unknown(branch, scalar, new Approximation(own.construct(), scalar.range())));
  }

  private Computed unknown(Branch branch, Scalar scalar, Approximation origin) {
    approximate(origin);
    return new Computed(
        branch,
        scalar.isRepeatable()
            ? Branch.Unknown.of(
                origin,
                Scalar.columns(List.of(scalar)).stream().mapToObj(branch.slots()::get).toList())
            : Branch.Unknown.any(origin));
  }

  private List<Computed> call(Branch branch, Scalar.Call call) {
    FunctionGraph graph = call.graph();
    String name = call.function().name();
    Approximation origin =
        new Approximation(name.contains(" ") ? name : "`" + name + "`", call.range());
    if (graph instanceof FunctionGraph.Opaque || graph instanceof FunctionGraph.Measure) {
      return List.of(unknown(branch, call, origin));
    }
    List<Row> rows = compute(branch, call.arguments());
    Optional<Branch.Unknown> unknown =
        rows.stream().flatMap(row -> unknownIn(row).stream()).findFirst();
    if (unknown.isPresent()) {
      return List.of(
          unknown(
              branch, call, new Approximation(unknown.get().origin().construct(), call.range())));
    }
    List<Computed> results = new ArrayList<>();
    for (Row row : rows) {
      if (row.slots().contains(Branch.Blank.NULL)) {
        results.add(new Computed(row.branch(), Branch.Blank.NULL));
      } else {
        results.addAll(apply(graph, row));
      }
    }
    return results;
  }

  static Optional<Branch.Unknown> unknownIn(Row row) {
    return row.slots().stream()
        .filter(Branch.Unknown.class::isInstance)
        .map(Branch.Unknown.class::cast)
        .findFirst();
  }

  private List<Computed> apply(FunctionGraph graph, Row arguments) {
    Branch branch = arguments.branch();
    int[] spans =
        arguments.slots().stream()
            .filter(Branch.Variable.class::isInstance)
            .mapToInt(slot -> ((Branch.Variable) slot).number())
            .toArray();
    int result = Budget.requireVariable(branch.freeVariable());
    EvsetAutomaton pairs =
        switch (graph.kind()) {
          case BY_ORDER -> byOrder(algebra, (FunctionGraph.ByOrder) graph, spans, result);
          case BESIDE -> Gaps.beside(algebra, (FunctionGraph.Beside) graph, spans[0], result);
          case INSIDE -> Gaps.inside(algebra, (FunctionGraph.Inside) graph, spans[0], result);
          case OPAQUE, MEASURE -> throw new IllegalArgumentException(graph + " relates no spans");
        };
    Computed value =
        new Computed(
            branch.with(algebra.join(branch.automaton(), pairs)), new Branch.Variable(result));
    if (!(graph instanceof FunctionGraph.ByOrder partial)) {
      return List.of(value);
    }
    EvsetAutomaton undefined =
        SpanOrders.relation(
            algebra,
            partial.name() + " is null",
            given -> partial.result().apply(given) == null,
            spans);
    return undefined.isEmpty()
        ? List.of(value)
        : List.of(
            value,
            new Computed(
                branch.with(algebra.join(branch.automaton(), undefined)), Branch.Blank.NULL));
  }

  private static EvsetAutomaton byOrder(
      Algebra algebra, FunctionGraph.ByOrder graph, int[] arguments, int result) {
    int last = arguments.length;
    return SpanOrders.relation(
        algebra,
        graph.name(),
        spans -> spans.get(last).equals(graph.result().apply(spans.subList(0, last))),
        IntStream.concat(Arrays.stream(arguments), IntStream.of(result)).toArray());
  }
}
