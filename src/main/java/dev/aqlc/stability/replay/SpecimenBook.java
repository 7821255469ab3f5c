package dev.aqlc.stability.replay;

import dev.aqlc.engine.Engine;
import dev.aqlc.plan.Operator;
import dev.aqlc.source.DeepStack;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Specimens} of a program's operators, and one engine, which all its views share. It is
 * thread-safe.
 *
 * <p>An operator's texts depend on it alone, and each view is charged for them whether or not
 * another has already had them made. So no verdict depends on the order in which views are checked.
 */
public final class SpecimenBook {
  /** An operator's texts, and what making them cost. */
  record Page(List<String> texts, long cost) {}

  private final Supplier<Engine> newEngine;
  private final IdentityHashMap<Operator, FutureTask<Page>> pages = new IdentityHashMap<>();
  private @Nullable Engine engine;

  /** For these operators and all below them. */
  public SpecimenBook(List<? extends Operator> roots) {
    newEngine = () -> new Engine(roots, Replay.MAX_ROWS);
  }

  public synchronized Engine engine() {
    engine = engine != null ? engine : newEngine.get();
    return engine;
  }

  Page page(Operator operator, Supplier<Page> make) {
    FutureTask<Page> task;
    synchronized (pages) {
      task = pages.computeIfAbsent(operator, key -> new FutureTask<>(make::get));
    }
    task.run(); // It does nothing if another thread has begun.
    return DeepStack.await(task);
  }
}
