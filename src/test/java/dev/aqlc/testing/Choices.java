package dev.aqlc.testing;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * The choices from which a random value is built, drawn from a seed or replayed from a list.
 *
 * <p>Any list can be replayed, and a generator treats 0 as its simplest option. So a shorter or
 * smaller list gives a simpler value, which is all that {@link Shrinker} needs to know.
 */
public final class Choices {
  private final IntUnaryOperator source;
  private final boolean replays;
  private final List<Integer> made = new ArrayList<>();

  private Choices(IntUnaryOperator source, boolean replays) {
    this.source = source;
    this.replays = replays;
  }

  public static Choices seeded(long seed) {
    return new Choices(new java.util.SplittableRandom(seed)::nextInt, false);
  }

  /** Follows the list, taking the last option for a choice that is too large, and then zeros. */
  public static Choices replaying(List<Integer> choices) {
    Iterator<Integer> rest = choices.iterator();
    return new Choices(bound -> rest.hasNext() ? Math.min(rest.next(), bound - 1) : 0, true);
  }

  /** The list whose replay builds the same value again. */
  public List<Integer> made() {
    return List.copyOf(made);
  }

  int below(int bound) {
    int choice = source.applyAsInt(bound);
    made.add(choice);
    return choice;
  }

  /** From {@code least} to {@code most}, both included. */
  int between(int least, int most) {
    return least + below(most - least + 1);
  }

  /** True once in {@code times}. False is the simpler. */
  boolean oneIn(int times) {
    return below(times) == times - 1;
  }

  String pick(String... options) {
    return pick(List.of(options));
  }

  <T> T pick(List<T> options) {
    return options.get(below(options.size()));
  }

  /**
   * Draws until a value is wanted, and settles for the last attempt. The choices of a rejected
   * attempt are forgotten, so a replay draws once.
   */
  <T> T preferring(int attempts, Supplier<T> draw, Predicate<T> wanted) {
    int start = made.size();
    T value = draw.get();
    for (int i = 1; i < attempts && !replays && !wanted.test(value); i++) {
      made.subList(start, made.size()).clear();
      value = draw.get();
    }
    return value;
  }
}
