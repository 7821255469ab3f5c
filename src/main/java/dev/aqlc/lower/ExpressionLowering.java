package dev.aqlc.lower;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Budget;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.automata.SpanOrders;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.Scalar;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.Stream;

/**
 * Lowers scalar functions and predicates. Within a branch nulls are known, so three-valued logic is
 * decided statically.
 */
final class ExpressionLowering {
  /** A branch with one more value worked out. */
  record Computed(Branch branch, Branch.Slot slot) {}

  private final Algebra algebra;
  private final IdentityHashMap<Filter.Finds, EvsetAutomaton> searches = new IdentityHashMap<>();

  ExpressionLowering(Algebra algebra) {
    this.algebra = algebra;
  }

  /** A function is the join with its graph, whose result is a fresh variable. */
  Computed compute(Branch branch, Scalar scalar) {
    if (scalar instanceof Scalar.Field field) {
      return new Computed(branch, branch.slots().get(field.column()));
    }
    if (scalar instanceof Scalar.Constant constant) {
      return new Computed(
          branch,
          constant.value() == null ? Branch.Blank.NULL : new Branch.Constant(constant.value()));
    }
    if (scalar instanceof Scalar.Text text) {
      return compute(branch, text.span());
    }
    Computed first = compute(branch, scalar.arguments().get(0));
    Computed second =
        scalar.arguments().size() == 1 ? first : compute(first.branch(), scalar.arguments().get(1));
    if (!(first.slot() instanceof Branch.Variable a
        && second.slot() instanceof Branch.Variable b)) {
      return new Computed(branch, Branch.Blank.NULL);
    }
    int result = Budget.requireVariable(second.branch().freeVariable());
    EvsetAutomaton graph;
    if (scalar instanceof Scalar.Context context) {
      graph = Gaps.context(algebra, context, a.number(), result);
    } else if (scalar instanceof Scalar.Between between) {
      graph =
          SpanOrders.relation(
              algebra,
              "between " + between.ignoreOrder(),
              s -> s.get(0).between(s.get(1), between.ignoreOrder()).equals(s.get(2)),
              a.number(),
              b.number(),
              result);
    } else {
      graph =
          SpanOrders.relation(
              algebra,
              "combine",
              s -> s.get(0).combine(s.get(1)).equals(s.get(2)),
              a.number(),
              b.number(),
              result);
    }
    return new Computed(
        second.branch().with(algebra.join(second.branch().automaton(), graph)),
        new Branch.Variable(result));
  }

  /**
   * The rows in which a filter is true or, if not {@code wanted}, false. Where it is unknown, they
   * are in neither.
   */
  List<Branch> select(Branch branch, Filter filter, boolean wanted) {
    if (branch.automaton().isEmpty()) {
      return List.of();
    }
    if (filter instanceof Filter.Not not) {
      return select(branch, not.operand(), !wanted);
    }
    if (filter instanceof Filter.Junction junction) {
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
    Computed first = compute(branch, filter.arguments().get(0));
    if (filter instanceof Filter.IsNull) {
      return keepIf(branch, (first.slot() == Branch.Blank.NULL) == wanted);
    }
    if (first.slot() == Branch.Blank.NULL) {
      return List.of();
    }
    if (filter instanceof Filter.Finds finds) {
      return test(first, search(finds), wanted);
    }
    if (!(filter instanceof Filter.Binary binary)) {
      return keepIf(branch, first.slot().equals(new Branch.Constant(wanted)));
    }
    Computed second = compute(first.branch(), binary.second());
    if (second.slot() == Branch.Blank.NULL) {
      return List.of();
    }
    if (filter instanceof Filter.SameValue same) {
      return same.isComparable()
          ? sameValue(second.branch(), first.slot(), second.slot(), wanted)
          : keepIf(branch, !wanted);
    }
    return restrict(
        second.branch(),
        relation(
            binary,
            ((Branch.Variable) first.slot()).number(),
            ((Branch.Variable) second.slot()).number()),
        wanted);
  }

  /** The pairs of spans that pass a test on their offsets. */
  EvsetAutomaton relation(Filter.Binary filter, int first, int second) {
    if (filter instanceof Filter.Follows follows) {
      return Gaps.follows(algebra, follows, first, second);
    }
    Filter.Order order = ((Filter.Spans) filter).order();
    return SpanOrders.relation(
        algebra, order, spans -> order.test(spans.get(0), spans.get(1)), first, second);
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
    return restrict(
        value.branch(), algebra.within(texts, ((Branch.Variable) value.slot()).number()), wanted);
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
