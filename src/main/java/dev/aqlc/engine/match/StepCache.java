package dev.aqlc.engine.match;

import dev.aqlc.collect.LongIntMap;
import dev.aqlc.regex.Condition;
import java.util.Arrays;
import java.util.function.Predicate;

/**
 * Remembers where a forward walk goes from each of its own states in each {@link Liveness} state.
 */
final class StepCache {
  static final int DENSE = 64;
  private static final int MAX_WIDTH = 1024;
  private static final int MAX_DENSE = 1 << 20;
  private static final int MAX_SPARSE = 1 << 20;

  /** Works out a step, given the saved liveness state and a way to decide assertions. */
  interface Stepper {
    int step(int from, int[] live, Predicate<Condition> holds);
  }

  private final LiveText live;
  private final Assertions assertions;
  private final Stepper stepper;

  /** Walk states below this number have a dense table. */
  private final int width;

  private Liveness owner;
  private Choices choices = new Choices();
  private LongIntMap sparse = new LongIntMap();
  private int[] dense = new int[0];

  /** {@code expected} is about how many walk states there can be. */
  StepCache(LiveText live, Assertions assertions, int expected, Stepper stepper) {
    width = expected > MAX_WIDTH ? DENSE : expected + 2;
    this.live = live;
    this.assertions = assertions;
    this.stepper = stepper;
    this.owner = live.automaton;
  }

  /** Call after a block has been loaded. */
  void refresh() {
    if (!owner.equals(live.automaton) || sparse.size() > MAX_SPARSE) {
      clear();
    }
  }

  void clear() {
    owner = live.automaton;
    choices = new Choices();
    sparse = new LongIntMap();
    dense = new int[0];
  }

  int step(int from, Subject subject, int at) {
    int state = live.states[at - live.base] >> owner.shift;
    int index = state * width + from;
    int entry = from < width && index < dense.length ? dense[index] : Choices.UNKNOWN;
    return entry >= 0 ? entry : slowStep(from, state, entry, subject, at);
  }

  private int slowStep(int from, int state, int denseEntry, Subject subject, int at) {
    boolean isDense = from < width && state < MAX_DENSE / width;
    int entry = isDense ? denseEntry : sparse.get(LongIntMap.pair(state, from));
    int result = choices.resolve(entry, subject, at);
    if (result != Choices.UNKNOWN) {
      return result;
    }
    result =
        stepper.step(
            from,
            owner.save(state << owner.shift),
            condition -> choices.ask(assertions.test(condition), subject, at));
    entry = choices.record(entry, result);
    if (!isDense) {
      sparse.put(LongIntMap.pair(state, from), entry);
      return result;
    }
    if (state * width >= dense.length) {
      int used = dense.length;
      dense = Arrays.copyOf(dense, Math.min(2 * state + 2, MAX_DENSE / width) * width);
      Arrays.fill(dense, used, dense.length, Choices.UNKNOWN);
    }
    dense[state * width + from] = entry;
    return result;
  }
}
