package dev.aqlc.lsp;

import dev.aqlc.driver.Version;
import dev.aqlc.source.DeepStack;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.eclipse.lsp4j.CompletionOptions;
import org.eclipse.lsp4j.DidChangeConfigurationParams;
import org.eclipse.lsp4j.DidChangeWatchedFilesParams;
import org.eclipse.lsp4j.InitializeParams;
import org.eclipse.lsp4j.InitializeResult;
import org.eclipse.lsp4j.ServerCapabilities;
import org.eclipse.lsp4j.ServerInfo;
import org.eclipse.lsp4j.SetTraceParams;
import org.eclipse.lsp4j.TextDocumentSyncKind;
import org.eclipse.lsp4j.jsonrpc.Launcher;
import org.eclipse.lsp4j.launch.LSPLauncher;
import org.eclipse.lsp4j.services.LanguageClient;
import org.eclipse.lsp4j.services.LanguageServer;
import org.eclipse.lsp4j.services.TextDocumentService;
import org.eclipse.lsp4j.services.WorkspaceService;

/** The server's life cycle and capabilities. */
public final class AqlServer implements LanguageServer {
  private final CompletableFuture<Integer> exitCode = new CompletableFuture<>();
  private final OpenFiles files;
  private final Requests requests;
  private volatile boolean shutDown;

  private AqlServer(List<Path> searchPath, long budget) {
    files = new OpenFiles(searchPath, budget);
    requests = new Requests(files);
  }

  /**
   * Serves until the client says {@code exit} or goes away, and gives the exit code that the
   * protocol asks for.
   */
  public static int serve(InputStream in, OutputStream out, List<Path> searchPath, long budget) {
    AqlServer server = new AqlServer(searchPath, budget);
    ExecutorService threads = Executors.newCachedThreadPool();
    Launcher<LanguageClient> launcher =
        LSPLauncher.createServerLauncher(server, in, out, threads, consumer -> consumer);
    server.files.connect(launcher.getRemoteProxy());
    Future<?> listening = launcher.startListening();
    threads.execute(
        () -> {
          try {
            DeepStack.await(listening);
          } catch (RuntimeException e) {
            // A broken connection ends the server, as a closed one does.
          }
          server.exit();
        });
    int code = server.exitCode.join();
    threads.shutdownNow();
    return code;
  }

  @Override
  public CompletableFuture<InitializeResult> initialize(InitializeParams params) {
    ServerCapabilities capabilities = new ServerCapabilities();
    capabilities.setTextDocumentSync(TextDocumentSyncKind.Full);
    capabilities.setHoverProvider(true);
    capabilities.setDefinitionProvider(true);
    capabilities.setDocumentSymbolProvider(true);
    capabilities.setCodeActionProvider(true);
    capabilities.setCompletionProvider(new CompletionOptions(false, List.of(".", "@", "&")));
    return CompletableFuture.completedFuture(
        new InitializeResult(capabilities, new ServerInfo("aqlc", Version.number())));
  }

  @Override
  public CompletableFuture<Object> shutdown() {
    shutDown = true;
    return new CompletableFuture<>().completeAsync(() -> null, Runnable::run);
  }

  @Override
  public void exit() {
    exitCode.complete(shutDown ? 0 : 1);
  }

  @Override
  public void setTrace(SetTraceParams params) {}

  @Override
  public TextDocumentService getTextDocumentService() {
    return requests;
  }

  @Override
  public WorkspaceService getWorkspaceService() {
    return new WorkspaceService() {
      @Override
      public void didChangeConfiguration(DidChangeConfigurationParams params) {}

      @Override
      public void didChangeWatchedFiles(DidChangeWatchedFilesParams params) {
        files.refreshAll();
      }
    };
  }
}
