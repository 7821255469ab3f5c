package dev.aqlc.stability.paper;

import static java.util.Objects.requireNonNull;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Budget;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.automata.Language;
import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Label;
import dev.aqlc.lower.Alphabets;
import dev.aqlc.lower.Extractors;
import dev.aqlc.lower.Lowering;
import dev.aqlc.lower.Relation;
import dev.aqlc.nfa.Alphabet;
import dev.aqlc.plan.Assumption;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.JoinStep;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Provenance;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.Type;
import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.Functionality;
import dev.aqlc.regex.Regex;
import dev.aqlc.regex.Shapes;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Texts;
import dev.aqlc.stability.search.AssumedDocuments;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The paper's five sufficient conditions, over the updatable columns of a view in the core algebra.
 */
public final class SufficientConditions {
  /** The names of the conditions in reports; conflict-freeness has five. */
  public static final List<String> NAMES =
      List.of(
          "domain",
          "case-1",
          "case-2",
          "case-3",
          "case-4",
          "inter-formula",
          "characters",
          "join",
          "selection");

  private final Output output;
  private final Dag dag;
  private final Map<String, Supplier<Diagnostic>> failures =
      new TreeMap<>(Comparator.comparingInt(NAMES::indexOf));
  private final IdentityHashMap<Formula, Conflicts> formulas = new IdentityHashMap<>();
  private final List<Formula> order = new ArrayList<>();
  private final Set<Assumption> assumed = new LinkedHashSet<>();

  /** Why the conditions could not be worked out, if so. */
  private @Nullable Diagnostic obstacle;

  public SufficientConditions(Output output, Dag dag, long budget) {
    this.output = output;
    this.dag = dag;
    SourceRange outside = CoreAlgebra.firstOutside(dag);
    if (outside != null) {
      obstacle = cannotProve(new Label(outside, "this is outside the paper's core algebra"));
      return;
    }
    try {
      test(new Algebra(Alphabets.of(dag, output.domains().values()), new Budget(budget)));
    } catch (Budget.Exceeded e) {
      obstacle = cannotProve(new Label(output.view().range(), requireNonNull(e.getMessage())));
    }
  }

  /** The conditions that fail, or null if they could not be worked out. */
  public @Nullable List<String> failedNames() {
    return obstacle != null ? null : List.copyOf(failures.keySet());
  }

  /** Cv(E) for each formula. */
  public List<Contextualised> contextualised() {
    return order.stream()
        .map(formula -> requireNonNull(formulas.get(formula)).contextualised)
        .toList();
  }

  /** They prove nothing about a formula that matches left to right. */
  public boolean proveStable() {
    return obstacle == null && failures.isEmpty() && leftToRight().isEmpty();
  }

  /** A quick test, before they are worked out. */
  public static boolean canProve(Dag dag) {
    return dag.all(Operator.Scan.class).stream()
        .allMatch(
            scan ->
                scan.extractor() instanceof Formula formula
                    && formula.matching() == Formula.Mode.ALL_MATCHES);
  }

  public List<Assumption> assumed() {
    return List.copyOf(assumed);
  }

  /** Why they do not prove the view stable. */
  public List<Diagnostic> diagnostics() {
    if (obstacle != null) {
      return List.of(obstacle);
    }
    if (failures.isEmpty()) {
      return leftToRight()
          .map(
              formula ->
                  cannotProve(
                      new Label(
                          formula.range(),
                          "this matches left to right, and the conditions are about all matches")))
          .stream()
          .toList();
    }
    try {
      return failures.values().stream().map(Supplier::get).toList();
    } catch (Budget.Exceeded e) {
      return List.of(
          cannotProve(
              new Label(output.view().range(), "it fails " + Texts.names(failures.keySet()))));
    }
  }

  private Optional<Formula> leftToRight() {
    return order.stream()
        .filter(formula -> formula.matching() != Formula.Mode.ALL_MATCHES)
        .findFirst();
  }

  private Diagnostic cannotProve(Label why) {
    return Diagnostic.of(
            Code.UNPROVEN,
            why,
            "the paper's conditions cannot prove `" + output.name() + "` stable")
        .help("leave out `--method conditions` for an exact verdict");
  }

