package dev.aqlc.lower;

import static dev.aqlc.automata.EvsetAutomaton.DEAD;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.AutomatonBuilder;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.collect.LongIntMap;
import dev.aqlc.collect.Numbering;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Determinises an alternating automaton. An <em>atom</em> is a claim about the rest of the input,
 * such as "this thread will accept". A state is a Boolean function of atoms, which covers threads
 * that must accept, doomed threads that must not, and lookahead alike. Reading a letter replaces
 * each atom by its derivative. What depends on the text already read is kept in a <em>context</em>.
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
    private final Map<Integer, Derivative> derivatives = new HashMap<>();
    private final Map<Long, LongIntMap> results = new HashMap<>();
    private int nextContext = -1;

    Step(int context, int letter) {
      this.context = context;
      this.letter = letter;
    }

    /** At the end of the text, its functions have to be constants. */
    abstract Derivative derive(Atom atom);

    abstract int nextContext();

    private Derivative derivative(int variable) {
      if (!mayRead(atoms.get(variable), letter)) {
        return NEVER;
      }
      Derivative known = derivatives.get(variable);
      if (known == null) {
        algebra.budget().spendParts(3);
        known = derive(atoms.get(variable));
        known =
            known.byOperation().isEmpty() && known.regardless() == Bdd.FALSE
                ? NEVER
                : new Derivative(known.regardless(), Map.copyOf(known.byOperation()));
        derivatives.put(variable, known);
      }
      return known;
    }

    /** A function after this step. */
    final int apply(int function, long operation) {
      return function <= Bdd.TRUE
          ? function
          : apply(function, operation, results.computeIfAbsent(operation, key -> new LongIntMap()));
    }

    private int apply(int whole, long operation, LongIntMap known) {
      int function = whole;
      for (int skipped = 1;
          function > Bdd.TRUE && skipped < 16 && !mayRead(atoms.get(bdd.top(function)), letter);
          skipped++) {
        function = bdd.branch(function, false);
      }
      int result = function <= Bdd.TRUE ? function : known.get(function);
      if (result == LongIntMap.ABSENT) {
        algebra.budget().spendParts(1);
        Derivative derivative = derivative(bdd.top(function));
        int atom = derivative.byOperation().getOrDefault(operation, derivative.regardless());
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

  final int atom(Enum<?> kind, int node, long status) {
    return bdd.variable(atoms.number(new Atom(kind, node, status)));
  }

  /** Adds an alternative for one set of operations. */
  final void addTo(Map<Long, Integer> functions, long operation, int function) {
    if (function != Bdd.FALSE) {
      functions.merge(operation, function, bdd::or);
    }
  }

  final EvsetAutomaton determinise(long markers, int context, int function) {
    return algebra.build(
        markers,
        new int[] {context, function},
        (state, builder) -> {
          List<Step> byLetter =
              steps.computeIfAbsent(
                  state[0],
                  key ->
                      IntStream.rangeClosed(0, end).mapToObj(letter -> step(key, letter)).toList());
          for (long operation : operations(state[0], state[1], byLetter)) {
            builder.move(
                operation,
                letter -> {
                  Step step = byLetter.get(letter);
                  int next = step.apply(state[1], operation);
                  if (next == Bdd.FALSE || letter == end) {
                    return next == Bdd.FALSE ? DEAD : AutomatonBuilder.ACCEPTS;
                  }
                  step.nextContext = step.nextContext < 0 ? step.nextContext() : step.nextContext;
                  return builder.state(step.nextContext, next);
                });
          }
        });
  }

  /** The empty set of operations, and every set that some atom of the function allows. */
  private Set<Long> operations(int context, int function, List<Step> byLetter) {
    Set<Long> known =
        function <= Bdd.TRUE ? Set.of(0L) : operations.get(LongIntMap.pair(context, function));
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
      known = all.size() == low.size() ? low : all;
      operations.put(LongIntMap.pair(context, function), known);
    }
    return known;
  }
}
