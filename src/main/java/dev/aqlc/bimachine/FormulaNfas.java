package dev.aqlc.bimachine;

import static java.util.Objects.requireNonNull;

import dev.aqlc.automata.Algebra;
import dev.aqlc.nfa.Nfa;
import dev.aqlc.regex.Condition;
import dev.aqlc.regex.Regex;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/**
 * The automata of a formula and of its looks, by number. Looks of one shape and direction share an
 * automaton, so that every {@code \b} costs the same atoms.
 */
public final class FormulaNfas {
  /** The number of the formula's own automaton. */
  public static final int MAIN = 0;

  private final List<Nfa> nfas = new ArrayList<>();
  private final IdentityHashMap<Condition.Look, Integer> lookNumbers = new IdentityHashMap<>();
  private final List<Integer> lookbehinds = new ArrayList<>();

  public FormulaNfas(Regex regex, Algebra algebra) {
    add(regex, new HashMap<>(), algebra);
  }

  public Nfa get(int number) {
    return nfas.get(number);
  }

  public int numberOf(Condition.Look look) {
    return requireNonNull(lookNumbers.get(look));
  }

  public boolean hasLooks() {
    return nfas.size() > 1;
  }

  public List<Integer> lookbehinds() {
    return lookbehinds;
  }

  private int add(Regex regex, Map<Object, Integer> shared, Algebra algebra) {
    Nfa nfa = new Nfa(regex, algebra.alphabet());
    algebra.budget().spend(nfa.size());
    int number = nfas.size();
    nfas.add(nfa);
    for (Regex.Assertion assertion : regex.find(Regex.Assertion.class)) {
      for (Condition.Look look : assertion.condition().looks()) {
        Object key = List.of(look.ahead(), shape(look.body()));
        if (!shared.containsKey(key)) {
          int added = add(look.body(), shared, algebra);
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

  /** A key that two regexes share only if they match the same texts, wherever they are written. */
  private static Object shape(Regex regex) {
    Object own =
        switch (regex.kind()) {
          case CHARS -> ((Regex.Chars) regex).set();
          case REPEAT -> List.of(((Regex.Repeat) regex).min(), ((Regex.Repeat) regex).max());
          case ASSERTION -> regex;
          case CONCAT, ALTERNATION, CAPTURE -> regex.kind();
        };
    return List.of(own, regex.children().stream().map(FormulaNfas::shape).toList());
  }
}
