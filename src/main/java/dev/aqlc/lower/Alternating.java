package dev.aqlc.lower;

import static dev.aqlc.automata.EvsetAutomaton.DEAD;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.AutomatonBuilder;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.collect.LongIntMap;
import dev.aqlc.collect.Numbering;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Determinises an alternating automaton. An <em>atom</em> is a claim about the rest of the input,
 * and a state is a Boolean function of atoms. That covers threads that must accept, doomed threads
 * that must not, and lookahead alike. A <em>step</em> over a letter replaces each atom by its
 * <em>derivative</em>: what has to hold after the letter for the atom to hold before it.
 *
 * <p>Let [w] claim that the rest begins with w. Then {@code a(?!b)} on "ac" goes:
 *
 * <pre>
 * state              letter   derivatives
 * [a] and not [ab]   a        [a] is true, [ab] is [b]
 * not [b]            c        [b] is false
 * true               end      accepts
 * </pre>
 *
 * <p>The input has operations as well as letters, so a derivative may depend on those done just
 * before the letter. What depends on the text already read is kept in a <em>context</em>, a
 * non-negative number that the subclass gives a meaning.
 *
 * <p>Right because a state holds of the rest of the input just if the first state holds of all of
 * it: substitution keeps that true through and, or and not. It ends because a {@link Bdd} gives
 * equal functions one number, and finitely many atoms have finitely many functions.
 *
 * <p>Those can be doubly exponential in the atoms, so it runs under the budget. Each derivative is
 * worked out once for each context and letter.
 */
abstract class Alternating {
  /** A claim. Its fields mean what the subclass says. */
  record Atom(Enum<?> kind, int node, long status) {}

  /**
   * What a claim comes to after one letter. Either it is about the text alone, and has one {@code
   * regardless}; or it is about the operations too, and is false for any set that is not listed.
   */
  record Derivative(int regardless, Map<Long, Integer> byOperation) {
    static Derivative ofText(int function) {
      return new Derivative(function, Map.of());
    }

    static Derivative ofOperations(Map<Long, Integer> functions) {
      return new Derivative(Bdd.FALSE, functions);
    }
  }

  /** One letter in one context. */
  abstract class Step {
    final int context;
    final int letter;

    /** By the number of the atom. */
    private @Nullable Derivative[] derivatives = new Derivative[0];

    /** For each set of operations, what {@link #apply} has made of each function. */
    private final Map<Long, LongIntMap> results = new HashMap<>();

    private int nextContext = NOT_YET;

    Step(int context, int letter) {
      this.context = context;
      this.letter = letter;
    }

    /** At the end of the text, its functions have to be constants. */
    abstract Derivative derive(Atom atom);

    /** The context after the letter. It is asked once, and never at the end of the text. */
    abstract int nextContext();

    private Derivative derivative(int variable) {
      if (variable >= derivatives.length) {
        derivatives = Arrays.copyOf(derivatives, 2 * variable + 2);
      }
      Derivative known = derivatives[variable];
      if (known == null && !mayRead(atoms.get(variable), letter)) {
        known = NEVER;
        derivatives[variable] = known;
      } else if (known == null) {
        algebra.budget().spendParts(3);
        known = derive(atoms.get(variable));
        known =
            known.byOperation().isEmpty() && known.regardless() == Bdd.FALSE
                ? NEVER
                : new Derivative(known.regardless(), Map.copyOf(known.byOperation()));
        derivatives[variable] = known;
      }
      return known;
    }

    /** A function after this step. */
    final int apply(int function, long operation) {
      return Bdd.isConstant(function)
          ? function
          : apply(function, operation, results.computeIfAbsent(operation, key -> new LongIntMap()));
    }

    private int apply(int whole, long operation, LongIntMap known) {
      int function = whole;
      // Atoms that cannot read the letter are false, and are passed without a cache entry.
      for (int skipped = 1;
          !Bdd.isConstant(function)
              && skipped < MAX_SKIPPED
              && !mayRead(atoms.get(bdd.top(function)), letter);
          skipped++) {
        function = bdd.branch(function, false);
      }
      int result = Bdd.isConstant(function) ? function : known.get(function);
      if (result == LongIntMap.ABSENT) {
        algebra.budget().spendParts(1);
        Derivative derivative = derivative(bdd.top(function));
        int atom = derivative.byOperation().getOrDefault(operation, derivative.regardless());
        // A branch that a constant rules out is not worked out; FALSE only holds its place.
        int high =
            atom == Bdd.FALSE ? Bdd.FALSE : apply(bdd.branch(function, true), operation, known);
        int low =
            atom == Bdd.TRUE ? Bdd.FALSE : apply(bdd.branch(function, false), operation, known);
        result = bdd.ite(atom, high, low);
        known.put(function, result);
      }
      return result;
    }
  }

