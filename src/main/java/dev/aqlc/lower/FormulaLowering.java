package dev.aqlc.lower;

import static java.util.Objects.requireNonNull;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Budget;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.collect.LongIntMap;
import dev.aqlc.collect.TupleNumbering;
import dev.aqlc.nfa.Markers;
import dev.aqlc.nfa.Nfa;
import dev.aqlc.plan.Formula;
import dev.aqlc.regex.Condition;
import dev.aqlc.regex.Regex;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Lowers an extraction formula to an automaton with one run for each row.
 *
 * <p>Left to right, a run passes over the earlier matches and reports one. It takes a branch only
 * if no branch of higher priority will accept, and skips a position only if no match starts there.
 * It guesses which turn of a repeated group is the last. With all matches it may start anywhere and
 * take any branch, and it records any one turn.
 *
 * <p>A context holds, for each lookbehind, its threads and the condition under which each is alive.
 */
final class FormulaLowering extends Alternating {
  private enum Claim {
    /** The thread at this node will accept. */
    ACCEPTS,
    /** The search goes on here, and reports a match at some point. */
    SEEKS,
    /** The search steps over the second half of a pair. */
    STEPS_OVER,
    /** The thread is in a match that is not the reported one. */
    PASSES,
    /** The thread is in the reported match, and its remaining operations are the ones to come. */
    REPORTS,
    /** No more operations come. */
    QUIET
  }

  /** How a context begins. A triple (look, node, condition) follows for each lookbehind thread. */
  private static final int AT_START = 0;

  private static final int IN_PAIR = 1;
  private static final int ELSEWHERE = 2;

  private final Formula formula;
  private final boolean prioritised;
  private final long markers;

  /** The open bits of the variables that one match can bind more than once. */
  private final long repeated;

  /** The formula's automaton, then that of each look. */
  private final List<Nfa> nfas = new ArrayList<>();

  private final IdentityHashMap<Condition.Look, Integer> lookNumbers = new IdentityHashMap<>();
  private final List<Integer> lookbehinds = new ArrayList<>();
  private final TupleNumbering contexts = new TupleNumbering();

  private FormulaLowering(Formula formula, Algebra algebra) {
    super(algebra);
    this.formula = formula;
    int variables = Budget.requireVariable(formula.variables().size() - 1) + 1;
    prioritised = formula.matching() != Formula.Mode.ALL_MATCHES && variables > 0;
    markers = Markers.open(variables) - 1;
    repeated = repeatedIn(formula.regex());
    addNfa(formula.regex(), new HashMap<>());
  }

  /** A run of the result has no operations for a variable that is null. */
  static EvsetAutomaton lower(Formula formula, Algebra algebra) {
    FormulaLowering lowering = new FormulaLowering(formula, algebra);
    int start =
        formula.matching() == Formula.Mode.AT_START
            ? lowering.atom(Claim.REPORTS, lowering.nfas.get(0).start(), 0)
            : lowering.atom(Claim.SEEKS, 0, 0);
    return lowering.determinise(lowering.markers, lowering.contexts.intern(AT_START), start);
  }

  private static long repeatedIn(Regex regex) {
    long seen = 0;
    long repeated = 0;
    for (Regex.Capture capture : regex.find(Regex.Capture.class)) {
      repeated |= seen & Markers.open(capture.variable());
      seen |= Markers.open(capture.variable());
    }
    for (Regex.Repeat repeat : regex.find(Regex.Repeat.class)) {
      for (Regex.Capture capture :
          repeat.max() > 1 ? repeat.find(Regex.Capture.class) : List.<Regex.Capture>of()) {
        repeated |= Markers.open(capture.variable());
      }
    }
    return repeated;
  }

  /**
   * Looks at one character of the same set share an automaton, so that every {@code \b} costs the
   * same atoms.
   */
  private int addNfa(Regex regex, Map<Object, Integer> shared) {
    Nfa nfa = new Nfa(regex, algebra.alphabet());
    algebra.budget().spend(nfa.size());
    int number = nfas.size();
    nfas.add(nfa);
    for (Regex.Assertion assertion : regex.find(Regex.Assertion.class)) {
      for (Condition.Look look : assertion.condition().looks()) {
        Object key = List.of(look.ahead(), shape(look.body()));
        if (!shared.containsKey(key)) {
          int added = addNfa(look.body(), shared);
          shared.put(key, added);
          if (!look.ahead()) {
            lookbehinds.add(added);
          }
        }
        lookNumbers.put(look, shared.get(key));
      }
    }
    return number;
  }

  /** A regex without its source ranges. */
  private static Object shape(Regex regex) {
    Object own =
        regex instanceof Regex.Chars chars
            ? chars.set()
            : regex instanceof Regex.Repeat r
                ? List.of(r.min(), r.max())
                : regex instanceof Regex.Assertion ? regex : regex.getClass();
    return List.of(own, regex.children().stream().map(FormulaLowering::shape).toList());
  }

