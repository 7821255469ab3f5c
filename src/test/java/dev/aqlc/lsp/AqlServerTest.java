package dev.aqlc.lsp;

import static com.google.common.truth.Truth.assertThat;

import dev.aqlc.cli.Cli;
import dev.aqlc.source.Source;
import dev.aqlc.source.Texts;
import dev.aqlc.testing.Programs;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import org.eclipse.lsp4j.CodeAction;
import org.eclipse.lsp4j.CodeActionContext;
import org.eclipse.lsp4j.CodeActionParams;
import org.eclipse.lsp4j.CompletionItem;
import org.eclipse.lsp4j.CompletionParams;
import org.eclipse.lsp4j.DefinitionParams;
import org.eclipse.lsp4j.Diagnostic;
import org.eclipse.lsp4j.DidChangeTextDocumentParams;
import org.eclipse.lsp4j.DidOpenTextDocumentParams;
import org.eclipse.lsp4j.DocumentSymbolParams;
import org.eclipse.lsp4j.HoverParams;
import org.eclipse.lsp4j.InitializeParams;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.MessageActionItem;
import org.eclipse.lsp4j.MessageParams;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.PublishDiagnosticsParams;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.ShowMessageRequestParams;
import org.eclipse.lsp4j.TextDocumentContentChangeEvent;
import org.eclipse.lsp4j.TextDocumentIdentifier;
import org.eclipse.lsp4j.TextDocumentItem;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.VersionedTextDocumentIdentifier;
import org.eclipse.lsp4j.jsonrpc.Launcher;
import org.eclipse.lsp4j.launch.LSPLauncher;
import org.eclipse.lsp4j.services.LanguageClient;
import org.eclipse.lsp4j.services.LanguageServer;
import org.eclipse.lsp4j.services.TextDocumentService;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A real client, over the pipes of a real {@code aqlc lsp}. The timeout only keeps a hang from
 * blocking the build.
 */
@org.junit.jupiter.api.Timeout(120)
class AqlServerTest {
  private static final String PROGRAM =
      """
      create regex Day as /\\d{8}|\\d{4}-\\d{2}-\\d{2}/;
      /* \uD83D\uDE00 */ create view Found as extract regex /(?<day>(?&Day))/ on D.text from Document D;
      /** @updatable day */
      create view Dates as select F.day from Found F;
      output view Dates;
      """;
  private static final BlockingQueue<PublishDiagnosticsParams> PUBLISHED =
      new LinkedBlockingQueue<>();

  private static Process process;
  private static LanguageServer server;
  private static TextDocumentService service;
  private static int version;

  private TextDocumentIdentifier file;

  public static final class Client implements LanguageClient {
    @Override
    public void publishDiagnostics(PublishDiagnosticsParams params) {
      PUBLISHED.add(params);
    }

    @Override
    public void telemetryEvent(Object event) {}

    @Override
    public void showMessage(MessageParams message) {}

    @Override
    public void logMessage(MessageParams message) {}

    @Override
    public CompletableFuture<MessageActionItem> showMessageRequest(
        ShowMessageRequestParams request) {
      return new CompletableFuture<>();
    }
  }

  @BeforeAll
  static void start() throws Exception {
    process =
        new ProcessBuilder(Cli.command("lsp"))
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    Launcher<LanguageServer> launcher =
        LSPLauncher.createClientLauncher(
            new Client(), process.getInputStream(), process.getOutputStream());
    assertThat(launcher.startListening().isDone()).isFalse();
    server = launcher.getRemoteProxy();
    service = server.getTextDocumentService();
    assertThat(server.initialize(new InitializeParams()).get().getServerInfo().getName())
        .isEqualTo("aqlc");
  }

  @AfterAll
  static void stop() throws Exception {
    server.shutdown().get();
    server.exit();
    assertThat(process.waitFor()).isEqualTo(0);
  }

  @AfterEach
  void close() {
    service.didClose(new org.eclipse.lsp4j.DidCloseTextDocumentParams(file));
  }

  private void open(String uri, String text) {
    file = new TextDocumentIdentifier(uri);
    service.didOpen(
        new DidOpenTextDocumentParams(new TextDocumentItem(uri, "aql", ++version, text)));
  }

  private void change(TextDocumentContentChangeEvent change) {
    service.didChange(
        new DidChangeTextDocumentParams(
            new VersionedTextDocumentIdentifier(file.getUri(), ++version), List.of(change)));
  }

  /** The first diagnostics for the latest version. */
  private List<Diagnostic> diagnostics() throws InterruptedException {
    PublishDiagnosticsParams published = PUBLISHED.take();
    return Objects.equals(published.getVersion(), version)
        ? published.getDiagnostics()
        : diagnostics();
  }

