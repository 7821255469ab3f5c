package dev.aqlc.engine.match;

import static java.util.stream.Collectors.toCollection;

import dev.aqlc.nfa.Nfa;
import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.Condition;
import dev.aqlc.regex.Regex;
import dev.aqlc.regex.Shapes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides one lookahead or lookbehind. A short one is run around the position; a long one is run
 * once over the whole subject, so that the total stays linear.
 */
final class Lookaround {
  private static final int SHORT = 64;

  private final boolean ahead;
  private final Assertions assertions;
  private final boolean nullable;

  /** The most UTF-16 units in a match of the body, at two for each code point. */
  private final int reach;

  /** The characters that can lie next to the position. */
  final CharSet nearest;

  /** If the body is a plain row of character sets, those sets from the position outwards. */
  private final @Nullable List<CharSet> row;

  private final Nfa nfa;
  private @Nullable LiveText live;
  private Subject tabulated = new Subject("", 0, 0);
  private Subject asked = tabulated;

  /**
   * What running it around positions has cost in that subject. At the subject's length, one pass is
   * cheaper.
   */
  private long spent;

  private BitSet table = new BitSet();

  Lookaround(Condition.Look look, Assertions assertions) {
    this.ahead = look.ahead();
    this.assertions = assertions;
    Regex body = look.body();
    nullable = Shapes.nullable(body);
    reach = (int) Math.min(2L * Shapes.maxLength(body), Integer.MAX_VALUE);
    nearest = Shapes.edge(body, ahead);
    List<Regex> parts =
        Shapes.sequence(body).stream()
            .flatMap(Lookaround::writtenOut)
            .collect(toCollection(ArrayList::new));
    if (!ahead) {
      Collections.reverse(parts);
    }
    row =
        parts.stream().allMatch(Regex.Chars.class::isInstance)
            ? parts.stream().map(part -> ((Regex.Chars) part).set()).toList()
            : null;
    nfa = new Nfa(body, assertions.alphabet);
  }

  private static Stream<Regex> writtenOut(Regex part) {
    return part instanceof Regex.Repeat repeat
            && repeat.min() == repeat.max()
            && repeat.max() <= SHORT
            && repeat.body() instanceof Regex.Chars
        ? Collections.nCopies(repeat.max(), repeat.body()).stream()
        : Stream.of(part);
  }

  /** What follows from the character next to the position. */
  Assertions.Truth given(int neighbour) {
    if (!nullable && (neighbour == Subject.NONE || !nearest.contains(neighbour))) {
      return Assertions.Truth.NO;
    }
    return row != null && row.size() <= 1 ? Assertions.Truth.YES : Assertions.Truth.DEPENDS;
  }

  boolean holds(Subject subject, int at) {
    if (!ahead && subject.splitsPair(at)) {
      return false;
    }
    if (row != null) {
      int position = at;
      for (CharSet set : row) {
        int c = ahead ? subject.after(position) : subject.before(position);
        if (c == Subject.NONE || !set.contains(c)) {
          return false;
        }
        position += ahead ? Character.charCount(c) : -Character.charCount(c);
      }
      return true;
    }
    if (given(ahead ? subject.after(at) : subject.before(at)) == Assertions.Truth.NO) {
      return false;
    }
    spent = asked.equals(subject) ? spent + reach : 0;
    asked = subject;
    if (reach <= SHORT && spent <= subject.to - subject.from) {
      return ahead
          ? live(subject, at, Math.min(subject.to, at + reach)).startsAt(at)
          : ends(subject, Math.max(subject.from, at - reach), at)
              .get(Math.min(at - subject.from, reach));
    }
    if (!tabulated.equals(subject)) {
      table = ahead ? starts(subject) : ends(subject, subject.from, subject.to);
      tabulated = subject;
    }
    return table.get(at - subject.from);
  }

  private LiveText live(Subject subject, int from, int to) {
    live = live == null ? new LiveText(nfa, assertions) : live;
    live.open(subject, from, to);
    return live;
  }

  private BitSet starts(Subject subject) {
    BitSet starts = new BitSet();
    LiveText text = live(subject, subject.from, subject.to);
    for (int at = text.nextStart(subject.from); at >= 0; at = text.nextStart(at + 1)) {
      starts.set(at - subject.from);
    }
    return starts;
  }

  /** Where matches that lie in [from, to] end, counted from {@code from}. */
  private BitSet ends(Subject subject, int from, int to) {
    BitSet ends = new BitSet();
    BitSet seen = new BitSet();
    Deque<Integer> threads = new ArrayDeque<>();
    Deque<Integer> next = new ArrayDeque<>();
    for (int at = from; at <= to; at++) {
      int letter = subject.letter(at, assertions.alphabet);
      if (!subject.splitsPair(at)) {
        threads.push(nfa.start());
      }
      seen.clear();
      while (!threads.isEmpty()) {
        int id = threads.pop();
        Nfa.Node node = nfa.node(id);
        if (seen.get(id)
            || (node.kind == Nfa.Kind.ASSERT
                && !assertions.test(node.condition()).holds(subject, at))) {
          continue;
        }
        seen.set(id);
        if (node.kind == Nfa.Kind.ACCEPT) {
          ends.set(at - from);
        } else if (node.kind != Nfa.Kind.READ) {
          for (int i = 0; i < node.degree(); i++) {
            threads.push(node.next(i));
          }
        } else if (node.reads(letter)) {
          next.push(node.after(assertions.alphabet.isLead(letter)));
        }
      }
      threads.addAll(next);
      next.clear();
    }
    return ends;
  }
}
