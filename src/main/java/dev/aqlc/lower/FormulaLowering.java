package dev.aqlc.lower;

import static dev.aqlc.bimachine.FormulaNfas.MAIN;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Budget;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.bimachine.FormulaNfas;
import dev.aqlc.collect.LongIntMap;
import dev.aqlc.collect.TupleNumbering;
import dev.aqlc.nfa.Markers;
import dev.aqlc.nfa.Nfa;
import dev.aqlc.plan.Formula;
import dev.aqlc.regex.Condition;
import dev.aqlc.regex.Regex;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Lowers an extraction formula to an automaton with one run for each row.
 *
 * <p>Left to right, {@code (\d\d)} has the row 0..2 in "123", but not 1..3. Let A1, P1 and R1 be
 * the {@link Claim}s that a thread that has read one digit ACCEPTS, PASSES or REPORTS, and A2 and
 * R2 those for two digits:
 *
 * <pre>
 *          the run for 0..2        the run for 1..3
 * letter   does    and is then     does    and is then
 *                  SEEKS                   SEEKS
 * 1        open    A1 and R1               if A1 then P1, else SEEKS
 * 2                A2 and R2       open    not A2, and A1 and R1
 * 3        close   true                    false, since A2 is true
 * </pre>
 *
 * <p>The second run could open at 1 only if the thread from 0 were going to fail, and it carries
 * that debt until the text settles it.
 *
 * <p>Right because a run makes Java's choices: it takes a branch only if no branch of higher
 * priority will accept, and skips a position only if no match starts there. So it has only to guess
 * which match to report, and which turn of a repeated group is the last. With all matches it may
 * start anywhere and take any branch, and it records any one turn.
 *
 * <p>A lookahead is an ACCEPTS claim on its own automaton. A lookbehind is run forwards from every
 * position, and the context holds its threads, each with the condition under which it is alive.
 *
 * <p>There are a few atoms for each node, but a state is a function of them, so the states can be
 * exponentially many: {@code a.{0,50}(b)} has to remember where each recent "a" was.
 */
final class FormulaLowering extends Alternating {
  private enum Claim {
    /** The thread at this node will accept. The status is the number of its automaton. */
    ACCEPTS,
    /** The search goes on here, and reports a match at some point. */
    SEEKS,
    /** The search steps over the second half of a pair. */
    STEPS_OVER,
    /** The thread is in a match before the reported one. The status is EMPTY or NOT_EMPTY. */
    PASSES,
    /**
     * The thread is in the reported match, and its remaining operations are the ones to come. For
     * the status, see {@link FormulaStep#mark}.
     */
    REPORTS,
    /** No more operations come. */
    QUIET
  }

  // Whether a match that is being passed has read anything.
  private static final long NOT_EMPTY = 0;
  private static final long EMPTY = 1;

  // A context is one of these places, then (automaton, node, condition) for each lookbehind thread.
  private static final int AT_START = 0;
  private static final int IN_PAIR = 1;
  private static final int ELSEWHERE = 2;

  private final Formula formula;

  /**
   * Whether it matters which match Java finds. Without variables, it only matters that there is
   * one.
   */
  private final boolean prioritised;

  private final long markers;

  /** The open bits of the variables that one match can bind more than once. */
  private final long repeated;

  private final FormulaNfas nfas;
  private final TupleNumbering contexts = new TupleNumbering();

  private FormulaLowering(Formula formula, Algebra algebra) {
    super(algebra);
    this.formula = formula;
    int variables = Budget.requireVariable(formula.variables().size() - 1) + 1;
    prioritised = formula.matching() != Formula.Mode.ALL_MATCHES && variables > 0;
    markers = Markers.ofFirst(variables);
    repeated = repeatedIn(formula.regex());
    nfas = new FormulaNfas(formula.regex(), algebra);
  }

