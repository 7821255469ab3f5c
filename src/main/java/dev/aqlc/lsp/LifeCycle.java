package dev.aqlc.lsp;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonObject;
import dev.aqlc.driver.Gate;
import dev.aqlc.source.InputException;
import java.util.Set;
import org.eclipse.lsp4j.TextDocumentPositionParams;
import org.eclipse.lsp4j.jsonrpc.MessageConsumer;
import org.eclipse.lsp4j.jsonrpc.RemoteEndpoint;
import org.eclipse.lsp4j.jsonrpc.ResponseErrorException;
import org.eclipse.lsp4j.jsonrpc.messages.NotificationMessage;
import org.eclipse.lsp4j.jsonrpc.messages.RequestMessage;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseError;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseErrorCode;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseMessage;
import org.jspecify.annotations.Nullable;

/**
 * Stands between the connection and the server, and answers for it where the protocol forbids a
 * message: before {@code initialize}, after {@code shutdown}, and for an unknown method.
 */
final class LifeCycle {
  private static final Set<String> REQUESTS =
      Set.of(
          "shutdown",
          "textDocument/hover",
          "textDocument/definition",
          "textDocument/references",
          "textDocument/prepareRename",
          "textDocument/rename",
          "textDocument/documentSymbol",
          "textDocument/completion",
          "textDocument/signatureHelp",
          "textDocument/codeAction",
          "textDocument/codeLens",
          "textDocument/semanticTokens/full",
          "workspace/executeCommand");
  private static final Set<String> NOTIFICATIONS =
      Set.of(
          "initialized",
          "$/cancelRequest",
          "textDocument/didOpen",
          "textDocument/didChange",
          "textDocument/didSave",
          "textDocument/didClose",
          "workspace/didChangeWatchedFiles");

  private enum Phase {
    NEW,
    RUNNING,
    SHUT_DOWN
  }

  private volatile Phase phase = Phase.NEW;
  private @Nullable MessageConsumer toClient;

  boolean isShutDown() {
    return phase == Phase.SHUT_DOWN;
  }

  /** The launcher calls this once for each direction. */
  MessageConsumer wrap(MessageConsumer consumer) {
    if (!(consumer instanceof RemoteEndpoint)) {
      toClient = consumer;
      return consumer;
    }
    return message -> {
      ResponseError refusal = message instanceof RequestMessage request ? admit(request) : null;
      if (refusal != null) {
        ResponseMessage response = new ResponseMessage();
        response.setRawId(((RequestMessage) message).getRawId());
        response.setError(refusal);
        requireNonNull(toClient).consume(response);
      } else if (!(message instanceof NotificationMessage notice)
          || notice.getMethod().equals("exit")
          || (phase == Phase.RUNNING && NOTIFICATIONS.contains(notice.getMethod()))) {
        consumer.consume(message);
      }
    };
  }

  private @Nullable ResponseError admit(RequestMessage request) {
    String method = request.getMethod();
    boolean initializes = method.equals("initialize");
    if (phase == Phase.NEW && !initializes) {
      return error(
          ResponseErrorCode.ServerNotInitialized, "the first request has to be `initialize`");
    }
    if (phase == Phase.SHUT_DOWN || (phase == Phase.RUNNING && initializes)) {
      return error(
          ResponseErrorCode.InvalidRequest,
          isShutDown() ? "the server has been shut down" : "the server is initialized already");
    }
    if (!initializes && !REQUESTS.contains(method)) {
      return error(ResponseErrorCode.MethodNotFound, "aqlc has no method " + method);
    }
    if (!initializes && !method.equals("shutdown") && !hasParameters(request)) {
      return error(ResponseErrorCode.InvalidParams, "a parameter of " + method + " is missing");
    }
    phase = method.equals("shutdown") ? Phase.SHUT_DOWN : Phase.RUNNING;
    return null;
  }

  /** Only what no answer can do without is required. */
  private static boolean hasParameters(RequestMessage request) {
    Object given = request.getParams();
    return given != null
        && !(given instanceof TextDocumentPositionParams at && at.getPosition() == null)
        && (!request.getMethod().startsWith("textDocument/")
            || (WorkspaceRequests.GSON.toJsonTree(given).getAsJsonObject().get("textDocument")
                    instanceof JsonObject document
                && document.has("uri")));
  }

  private static ResponseError error(ResponseErrorCode code, String message) {
    return new ResponseError(code, message, null);
  }

  static ResponseErrorException refusal(ResponseErrorCode code, String message) {
    return new ResponseErrorException(error(code, message));
  }

  /** What a request has thrown, without a stack trace. */
  static ResponseError explain(Throwable thrown) {
    Throwable cause = thrown;
    while (cause.getCause() != null
        && !(cause instanceof ResponseErrorException || cause instanceof InputException)) {
      cause = cause.getCause();
    }
    return cause instanceof ResponseErrorException refusal
        ? refusal.getResponseError()
        : cause instanceof InputException input
            ? error(ResponseErrorCode.RequestFailed, input.reason())
            : error(ResponseErrorCode.InternalError, Gate.describeBug(cause));
  }
}
