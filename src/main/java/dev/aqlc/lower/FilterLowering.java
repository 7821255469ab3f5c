package dev.aqlc.lower;

import static java.util.Objects.requireNonNull;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.automata.SpanOrders;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.Type;
import dev.aqlc.plan.Values;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lowers predicates. Within a branch nulls are known, so three-valued logic is decided statically.
 * A test of an unknown value lets every row pass, whichever outcome is wanted.
 */
final class FilterLowering {
  static final Branch.Slot TRUE = new Branch.Constant(true);
  private static final Branch.Slot FALSE = new Branch.Constant(false);

  private final ExpressionLowering scalars;
  private final Algebra algebra;
  private final IdentityHashMap<Filter.Finds, EvsetAutomaton> searches;

  FilterLowering(
      ExpressionLowering scalars, IdentityHashMap<Filter.Finds, EvsetAutomaton> searches) {
    this.scalars = scalars;
    this.algebra = scalars.algebra;
    this.searches = searches;
  }

  /**
   * The rows in which a filter is true or, if not {@code wanted}, false. Where it is null, they are
   * in neither.
   */
  List<Branch> select(Branch branch, Filter filter, boolean wanted) {
    if (branch.automaton().isEmpty()) {
      return List.of();
    }
    return switch (filter.kind()) {
      case NOT -> select(branch, ((Filter.Not) filter).operand(), !wanted);
      case JUNCTION -> junction(branch, (Filter.Junction) filter, wanted);
      case IS_NULL ->
          known(
              branch,
              filter.arguments(),
              row -> keepIf(row.branch(), (row.slots().get(0) == Branch.Blank.NULL) == wanted));
      case IS_TRUE ->
          unlessNull(
              branch,
              filter.arguments(),
              row -> keepIf(row.branch(), row.slots().get(0).equals(new Branch.Constant(wanted))));
      case FINDS -> finds(branch, (Filter.Finds) filter, wanted);
      case SAME_VALUE, GREATER -> comparison(branch, (Filter.Binary) filter, wanted);
      case SPANS, FOLLOWS ->
          unlessNull(
              branch,
              filter.arguments(),
              row ->
                  restrict(
                      row.branch(),
                      requireNonNull(onOffsets(filter)).between(variable(row, 0), variable(row, 1)),
                      wanted));
    };
  }

  /** The branch in parts, each with the filter's value: true, false or null. */
  List<ExpressionLowering.Computed> truth(Branch branch, Filter filter) {
    if (filter instanceof Filter.Not not) {
      return truth(branch, not.operand()).stream()
          .map(
              part ->
                  new ExpressionLowering.Computed(
                      part.branch(),
                      part.slot().equals(TRUE)
                          ? FALSE
                          : part.slot().equals(FALSE) ? TRUE : part.slot()))
          .toList();
    }
    if (filter instanceof Filter.Junction junction) {
      return truth(branch, junction);
    }
    List<ExpressionLowering.Computed> parts = new ArrayList<>();
    select(branch, filter, true)
        .forEach(rows -> parts.add(new ExpressionLowering.Computed(rows, TRUE)));
    select(branch, filter, false)
        .forEach(rows -> parts.add(new ExpressionLowering.Computed(rows, FALSE)));
    if (!(filter instanceof Filter.IsNull)) {
      known(
              branch,
              operands(filter),
              row -> keepIf(row.branch(), row.slots().contains(Branch.Blank.NULL)))
          .forEach(rows -> parts.add(new ExpressionLowering.Computed(rows, Branch.Blank.NULL)));
    }
    return parts.stream().filter(part -> !part.branch().automaton().isEmpty()).toList();
  }

  private List<ExpressionLowering.Computed> truth(Branch branch, Filter.Junction junction) {
    Branch.Slot decisive = junction.all() ? FALSE : TRUE;
    List<ExpressionLowering.Computed> parts =
        List.of(new ExpressionLowering.Computed(branch, junction.all() ? TRUE : FALSE));
    for (Filter operand : junction.operands()) {
      algebra.budget().spend(parts.size());
      parts =
          parts.stream()
              .flatMap(
                  before ->
                      before.slot().equals(decisive)
                          ? Stream.of(before)
                          : truth(before.branch(), operand).stream()
                              .map(
                                  next ->
                                      next.slot().equals(decisive)
                                              || before.slot() != Branch.Blank.NULL
                                          ? next
                                          : new ExpressionLowering.Computed(
                                              next.branch(), Branch.Blank.NULL)))
              .toList();
    }
    return parts;
  }

