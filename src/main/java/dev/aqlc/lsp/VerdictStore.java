package dev.aqlc.lsp;

import static java.util.Objects.requireNonNull;

import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Label;
import dev.aqlc.driver.GateResult;
import dev.aqlc.plan.CleaningStatement;
import dev.aqlc.plan.Output;
import dev.aqlc.source.DeepStack;
import dev.aqlc.source.SourceRange;
import dev.aqlc.stability.Judgement;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Verdicts by their {@link Footprints}, so that an edit costs only the checks that it can affect. A
 * check goes on for as long as some open file wants it. It is thread-safe.
 */
final class VerdictStore {
  /**
   * Verdicts that no file wants any more are kept up to this number, so that an undo costs nothing.
   */
  private static final int MAX_SPARE = 200;

  /** With two, one slow view does not hold up the one that is being written. */
  private static final int THREADS = 2;

  /** A check, of the first plan that asked for it. */
  private static final class Job {
    final List<SourceRange> extents;
    final CompletableFuture<GateResult> result = new CompletableFuture<>();
    @Nullable Supplier<GateResult> work;
    @Nullable Future<?> running;

    Job(List<SourceRange> extents, Supplier<GateResult> work) {
      this.extents = extents;
      this.work = work;
    }
  }

  /** A verdict that a plan needs. The statement is null for a view's. */
  record Wanted(
      Output output,
      @Nullable CleaningStatement statement,
      Footprints.Footprint footprint,
      Supplier<GateResult> check) {}

  private final Map<String, Job> jobs = new LinkedHashMap<>();
  private final Map<String, Set<String>> wantedBy = new HashMap<>();

  /** The latest come first. */
  private final Deque<Job> waiting = new ArrayDeque<>();

  private int active;

  /**
   * Replaces what a file wants. The results are in the same order, and in terms of the plan that
   * asks.
   */
  synchronized List<CompletableFuture<GateResult>> want(String uri, List<Wanted> verdicts) {
    wantedBy.put(
        uri,
        verdicts.stream().map(wanted -> wanted.footprint.digest()).collect(Collectors.toSet()));
    List<Job> fresh = new ArrayList<>();
    List<CompletableFuture<GateResult>> results = new ArrayList<>();
    for (Wanted wanted : verdicts) {
      Job job = jobs.get(wanted.footprint.digest());
      if (job == null) {
        job = new Job(wanted.footprint.extents(), wanted.check);
        jobs.put(wanted.footprint.digest(), job);
        fresh.add(0, job);
      }
      List<SourceRange> then = job.extents;
      results.add(job.result.thenApply(result -> moved(result, then, wanted)));
    }
    fresh.forEach(waiting::addFirst);
    dropUnwanted();
    startWaiting();
    return results;
  }

  private void dropUnwanted() {
    Set<String> wanted =
        wantedBy.values().stream().flatMap(Set::stream).collect(Collectors.toSet());
    for (Iterator<Map.Entry<String, Job>> all = jobs.entrySet().iterator(); all.hasNext(); ) {
      Map.Entry<String, Job> entry = all.next();
      Job job = entry.getValue();
      if (!wanted.contains(entry.getKey())
          && (!job.result.isDone() || jobs.size() > wanted.size() + MAX_SPARE)) {
        all.remove();
        waiting.remove(job);
        job.result.cancel(false);
        if (job.running != null) {
          job.running.cancel(true);
          finished(job);
        }
      }
    }
  }

  private void startWaiting() {
    while (active < THREADS && !waiting.isEmpty()) {
      Job job = waiting.remove();
      Supplier<GateResult> work = requireNonNull(job.work);
      job.work = null;
      active++;
      job.running =
          DeepStack.start(
              () -> {
                try {
                  return job.result.complete(work.get());
                } finally {
                  synchronized (this) {
                    finished(job);
                    startWaiting();
                  }
                }
              });
    }
  }

  private void finished(Job job) {
    active -= job.running != null ? 1 : 0;
    job.running = null;
  }

  private static GateResult moved(GateResult result, List<SourceRange> then, Wanted now) {
    return new GateResult(
        result.judgements().stream()
            .map(
                old ->
                    new Judgement(
                        now.output,
                        old.outcome(),
                        old.proof(),
                        old.assumed(),
                        null,
                        old.diagnostics().stream()
                            .map(d -> moved(d, then, now.footprint.extents()))
                            .toList(),
                        now.statement))
            .toList(),
        result.general());
  }

  private static Diagnostic moved(Diagnostic d, List<SourceRange> then, List<SourceRange> now) {
    return new Diagnostic(
        d.code(),
        d.severity(),
        d.message(),
        d.labels().stream()
            .map(label -> new Label(moved(label.range(), then, now), label.text()))
            .toList(),
        d.notes(),
        d.view(),
        d.witness(),
        d.fixes());
  }

  private static SourceRange moved(
      SourceRange range, List<SourceRange> then, List<SourceRange> now) {
    for (int i = 0; i < then.size(); i++) {
      if (then.get(i).contains(range)) {
        int shift = now.get(i).begin() - then.get(i).begin();
        return now.get(i).source().range(range.begin() + shift, range.end() + shift);
      }
    }
    return range;
  }
}
