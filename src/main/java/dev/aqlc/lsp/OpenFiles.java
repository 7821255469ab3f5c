package dev.aqlc.lsp;

import static java.util.Objects.requireNonNull;

import dev.aqlc.source.DeepStack;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.eclipse.lsp4j.PublishDiagnosticsParams;
import org.eclipse.lsp4j.services.LanguageClient;
import org.jspecify.annotations.Nullable;

/**
 * The files that the editor has open, each with its latest analysis. A newer analysis cancels the
 * older.
 */
final class OpenFiles {
  /** A burst of keystrokes is checked once. */
  private static final long SETTLE_MILLIS = 60;

  private record Open(String text, int version, Analysis analysis, Future<?> check) {}

  private final List<Path> searchPath;
  private final long budget;
  private final Map<String, Open> open = new LinkedHashMap<>();
  private @Nullable LanguageClient client;

  OpenFiles(List<Path> searchPath, long budget) {
    this.searchPath = searchPath.stream().map(Path::toAbsolutePath).toList();
    this.budget = budget;
  }

  synchronized void connect(LanguageClient remote) {
    client = remote;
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
    analyse(uri, version, texts);
    refresh(
        other ->
            !other.getKey().equals(uri) && other.getValue().analysis().mayRead(Places.path(uri)));
  }

  synchronized void close(String uri) {
    Open closed = open.remove(uri);
    if (closed != null) {
      closed.check().cancel(true);
      requireNonNull(client).publishDiagnostics(new PublishDiagnosticsParams(uri, List.of()));
      refresh(other -> other.getValue().analysis().mayRead(Places.path(uri)));
    }
  }

  synchronized void refreshAll() {
    refresh(other -> true);
  }

  private void refresh(Predicate<Map.Entry<String, Open>> affected) {
    Map.copyOf(open).entrySet().stream()
        .filter(affected)
        .forEach(file -> analyse(file.getKey(), file.getValue().version(), texts()));
  }

  private Map<String, String> texts() {
    Map<String, String> texts = new HashMap<>();
    open.forEach((uri, file) -> texts.put(uri, file.text()));
    return texts;
  }

  private void analyse(String uri, int version, Map<String, String> texts) {
    Analysis analysis = new Analysis(uri, texts, searchPath, budget);
    Open stale =
        open.put(
            uri,
            new Open(
                requireNonNull(texts.get(uri)),
                version,
                analysis,
                DeepStack.start(
                    () -> {
                      java.util.concurrent.locks.LockSupport.parkNanos(
                          TimeUnit.MILLISECONDS.toNanos(SETTLE_MILLIS));
                      analysis.check(diagnostics -> publish(uri, version, analysis, diagnostics));
                      return analysis;
                    })));
    if (stale != null) {
      stale.check().cancel(true);
      stale.analysis().abandon();
    }
  }

  private synchronized void publish(
      String uri, int version, Analysis analysis, List<org.eclipse.lsp4j.Diagnostic> diagnostics) {
    if (analysis(uri).filter(analysis::equals).isPresent()) {
      requireNonNull(client)
          .publishDiagnostics(new PublishDiagnosticsParams(uri, diagnostics, version));
    }
  }
}
