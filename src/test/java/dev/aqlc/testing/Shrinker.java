package dev.aqlc.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/** Holds a property on a random value and, if it fails, reports a simple value that fails alike. */
public final class Shrinker<T> {
  private static final int MAX_ATTEMPTS = 5000;
  private static final int LONGEST_RUN = 24;

  private final Function<Choices, T> generator;
  private final Consumer<T> property;
  private final Set<List<Integer>> tried = new HashSet<>();
  private List<Integer> simplest;
  private Throwable failure;

  private Shrinker(
      Function<Choices, T> generator, Consumer<T> property, List<Integer> made, Throwable failure) {
    this.generator = generator;
    this.property = property;
    this.simplest = made;
    this.failure = failure;
  }

  /**
   * Tries the value that a seed gives.
   *
   * @param property fails by throwing, and gives the same result whenever it gets the same value
   * @throws AssertionError whose message is the shrunk value, and whose cause is its failure
   */
  public static <T> void hold(long seed, Function<Choices, T> generator, Consumer<T> property) {
    Choices choices = Choices.seeded(seed);
    T value = generator.apply(choices);
    Optional<Throwable> failure = failureOf(property, value);
    if (failure.isPresent()) {
      Shrinker<T> shrinker = new Shrinker<>(generator, property, choices.made(), failure.get());
      shrinker.shrink();
      throw new AssertionError(
          "seed " + seed + ", shrunk:\n" + generator.apply(Choices.replaying(shrinker.simplest)),
          shrinker.failure);
    }
  }

  private static <T> Optional<Throwable> failureOf(Consumer<T> property, T value) {
    try {
      property.accept(value);
      return Optional.empty();
    } catch (AssertionError | RuntimeException e) {
      return Optional.of(e);
    }
  }

  private void shrink() {
    List<Integer> before;
    do {
      before = simplest;
      for (int at = 0; at < simplest.size(); at++) {
        simplifyFrom(at);
      }
    } while (!simplest.equals(before));
  }

  /**
   * Lowers one choice, and drops a run of those after it. The two go together because a choice,
   * such as a count or an operator, decides how many follow.
   */
  private void simplifyFrom(int at) {
    for (int run = LONGEST_RUN; run > 0; run--) {
      if (at + run <= simplest.size()) {
        attempt(replacing(at, run, List.of()));
      }
      if (at + run < simplest.size() && simplest.get(at) > 0) {
        attempt(replacing(at, run + 1, List.of(simplest.get(at) - 1)));
      }
    }
    for (int lower = 0; at < simplest.size() && lower < simplest.get(at); lower++) {
      attempt(replacing(at, 1, List.of(lower)));
    }
  }

  private List<Integer> replacing(int at, int count, List<Integer> replacement) {
    List<Integer> choices = new ArrayList<>(simplest);
    choices.subList(at, at + count).clear();
    choices.addAll(at, replacement);
    return choices;
  }

  private void attempt(List<Integer> candidate) {
    if (tried.size() >= MAX_ATTEMPTS) {
      return;
    }
    Choices choices = Choices.replaying(candidate);
    T value = generator.apply(choices);
    if (isSimpler(choices.made()) && tried.add(choices.made())) {
      failureOf(property, value)
          .filter(other -> other.getClass() == failure.getClass())
          .ifPresent(
              other -> {
                simplest = choices.made();
                failure = other;
              });
    }
  }

  /** Shorter, or as long and lexically less. No chain of ever simpler lists is endless. */
  private boolean isSimpler(List<Integer> choices) {
    return choices.size() != simplest.size()
        ? choices.size() < simplest.size()
        : Arrays.compare(choices.toArray(Integer[]::new), simplest.toArray(Integer[]::new)) < 0;
  }
}
