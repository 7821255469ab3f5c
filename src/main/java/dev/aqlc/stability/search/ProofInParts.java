package dev.aqlc.stability.search;

import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.collect.Numbering;
import dev.aqlc.diagnostic.Witness;
import dev.aqlc.lower.Lowering;
import dev.aqlc.lower.Relation;
import dev.aqlc.nfa.Markers;
import dev.aqlc.plan.Aggregate;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.FunctionGraph;
import dev.aqlc.plan.JoinStep;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Policy;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Proves that a view which is not regular keeps its rows under some edits.
 *
 * <p>An operator <em>keeps its rows</em> if each of its needed cells is either exactly the edited
 * span or clear of it, and its rows after the edit are those before, moved along. A <em>frozen</em>
 * column, whose text something reads, has to be clear of the edit. There are three ways to show it:
 *
 * <ol>
 *   <li>The operator is regular, but for string selections. It is searched, with the compared spans
 *       as further frozen columns.
 *   <li>It is {@linkplain Blindness blind} to the edit, and its inputs keep their rows.
 *   <li>Its own step is regular, its inputs keep their rows, and so do automata that hold more rows
 *       than it has. The step then treats every row of those automata alike before and after, and
 *       so also the real ones.
 * </ol>
 *
 * <p>Take {@code select P.number, ToLowerCase(P.kind) from P}, with edits of {@code number}. The
 * projection is blind once {@code kind} is frozen, and a search shows that P keeps its rows with
 * {@code kind} clear of the edit.
 *
 * <p>What counts rows needs more: an input that <em>keeps its list</em>, with its duplicates and
 * order.
 */
final class ProofInParts {
  private final ColumnEdits edits;
  private final Lowering lowering;
  private final Consumer<Witness> suspect;
  private final Blindness blindness;
  private final IdentityHashMap<Operator, Map<Use, Boolean>> knownRows = new IdentityHashMap<>();
  private final IdentityHashMap<Operator, Map<Use, Boolean>> knownLists = new IdentityHashMap<>();

  /** An edit that breaks a part may not break the view, so it is only handed to {@code suspect}. */
  ProofInParts(ColumnEdits edits, Lowering lowering, Consumer<Witness> suspect) {
    this.edits = edits;
    this.lowering = lowering;
    this.suspect = suspect;
    blindness = new Blindness(!edits.canBeEmpty());
  }

  boolean keepsRows(Operator operator) {
    return keepsRows(operator, Use.all(operator));
  }

  /** Also that no cell of it is the edited one. */
  boolean isUntouched(Operator operator) {
    Use use = Use.all(operator);
    use.frozen().or(use.needed());
    return keepsRows(operator, use);
  }

  private boolean keepsRows(Operator operator, Use above) {
    return remembered(
        knownRows,
        operator,
        above,
        use -> {
          Relation relation = lowering.lower(operator, use.needed());
          return (relation.approximated() == null && search(relation, use))
              || (!relation.isExact() && byParts(operator, use));
        });
  }

  private static boolean remembered(
      IdentityHashMap<Operator, Map<Use, Boolean>> known,
      Operator operator,
      Use above,
      Predicate<Use> proof) {
    Use use = withTextsFrozen(operator, above);
    Map<Use, Boolean> results = known.computeIfAbsent(operator, key -> new HashMap<>());
    Boolean result = results.get(use);
    if (result == null) {
      result = proof.test(use);
      results.put(use, result);
    }
    return result;
  }

  private boolean search(Relation relation, Use use) {
    List<Integer> located = relation.locatedColumns();
    EvsetAutomaton rows =
        relation.flatten(located::indexOf, located.size(), new Numbering<>(), lowering.algebra());
    long free =
        IntStream.range(0, located.size())
            .filter(v -> !use.frozen().get(located.get(v)))
            .mapToLong(Markers::open)
            .sum();
    Optional<Witness> found =
        edits
            .collision(rows, new CollisionSearch.Rule(Markers.OPENS & ~free, 0, Markers.OPENS))
            .or(() -> edits.changedRow(rows, false));
    found.ifPresent(suspect);
    return found.isEmpty();
  }

  /** The third way. The use has to include all that the step reads. */
  private boolean stepKeepsRows(Operator operator, Use use) {
    Relation relation = lowering.lower(operator, use.needed());
    return !lowering.hasGuessed(operator) && search(relation, use);
  }

  private boolean byParts(Operator operator, Use use) {
    return switch (operator.kind()) {
      case PROJECT -> project((Operator.Project) operator, use);
      case JOIN ->
          join((Operator.Join) operator, use, filter -> true)
              || join(
                  (Operator.Join) operator,
                  use,
                  filter -> filter.arguments().stream().anyMatch(ProofInParts::mayBeUnknown));
      case EXTRACT -> extract((Operator.Extract) operator, use);
      case VIEW, UNION, ORDER ->
          operator.inputs().stream().allMatch(input -> keepsRows(input, use));
      case MINUS ->
          operator.inputs().stream().allMatch(input -> keepsRows(input, use.withAll(operator)));
      case CONSOLIDATE ->
          blindness.keepsOrder()
              && (operator.countsRows()
                  ? keepsList(operator.inputs().get(0), use)
                  : keepsRows(operator.inputs().get(0), use.withAll(operator)));
      case GROUP -> group((Operator.Group) operator, use);
      case LIMIT -> keepsList(operator.inputs().get(0), use);
      case TABLE, EXTERNAL ->
          operator.types().stream().noneMatch(type -> type == Type.SPAN || type.isList());
      case DOCUMENT, SCAN, TABLE_CALL, DETAG, SPLIT, BLOCKS -> false;
    };
  }

