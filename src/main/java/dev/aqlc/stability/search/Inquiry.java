package dev.aqlc.stability.search;

import static java.util.Objects.requireNonNull;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Budget;
import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Label;
import dev.aqlc.diagnostic.Witness;
import dev.aqlc.lower.Alphabets;
import dev.aqlc.lower.Lowering;
import dev.aqlc.nfa.Alphabet;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Output;
import dev.aqlc.stability.replay.Effect;
import dev.aqlc.stability.replay.Replay;
import dev.aqlc.stability.replay.SpecimenBook;
import dev.aqlc.stability.replay.Trials;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One view under examination, with what the strategies so far have left for the next. */
public final class Inquiry {
  /** A search for a warning gets this part of the budget. */
  private static final int WARNING_SHARE = 2;

  private final Output output;
  private final Dag dag;
  private final Replay replay;
  private final long budget;
  private final List<Witness> suspects = new ArrayList<>();
  private final Map<Class<?>, Object> worked = new HashMap<>();
  private @Nullable Alphabet alphabet;
  private @Nullable LoweredView lowered;
  private @Nullable Diagnostic obstacle;
  private boolean tooLarge;
  private boolean editable;
  private final List<Budget> budgets = new ArrayList<>();
  private final Set<Class<?>> finished = new HashSet<>();
  private final List<Effect> effects = new ArrayList<>();

  private final SpecimenBook book;

  public Inquiry(Output output, long budget) {
    this(output, new SpecimenBook(List.of(output.view())), budget);
  }

  /** The book has to cover the view. */
  public Inquiry(Output output, SpecimenBook book, long budget) {
    this.book = book;
    this.output = output;
    this.dag = Dag.of(output.view());
    this.replay = new Replay(output, dag, book.engine());
    this.budget = budget;
  }

  public Output output() {
    return output;
  }

  public Dag dag() {
    return dag;
  }

  public Replay replay() {
    return replay;
  }

  public SpecimenBook book() {
    return book;
  }

  /** Trials for the edits that pass a test. */
  public Trials trials(Predicate<Witness> wanted) {
    return new Trials(output, dag, replay, book, budget, wanted);
  }

  public long budget() {
    return budget;
  }

  /**
   * Counterexamples to an over-approximation, which the engine did not confirm. Trials start from
   * them.
   */
  public List<Witness> suspects() {
    return suspects;
  }

  /** Counterexamples that the engine has confirmed, and that a later strategy may better. */
  List<Effect> effects() {
    return effects;
  }

  /** Whether a search has shown that some edit exists. */
  boolean isEditable() {
    return editable;
  }

  void markEditable() {
    editable = true;
  }

  /** Why the view is unproven, if it stays so. */
  public Diagnostic obstacle() {
    return requireNonNull(obstacle);
  }

  /** Works something out about the view the first time that it is asked for. */
  public <T> T once(Class<T> type, Supplier<T> work) {
    return type.cast(worked.computeIfAbsent(type, key -> work.get()));
  }

  void meet(Label place, String reason, String help) {
    obstacle =
        Diagnostic.of(
                Code.UNPROVEN,
                place,
                "cannot tell whether `" + output.name() + "` is stable: " + reason)
            .help(help);
  }

  /** Whether a search has run out of budget, rather than ended without an answer. */
  boolean isTooLarge() {
    return tooLarge;
  }

  void markTooLarge() {
    tooLarge = true;
  }

  /** An algebra with a budget of its own. */
  Algebra newAlgebra() {
    return newAlgebra(budget);
  }

  Algebra newAlgebra(long states) {
    Budget fresh = new Budget(states);
    budgets.add(fresh);
    return new Algebra(alphabet(), fresh);
  }

  public Alphabet alphabet() {
    alphabet = alphabet != null ? alphabet : Alphabets.of(dag, output.domains().values());
    return alphabet;
  }

  /** The states that all its searches have used. */
  public long spent() {
    return budgets.stream().mapToLong(Budget::total).sum();
  }

  /** Notes that a search has ended within its budget, so that a larger one would add nothing. */
  void finish(Class<?> search) {
    finished.add(search);
  }

  boolean hasFinished(Class<?> search) {
    return finished.contains(search);
  }

  /** Whether a search is likely to get through the view, as one would have to for a repair. */
  public boolean isWithinReach() {
    return !finished.isEmpty() || !effects.isEmpty() || dag.extractors().size() <= 3;
  }

  /**
   * Whether the search on rows has run to its end, so that its counterexamples are the shortest.
   */
  public boolean isSearchedWhole() {
    return hasFinished(ExactSearch.class);
  }

  void keep(LoweredView view) {
    lowered = view;
  }

  /**
   * The automata that a search was run on, or else new ones, with the budget renewed.
   *
   * @throws Budget.Exceeded if they are too large
   * @throws Opaque if there are none
   */
  LoweredView lowered() {
    if (lowered == null) {
      if (tooLarge) {
        throw new Budget.Exceeded("it was too large before");
      }
      lowered =
          new LoweredView(
              this, List.of(output.view()), new Lowering(newAlgebra(budget / WARNING_SHARE)));
    }
    lowered.algebra().budget().renew(budget / WARNING_SHARE);
    return lowered;
  }

  /** The view's operator, below any views that only name it. */
  Operator body() {
    Operator body = output.view();
    while (body instanceof Operator.View view) {
      body = view.body();
    }
    return body;
  }
}
