package dev.aqlc.lsp;

import static java.util.Objects.requireNonNull;

import dev.aqlc.driver.Version;
import dev.aqlc.source.DeepStack;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.eclipse.lsp4j.CodeActionKind;
import org.eclipse.lsp4j.CodeActionOptions;
import org.eclipse.lsp4j.CodeLensOptions;
import org.eclipse.lsp4j.CompletionOptions;
import org.eclipse.lsp4j.DidChangeWatchedFilesRegistrationOptions;
import org.eclipse.lsp4j.ExecuteCommandOptions;
import org.eclipse.lsp4j.FileSystemWatcher;
import org.eclipse.lsp4j.InitializeParams;
import org.eclipse.lsp4j.InitializeResult;
import org.eclipse.lsp4j.InitializedParams;
import org.eclipse.lsp4j.Registration;
import org.eclipse.lsp4j.RegistrationParams;
import org.eclipse.lsp4j.RenameOptions;
import org.eclipse.lsp4j.SemanticTokensWithRegistrationOptions;
import org.eclipse.lsp4j.ServerCapabilities;
import org.eclipse.lsp4j.ServerInfo;
import org.eclipse.lsp4j.SetTraceParams;
import org.eclipse.lsp4j.SignatureHelpOptions;
import org.eclipse.lsp4j.TextDocumentSyncKind;
import org.eclipse.lsp4j.TextDocumentSyncOptions;
import org.eclipse.lsp4j.WorkspaceFolder;
import org.eclipse.lsp4j.jsonrpc.Launcher;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.eclipse.lsp4j.launch.LSPLauncher;
import org.eclipse.lsp4j.services.LanguageClient;
import org.eclipse.lsp4j.services.LanguageServer;
import org.eclipse.lsp4j.services.TextDocumentService;
import org.eclipse.lsp4j.services.WorkspaceService;
import org.jspecify.annotations.Nullable;

/** The server's life cycle and capabilities. */
public final class AqlServer implements LanguageServer {
  private final CompletableFuture<Integer> exitCode = new CompletableFuture<>();
  private final LifeCycle lifeCycle = new LifeCycle();
  private final Settings settings;
  private final Requests requests = new Requests(this::files);
  private Abilities abilities = new Abilities(null);
  private @Nullable OpenFiles files;
  private @Nullable LanguageClient client;

  private AqlServer(Settings settings) {
    this.settings = settings;
  }

  private OpenFiles files() {
    return requireNonNull(files);
  }

  private LanguageClient client() {
    return requireNonNull(client);
  }

  /**
   * Serves until the client says {@code exit} or goes away, and gives the exit code that the
   * protocol asks for.
   */
  public static int serve(InputStream in, OutputStream out, Settings settings) {
    AqlServer server = new AqlServer(settings);
    ExecutorService threads = Executors.newCachedThreadPool();
    Launcher<LanguageClient> launcher =
        new LSPLauncher.Builder<LanguageClient>()
            .setLocalService(server)
            .setRemoteInterface(LanguageClient.class)
            .setInput(in)
            .setOutput(out)
            .setExecutorService(threads)
            .wrapMessages(server.lifeCycle::wrap)
            .setExceptionHandler(LifeCycle::explain)
            .create();
    server.client = launcher.getRemoteProxy();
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
    abilities = new Abilities(params.getCapabilities());
    files =
        new OpenFiles(
            new Session(
                settings, abilities, roots(params), new ConcurrentHashMap<>(), new VerdictStore()),
            client());
    ServerCapabilities capabilities = new ServerCapabilities();
    TextDocumentSyncOptions sync = new TextDocumentSyncOptions();
    sync.setOpenClose(true);
    sync.setChange(TextDocumentSyncKind.Full);
    sync.setSave(!abilities.watchesFiles());
    capabilities.setTextDocumentSync(sync);
    capabilities.setReferencesProvider(true);
    capabilities.setRenameProvider(
        abilities.preparesRenames()
            ? Either.forRight(new RenameOptions(true))
            : Either.forLeft(true));
    capabilities.setSignatureHelpProvider(new SignatureHelpOptions(List.of("(", ",")));
    capabilities.setSemanticTokensProvider(
        new SemanticTokensWithRegistrationOptions(Colours.LEGEND, true));
    capabilities.setCodeLensProvider(new CodeLensOptions(false));
    capabilities.setExecuteCommandProvider(
        new ExecuteCommandOptions(List.of(Preview.COMMAND, QuickFixes.COMMAND)));
    capabilities.setHoverProvider(true);
    capabilities.setDefinitionProvider(true);
    capabilities.setDocumentSymbolProvider(true);
    capabilities.setCodeActionProvider(
        abilities.takesCodeActions()
            ? Either.forRight(new CodeActionOptions(List.of(CodeActionKind.QuickFix)))
            : Either.forLeft(true));
    capabilities.setCompletionProvider(new CompletionOptions(false, List.of(".", "@", "&")));
    return CompletableFuture.completedFuture(
        new InitializeResult(capabilities, new ServerInfo("aqlc", Version.number())));
  }

  @SuppressWarnings("deprecation") // Older clients send the root alone.
  private static List<Path> roots(InitializeParams params) {
    return Stream.concat(
            Stream.ofNullable(params.getWorkspaceFolders())
                .flatMap(List::stream)
                .map(WorkspaceFolder::getUri),
            Stream.ofNullable(params.getRootUri()))
        .map(Places::path)
        .toList();
  }

  /** A dictionary can have any name, so all files are watched. */
  @Override
  public void initialized(InitializedParams params) {
    if (abilities.watchesFiles()) {
      // Nothing depends on the answer.
      Future<?> unused =
          client()
              .registerCapability(
                  new RegistrationParams(
                      List.of(
                          new Registration(
                              "aqlc.files",
                              "workspace/didChangeWatchedFiles",
                              new DidChangeWatchedFilesRegistrationOptions(
                                  List.of(new FileSystemWatcher(Either.forLeft("**/*"))))))));
    }
  }

  @Override
  public CompletableFuture<Object> shutdown() {
    return new CompletableFuture<>().completeAsync(() -> null, Runnable::run);
  }

  @Override
  public void exit() {
    exitCode.complete(lifeCycle.isShutDown() ? 0 : 1);
  }

  @Override
  public void setTrace(SetTraceParams params) {}

  @Override
  public TextDocumentService getTextDocumentService() {
    return requests;
  }

  @Override
  public WorkspaceService getWorkspaceService() {
    return new WorkspaceRequests(this::files, this::client, requests);
  }
}