  /** A run of the result has no operations for a variable that is null. */
  static EvsetAutomaton lower(Formula formula, Algebra algebra) {
    FormulaLowering lowering = new FormulaLowering(formula, algebra);
    int start =
        formula.matching() == Formula.Mode.AT_START
            ? lowering.atom(Claim.REPORTS, lowering.nfas.get(MAIN).start(), 0)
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

  @Override
  Step step(int context, int letter) {
    return new FormulaStep(context, letter);
  }

  @Override
  boolean mayRead(Atom atom, int letter) {
    return switch ((Claim) atom.kind()) {
      case ACCEPTS -> nfas.get((int) atom.status()).mayRead(atom.node(), letter);
      case PASSES, REPORTS -> nfas.get(MAIN).mayRead(atom.node(), letter);
      case SEEKS, STEPS_OVER, QUIET -> true;
    };
  }

  private final class FormulaStep extends Step {
    private final int[] behind = contexts.get(context);
    private final int place = behind[0];
    private final boolean lead = algebra.alphabet().isLead(letter);

    /** The results of {@link #accepts}, by automaton and node. */
    private final LongIntMap accepting = new LongIntMap();

    /** The results of {@link #follow}, for the length of one derivative. */
    private Map<Atom, Map<Long, Integer>> followed = new HashMap<>();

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
      // Clearing a map costs its greatest size so far.
      followed = followed.isEmpty() ? followed : new HashMap<>();
      return result;
    }

    /** A claim about the next position, which the end of the text does not have. */
    private int later(Claim claim) {
      return letter == end ? Bdd.FALSE : atom(claim, 0, 0);
    }

    private int quiet() {
      return letter == end ? Bdd.TRUE : atom(Claim.QUIET, 0, 0);
    }

    /** Either a match starts here, and is reported or passed; or the position is skipped. */
    private Map<Long, Integer> seek() {
      int start = nfas.get(MAIN).start();
      boolean skipsPair =
          lead && (formula.skipsPairs() || formula.matching() == Formula.Mode.ALL_MATCHES);
      int skip = later(skipsPair ? Claim.STEPS_OVER : Claim.SEEKS);
      Map<Long, Integer> here = new HashMap<>(follow(Claim.REPORTS, start, 0));
      if (!prioritised) {
        addTo(here, 0, skip);
        return here;
      }
      follow(Claim.PASSES, start, EMPTY)
          .forEach((operation, function) -> addTo(here, operation, function));
      return choose(accepts(MAIN, start), here, Map.of(0L, skip));
    }

    /** The condition, after the letter, under which a thread at a node will accept. */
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
     * Follows a thread over its next letter. Gives what is left to claim after each set of
     * operations that it can do on the way.
     */
    private Map<Long, Integer> follow(Claim claim, int id, long status) {
      Nfa.Node node = nfas.get(MAIN).node(id);
      int accepts = accepts(MAIN, id);
      if (accepts == Bdd.FALSE) {
        return Map.of();
      }
      // The row is complete and no later turn can replace a cell, so any way to accept will do.
      if (claim == Claim.REPORTS && status == markers && (!prioritised || repeated == 0)) {
        return Map.of(0L, accepts);
      }
      Atom key = new Atom(claim, id, status);
      Map<Long, Integer> result = followed.get(key);
      if (result == null) {
        result =
            switch (node.kind) {
              case READ ->
                  Map.of(
                      0L,
                      atom(claim, node.after(lead), claim == Claim.PASSES ? NOT_EMPTY : status));
              case ASSERT ->
                  choose(holds(node.condition()), follow(claim, node.next(0), status), Map.of());
              case MARK ->
                  claim == Claim.PASSES ? follow(claim, node.next(0), status) : mark(node, status);
              case SPLIT -> split(claim, node, status);
              case ACCEPT -> claim == Claim.PASSES ? endPassed(status) : endReported(status);
            };
        algebra.budget().spendParts(result.size());
        followed.put(key, result);
      }
      return result;
    }

    /** The search resumes where a match ends, but one letter later after an empty match. */
    private Map<Long, Integer> endPassed(long status) {
      return status == EMPTY ? Map.of(0L, later(Claim.SEEKS)) : seek();
    }

    /**
     * Each variable has to be recorded whole, or be null. With all matches none may be null, and
     * {@link #follow} has already let the complete rows go.
     */
    private Map<Long, Integer> endReported(long status) {
      return prioritised && Markers.pairs(status) == status ? Map.of(0L, quiet()) : Map.of();
    }

    private Map<Long, Integer> split(Claim claim, Nfa.Node node, long status) {
      Map<Long, Integer> result = new HashMap<>();
      for (int i = node.degree() - 1; i >= 0; i--) {
        Map<Long, Integer> branch = follow(claim, node.next(i), status);
        if (prioritised) {
          result = choose(accepts(MAIN, node.next(i)), branch, result);
        } else {
          for (Map.Entry<Long, Integer> entry : branch.entrySet()) {
            addTo(result, entry.getKey(), entry.getValue());
          }
        }
      }
      return result;
    }

    /**
     * Passes one end of a group, and records it or not. The status has two bits for the variable:
     *
     * <pre>
     * bits      mean                       where the group opens     where it closes
     * neither   no turn yet                record, or leave it out   go on
     * open      in the recorded turn                                 record
     * close     a turn was left out        record, or leave it out   go on
     * both      the recorded turn is over  die: it was not the last
     * </pre>
     *
     * A turn is left out only if the group can repeat, and a match cannot end on "close". With all
     * matches any turn will do, so that nothing is owed and nothing dies.
     */
    private Map<Long, Integer> mark(Nfa.Node node, long status) {
      long open = Markers.opened(node.marker) | Markers.closed(node.marker);
      long close = open << 1;
      boolean opening = node.marker == open;
      boolean records = opening ? (status & open) == 0 : (status & (open | close)) == open;
      Map<Long, Integer> result = new HashMap<>();
      if (records) {
        follow(Claim.REPORTS, node.next(0), (status & ~close) | node.marker)
            .forEach((operation, function) -> result.put(operation | node.marker, function));
      }
      boolean leavesOut = opening ? (repeated & open) != 0 && (records || !prioritised) : !records;
      if (leavesOut) {
        follow(Claim.REPORTS, node.next(0), opening && prioritised ? status | close : status)
            .forEach((operation, function) -> addTo(result, operation, function));
      }
      return result;
    }

    private int holds(Condition condition) {
      return switch (condition.kind()) {
        case START -> place == AT_START ? Bdd.TRUE : Bdd.FALSE;
        case END -> letter == end ? Bdd.TRUE : Bdd.FALSE;
        case LOOK -> sees((Condition.Look) condition);
        case NOT -> bdd.not(holds(((Condition.Not) condition).operand()));
        case AND -> {
          Condition.And and = (Condition.And) condition;
          yield bdd.and(holds(and.left()), holds(and.right()));
        }
        case OR -> {
          Condition.Or or = (Condition.Or) condition;
          yield bdd.or(holds(or.left()), holds(or.right()));
        }
      };
    }

    private int sees(Condition.Look look) {
      int number = nfas.numberOf(look);
      if (look.ahead()) {
        return accepts(number, nfas.get(number).start());
      }
      return place == IN_PAIR ? Bdd.FALSE : reached(number).getOrDefault(Nfa.ACCEPT, Bdd.FALSE);
    }

    /** Under what condition the threads of a lookbehind reach each node without reading. */
    private Map<Integer, Integer> reached(int number) {
      Map<Integer, Integer> reached = new TreeMap<>();
      if (place != IN_PAIR) {
        reach(nfas.get(number), nfas.get(number).start(), Bdd.TRUE, reached);
      }
      for (int i = 1; i < behind.length; i += 3) {
        if (behind[i] == number) {
          int node = behind[i + 1];
          int alive = behind[i + 2];
          reach(nfas.get(number), node, apply(alive, 0), reached);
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
          IntStream.builder().add(lead && nfas.hasLooks() ? IN_PAIR : ELSEWHERE);
      for (int number : nfas.lookbehinds()) {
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