  private void test(Algebra algebra) {
    Provenance prov = Provenance.ofTree(output.view(), () -> algebra.budget().spend(20));
    for (Extractor leaf : prov.leaves()) {
      formulas.computeIfAbsent(
          (Formula) leaf,
          formula -> {
            order.add(formula);
            return new Conflicts(formula, algebra);
          });
    }
    for (int column : output.updatable()) {
      domainConsistency(column, prov.column(column), algebra);
      for (Provenance.Origin origin : prov.column(column)) {
        Label value = new Label(origin.places().get(0), "`" + output.columnName(column) + "`");
        conflictFreeness(origin, value, prov);
        respectedCharacters(origin, value);
        IntStream.range(0, output.columns().size())
            .filter(other -> other != column && prov.column(other).contains(origin))
            .findFirst()
            .ifPresent(
                other ->
                    fail(
                        "inter-formula",
                        value,
                        "is selected twice",
                        () -> output.columns().get(other).range(),
                        "is also this column"));
        if (prov.compared().contains(origin)) {
          restrictedSelection(value);
        }
      }
    }
    if (!output.updatable().isEmpty()) {
      nonExpanding(new Lowering(algebra));
    }
  }

  /** Algorithm 1. With a declared domain, it is enough that each enclosed regex includes it. */
  private void domainConsistency(int column, Set<Provenance.Origin> prov, Algebra algebra) {
    List<Regex> enclosed =
        prov.stream().<Regex>flatMap(origin -> enclosed(origin).stream()).distinct().toList();
    Regex declared = output.domains().get(column);
    Regex reference = declared != null ? declared : enclosed.get(0);
    if (declared == null && enclosed.size() == 1) {
      return;
    }
    Language domain = new Language(Extractors.language(reference, algebra), algebra.alphabet());
    for (Regex regex : enclosed) {
      Language values = new Language(Extractors.language(regex, algebra), algebra.alphabet());
      domain
          .exampleOutside(values)
          .or(() -> declared != null ? Optional.empty() : values.exampleOutside(domain))
          .ifPresent(
              example ->
                  fail(
                      "domain",
                      new Label(regex.range(), "`" + output.columnName(column) + "`"),
                      "has different values in different branches",
                      reference::range,
                      "only one of the two matches " + Texts.quote(example)));
    }
  }

  private void conflictFreeness(Provenance.Origin origin, Label value, Provenance prov) {
    Conflicts own = requireNonNull(formulas.get(origin.extractor()));
    int v = origin.variable();
    if (own.caseOne(v)) {
      fail("case-1", value, "can overlap another of its own values", value::range, "");
    }
    own.caseTwo(v)
        .ifPresent(
            range ->
                fail(
                    "case-2",
                    value,
                    "can stand in several matches",
                    () -> range,
                    "can go with more than one of these"));
    own.variableAmong(own.overlapping(v), v)
        .ifPresent(
            range ->
                fail(
                    "case-3",
                    value,
                    "can overlap another variable",
                    () -> range,
                    "can overlap this"));
    own.contextAmong(own.overlapping(v))
        .ifPresent(
            range ->
                fail(
                    "case-4",
                    value,
                    "can overlap the context of a match",
                    range,
                    "can overlap the text that this matches or looks at"));
    for (int use = 0; use < prov.leaves().size() && !failures.containsKey("inter-formula"); use++) {
      Conflicts other = requireNonNull(formulas.get(prov.leaves().get(use)));
      if (use != origin.use()) {
        other
            .variableAmong(own.overlapping(v), -1)
            .<Supplier<SourceRange>>map(range -> () -> range)
            .or(() -> other.contextAmong(own.overlapping(v)))
            .ifPresent(
                range ->
                    fail(
                        "inter-formula",
                        value,
                        "can overlap text that another formula, or another use of this one,"
                            + " matches",
                        range,
                        "can overlap this"));
      }
    }
  }