  /** A longer row of false atoms does get cache entries, so that functions can share the walk. */
  private static final int MAX_SKIPPED = 16;

  private static final int NOT_YET = -1;
  private static final Derivative NEVER = Derivative.ofText(Bdd.FALSE);

  final Algebra algebra;
  final Bdd bdd;
  final int end;
  private final Numbering<Atom> atoms = new Numbering<>();
  private final Map<Integer, List<Step>> steps = new HashMap<>();
  private final Map<Long, Set<Long>> operations = new HashMap<>();

  Alternating(Algebra algebra) {
    this.algebra = algebra;
    this.bdd = new Bdd(algebra.budget());
    this.end = algebra.alphabet().end();
  }

  abstract Step step(int context, int letter);

  /**
   * A quick test that may say no if a claim is sure to be false after a letter. In a list of words,
   * most are.
   */
  boolean mayRead(Atom atom, int letter) {
    return true;
  }

  /** The function that is just this claim. */
  final int atom(Enum<?> kind, int node, long status) {
    return bdd.variable(atoms.number(new Atom(kind, node, status)));
  }

  /** Adds an alternative for one set of operations. */
  final void addTo(Map<Long, Integer> functions, long operation, int function) {
    if (function != Bdd.FALSE) {
      functions.merge(operation, function, bdd::or);
    }
  }

  /** If, then, else, for each set of operations. A set that is not listed is false. */
  final Map<Long, Integer> choose(
      int condition, Map<Long, Integer> then, Map<Long, Integer> otherwise) {
    if (Bdd.isConstant(condition)) {
      return condition == Bdd.TRUE ? then : otherwise;
    }
    Map<Long, Integer> result = new HashMap<>();
    then.forEach(
        (operation, function) ->
            addTo(
                result,
                operation,
                bdd.ite(condition, function, otherwise.getOrDefault(operation, Bdd.FALSE))));
    otherwise.forEach(
        (operation, function) -> {
          if (!then.containsKey(operation)) {
            addTo(result, operation, bdd.ite(condition, Bdd.FALSE, function));
          }
        });
    return result;
  }

  /** The automaton for the inputs of which a function holds. */
  final EvsetAutomaton determinise(long markers, int firstContext, int firstFunction) {
    return algebra.build(
        markers,
        new int[] {firstContext, firstFunction},
        (state, builder) -> {
          int context = state[0];
          int function = state[1];
          List<Step> byLetter =
              steps.computeIfAbsent(
                  context,
                  key ->
                      IntStream.rangeClosed(0, end).mapToObj(letter -> step(key, letter)).toList());
          for (long operation : operations(context, function, byLetter)) {
            builder.move(
                operation,
                letter -> {
                  Step step = byLetter.get(letter);
                  int next = step.apply(function, operation);
                  if (next == Bdd.FALSE || letter == end) {
                    return next == Bdd.FALSE ? DEAD : AutomatonBuilder.ACCEPTS;
                  }
                  step.nextContext =
                      step.nextContext == NOT_YET ? step.nextContext() : step.nextContext;
                  return builder.state(step.nextContext, next);
                });
          }
        });
  }

  /** The empty set of operations, and every set that some atom of the function allows. */
  private Set<Long> operations(int context, int function, List<Step> byLetter) {
    Set<Long> known =
        Bdd.isConstant(function) ? Set.of(0L) : operations.get(LongIntMap.pair(context, function));
    if (known == null) {
      algebra.budget().spendParts(4);
      Set<Long> low = operations(context, bdd.branch(function, false), byLetter);
      Set<Long> all = new TreeSet<>(low);
      all.addAll(operations(context, bdd.branch(function, true), byLetter));
      int atom = bdd.variable(bdd.top(function));
      if (atom == function) {
        byLetter.forEach(
            step -> all.addAll(step.derivative(bdd.top(function)).byOperation().keySet()));
      } else {
        all.addAll(operations(context, atom, byLetter));
      }
      // Most nodes add nothing, and share the set below them.
      known = all.size() == low.size() ? low : all;
      operations.put(LongIntMap.pair(context, function), known);
    }
    return known;
  }
}
