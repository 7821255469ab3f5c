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
  }

  /** One assertion, with what is known about it between two ASCII characters. */
  final class Test {
    private final Condition condition;
    private final @Nullable Truth[] betweenAscii = new Truth[1 << 14];

    private Test(Condition condition) {
      this.condition = condition;
    }

    /** Given the characters around a position, either of which may be {@link Subject#NONE}. */
    Truth between(int before, int after) {
      return infer(condition, before, after);
    }

    boolean holds(Subject subject, int at) {
      if (at > subject.from && at < subject.to) {
        int before = subject.text.charAt(at - 1);
        int after = subject.text.charAt(at);
        if ((before | after) < 0x80) {
          Truth known = betweenAscii[before << 7 | after];
          if (known == null) {
            known = between(before, after);
            betweenAscii[before << 7 | after] = known;
          }
          if (known != Truth.DEPENDS) {
            return known == Truth.YES;
          }
        }
      }
      return evaluate(condition, subject, at);
    }
  }

  final Alphabet alphabet;
  private final IdentityHashMap<Condition, Test> tests = new IdentityHashMap<>();
  private final IdentityHashMap<Condition.Look, Lookaround> looks = new IdentityHashMap<>();

  Assertions(Regex regex) {
    Set<CharSet> sets = new HashSet<>();
    Shapes.collectSets(regex, sets);
    alphabet = new Alphabet(sets, true);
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
    if (condition instanceof Condition.Not not) {
      return infer(not.operand(), before, after).not();
    }
    if (condition instanceof Condition.And and) {
      return infer(and.left(), before, after).and(infer(and.right(), before, after));
    }
    if (condition instanceof Condition.Or or) {
      return infer(or.left(), before, after)
          .not()
          .and(infer(or.right(), before, after).not())
          .not();
    }
    if (condition instanceof Condition.Look look) {
      return look(look).given(look.ahead() ? after : before);
    }
    return Truth.of((condition == Condition.Edge.START ? before : after) == Subject.NONE);
  }

  private boolean evaluate(Condition condition, Subject subject, int at) {
    if (condition instanceof Condition.Not not) {
      return !evaluate(not.operand(), subject, at);
    }
    if (condition instanceof Condition.And and) {
      return evaluate(and.left(), subject, at) && evaluate(and.right(), subject, at);
    }
    if (condition instanceof Condition.Or or) {
      return evaluate(or.left(), subject, at) || evaluate(or.right(), subject, at);
    }
    if (condition instanceof Condition.Look look) {
      return look(look).holds(subject, at);
    }
    return at == (condition == Condition.Edge.START ? subject.from : subject.to);
  }
}
