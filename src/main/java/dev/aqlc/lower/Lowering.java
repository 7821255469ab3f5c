package dev.aqlc.lower;

import static java.util.Objects.requireNonNullElse;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Budget;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.automata.SpanOrders;
import dev.aqlc.nfa.Markers;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.Type;
import dev.aqlc.regex.Functionality;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lowers operators to relations. Only the columns that are needed get variables. */
public final class Lowering {
  private final Algebra algebra;
  private final IdentityHashMap<Filter.Finds, EvsetAutomaton> searches = new IdentityHashMap<>();
  private final Set<Operator> guessing = Collections.newSetFromMap(new IdentityHashMap<>());
  private final IdentityHashMap<Operator, Map<BitSet, Relation>> lowered = new IdentityHashMap<>();
  private final IdentityHashMap<Extractor, EvsetAutomaton> extractors = new IdentityHashMap<>();
  private @Nullable Operator costliest;
  private @Nullable Duplicates duplicates;

  private final CountedFormulas counted;
  private final IdentityHashMap<Extractor, Extractor> standIns;

  public Lowering(Algebra algebra) {
    this(algebra, new IdentityHashMap<>());
  }

  /** Each extractor that has a stand-in is lowered as that. */
  public Lowering(Algebra algebra, IdentityHashMap<Extractor, Extractor> standIns) {
    this.algebra = algebra;
    this.standIns = standIns;
    counted = new CountedFormulas(algebra);
  }

  public Algebra algebra() {
    return algebra;
  }

  /** The innermost operator that was being lowered when the budget ran out. */
  public @Nullable Operator costliest() {
    return costliest;
  }

