package dev.aqlc.lsp;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.eclipse.lsp4j.ApplyWorkspaceEditParams;
import org.eclipse.lsp4j.DidChangeConfigurationParams;
import org.eclipse.lsp4j.DidChangeWatchedFilesParams;
import org.eclipse.lsp4j.ExecuteCommandParams;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.TextDocumentIdentifier;
import org.eclipse.lsp4j.WorkspaceEdit;
import org.eclipse.lsp4j.jsonrpc.json.MessageJsonHandler;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseErrorCode;
import org.eclipse.lsp4j.services.LanguageClient;
import org.eclipse.lsp4j.services.WorkspaceService;
import org.jspecify.annotations.Nullable;

/** The protocol's workspace messages. */
public final class WorkspaceRequests implements WorkspaceService {
  static final Gson GSON = new MessageJsonHandler(Map.of()).getGson();

  private final Supplier<OpenFiles> files;
  private final Supplier<LanguageClient> client;
  private final Requests requests;

  WorkspaceRequests(Supplier<OpenFiles> files, Supplier<LanguageClient> client, Requests requests) {
    this.files = files;
    this.client = client;
    this.requests = requests;
  }

  @Override
  public void didChangeConfiguration(DidChangeConfigurationParams params) {}

  @Override
  public void didChangeWatchedFiles(DidChangeWatchedFilesParams params) {
    files
        .get()
        .changedOnDisk(
            params.getChanges().stream().map(event -> Places.path(event.getUri())).toList());
  }

  @Override
  public CompletableFuture<@Nullable Object> executeCommand(ExecuteCommandParams params) {
    List<Object> arguments = Objects.requireNonNullElse(params.getArguments(), List.of());
    if (arguments.size() == 1 && arguments.get(0) instanceof JsonObject argument) {
      if (params.getCommand().equals(QuickFixes.COMMAND)) {
        return client
            .get()
            .applyEdit(new ApplyWorkspaceEditParams(GSON.fromJson(argument, WorkspaceEdit.class)))
            .thenApply(applied -> null);
      }
      if (params.getCommand().equals(Preview.COMMAND)
          && argument.get("uri") instanceof JsonPrimitive uri
          && argument.get("text") instanceof JsonPrimitive text
          && argument.get("position") instanceof JsonObject position) {
        return requests.optional(
            new TextDocumentIdentifier(uri.getAsString()),
            analysis ->
                Preview.at(analysis, GSON.fromJson(position, Position.class), text.getAsString())
                    .map(Object.class::cast));
      }
    }
    throw LifeCycle.refusal(
        ResponseErrorCode.InvalidParams,
        "`"
            + Preview.COMMAND
            + "` takes one object with `uri`, `position` and `text`, and `"
            + QuickFixes.COMMAND
            + "` one edit");
  }
}
