package dev.aqlc.automata;

import dev.aqlc.nfa.Alphabet;
import dev.aqlc.regex.CharSet;
import dk.brics.automaton.Automaton;
import dk.brics.automaton.State;
import dk.brics.automaton.Transition;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A plain regular language, such as a domain: its inclusion in another, and example strings.
 *
 * <p>This is the only user of dk.brics.automaton. That library has no work limit and keeps static
 * state, so it is given only deterministic automata, with letters for chars, and under a lock.
 */
public final class Language {
  private static final Object LOCK = new Object();

  private final EvsetAutomaton automaton;
  private final Alphabet alphabet;

  /** The automaton has no variables. */
  public Language(EvsetAutomaton automaton, Alphabet alphabet) {
    this.automaton = automaton;
    this.alphabet = alphabet;
  }

  public EvsetAutomaton automaton() {
    return automaton;
  }

  public boolean contains(String text) {
    return automaton.accepts(alphabet.spell(text));
  }

  /** A shortest member that {@code other} lacks; none if this is a subset of it. */
  public Optional<String> exampleOutside(Language other) {
    synchronized (LOCK) {
      return example(toBrics().minus(other.toBrics()));
    }
  }

  /** Its member, if it has just one. */
  public Optional<String> onlyMember() {
    return example().filter(member -> exampleOtherThan(member).isEmpty());
  }

  /** A shortest member. */
  public Optional<String> example() {
    synchronized (LOCK) {
      return example(toBrics());
    }
  }

  /**
   * A member that differs from {@code text}: in one character if possible, and empty only if need
   * be.
   */
  public Optional<String> exampleOtherThan(String text) {
    for (int i = contains(text) ? text.length() : 0; i > 0; i = text.offsetByCodePoints(i, -1)) {
      int c = text.codePointBefore(i);
      CharSet others = alphabet.members(alphabet.letterOf(c)).minus(CharSet.of(c));
      if (!others.isEmpty()) {
        return Optional.of(
            text.substring(0, i - Character.charCount(c))
                + Character.toString(Alphabet.mostReadable(others))
                + text.substring(i));
      }
    }
    StringBuilder letters = new StringBuilder();
    Arrays.stream(alphabet.spell(text)).forEach(letter -> letters.append((char) letter));
    synchronized (LOCK) {
      Automaton rest =
          contains(text) ? toBrics().minus(Automaton.makeString(letters.toString())) : toBrics();
      return example(contains("") ? rest.minus(Automaton.makeEmptyString()) : rest)
          .or(() -> !text.isEmpty() && contains("") ? Optional.of("") : Optional.empty());
    }
  }

  private Optional<String> example(Automaton language) {
    return Optional.ofNullable(language.getShortestExample(true))
        .map(letters -> alphabet.sampleText(letters.chars().toArray()));
  }

  private Automaton toBrics() {
    if (automaton.isEmpty()) {
      return Automaton.makeEmpty();
    }
    List<State> states = Stream.generate(State::new).limit(automaton.size()).toList();
    for (int s = 0; s < states.size(); s++) {
      int reader = automaton.readerAfter(s, 0);
      states.get(s).setAccept(automaton.next(reader, alphabet.end()) != EvsetAutomaton.DEAD);
      for (int first = 0, last = 0; first < alphabet.end(); first = ++last) {
        int target = automaton.next(reader, first);
        while (last + 1 < alphabet.end() && automaton.next(reader, last + 1) == target) {
          last++;
        }
        if (target != EvsetAutomaton.DEAD) {
          states
              .get(s)
              .addTransition(new Transition((char) first, (char) last, states.get(target)));
        }
      }
    }
    Automaton result = new Automaton();
    result.setInitialState(states.get(EvsetAutomaton.START));
    result.setDeterministic(true);
    return result;
  }
}
