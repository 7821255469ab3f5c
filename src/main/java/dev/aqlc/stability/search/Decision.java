package dev.aqlc.stability.search;

import static java.util.Objects.requireNonNull;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Budget;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Label;
import dev.aqlc.diagnostic.Witness;
import dev.aqlc.engine.TooManyRows;
import dev.aqlc.lower.Alphabets;
import dev.aqlc.lower.Lowering;
import dev.aqlc.nfa.Alphabet;
import dev.aqlc.plan.Assumption;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.Lookup;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Output;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Tokens;
import dev.aqlc.stability.replay.Effect;
import dev.aqlc.stability.replay.Replay;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What automata can say about a view: a proof, counterexamples, or else what stood in the way. */
public final class Decision {
  private final Output output;
  private final Dag dag;
  private final Replay replay;
  private final long budget;
  private final Alphabet alphabet;
  private final Map<Integer, Effect> effects = new TreeMap<>();
  private final List<Witness> seeds = new ArrayList<>();
  private final Set<Assumption> assumed = new LinkedHashSet<>();
  private @Nullable Proof proof;
  private @Nullable Diagnostic obstacle;
  private boolean neverHasRows;

  private Decision(Output output, Dag dag, Replay replay, long budget) {
    this.output = output;
    this.dag = dag;
    this.replay = replay;
    this.budget = budget;
    this.alphabet = Alphabets.of(dag, output.domains().values());
  }

  /** Tries the view whole. If that is too large and it is a union, tries its operands in pairs. */
  public static Decision reach(Output output, Dag dag, Replay replay, long budget) {
    Decision decision = new Decision(output, dag, replay, budget);
    Operator core = withoutRenaming(output.view());
    if (!decision.attempt(List.of(output.view())) && decision.effects.isEmpty()) {
      if (core instanceof Operator.Union union) {
        decision.attempt(union.inputs());
      } else if (output.domains().isEmpty() && isWordList(core)) {
        decision.proof = Proof.PARTS;
      }
    }
    return decision;
  }

  public @Nullable Proof proof() {
    return proof;
  }

  public List<Assumption> assumed() {
    return List.copyOf(assumed);
  }

  public boolean neverHasRows() {
    return neverHasRows;
  }

  /** At most one replayed counterexample for each column. */
  public List<Effect> effects() {
    return List.copyOf(effects.values());
  }

  /** Counterexamples to an over-approximation, which the engine did not confirm. */
  public List<Witness> seeds() {
    return seeds;
  }

  public @Nullable Diagnostic obstacle() {
    return obstacle;
  }

  /** Gives false if the budget ran out. */
  private boolean attempt(List<Operator> operands) {
    Lowering lowering = new Lowering(new Algebra(alphabet, new Budget(budget)));
    try {
      ViewAutomata layout =
          new ViewAutomata(
              operands.stream().map(lowering::lower).toList(),
              lowering.algebra(),
              output.view().types());
      neverHasRows = layout.pieces().stream().allMatch(EvsetAutomaton::isEmpty);
      AssumedDocuments assumptions = new AssumedDocuments(dag, lowering);
      boolean proved = true;
      for (int column : output.updatable()) {
        lowering.algebra().budget().renew();
        ColumnEdits edits = ColumnEdits.of(output, column, layout, lowering.algebra());
        Result result = decide(edits, layout, lowering);
        if (result != Result.CLEAN
            && !effects.containsKey(column)
            && !assumptions.expressible().isEmpty()) {
          result = decide(edits.restrictedTo(assumptions.documents()), layout, lowering);
          assumed.addAll(assumptions.expressible());
        }
        if (result == Result.BROKEN
            && !effects.containsKey(column)
            && !layout.copiesText()
            && assumptions.areAllExpressible()) {
          throw new IllegalStateException(
              "the engine does not confirm the counterexample " + seeds.get(seeds.size() - 1));
        }
        proved &= result == Result.CLEAN;
      }
      proof = !proved ? null : operands.size() == 1 && layout.isExact() ? Proof.EXACT : Proof.PARTS;
      obstacle = notRegular(layout);
      return true;
    } catch (Budget.Exceeded | TooManyRows e) {
      Operator costliest = lowering.costliest();
      obstacle =
          unproven(
                  new Label(
                      costliest == null ? output.view().range() : costliest.range(),
                      costliest == null
                          ? "searching this view's edits is too much"
                          : "the automaton for this is too large"),
                  requireNonNull(e.getMessage()))
              .help(
                  "raise `--budget`, or lower the counts and distances here; if the view is never"
                      + " edited, mark it `@updatable none`");
      return false;
    }
  }

  /** BROKEN means that the automata are exact and have a counterexample. */
  private enum Result {
    CLEAN,
    BROKEN,
    UNKNOWN
  }

  private Result decide(ColumnEdits edits, ViewAutomata layout, Lowering lowering) {
    Consumer<Witness> confirm =
        witness -> {
          Effect effect =
              effects.containsKey(edits.column()) || layout.approximated() != null
                  ? null
                  : replay.unclean(witness);
          if (effect != null) {
            effects.put(edits.column(), effect);
          } else {
            seeds.add(witness);
          }
        };
    Optional<Witness> found =
        layout.pieces().stream().flatMap(rows -> edits.collision(rows).stream()).findFirst();
    if (found.isEmpty()
        && !layout.isExact()
        && new ProofInParts(edits, lowering, confirm).keepsRows(output.view())) {
      return Result.CLEAN;
    }
    found = found.or(() -> edits.changedRow(layout)).or(() -> edits.mergedRows(layout));
    found.ifPresent(confirm);
    return !layout.isExact() || (found.isPresent() && layout.pieces().size() > 1)
        ? Result.UNKNOWN
        : found.isPresent() ? Result.BROKEN : Result.CLEAN;
  }

  private Diagnostic notRegular(ViewAutomata layout) {
    SourceRange place =
        layout.approximated() != null
            ? layout.approximated()
            : dag.tests().stream()
                .filter(Filter.SameValue.class::isInstance)
                .map(Filter::range)
                .findFirst()
                .orElse(output.view().range());
    return unproven(
            new Label(place, "this depends on whether two texts are equal"),
            "comparing texts is not regular, and no edit that was tried went wrong")
        .help(
            "keep the compared spans apart from the updatable ones, and compare spans rather than"
                + " texts where you can");
  }

  private Diagnostic unproven(Label place, String reason) {
    return Diagnostic.of(
        Code.UNPROVEN, place, "cannot tell whether `" + output.name() + "` is stable: " + reason);
  }

  private static Operator withoutRenaming(Operator operator) {
    return operator instanceof Operator.View view ? withoutRenaming(view.body()) : operator;
  }

  /**
   * Entries of one word each match whole tokens. Writing another leaves every other token as it
   * was, whatever the dictionary's size.
   */
  private static boolean isWordList(Operator operator) {
    return operator instanceof Operator.Scan scan
        && scan.extractor() instanceof Lookup lookup
        && lookup.entries().stream()
            .allMatch(entry -> Tokens.wordEnd(entry, 0, entry.length()) == entry.length());
  }
}