  /**
   * For a join, projection or extraction that has been lowered: whether it added an approximation
   * of its own to those of its inputs.
   */
  public boolean hasGuessed(Operator operator) {
    return guessing.contains(operator);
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
      case VIEW, ORDER -> lower(operator.inputs().get(0), needed);
      case DOCUMENT -> document().keeping(needed, algebra);
      case SCAN -> matches(((Operator.Scan) operator).extractor(), needed);
      case EXTRACT -> extract((Operator.Extract) operator, needed);
      case PROJECT ->
          withExpressions(
              operator, expressions -> project((Operator.Project) operator, needed, expressions));
      case JOIN ->
          withExpressions(
              operator,
              expressions ->
                  new JoinLowering(this, expressions, needed).lower((Operator.Join) operator));
      case UNION -> union(operator, needed);
      case MINUS -> minus((Operator.Minus) operator).keeping(needed, algebra);
      case CONSOLIDATE ->
          new Consolidation((Operator.Consolidate) operator, algebra)
              .apply(lower(operator.inputs().get(0)), () -> mayRepeat(operator))
              .keeping(needed, algebra);
      case TABLE -> table((Operator.Table) operator, needed);
      case EXTERNAL -> external((Operator.External) operator, needed);
      case TABLE_CALL ->
          anything(
              operator.width(),
              needed,
              new Approximation(
                  "`" + ((Operator.TableCall) operator).function().name() + "`", operator.range()));
      case DETAG ->
          anything(operator.width(), needed, new Approximation("`detag`", operator.range()));
      case SPLIT ->
          inOrder(
              operator,
              needed,
              input -> new Neighbours(algebra).split((Operator.Split) operator, input));
      case BLOCKS ->
          inOrder(
              operator,
              needed,
              input ->
                  mayRepeat(operator)
                      ? anySpans(
                          operator,
                          new Approximation(
                              "blocks or a repetition of spans that may be listed twice",
                              operator.range()))
                      : new Neighbours(algebra).blocks((Operator.Blocks) operator, input));
      case GROUP -> group((Operator.Group) operator, needed);
      case LIMIT ->
          lower(operator.inputs().get(0), needed)
              .approximatedBy(new Approximation("`limit`", operator.range()));
    };
  }

  private boolean mayRepeat(Operator reader) {
    duplicates = duplicates != null ? duplicates : new Duplicates(this);
    return duplicates.arePossible(reader.inputs().get(0));
  }

  private Relation withExpressions(
      Operator operator, Function<ExpressionLowering, Relation> lower) {
    ExpressionLowering expressions = new ExpressionLowering(algebra, searches);
    Relation relation = lower.apply(expressions);
    return expressions.approximated() == null
        ? relation
        : guessed(operator, relation, expressions.approximated());
  }

  private Relation guessed(Operator operator, Relation relation, Approximation construct) {
    guessing.add(operator);
    return relation.approximatedBy(construct);
  }

  /** Any number of rows, with any values. */
  private Relation anything(int width, BitSet needed, Approximation construct) {
    return new Relation(
        Relation.blanked(
            List.of(
                Branch.everywhere(
                    Collections.nCopies(width, Branch.Unknown.any(construct)), algebra)),
            needed),
        construct);
  }

  private Relation anySpans(Operator operator, Approximation construct) {
    return anything(operator.width(), allColumns(operator), construct);
  }

  /**
   * One row more in the input can change any of these rows, so an approximated input says nothing
   * about them.
   */
  private Relation inOrder(Operator operator, BitSet needed, UnaryOperator<Relation> lower) {
    Relation input = lower(operator.inputs().get(0));
    return (input.isExact()
            ? lower.apply(input)
            : anySpans(
                operator,
                requireNonNullElse(
                    input.approximated(),
                    new Approximation(Approximation.TEXTS, operator.range()))))
        .keeping(needed, algebra);
  }

  private Relation table(Operator.Table table, BitSet needed) {
    if (table.missing() != null) {
      return anything(table.width(), needed, Extractors.unsupplied(table.missing(), table.range()));
    }
    Branch blank = Branch.everywhere(List.of(), algebra);
    algebra.budget().spend(table.rows().size());
    return new Relation(
        Relation.blanked(
                table.rows().stream()
                    .map(row -> blank.with(row.stream().map(Branch::slotOf).toList()))
                    .toList(),
                needed)
            .stream()
            .distinct()
            .toList(),
        null);
  }

  /** A column of the document has exactly one value. */
  private Relation external(Operator.External external, BitSet needed) {
    if (external.name() != null) {
      return anything(
          external.width(), needed, new Approximation("an external view", external.range()));
    }
    Approximation column =
        new Approximation("`Document." + external.columns().get(0).name() + "`", external.range());
    return new Relation(
        List.of(
            Branch.everywhere(
                List.of(
                    needed.isEmpty() ? Branch.Blank.NULL : Branch.Unknown.of(column, List.of())),
                algebra)),
        needed.isEmpty() ? null : column);
  }

  /**
   * A group's row is one of the input's, and its keys settle its aggregates. With nothing but spans
   * among its keys needed, it is a projection.
   */
  private Relation group(Operator.Group group, BitSet needed) {
    Approximation construct =
        new Approximation(group.keys().isEmpty() ? "an aggregate" : "`group by`", group.range());
    int width = group.input().width();
    BitSet read = needed.get(0, width);
    boolean isProjection =
        !group.keys().isEmpty()
            && needed.stream()
                .allMatch(c -> group.keys().contains(c) && group.types().get(c) == Type.SPAN);
    if (!isProjection) {
      group.keys().forEach(read::set);
    }
    Relation input =
        group.keys().isEmpty()
            ? new Relation(
                List.of(
                    Branch.everywhere(
                        Collections.nCopies(width, Branch.Unknown.of(construct, List.of())),
                        algebra)),
                null)
            : lower(group.input(), read);
    List<Branch> rows =
        input.branches().stream()
            .map(
                branch ->
                    branch.with(
                        Stream.concat(
                                branch.slots().stream(),
                                group.aggregations().stream()
                                    .map(
                                        aggregation ->
                                            Branch.Unknown.of(
                                                new Approximation(
                                                    construct.construct(), aggregation.range()),
                                                group.keys().stream()
                                                    .map(branch.slots()::get)
                                                    .toList())))
                            .toList()))
            .toList();
    return Relation.of(
        Relation.blanked(rows, needed),
        isProjection ? input.approximated() : Approximation.first(input.approximated(), construct),
        algebra);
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
    Approximation approximated =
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
    Optional<Approximation> missing = Extractors.missing(extractor);
    if (missing.isPresent()) {
      return anything(count, needed, missing.get());
    }
    long kept = needed.stream().mapToLong(Markers::both).sum();
    EvsetAutomaton rows =
        counted
            .rows(extractor, needed)
            .orElseGet(
                () ->
                    algebra.project(
                        extractors.computeIfAbsent(
                            extractor,
                            key -> Extractors.lower(standIns.getOrDefault(key, key), algebra)),
                        kept));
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
    Relation found = matches(extract.extractor(), needed.get(width, extract.width()));
    Approximation own = found.approximated();
    List<Branch> result = new ArrayList<>();
    for (Branch row : input.branches()) {
      if (row.slots().get(extract.column()) instanceof Branch.Unknown target) {
        own = Approximation.first(own, target.origin());
        result.add(
            row.with(
                Stream.concat(
                        row.slots().stream(),
                        Collections.nCopies(
                            extract.width() - width, Branch.Unknown.any(target.origin()))
                            .stream())
                    .toList()));
      } else if (row.variable(extract.column()) >= 0) {
        for (Branch matches : found.branches()) {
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
    Relation relation =
        Relation.of(Relation.blanked(result, needed), input.approximated(), algebra);
    return own == null ? relation : guessed(extract, relation, own);
  }

  private Relation project(
      Operator.Project project, BitSet needed, ExpressionLowering expressions) {
    List<Scalar> scalars =
        IntStream.range(0, project.width())
            .mapToObj(
                c ->
                    needed.get(c)
                        ? project.columns().get(c)
                        : new Scalar.Constant(null, Type.NULL, project.range()))
            .toList();
    Relation input = lower(project.input(), Scalar.columns(scalars));
    return Relation.of(
        input.branches().stream()
            .flatMap(branch -> expressions.compute(branch, scalars).stream())
            .map(row -> row.branch().with(row.slots()))
            .toList(),
        input.approximated(),
        algebra);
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
      return left.approximatedBy(
          requireNonNullElse(
              right.approximated(), new Approximation(Approximation.TEXTS, minus.range())));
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
