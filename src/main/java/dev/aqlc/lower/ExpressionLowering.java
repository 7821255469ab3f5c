package dev.aqlc.lower;

import static java.util.Objects.requireNonNull;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Budget;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.automata.SpanOrders;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.FunctionGraph;
import dev.aqlc.plan.Scalar;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lowers scalar functions and predicates. Within a branch nulls are known, so three-valued logic is
 * decided statically.
 */
final class ExpressionLowering {
  /** A branch with one more value worked out. */
  record Computed(Branch branch, Branch.Slot slot) {
    int variable() {
      return ((Branch.Variable) slot).number();
    }
  }

  private final Algebra algebra;
  private final IdentityHashMap<Filter.Finds, EvsetAutomaton> searches = new IdentityHashMap<>();

  ExpressionLowering(Algebra algebra) {
    this.algebra = algebra;
  }

  /** A function is the join with its graph, whose result is a fresh variable. */
  Computed compute(Branch branch, Scalar scalar) {
    return switch (scalar.kind()) {
      case FIELD -> new Computed(branch, branch.slots().get(((Scalar.Field) scalar).column()));
      case CONSTANT -> new Computed(branch, Branch.slotOf(((Scalar.Constant) scalar).value()));
      case TEXT -> compute(branch, ((Scalar.Text) scalar).span());
      case CALL -> call(branch, (Scalar.Call) scalar);
    };
  }

  private Computed call(Branch branch, Scalar.Call call) {
    Branch extended = branch;
    IntStream.Builder variables = IntStream.builder();
    for (Scalar argument : call.arguments()) {
      Computed value = compute(extended, argument);
      if (value.slot() == Branch.Blank.NULL) {
        return new Computed(branch, Branch.Blank.NULL);
      }
      if (value.slot() instanceof Branch.Variable variable) {
        variables.add(variable.number());
      }
      extended = value.branch();
    }
    int result = Budget.requireVariable(extended.freeVariable());
    EvsetAutomaton graph = graph(call, variables.add(result).build().toArray());
    return new Computed(
        extended.with(algebra.join(extended.automaton(), graph)), new Branch.Variable(result));
  }

  /** The variables are those of the span arguments, and then that of the result. */
  private EvsetAutomaton graph(Scalar.Call call, int[] variables) {
    FunctionGraph graph = call.graph();
    int last = variables.length - 1;
    return switch (graph.kind()) {
      case OPAQUE -> throw new Opaque("`" + call.function().name() + "`", call.range());
      case BY_ORDER ->
          SpanOrders.relation(
              algebra,
              ((FunctionGraph.ByOrder) graph).name(),
              spans ->
                  ((FunctionGraph.ByOrder) graph)
                      .result()
                      .apply(spans.subList(0, last))
                      .equals(spans.get(last)),
              variables);
      case BESIDE ->
          Gaps.beside(algebra, (FunctionGraph.Beside) graph, variables[0], variables[last]);
    };
  }

  /**
   * The rows in which a filter is true or, if not {@code wanted}, false. Where it is unknown, they
   * are in neither.
   */
  List<Branch> select(Branch branch, Filter filter, boolean wanted) {
    if (branch.automaton().isEmpty()) {
      return List.of();
    }
    return switch (filter.kind()) {
      case NOT -> select(branch, ((Filter.Not) filter).operand(), !wanted);
      case JUNCTION -> junction(branch, (Filter.Junction) filter, wanted);
      case IS_NULL ->
          keepIf(
              branch,
              (compute(branch, ((Filter.IsNull) filter).value()).slot() == Branch.Blank.NULL)
                  == wanted);
      case IS_TRUE ->
          unlessNull(
              branch,
              ((Filter.IsTrue) filter).value(),
              value -> keepIf(branch, value.slot().equals(new Branch.Constant(wanted))));
      case FINDS ->
          unlessNull(
              branch,
              ((Filter.Finds) filter).value(),
              value -> test(value, search((Filter.Finds) filter), wanted));
      case SAME_VALUE ->
          unlessNull(
              branch,
              (Filter.SameValue) filter,
              (first, second) ->
                  ((Filter.SameValue) filter).isComparable()
                      ? sameValue(second.branch(), first.slot(), second.slot(), wanted)
                      : keepIf(branch, !wanted));
      case SPANS, FOLLOWS ->
          unlessNull(
              branch,
              (Filter.Binary) filter,
              (first, second) ->
                  restrict(
                      second.branch(),
                      requireNonNull(onOffsets(filter))
                          .between(first.variable(), second.variable()),
                      wanted));
    };
  }