  @Override
  Step step(int context, int letter) {
    return new FormulaStep(context, letter);
  }

  @Override
  boolean mayRead(Atom atom, int letter) {
    Nfa nfa =
        atom.kind() == Claim.ACCEPTS
            ? nfas.get((int) atom.status())
            : atom.kind() == Claim.PASSES || atom.kind() == Claim.REPORTS ? nfas.get(0) : null;
    return nfa == null || nfa.mayRead(atom.node(), letter);
  }

  private final class FormulaStep extends Step {
    private final int[] behind = contexts.get(context);
    private final boolean lead = algebra.alphabet().isLead(letter);
    private final LongIntMap accepting = new LongIntMap();
    private final Map<Atom, Map<Long, Integer>> marking = new HashMap<>();

    FormulaStep(int context, int letter) {
      super(context, letter);
    }

    @Override
    Derivative derive(Atom atom) {
      Derivative result =
          switch ((Claim) atom.kind()) {
            case ACCEPTS -> Derivative.ofText(accepts((int) atom.status(), atom.node()));
            case SEEKS -> Derivative.ofOperations(seek());
            case STEPS_OVER -> Derivative.ofOperations(Map.of(0L, later(Claim.SEEKS)));
            case QUIET -> Derivative.ofOperations(Map.of(0L, quiet()));
            case PASSES, REPORTS ->
                Derivative.ofOperations(follow((Claim) atom.kind(), atom.node(), atom.status()));
          };
      marking.clear();
      return result;
    }

    private int later(Claim claim) {
      return letter == end ? Bdd.FALSE : atom(claim, 0, 0);
    }

    private int quiet() {
      return letter == end ? Bdd.TRUE : atom(Claim.QUIET, 0, 0);
    }

    private Map<Long, Integer> seek() {
      int start = nfas.get(0).start();
      boolean skipsPair =
          lead && (formula.skipsPairs() || formula.matching() == Formula.Mode.ALL_MATCHES);
      int skip = later(skipsPair ? Claim.STEPS_OVER : Claim.SEEKS);
      Map<Long, Integer> here = new HashMap<>(follow(Claim.REPORTS, start, 0));
      if (!prioritised) {
        addTo(here, 0, skip);
        return here;
      }
      follow(Claim.PASSES, start, 1)
          .forEach((operation, function) -> addTo(here, operation, function));
      return choose(accepts(0, start), here, Map.of(0L, skip));
    }

    private int accepts(int nfa, int id) {
      Nfa.Node node = nfas.get(nfa).node(id);
      if (node.kind == Nfa.Kind.READ) {
        return node.reads(letter) ? atom(Claim.ACCEPTS, node.after(lead), nfa) : Bdd.FALSE;
      }
      if (!nfas.get(nfa).mayRead(id, letter)) {
        return Bdd.FALSE;
      }
      int result = accepting.get(LongIntMap.pair(nfa, id));
      if (result == LongIntMap.ABSENT) {
        algebra.budget().spendParts(1);
        result = node.kind == Nfa.Kind.ACCEPT ? Bdd.TRUE : Bdd.FALSE;
        for (int i = 0; i < node.degree(); i++) {
          result = bdd.or(accepts(nfa, node.next(i)), result);
        }
        result =
            node.kind == Nfa.Kind.ASSERT && result != Bdd.FALSE
                ? bdd.and(holds(node.condition()), result)
                : result;
        accepting.put(LongIntMap.pair(nfa, id), result);
      }
      return result;
    }

    /**
     * Follows a thread up to its next letter. For PASSES, the status is 1 while the match is empty.
     * For REPORTS, it holds the operations that were recorded; a close bit alone means that a turn
     * went unrecorded, so that a later one has to be.
     */
    private Map<Long, Integer> follow(Claim claim, int id, long status) {
      Nfa.Node node = nfas.get(0).node(id);
      int accepts = accepts(0, id);
      if (accepts == Bdd.FALSE) {
        return Map.of();
      }
      if (claim == Claim.REPORTS && status == markers && (!prioritised || repeated == 0)) {
        return Map.of(0L, accepts);
      }
      Atom key = new Atom(claim, id, status);
      Map<Long, Integer> result = marking.get(key);
      if (result == null) {
        result =
            switch (node.kind) {
              case READ ->
                  Map.of(0L, atom(claim, node.after(lead), claim == Claim.PASSES ? 0 : status));
              case ASSERT ->
                  choose(holds(node.condition()), follow(claim, node.next(0), status), Map.of());
              case MARK ->
                  claim == Claim.PASSES ? follow(claim, node.next(0), status) : mark(node, status);
              case SPLIT -> split(claim, node, status);
              case ACCEPT ->
                  claim == Claim.PASSES
                      ? (status == 1 ? Map.of(0L, later(Claim.SEEKS)) : seek())
                      : prioritised && Markers.empties(status) * 3 == status
                          ? Map.of(0L, quiet())
                          : Map.of();
            };
        algebra.budget().spendParts(result.size());
        marking.put(key, result);
      }
      return result;
    }