  /** It renumbers the variables, which is why {@link #truth} has a junction of its own. */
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

  private List<Branch> known(
      Branch branch, List<Scalar> operands, Function<ExpressionLowering.Row, List<Branch>> test) {
    List<Branch> kept = new ArrayList<>();
    for (ExpressionLowering.Row row : scalars.compute(branch, operands)) {
      Optional<Branch.Unknown> unknown = ExpressionLowering.unknownIn(row);
      unknown.ifPresent(value -> scalars.approximate(value.origin()));
      kept.addAll(unknown.isPresent() ? List.of(row.branch()) : test.apply(row));
    }
    return kept;
  }

  private List<Branch> unlessNull(
      Branch branch, List<Scalar> operands, Function<ExpressionLowering.Row, List<Branch>> test) {
    return known(
        branch,
        operands,
        row -> row.slots().contains(Branch.Blank.NULL) ? List.of() : test.apply(row));
  }

  private static int variable(ExpressionLowering.Row row, int index) {
    return ((Branch.Variable) row.slots().get(index)).number();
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
      case SAME_VALUE, GREATER, FINDS, IS_NULL, IS_TRUE, NOT, JUNCTION -> null;
    };
  }

  /** The scalars whose slots a test needs. In a comparison, a measure stands for its span. */
  private static List<Scalar> operands(Filter filter) {
    return filter instanceof Filter.SameValue || filter instanceof Filter.Greater
        ? filter.arguments().stream()
            .map(scalar -> Measures.quantity(scalar) == null ? scalar : scalar.arguments().get(0))
            .toList()
        : filter.arguments();
  }

  private List<Branch> comparison(Branch branch, Filter.Binary filter, boolean wanted) {
    return unlessNull(
        branch,
        operands(filter),
        row -> {
          Branch.Slot first = row.slots().get(0);
          Branch.Slot second = row.slots().get(1);
          if (filter.arguments().stream().anyMatch(scalar -> Measures.quantity(scalar) != null)) {
            EvsetAutomaton passing =
                new Measures(algebra, filter).passing(first, second, row.branch().freeVariable());
            return passing != null
                ? restrict(row.branch(), passing, wanted)
                : guess(row.branch(), "this comparison of numbers", filter);
          }
          if (filter instanceof Filter.SameValue same) {
            return same.isComparable()
                ? sameValue(row.branch(), first, second, wanted)
                : keepIf(row.branch(), !wanted);
          }
          if (first instanceof Branch.Constant a && second instanceof Branch.Constant b) {
            return keepIf(row.branch(), (Values.compare(a.value(), b.value()) > 0) == wanted);
          }
          return filter.first().type() == Type.SPAN
              ? restrict(
                  row.branch(),
                  SpanOrders.less(algebra, variable(row, 1), variable(row, 0)),
                  wanted)
              : guess(row.branch(), "the order of texts", filter);
        });
  }

  private List<Branch> guess(Branch branch, String construct, Filter filter) {
    scalars.approximate(new Approximation(construct, filter.range()));
    return List.of(branch);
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
      return test(branch, first, algebra.word(algebra.alphabet().spell(text)), wanted);
    }
    return first instanceof Branch.Constant && second instanceof Branch.Variable
        ? sameValue(branch, second, first, wanted)
        : keepIf(branch, first.equals(second) == wanted);
  }

  private List<Branch> finds(Branch branch, Filter.Finds finds, boolean wanted) {
    Optional<Approximation> missing =
        finds.extractors().stream()
            .flatMap(extractor -> Extractors.missing(extractor).stream())
            .findFirst();
    missing.ifPresent(scalars::approximate);
    return unlessNull(
        branch,
        finds.arguments(),
        row ->
            missing.isPresent()
                ? List.of(row.branch())
                : test(row.branch(), row.slots().get(0), search(finds), wanted));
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

  private List<Branch> test(
      Branch branch, Branch.Slot value, EvsetAutomaton texts, boolean wanted) {
    if (value instanceof Branch.Constant constant) {
      return keepIf(
          branch, texts.accepts(algebra.alphabet().spell(constant.value().toString())) == wanted);
    }
    return restrict(branch, algebra.within(texts, ((Branch.Variable) value).number()), wanted);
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