  private List<Branch> junction(Branch branch, Filter.Junction junction, boolean wanted) {
    boolean needsAll = junction.all() == wanted;
    List<Branch> rows = needsAll ? List.of(branch) : List.of();
    for (Filter operand : junction.operands()) {
      Stream<Branch> next =
          needsAll
              ? rows.stream().flatMap(row -> select(row, operand, wanted).stream())
              : Stream.concat(rows.stream(), select(branch, operand, wanted).stream());
      rows = Relation.of(next.toList(), null, algebra).branches();
    }
    return rows;
  }

  private List<Branch> unlessNull(
      Branch branch, Scalar scalar, Function<Computed, List<Branch>> test) {
    Computed value = compute(branch, scalar);
    return value.slot() == Branch.Blank.NULL ? List.of() : test.apply(value);
  }

  private List<Branch> unlessNull(
      Branch branch, Filter.Binary filter, BiFunction<Computed, Computed, List<Branch>> test) {
    return unlessNull(
        branch,
        filter.first(),
        first -> unlessNull(first.branch(), filter.second(), second -> test.apply(first, second)));
  }

  /** The pairs of spans, in two variables, that pass a test. */
  interface Pairs {
    EvsetAutomaton between(int first, int second);
  }

  /** Null unless the filter tests the offsets of two spans and nothing else. */
  @Nullable Pairs onOffsets(Filter filter) {
    return switch (filter.kind()) {
      case FOLLOWS ->
          (first, second) -> Gaps.follows(algebra, (Filter.Follows) filter, first, second);
      case SPANS ->
          (first, second) -> {
            Filter.Order order = ((Filter.Spans) filter).order();
            return SpanOrders.relation(
                algebra, order, spans -> order.test(spans.get(0), spans.get(1)), first, second);
          };
      case SAME_VALUE, FINDS, IS_NULL, IS_TRUE, NOT, JUNCTION -> null;
    };
  }

  private List<Branch> sameValue(
      Branch branch, Branch.Slot first, Branch.Slot second, boolean wanted) {
    if (first instanceof Branch.Variable a && second instanceof Branch.Variable b && !a.equals(b)) {
      return List.of(
          new Branch(
              branch.automaton(),
              branch.slots(),
              Stream.concat(
                      branch.guards().stream(),
                      Stream.of(new Branch.Guard(a.number(), b.number(), wanted)))
                  .toList()));
    }
    if (first instanceof Branch.Variable
        && second instanceof Branch.Constant constant
        && constant.value() instanceof String text) {
      return test(
          new Computed(branch, first), algebra.word(algebra.alphabet().spell(text)), wanted);
    }
    return first instanceof Branch.Constant && second instanceof Branch.Variable
        ? sameValue(branch, second, first, wanted)
        : keepIf(branch, first.equals(second) == wanted);
  }

  private EvsetAutomaton search(Filter.Finds finds) {
    return searches.computeIfAbsent(
        finds,
        key ->
            finds.extractors().stream()
                .map(extractor -> Extractors.finds(extractor, finds.whole(), algebra))
                .reduce(algebra::union)
                .orElseThrow());
  }

  private List<Branch> test(Computed value, EvsetAutomaton texts, boolean wanted) {
    if (value.slot() instanceof Branch.Constant constant) {
      return keepIf(
          value.branch(),
          texts.accepts(algebra.alphabet().spell(constant.value().toString())) == wanted);
    }
    return restrict(value.branch(), algebra.within(texts, value.variable()), wanted);
  }

  private List<Branch> restrict(Branch branch, EvsetAutomaton relation, boolean wanted) {
    return List.of(
        branch.with(
            wanted
                ? algebra.join(branch.automaton(), relation)
                : algebra.minus(branch.automaton(), relation)));
  }

  private static List<Branch> keepIf(Branch branch, boolean condition) {
    return condition ? List.of(branch) : List.of();
  }
}
