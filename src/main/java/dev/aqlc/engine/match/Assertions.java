package dev.aqlc.engine.match;

import dev.aqlc.nfa.Alphabet;
import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.Condition;
import dev.aqlc.regex.Regex;
import dev.aqlc.regex.Shapes;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decides the assertions of one regex at positions of a subject. */
final class Assertions {
  /** With more letters, what is known between two is not kept. */
  private static final int MAX_LETTERS = 256;

  /** What the two characters around a position say about a condition. */
  enum Truth {
    NO,
    YES,
    DEPENDS;

    static Truth of(boolean value) {
      return value ? YES : NO;
    }

    Truth not() {
      return this == DEPENDS ? this : of(this == NO);
    }

    Truth and(Truth other) {
      return this == NO || other == NO ? NO : this == YES ? other : this;
    }

    Truth or(Truth other) {
      return not().and(other.not()).not();
    }
  }

  /** A condition with its looks resolved, so that deciding it needs no look-up. */
  private interface Evaluator {
    boolean holds(Subject subject, int at);
  }

  /** One assertion, with what is known about it between two letters. */
  final class Test {
    private final Condition condition;
    private final Evaluator evaluator;
    private final int letters = alphabet.end() <= MAX_LETTERS ? alphabet.end() : 0;
    private final @Nullable Truth[] betweenLetters = new Truth[letters * letters];

    private Test(Condition condition) {
      this.condition = condition;
      evaluator = evaluator(condition);
    }

    /** Given the characters around a position, either of which may be {@link Subject#NONE}. */
    Truth between(int before, int after) {
      return infer(condition, before, after);
    }

    boolean holds(Subject subject, int at) {
      if (at > subject.from && at < subject.to && letters > 0) {
        char before = subject.text.charAt(at - 1);
        char after = subject.text.charAt(at);
        if (!Character.isSurrogate(before) && !Character.isSurrogate(after)) {
          int both = units.of(before) * letters + units.of(after);
          Truth known = betweenLetters[both];
          if (known == null) {
            known = between(before, after);
            betweenLetters[both] = known;
          }
          if (known != Truth.DEPENDS) {
            return known == Truth.YES;
          }
        }
      }
      return evaluator.holds(subject, at);
    }
  }

  final Alphabet alphabet;
  final Letters units;
  private final IdentityHashMap<Condition, Test> tests = new IdentityHashMap<>();
  private final IdentityHashMap<Condition.Look, Lookaround> looks = new IdentityHashMap<>();

  Assertions(Regex regex) {
    Set<CharSet> sets = new HashSet<>();
    Shapes.collectSets(regex, sets);
    alphabet = new Alphabet(sets, true);
    units = new Letters(alphabet);
  }

  Test test(Condition condition) {
    return tests.computeIfAbsent(condition, Test::new);
  }

  Lookaround look(Condition.Look look) {
    Lookaround known = looks.get(look);
    if (known == null) {
      known = new Lookaround(look, this);
      looks.put(look, known);
    }
    return known;
  }

  private Truth infer(Condition condition, int before, int after) {
    return switch (condition.kind()) {
      case START -> Truth.of(before == Subject.NONE);
      case END -> Truth.of(after == Subject.NONE);
      case LOOK -> {
        Condition.Look look = (Condition.Look) condition;
        yield look(look).given(look.ahead() ? after : before);
      }
      case NOT -> infer(((Condition.Not) condition).operand(), before, after).not();
      case AND -> {
        Condition.And and = (Condition.And) condition;
        yield infer(and.left(), before, after).and(infer(and.right(), before, after));
      }
      case OR -> {
        Condition.Or or = (Condition.Or) condition;
        yield infer(or.left(), before, after).or(infer(or.right(), before, after));
      }
    };
  }

  private Evaluator evaluator(Condition condition) {
    return switch (condition.kind()) {
      case START -> (subject, at) -> at == subject.from;
      case END -> (subject, at) -> at == subject.to;
      case LOOK -> look((Condition.Look) condition)::holds;
      case NOT -> {
        Evaluator operand = evaluator(((Condition.Not) condition).operand());
        yield (subject, at) -> !operand.holds(subject, at);
      }
      case AND -> {
        Evaluator left = evaluator(((Condition.And) condition).left());
        Evaluator right = evaluator(((Condition.And) condition).right());
        yield (subject, at) -> left.holds(subject, at) && right.holds(subject, at);
      }
      case OR -> {
        Evaluator left = evaluator(((Condition.Or) condition).left());
        Evaluator right = evaluator(((Condition.Or) condition).right());
        yield (subject, at) -> left.holds(subject, at) || right.holds(subject, at);
      }
    };
  }
}