  /** Only a guide to what is worth trying: a wrong answer costs a proof, and never gives one. */
  private static boolean mayBeUnknown(Scalar scalar) {
    return (scalar instanceof Scalar.Field && scalar.type() != Type.SPAN)
        || (scalar instanceof Scalar.Call call && call.graph() instanceof FunctionGraph.Opaque)
        || scalar.arguments().stream().anyMatch(ProofInParts::mayBeUnknown);
  }

  /** Takes the blind filters among the candidates off the top, and goes on with the rest. */
  private boolean join(Operator.Join join, Use above, Predicate<Filter> candidates) {
    Use use = above.copy();
    List<Filter> rest = new ArrayList<>();
    for (Filter filter : join.filters()) {
      if (!(candidates.test(filter)
          && blindness.of(filter, Use.none())
          && blindness.of(filter, use))) {
        rest.add(filter);
      }
    }
    if (!rest.isEmpty() && rest.size() < join.filters().size()) {
      return keepsRows(new Operator.Join(join.inputs(), rest, join.range()), use);
    }
    rest.forEach(filter -> use.needed().or(Scalar.columns(filter.arguments())));
    return eachInput(join, use, this::keepsRows) && (rest.isEmpty() || stepKeepsRows(join, use));
  }

  private static boolean eachInput(Operator.Join join, Use use, BiPredicate<Operator, Use> test) {
    return JoinStep.order(join).stream()
        .allMatch(step -> test.test(step.input(), use.part(step.offset(), step.input().width())));
  }

  private boolean extract(Operator.Extract extract, Use above) {
    Use use = above.copy();
    use.add(extract.column(), false);
    return keepsRows(extract.input(), use.part(0, extract.input().width()))
        && stepKeepsRows(extract, use);
  }

  /**
   * The columns that are not blind are worked out first, beside the input's, in a projection of
   * their own.
   */
  private boolean project(Operator.Project project, Use use) {
    Operator input = project.input();
    List<Scalar> row = new ArrayList<>(input.fields(project.range()));
    Use read = Use.none();
    for (int c : use.needed().stream().toArray()) {
      Scalar column = project.columns().get(c);
      if (!(blindness.of(column, false, Use.none())
          && blindness.of(column, use.frozen().get(c), read))) {
        read.add(row.size(), use.frozen().get(c));
        row.add(column);
      }
    }
    if (row.size() == input.width()) {
      return keepsRows(input, read);
    }
    Operator.Project wide = new Operator.Project(input, row, project.range());
    Relation relation = lowering.lower(wide, read.needed());
    if (relation.approximated() == null) {
      return search(relation, withTextsFrozen(wide, read));
    }
    Use all = read.copy();
    all.needed().or(Scalar.columns(row.subList(input.width(), row.size())));
    return keepsRows(input, all.part(0, input.width()))
        && stepKeepsRows(wide, withTextsFrozen(wide, all));
  }

  /** The text of a text column always matters. */
  private static Use withTextsFrozen(Operator operator, Use above) {
    Use use = above.copy();
    List<Type> types = operator.types();
    use.needed().stream().filter(c -> types.get(c).isText()).forEach(use.frozen()::set);
    return use;
  }

  /** Whatever is aggregated, and not just counted, is frozen. */
  private boolean group(Operator.Group group, Use use) {
    Use read = use.part(0, group.input().width());
    group
        .aggregations()
        .forEach(
            aggregation ->
                read.add(aggregation.column(), aggregation.function() != Aggregate.COUNT));
    return keepsList(group.input(), read);
  }

  /**
   * Every column is needed, since any can decide the order. Moving spans along does not change
   * theirs.
   */
  private boolean keepsList(Operator operator, Use above) {
    return remembered(
        knownLists,
        operator,
        above.withAll(operator),
        use ->
            switch (operator.kind()) {
              case SCAN ->
                  ((Operator.Scan) operator).extractor().neverRepeats() && keepsRows(operator, use);
              case EXTRACT ->
                  ((Operator.Extract) operator).extractor().neverRepeats()
                      && keepsRows(operator, use)
                      && keepsList(
                          operator.inputs().get(0), use.part(0, operator.inputs().get(0).width()));
              case JOIN ->
                  keepsRows(operator, use)
                      && eachInput((Operator.Join) operator, use, this::keepsList);
              case PROJECT -> projectionKeepsList((Operator.Project) operator, use);
              case VIEW, UNION, ORDER, LIMIT ->
                  operator.inputs().stream().allMatch(input -> keepsList(input, use));
              case MINUS -> keepsRows(operator, use) && keepsList(operator.inputs().get(0), use);
              case CONSOLIDATE ->
                  keepsRows(operator, use)
                      && (((Operator.Consolidate) operator).policy()
                              != Policy.CONTAINS_BUT_NOT_EQUAL
                          || keepsList(operator.inputs().get(0), use));
              case GROUP, TABLE, EXTERNAL -> byParts(operator, use);
              case DOCUMENT, TABLE_CALL, DETAG, SPLIT, BLOCKS -> false;
            });
  }

  /** Each row of the input has to give the same row as before. */
  private boolean projectionKeepsList(Operator.Project project, Use use) {
    Operator input = project.input();
    Operator.Project wide =
        new Operator.Project(
            input,
            Stream.concat(project.columns().stream(), input.fields(project.range()).stream())
                .toList(),
            project.range());
    return keepsList(input, Use.none()) && keepsRows(wide, use.withAll(wide));
  }
}