  @Test
  void aFindingAfterAnEmojiIsRepairedByItsQuickFix() throws Exception {
    open("untitled:one", PROGRAM);
    Diagnostic finding = diagnostics().get(0);
    assertThat(finding.getRange()).isEqualTo(new Range(new Position(1, 45), new Position(1, 60)));
    assertThat(finding.getMessage()).contains("document: \"52019-04-12\"");
    assertThat(finding.getRelatedInformation()).isNotEmpty();
    CodeAction action =
        service
            .codeAction(
                new CodeActionParams(
                    file, finding.getRange(), new CodeActionContext(List.of(finding))))
            .get()
            .get(0)
            .getRight();
    TextEdit edit = action.getEdit().getChanges().get(file.getUri()).get(0);
    change(new TextDocumentContentChangeEvent(edit.getRange(), edit.getNewText()));
    assertThat(diagnostics()).isEmpty();
  }

  @Test
  void hoversDefinitionsAndSymbols() throws Exception {
    open("untitled:two", PROGRAM);
    assertThat(diagnostics()).hasSize(1);
    assertThat(
            service
                .hover(new HoverParams(file, new Position(4, 14)))
                .get()
                .getContents()
                .getRight()
                .getValue())
        .startsWith("view Dates(day): unstable");
    assertThat(
            service
                .hover(new HoverParams(file, new Position(2, 16)))
                .get()
                .getContents()
                .getRight()
                .getValue())
        .containsMatch("(?s)Prov: .*domain: ");
    assertThat(service.hover(new HoverParams(file, new Position(99, 99))).get()).isNull();
    assertThat(definition(3, 41).getRange().getStart()).isEqualTo(new Position(1, 21));
    assertThat(definition(1, 56).getRange().getStart()).isEqualTo(new Position(0, 13));
    assertThat(
            service.documentSymbol(new DocumentSymbolParams(file)).get().stream()
                .map(symbol -> symbol.getRight().getName())
                .toList())
        .containsExactly("Day", "Found", "Dates")
        .inOrder();
  }

  @Test
  void aStatementIsChecked() throws Exception {
    open(
        "untitled:five",
        "create view V as extract regex /a/ on D.text as x from Document D;\n"
            + "update V set x = 'b';");
    assertThat(diagnostics().get(0).getCode().getLeft()).isEqualTo("domain-mismatch");
    assertThat(definition(1, 7).getRange().getStart()).isEqualTo(new Position(0, 12));
  }

  @Test
  void aFunctionExplainsItself() throws Exception {
    open("untitled:three", "create view V as select LeftContext(A.x, 2) as c from A;");
    assertThat(
            service
                .hover(new HoverParams(file, new Position(0, 27)))
                .get()
                .getContents()
                .getRight()
                .getValue())
        .startsWith("LeftContext(span, n)\nThe `n` characters");
  }

  @Test
  void aDefinitionCanLieInAnotherModule() throws Exception {
    Path names = Path.of("samples/deidentify/rules/people/names.aql");
    open(names.toUri().toString(), Programs.read(names));
    assertThat(diagnostics()).isEmpty();
    assertThat(definition(14, 8).getUri()).endsWith("/vocabulary/words.aql");
  }

  private Location definition(int line, int character) throws Exception {
    return service
        .definition(new DefinitionParams(file, new Position(line, character)))
        .get()
        .getLeft()
        .get(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      value = {
        "create view X as select A.| from Found A;~day",
        "create view X as select 1 as n from |~Dates",
        "/** @| */~updatable",
        "redact Dates set d|~day",
        "create regex R as /(?&|~Day",
        "/** @updatable d| */ create view X as select * from Found;~day",
        "create view X as extract regex /a/ on D.| from Document D;~text"
      })
  void completesInAStatementThatIsNotFinished(String typed, String expected) throws Exception {
    open("untitled:three", PROGRAM + typed.replace("|", ""));
    assertThat(
            service
                .completion(new CompletionParams(file, new Position(5, typed.indexOf('|'))))
                .get()
                .getLeft()
                .stream()
                .map(CompletionItem::getLabel)
                .toList())
        .contains(expected);
  }

  @Test
  void everyPrefixOfAProgramIsAnsweredAndAStaleCheckIsDropped() throws Exception {
    open("untitled:four", Programs.extracting("regex", "(a{8000})"));
    for (int length = 0; length <= PROGRAM.length(); length++) {
      change(
          new TextDocumentContentChangeEvent(
              PROGRAM.substring(0, Texts.splitsPair(PROGRAM, length) ? length + 1 : length)));
      Source.Position end = new Source("", PROGRAM).position(length);
      assertThat(
              service
                  .completion(
                      new CompletionParams(file, new Position(end.line() - 1, end.column() - 1)))
                  .get()
                  .isLeft())
          .isTrue();
      assertThat(service.documentSymbol(new DocumentSymbolParams(file)).get().size()).isAtMost(3);
    }
    assertThat(diagnostics().get(0).getCode().getLeft()).isEqualTo("match-boundary-moves");
  }
}