  /** Algorithm 2. */
  private void respectedCharacters(Provenance.Origin origin, Label value) {
    CharSet characters =
        enclosed(origin).stream().map(Shapes::characters).reduce(CharSet.NONE, CharSet::union);
    for (Contextualised formula : contextualised()) {
      for (Contextualised.Piece star : formula.all(Contextualised.Role.UNIGRAM)) {
        CharSet restricted = characters.minus(Shapes.characters(star.regex()));
        if (!restricted.isEmpty()) {
          fail(
              "characters",
              value,
              "can hold a restricted character",
              star::range,
              "can hold "
                  + Texts.quote(Character.toString(Alphabet.mostReadable(restricted)))
                  + ", which this cannot skip");
        }
      }
    }
  }

  /**
   * Each join is taken as a chain of binary ones. In both operands of each, the join columns have
   * to be a key.
   */
  private void nonExpanding(Lowering lowering) {
    AssumedDocuments assumptions = new AssumedDocuments(dag, lowering);
    for (Operator.Join join : dag.all(Operator.Join.class)) {
      List<JoinStep> steps = JoinStep.order(join);
      for (int i = 1; i < steps.size(); i++) {
        JoinStep step = steps.get(i);
        BitSet keys =
            Scalar.columns(
                step.linking().stream()
                    .filter(CoreAlgebra::isNaturalJoin)
                    .flatMap(filter -> filter.arguments().stream())
                    .toList());
        for (List<JoinStep> operand : List.of(steps.subList(0, i), List.of(step))) {
          if (!isKeyed(join, operand, keys, lowering, assumptions)) {
            SourceRange place =
                step.linking().isEmpty() ? join.range() : step.linking().get(0).range();
            fail(
                "join",
                new Label(place, "this join"),
                "is not one-to-one",
                operand.get(0).input()::range,
                "can have two rows with one key; `@assume key -> columns` here says that it does"
                    + " not");
          }
        }
      }
    }
  }

  private boolean isKeyed(
      Operator.Join join,
      List<JoinStep> operand,
      BitSet keys,
      Lowering lowering,
      AssumedDocuments assumptions) {
    BitSet columns = new BitSet();
    operand.forEach(step -> columns.or(step.columns()));
    // Stand-ins for the other inputs keep the numbering of columns that the filters use.
    List<Operator> inputs = new ArrayList<>();
    int offset = 0;
    for (Operator input : join.inputs()) {
      inputs.add(
          columns.get(offset)
              ? input
              : new Operator.Project(
                  new Operator.Document(join.range()),
                  Collections.nCopies(
                      input.width(), new Scalar.Constant(null, Type.SPAN, join.range())),
                  join.range()));
      offset += input.width();
    }
    Relation rows =
        lowering.lower(
            new Operator.Join(
                inputs,
                join.filters().stream()
                    .filter(filter -> JoinStep.reads(filter.arguments(), columns))
                    .toList(),
                join.range()),
            columns);
    EvsetAutomaton violations =
        AssumedDocuments.violations(
            rows, keys.stream().filter(columns::get).boxed().toList(), columns, lowering.algebra());
    if (violations.isEmpty()) {
      return true;
    }
    assumed.addAll(assumptions.expressible());
    return !lowering.algebra().intersect(violations, assumptions.documents());
  }

  private void restrictedSelection(Label value) {
    fail(
        "selection",
        value,
        "takes part in a string selection",
        () ->
            dag.tests().stream()
                .filter(CoreAlgebra::isStringSelection)
                .findFirst()
                .orElseThrow()
                .range(),
        "is compared as text");
  }

  private static List<Regex.Capture> enclosed(Provenance.Origin origin) {
    return Functionality.captures(
        ((Formula) requireNonNull(origin.extractor())).regex(), origin.variable());
  }

  private void fail(
      String name,
      Label subject,
      String predicate,
      Supplier<SourceRange> counterpart,
      String remark) {
    failures.putIfAbsent(
        name,
        () -> {
          Diagnostic diagnostic =
              Diagnostic.of(
                  Code.CONDITION_FAILS,
                  subject,
                  "`"
                      + output.name()
                      + "` fails the condition `"
                      + name
                      + "`: "
                      + subject.text()
                      + " "
                      + predicate);
          return (remark.isEmpty() ? diagnostic : diagnostic.label(counterpart.get(), remark))
              .help(
                  "the conditions are sufficient, not necessary; leave out `--method conditions`"
                      + " for an exact verdict");
        });
  }
}
