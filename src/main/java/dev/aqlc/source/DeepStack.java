package dev.aqlc.source;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Runs work on a thread with a stack that fits the stated nesting limits, so that the caller's own
 * stack size never matters. Interrupting the caller interrupts the work.
 */
public final class DeepStack {
  private static final long STACK_BYTES = 1L << 29;
  private static final ExecutorService POOL = Executors.newCachedThreadPool(Worker::new);

  private static final class Worker extends Thread {
    Worker(Runnable task) {
      super(null, task, "aqlc", STACK_BYTES);
      setDaemon(true);
    }
  }

  private DeepStack() {}

  public static void execute(Runnable work) {
    POOL.execute(work);
  }

  /** Starts work without waiting for it. */
  public static <T> Future<T> start(Supplier<T> work) {
    return POOL.submit(work::get);
  }

  public static <T> T call(Supplier<T> work) {
    return Thread.currentThread() instanceof Worker ? work.get() : await(start(work));
  }

  /** Waits for work, and throws what it threw. */
  public static <T> T await(Future<T> future) {
    try {
      return future.get();
    } catch (InterruptedException e) {
      future.cancel(true);
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    }
  }

  /**
   * Maps inputs on up to {@code threads} threads, and hands on the results in the inputs' order.
   */
  public static <A, B> void forEachOrdered(
      Iterable<A> inputs, int threads, Function<A, B> work, Consumer<B> sink) {
    if (threads <= 1) {
      inputs.forEach(input -> sink.accept(work.apply(input)));
      return;
    }
    ExecutorService pool = Executors.newFixedThreadPool(threads, Worker::new);
    try {
      Deque<Future<B>> running = new ArrayDeque<>();
      for (A input : inputs) {
        if (running.size() >= 4 * threads) {
          sink.accept(await(running.remove()));
        }
        running.add(pool.submit(() -> work.apply(input)));
      }
      while (!running.isEmpty()) {
        sink.accept(await(running.remove()));
      }
    } finally {
      stop(pool);
    }
  }

  /**
   * Waits for the work that has begun, so that none of it writes a file after its run has ended.
   */
  private static void stop(ExecutorService pool) {
    pool.shutdownNow();
    try {
      while (!pool.awaitTermination(1, TimeUnit.SECONDS)) {
        pool.shutdownNow();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
