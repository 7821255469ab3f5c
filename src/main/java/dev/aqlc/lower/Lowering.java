package dev.aqlc.lower;

import static java.util.Objects.requireNonNull;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Budget;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.automata.SpanOrders;
import dev.aqlc.nfa.Markers;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.JoinStep;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.Type;
import dev.aqlc.regex.Functionality;
import dev.aqlc.source.SourceRange;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lowers operators to relations. Only the columns that are needed get variables. */
public final class Lowering {
  private final Algebra algebra;
  private final ExpressionLowering expressions;
  private final IdentityHashMap<Operator, Map<BitSet, Relation>> lowered = new IdentityHashMap<>();
  private final IdentityHashMap<Extractor, EvsetAutomaton> extractors = new IdentityHashMap<>();
  private @Nullable Operator costliest;

  public Lowering(Algebra algebra) {
    this.algebra = algebra;
    this.expressions = new ExpressionLowering(algebra);
  }

  public Algebra algebra() {
    return algebra;
  }

  /** The innermost operator that was being lowered when the budget ran out. */
  public @Nullable Operator costliest() {
    return costliest;
  }

  public Relation lower(Operator operator) {
    return lower(operator, allColumns(operator));
  }

  public Relation lower(Operator operator, BitSet needed) {
    Map<BitSet, Relation> known = lowered.computeIfAbsent(operator, key -> new HashMap<>());
    Relation relation = known.get(needed);
    if (relation == null) {
      try {
        relation = compute(operator, needed);
      } catch (Budget.Exceeded e) {
        costliest = costliest == null ? operator : costliest;
        throw e;
      }
      known.put(needed, relation);
    }
    return relation;
  }

  private static BitSet allColumns(Operator operator) {
    BitSet all = new BitSet();
    all.set(0, operator.width());
    return all;
  }

  private Relation compute(Operator operator, BitSet needed) {
    return switch (operator.kind()) {
      case VIEW -> lower(((Operator.View) operator).body(), needed);
      case DOCUMENT -> document().keeping(needed, algebra);
      case SCAN -> matches(((Operator.Scan) operator).extractor(), needed);
      case EXTRACT -> extract((Operator.Extract) operator, needed);
      case PROJECT -> project((Operator.Project) operator, needed);
      case JOIN -> join((Operator.Join) operator, needed);
      case UNION -> union(operator, needed);
      case MINUS -> minus((Operator.Minus) operator).keeping(needed, algebra);
      case CONSOLIDATE ->
          new Consolidation((Operator.Consolidate) operator, algebra)
              .apply(lower(operator.inputs().get(0)))
              .keeping(needed, algebra);
    };
  }

  private Relation document() {
    return new Relation(
        List.of(
            new Branch(
                algebra.anyText(Markers.open(0), Markers.close(0)),
                List.of(new Branch.Variable(0)),
                List.of())),
        null);
  }

  private Relation union(Operator union, BitSet needed) {
    List<Relation> inputs = union.inputs().stream().map(input -> lower(input, needed)).toList();
    SourceRange approximated =
        inputs.stream()
            .map(Relation::approximated)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
    return Relation.of(
        inputs.stream().flatMap(input -> input.branches().stream()).toList(),
        approximated,
        algebra);
  }

  /** Splits an extractor's rows by which of the needed groups are null. */
  private Relation matches(Extractor extractor, BitSet needed) {
    int count = extractor.variables().size();
    long kept = needed.stream().mapToLong(Markers::both).sum();
    EvsetAutomaton rows =
        algebra.project(
            extractors.computeIfAbsent(extractor, key -> Extractors.lower(key, algebra)), kept);
    List<Branch> branches =
        List.of(
            new Branch(
                rows,
                IntStream.range(0, count)
                    .<Branch.Slot>mapToObj(
                        v -> needed.get(v) ? new Branch.Variable(v) : Branch.Blank.NULL)
                    .toList(),
                List.of()));
    for (int v : needed.stream().toArray()) {
      if (extractor instanceof Formula formula
          && Functionality.violation(formula.regex(), v) != null) {
        EvsetAutomaton bound = SpanOrders.relation(algebra, "any span", spans -> true, v);
        BitSet others = (BitSet) needed.clone();
        others.clear(v);
        List<Branch> split = new ArrayList<>();
        for (Branch branch : branches) {
          split.add(branch.with(algebra.join(branch.automaton(), bound)));
          split.addAll(
              Relation.blanked(
                  List.of(branch.with(algebra.minus(branch.automaton(), bound))), others));
        }
        branches = split.stream().filter(branch -> !branch.automaton().isEmpty()).toList();
      }
    }
    return Relation.of(branches, null, algebra);
  }

  private Relation extract(Operator.Extract extract, BitSet needed) {
    int width = extract.input().width();
    BitSet fromInput = needed.get(0, width);
    fromInput.set(extract.column());
    Relation input = lower(extract.input(), fromInput);
    List<Branch> result = new ArrayList<>();
    for (Branch matches :
        matches(extract.extractor(), needed.get(width, extract.width())).branches()) {
      for (Branch row : input.branches()) {
        if (row.variable(extract.column()) >= 0) {
          Branch inner = matches.shifted(row.freeVariable(), algebra);
          EvsetAutomaton both =
              algebra.join(
                  row.automaton(),
                  algebra.within(inner.automaton(), row.variable(extract.column())));
          result.add(
              new Branch(
                  both,
                  Stream.concat(row.slots().stream(), inner.slots().stream()).toList(),
                  row.guards()));
        }
      }
    }
    return Relation.of(Relation.blanked(result, needed), input.approximated(), algebra);
  }

