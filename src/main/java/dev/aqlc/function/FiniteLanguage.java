package dev.aqlc.function;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.CompileError;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.nfa.Alphabet;
import dev.aqlc.nfa.Nfa;
import dev.aqlc.plan.CannotEvaluate;
import dev.aqlc.plan.Lookup;
import dev.aqlc.plan.Missing;
import dev.aqlc.plan.ValueSet;
import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.Regex;
import dev.aqlc.regex.Shapes;
import dev.aqlc.source.Texts;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The texts that a pseudonym is chosen from, numbered from 0. The numbering is a stored format.
 *
 * @param member gives the text with a number
 */
record FiniteLanguage(BigInteger size, Function<BigInteger, String> member, ValueSet values) {
  private static final int MAX_STATES = 20_000;
  private static final int MAX_CHARACTERS = 1000;

  /** The distinct entries, in Java's order of strings. */
  static FiniteLanguage of(Lookup dictionary) {
    List<String> entries = List.copyOf(new TreeSet<>(dictionary.entries()));
    Missing missing = dictionary.dictionary().missing();
    if (missing != null) {
      return new FiniteLanguage(
          BigInteger.ONE,
          number -> {
            throw new CannotEvaluate(missing + " is required", missing.advice());
          },
          new ValueSet.Any());
    }
    if (entries.isEmpty()) {
      throw CleaningFunctions.invalid(dictionary.range(), "this dictionary has no entry to choose");
    }
    return new FiniteLanguage(
        BigInteger.valueOf(entries.size()),
        number -> entries.get(number.intValueExact()),
        new ValueSet.Listed(entries));
  }

  /**
   * The distinct texts, in the order of their code points, so that only the language matters and
   * not how it is written.
   */
  static FiniteLanguage of(Regex regex) {
    if (regex.find(Regex.Repeat.class).stream().anyMatch(repeat -> repeat.max() == Regex.UNBOUNDED)
        || !regex.find(Regex.Assertion.class).isEmpty()) {
      throw CleaningFunctions.invalid(
          regex.range(),
          "a pseudonym needs a finite regex, without `*`, `+`, anchors or lookarounds");
    }
    CharSet used = Shapes.characters(regex);
    if (used.size() > MAX_CHARACTERS || used.intersects(CharSet.SURROGATES)) {
      throw CleaningFunctions.invalid(
          regex.range(),
          "a pseudonym can use at most "
              + Texts.number(MAX_CHARACTERS)
              + " different characters; list them, as in `[A-Za-z]`");
    }
    State start = new Counter(regex, used.codePoints().toArray()).start();
    if (start.texts().signum() == 0) {
      throw CleaningFunctions.invalid(regex.range(), "this regex matches no text");
    }
    return new FiniteLanguage(
        start.texts(),
        start::text,
        new ValueSet.Matching(
            regex,
            text -> true,
            List.of(
                start.text(BigInteger.ZERO), start.text(start.texts().subtract(BigInteger.ONE)))));
  }

  /**
   * A state of the deterministic automaton, with the number of texts that go on from it.
   *
   * <p>For {@code a|[ab]c} the start has 3: "a" and "ac" after "a", and "bc" after "b". The text
   * number 2 passes over the two after "a", and is number 0 after "b". Each text has one path, so
   * each is counted once.
   */
  private record State(boolean accepts, SortedMap<Integer, State> next, BigInteger texts) {
    String text(BigInteger number) {
      StringBuilder text = new StringBuilder();
      BigInteger left = number;
      for (State state = this; !(state.accepts && left.signum() == 0); ) {
        left = state.accepts ? left.subtract(BigInteger.ONE) : left;
        for (Map.Entry<Integer, State> move : state.next.entrySet()) {
          if (left.compareTo(move.getValue().texts) < 0) {
            text.appendCodePoint(move.getKey());
            state = move.getValue();
            break;
          }
          left = left.subtract(move.getValue().texts);
        }
      }
      return text.toString();
    }
  }

  /** The subset construction, which ends since the automaton has no loop. */
  private static final class Counter {
    private final Regex regex;
    private final int[] characters;
    private final Alphabet alphabet;
    private final Nfa nfa;
    private final Map<Set<Integer>, State> states = new HashMap<>();

    Counter(Regex regex, int[] characters) {
      this.regex = regex;
      this.characters = characters;
      Set<CharSet> sets = new HashSet<>();
      Shapes.collectSets(regex, sets);
      alphabet = new Alphabet(sets, false);
      nfa = new Nfa(regex, alphabet);
    }

    State start() {
      if (Shapes.maxLength(regex) > Lookup.MAX_ENTRY) {
        throw tooLarge();
      }
      return state(Set.of(nfa.start()));
    }

    private State state(Set<Integer> threads) {
      State known = states.get(threads);
      if (known != null) {
        return known;
      }
      if (states.size() > MAX_STATES) {
        throw tooLarge();
      }
      Set<Integer> closure = new HashSet<>();
      threads.forEach(thread -> close(thread, closure));
      SortedMap<Integer, State> next = new TreeMap<>();
      Map<Integer, Set<Integer>> byLetter = new HashMap<>();
      for (int c : characters) {
        Set<Integer> after =
            byLetter.computeIfAbsent(
                alphabet.letterOf(c),
                letter ->
                    closure.stream()
                        .filter(
                            id ->
                                id != Nfa.ACCEPT
                                    && nfa.node(id).kind == Nfa.Kind.READ
                                    && nfa.node(id).reads(letter))
                        .map(id -> nfa.node(id).after(false))
                        .collect(Collectors.toSet()));
        if (!after.isEmpty()) {
          next.put(c, state(after));
        }
      }
      boolean accepts = closure.contains(Nfa.ACCEPT);
      State state =
          new State(
              accepts,
              next,
              next.values().stream()
                  .map(State::texts)
                  .reduce(accepts ? BigInteger.ONE : BigInteger.ZERO, BigInteger::add));
      states.put(threads, state);
      return state;
    }

    private void close(int id, Set<Integer> closure) {
      if (closure.add(id) && id != Nfa.ACCEPT && nfa.node(id).kind != Nfa.Kind.READ) {
        IntStream.range(0, nfa.node(id).degree())
            .forEach(i -> close(nfa.node(id).next(i), closure));
      }
    }

    private CompileError tooLarge() {
      return Diagnostic.of(
              Code.LIMIT_EXCEEDED,
              regex.range(),
              "a pseudonym can have at most "
                  + Texts.number(Lookup.MAX_ENTRY)
                  + " characters, and its regex "
                  + Texts.number(MAX_STATES)
                  + " states")
          .raise();
    }
  }
}
