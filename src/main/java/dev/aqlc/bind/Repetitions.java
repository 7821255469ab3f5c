package dev.aqlc.bind;

import dev.aqlc.syntax.SequencePattern;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Writes out a repetition that needs two or more turns and allows further ones, as SystemT does.
 * The turns that it needs are joined one to the next, and only the further ones are a block. Where
 * those stand depends on the repetition's place in its sequence:
 *
 * <pre>
 * R{3,5} B      R{0,2} R R R B
 * A R{3,5} B    A R R R{0,2} R B
 * A R{3,5}      A R R R R{0,2}       and so if it is alone
 * </pre>
 *
 * <p>The forms differ only where the matches of R overlap or are listed twice, since a block takes
 * such spans for further turns, and a join does not.
 */
final class Repetitions {
  private Repetitions() {}

  static boolean needsWritingOut(SequencePattern.Repeat repeat) {
    return repeat.min() > 1 && repeat.max() > repeat.min();
  }

  /** The parts that stand for a repetition at an index of a sequence of some length. */
  static List<SequencePattern> writtenOut(SequencePattern.Repeat repeat, int index, int length) {
    List<SequencePattern> parts = new ArrayList<>(Collections.nCopies(repeat.min(), repeat.body()));
    parts.add(
        index == length - 1 ? repeat.min() : index == 0 ? 0 : repeat.min() - 1,
        new SequencePattern.Repeat(repeat.body(), 0, repeat.max() - repeat.min(), repeat.range()));
    return parts;
  }
}