  private Relation project(Operator.Project project, BitSet needed) {
    Relation input =
        lower(
            project.input(),
            Scalar.columns(needed.stream().mapToObj(project.columns()::get).toList()));
    List<Branch> result = new ArrayList<>();
    for (Branch branch : input.branches()) {
      List<Branch.Slot> slots = new ArrayList<>();
      for (int c = 0; c < project.columns().size(); c++) {
        ExpressionLowering.Computed value =
            needed.get(c)
                ? expressions.compute(branch, project.columns().get(c))
                : new ExpressionLowering.Computed(branch, Branch.Blank.NULL);
        branch = value.branch();
        slots.add(value.slot());
      }
      result.add(new Branch(branch.automaton(), slots, branch.guards()));
    }
    return Relation.of(result, input.approximated(), algebra);
  }

  /**
   * Applies each filter as soon as it can be decided, and drops each column once no filter needs
   * it.
   */
  private Relation join(Operator.Join join, BitSet needed) {
    List<Branch.Slot> blank = Collections.nCopies(join.width(), Branch.Blank.NULL);
    List<Filter> pending = new ArrayList<>(join.filters());
    List<Branch> rows = null;
    SourceRange approximated = null;
    for (JoinStep step : JoinStep.order(join)) {
      Relation input =
          lower(
              step.input(),
              stillNeeded(needed, pending)
                  .get(step.offset(), step.offset() + step.input().width()));
      approximated = approximated != null ? approximated : input.approximated();
      List<Branch> added =
          input.branches().stream()
              .map(
                  branch ->
                      new Branch(
                          branch.automaton(),
                          overlay(blank, step.offset(), branch.slots()),
                          branch.guards()))
              .toList();
      added = select(added, step.local(), pending, needed);
      if (rows != null) {
        List<Branch> pairs = new ArrayList<>();
        for (Branch left : rows) {
          for (Branch right : added) {
            pairs.addAll(pair(left, right.shifted(left.freeVariable(), algebra), step));
          }
        }
        added = pairs;
      }
      rows = select(added, step.linking(), pending, needed);
    }
    return Relation.of(Relation.blanked(requireNonNull(rows), needed), approximated, algebra);
  }

  /** Ties the sides together first where a filter allows it, which keeps their product small. */
  private List<Branch> pair(Branch left, Branch right, JoinStep step) {
    List<Branch.Slot> slots =
        overlay(
            left.slots(),
            step.offset(),
            right.slots().subList(step.offset(), step.offset() + step.input().width()));
    List<Branch.Guard> guards =
        Stream.concat(left.guards().stream(), right.guards().stream()).toList();
    EvsetAutomaton tied = right.automaton();
    for (Filter filter : step.linking()) {
      ExpressionLowering.Pairs pairs = expressions.onOffsets(filter);
      if (pairs != null
          && filter instanceof Filter.Binary binary
          && binary.first() instanceof Scalar.Field a
          && binary.second() instanceof Scalar.Field b) {
        if (!(slots.get(a.column()) instanceof Branch.Variable first
            && slots.get(b.column()) instanceof Branch.Variable second)) {
          return List.of();
        }
        tied = algebra.join(tied, pairs.between(first.number(), second.number()));
        break;
      }
    }
    return List.of(new Branch(algebra.join(left.automaton(), tied), slots, guards));
  }

  private List<Branch> select(
      List<Branch> branches, List<Filter> filters, List<Filter> pending, BitSet needed) {
    List<Branch> rows = branches;
    for (Filter filter : filters) {
      pending.removeIf(filter::equals);
      BitSet kept = stillNeeded(needed, pending);
      filters
          .subList(filters.indexOf(filter) + 1, filters.size())
          .forEach(later -> kept.or(Scalar.columns(later.arguments())));
      rows =
          Relation.of(
                  Relation.blanked(
                      rows.stream()
                          .flatMap(branch -> expressions.select(branch, filter, true).stream())
                          .toList(),
                      kept),
                  null,
                  algebra)
              .branches();
    }
    return rows;
  }

  private static BitSet stillNeeded(BitSet needed, List<Filter> pending) {
    BitSet columns = (BitSet) needed.clone();
    pending.forEach(filter -> columns.or(Scalar.columns(filter.arguments())));
    return columns;
  }

  private static List<Branch.Slot> overlay(
      List<Branch.Slot> slots, int offset, List<Branch.Slot> part) {
    List<Branch.Slot> result = new ArrayList<>(slots);
    Collections.copy(result.subList(offset, offset + part.size()), part);
    return result;
  }

  /**
   * Rows are compared by their text in text columns, which is not regular unless both are
   * constants.
   */
  private Relation minus(Operator.Minus minus) {
    Relation left = lower(minus.left());
    Relation right = lower(minus.right());
    boolean comparesText =
        Stream.of(left, right)
            .flatMap(side -> side.branches().stream())
            .anyMatch(
                branch ->
                    IntStream.range(0, minus.width())
                        .anyMatch(
                            c -> minus.types().get(c) == Type.TEXT && branch.variable(c) >= 0));
    if (!right.isExact() || comparesText) {
      return new Relation(
          left.branches(), left.approximated() != null ? left.approximated() : minus.range());
    }
    List<Branch> result = new ArrayList<>();
    for (Branch branch : left.branches()) {
      result.add(
          right.branches().stream()
              .filter(other -> other.slots().equals(branch.slots()))
              .findFirst()
              .map(other -> branch.with(algebra.minus(branch.automaton(), other.automaton())))
              .orElse(branch));
    }
    return new Relation(result, left.approximated());
  }
}
