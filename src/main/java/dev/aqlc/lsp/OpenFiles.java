package dev.aqlc.lsp;

import static java.util.Objects.requireNonNull;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.source.DeepStack;
import dev.aqlc.source.InputException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.eclipse.lsp4j.DiagnosticSeverity;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.PublishDiagnosticsParams;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.services.LanguageClient;

/**
 * The files that the editor has open, each with its latest analysis. A newer analysis ends the
 * older.
 */
final class OpenFiles {
  /** A burst of keystrokes is compiled once. */
  private static final long SETTLE_MILLIS = 20;

  /** How long errors that have gone may stay, for the verdicts to be published with that news. */
  private static final long GRACE_MILLIS = 120;

  /** How often a long check shows the verdicts that it has. */
  private static final long PROGRESS_MILLIS = 2000;

  private record Open(String text, int version, Analysis analysis, Future<?> check) {}

  private final Session session;
  private final LanguageClient client;
  private final Map<String, Open> open = new LinkedHashMap<>();

  /** The files whose last diagnostics have a compile error. */
  private final Set<String> broken = ConcurrentHashMap.newKeySet();

  OpenFiles(Session session, LanguageClient client) {
    this.session = session;
    this.client = client;
  }

  synchronized Optional<Analysis> analysis(String uri) {
    return Optional.ofNullable(open.get(uri)).map(Open::analysis);
  }

  synchronized Optional<String> text(String uri) {
    return Optional.ofNullable(open.get(uri)).map(Open::text);
  }

  /** Analyses the file again, and the other open files that may depend on it. */
  synchronized void change(String uri, String text, int version) {
    Map<String, String> texts = texts();
    texts.put(uri, text);
    analyse(uri, version, texts, true);
    refresh(other -> !other.uri.equals(uri) && other.reads(Places.path(uri)), true);
  }

  synchronized void close(String uri) {
    Open closed = open.remove(uri);
    if (closed != null) {
      abandon(closed);
      broken.remove(uri);
      session.verdicts().want(uri, List.of());
      client.publishDiagnostics(new PublishDiagnosticsParams(uri, List.of()));
      refresh(other -> other.reads(Places.path(uri)), true);
    }
  }

  synchronized void changedOnDisk(List<Path> paths) {
    refresh(other -> paths.stream().anyMatch(other::mayRead), false);
  }

  private void refresh(Predicate<Analysis> affected, boolean keepsProgram) {
    for (Open file : List.copyOf(open.values())) {
      if (affected.test(file.analysis)) {
        analyse(file.analysis.uri, file.version, texts(), keepsProgram);
      }
    }
  }

  private Map<String, String> texts() {
    Map<String, String> texts = new HashMap<>();
    open.forEach((uri, file) -> texts.put(uri, file.text()));
    return texts;
  }

  private void analyse(String uri, int version, Map<String, String> texts, boolean keepsProgram) {
    Open stale = open.get(uri);
    Analysis analysis =
        new Analysis(
            uri, texts, session, stale != null && keepsProgram ? stale.analysis.program() : null);
    open.put(
        uri,
        new Open(
            requireNonNull(texts.get(uri)),
            version,
            analysis,
            DeepStack.start(() -> check(analysis, version))));
    if (stale != null) {
      abandon(stale);
    }
  }

  private static void abandon(Open file) {
    // An interrupt would close the channel of a file that is being read for a request.
    file.check.cancel(false);
    file.analysis.expect(List.of());
  }

  private synchronized boolean isLatest(Analysis analysis) {
    return analysis(analysis.uri).filter(analysis::equals).isPresent();
  }

  /**
   * Publishes compile errors at once, and everything when the verdicts are in. It says whether it
   * got that far.
   */
  private boolean check(Analysis analysis, int version) {
    try {
      Thread.sleep(SETTLE_MILLIS);
      if (!isLatest(analysis)) {
        return false;
      }
      List<Diagnostic> compiled = analysis.compileDiagnostics();
      boolean isBroken = compiled.stream().anyMatch(Diagnostic::isError);
      List<VerdictStore.Wanted> wanted = analysis.wanted();
      synchronized (this) {
        if (!isLatest(analysis)) {
          return false;
        }
        analysis.expect(session.verdicts().want(analysis.uri, wanted));
      }
      boolean wasBroken = isBroken ? !broken.add(analysis.uri) : broken.remove(analysis.uri);
      Future<List<Diagnostic>> general = DeepStack.start(analysis::generalDiagnostics);
      Future<?> all =
          DeepStack.start(
              () ->
                  List.of(
                      DeepStack.await(general),
                      analysis.whenChecked().thenApply(any -> true).join()));
      boolean hasWork = !wanted.isEmpty() || !analysis.plan().expectations().isEmpty();
      long patience =
          !hasWork ? PROGRESS_MILLIS : isBroken ? 0 : wasBroken ? GRACE_MILLIS : PROGRESS_MILLIS;
      for (; isLatest(analysis) && !ends(all, patience); patience = PROGRESS_MILLIS) {
        publish(analysis, version, general.isDone() ? DeepStack.await(general) : compiled);
      }
      return isLatest(analysis) && publish(analysis, version, DeepStack.await(general));
    } catch (InterruptedException | CancellationException e) {
      return false;
    } catch (RuntimeException e) {
      analysis.expect(List.of());
      boolean isInput = e instanceof InputException;
      send(
          analysis,
          version,
          List.of(
              new org.eclipse.lsp4j.Diagnostic(
                  new Range(new Position(), new Position()),
                  LifeCycle.explain(e).getMessage(),
                  DiagnosticSeverity.Error,
                  "aqlc",
                  (isInput ? Code.UNREADABLE_INPUT : Code.INTERNAL_ERROR).id())));
      return false;
    }
  }

  private static boolean ends(Future<?> work, long millis) throws InterruptedException {
    try {
      work.get(millis, TimeUnit.MILLISECONDS);
      return true;
    } catch (TimeoutException e) {
      return false;
    } catch (ExecutionException e) {
      throw new IllegalStateException(e);
    }
  }

  private boolean publish(Analysis analysis, int version, List<Diagnostic> general) {
    send(
        analysis,
        version,
        new Problems(analysis)
            .convert(
                Stream.concat(general.stream(), analysis.soFar().diagnostics().stream()).toList()));
    return true;
  }

  private synchronized void send(
      Analysis analysis, int version, List<org.eclipse.lsp4j.Diagnostic> diagnostics) {
    if (isLatest(analysis)) {
      client.publishDiagnostics(new PublishDiagnosticsParams(analysis.uri, diagnostics, version));
      if (session.abilities().refreshesLenses()) {
        // Nothing depends on the answer.
        Future<?> unused = client.refreshCodeLenses();
      }
    }
  }
}