    private Map<Long, Integer> split(Claim claim, Nfa.Node node, long status) {
      Map<Long, Integer> result = new HashMap<>();
      for (int i = node.degree() - 1; i >= 0; i--) {
        Map<Long, Integer> branch = follow(claim, node.next(i), status);
        if (prioritised) {
          result = choose(accepts(0, node.next(i)), branch, result);
        } else {
          for (Map.Entry<Long, Integer> entry : branch.entrySet()) {
            addTo(result, entry.getKey(), entry.getValue());
          }
        }
      }
      return result;
    }

    private Map<Long, Integer> mark(Nfa.Node node, long status) {
      long open = (node.marker | node.marker >> 1) & Markers.OPENS;
      long close = open << 1;
      boolean opening = node.marker == open;
      boolean records = opening ? (status & open) == 0 : (status & (open | close)) == open;
      Map<Long, Integer> result = new HashMap<>();
      if (records) {
        follow(Claim.REPORTS, node.next(0), (status & ~close) | node.marker)
            .forEach((operation, function) -> result.put(operation | node.marker, function));
      }
      if (opening ? (repeated & open) != 0 && (records || !prioritised) : !records) {
        follow(Claim.REPORTS, node.next(0), opening && prioritised ? status | close : status)
            .forEach((operation, function) -> addTo(result, operation, function));
      }
      return result;
    }

    private Map<Long, Integer> choose(
        int condition, Map<Long, Integer> then, Map<Long, Integer> otherwise) {
      if (condition <= Bdd.TRUE) {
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
          (operation, function) ->
              addTo(
                  result,
                  operation,
                  then.containsKey(operation)
                      ? Bdd.FALSE
                      : bdd.ite(condition, Bdd.FALSE, function)));
      return result;
    }

    private int holds(Condition condition) {
      if (condition instanceof Condition.Not not) {
        return bdd.not(holds(not.operand()));
      }
      if (condition instanceof Condition.And and) {
        return bdd.and(holds(and.left()), holds(and.right()));
      }
      if (condition instanceof Condition.Or or) {
        return bdd.or(holds(or.left()), holds(or.right()));
      }
      if (!(condition instanceof Condition.Look look)) {
        return (condition == Condition.Edge.START ? behind[0] == AT_START : letter == end)
            ? Bdd.TRUE
            : Bdd.FALSE;
      }
      int number = requireNonNull(lookNumbers.get(look));
      if (look.ahead()) {
        return accepts(number, nfas.get(number).start());
      }
      return behind[0] == IN_PAIR ? Bdd.FALSE : reached(number).getOrDefault(Nfa.ACCEPT, Bdd.FALSE);
    }

    /** Under what condition the threads of a lookbehind reach each node without reading. */
    private Map<Integer, Integer> reached(int number) {
      Map<Integer, Integer> reached = new TreeMap<>();
      if (behind[0] != IN_PAIR) {
        reach(nfas.get(number), nfas.get(number).start(), Bdd.TRUE, reached);
      }
      for (int i = 1; i < behind.length; i += 3) {
        if (behind[i] == number) {
          reach(nfas.get(number), behind[i + 1], apply(behind[i + 2], 0), reached);
        }
      }
      return reached;
    }

    private void reach(Nfa nfa, int id, int condition, Map<Integer, Integer> reached) {
      int before = reached.getOrDefault(id, Bdd.FALSE);
      int after = bdd.or(before, condition);
      Nfa.Node node = nfa.node(id);
      if (after != before) {
        algebra.budget().spendParts(1);
        reached.put(id, after);
        for (int i = 0; node.kind != Nfa.Kind.READ && i < node.degree(); i++) {
          reach(
              nfa,
              node.next(i),
              node.kind == Nfa.Kind.ASSERT
                  ? bdd.and(condition, holds(node.condition()))
                  : condition,
              reached);
        }
      }
    }

    @Override
    int nextContext() {
      IntStream.Builder next =
          IntStream.builder().add(lead && nfas.size() > 1 ? IN_PAIR : ELSEWHERE);
      for (int number : lookbehinds) {
        Map<Integer, Integer> threads = new TreeMap<>();
        reached(number)
            .forEach(
                (id, condition) -> {
                  Nfa.Node node = nfas.get(number).node(id);
                  if (node.kind == Nfa.Kind.READ && node.reads(letter)) {
                    threads.merge(node.after(lead), condition, bdd::or);
                  }
                });
        threads.forEach((id, condition) -> next.add(number).add(id).add(condition));
      }
      return contexts.intern(next.build().toArray());
    }
  }
}
