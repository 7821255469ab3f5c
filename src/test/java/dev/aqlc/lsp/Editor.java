package dev.aqlc.lsp;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.aqlc.automata.Budget;
import dev.aqlc.source.Source;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;

/**
 * A client that speaks plain JSON to a server in this process, so that it can also say what a
 * library would not.
 */
final class Editor implements AutoCloseable {
  private final OutputStream out;
  private final InputStream in;
  private final List<JsonObject> received = new ArrayList<>();
  private final Map<String, String> texts = new HashMap<>();
  private int serial;
  private int version;

  Editor() throws IOException {
    Pipe up = Pipe.open();
    Pipe down = Pipe.open();
    out = Channels.newOutputStream(up.sink());
    in = new BufferedInputStream(Channels.newInputStream(down.source()));
    Settings settings =
        new Settings(
            (project, unsaved) -> project.workspace(List.of(), unsaved),
            project -> Objects.requireNonNullElse(project.budget(), (long) Budget.DEFAULT));
    Thread server =
        new Thread(
            () ->
                AqlServer.serve(
                    Channels.newInputStream(up.source()),
                    Channels.newOutputStream(down.sink()),
                    settings));
    server.setDaemon(true);
    server.start();
  }

  /** The parameters may be in the lenient form of JSON, with single quotes. */
  static Editor started(String parameters) throws IOException {
    Editor editor = new Editor();
    editor.result("initialize", JsonParser.parseString(parameters));
    editor.tell("initialized", Map.of());
    return editor;
  }

  private void send(Map<String, Object> message) throws IOException {
    byte[] body = new Gson().toJson(message).getBytes(UTF_8);
    out.write(("Content-Length: " + body.length + "\r\n\r\n").getBytes(UTF_8));
    out.write(body);
  }

  void tell(String method, Object parameters) throws IOException {
    send(Map.of("jsonrpc", "2.0", "method", method, "params", parameters));
  }

  void request(String method, Object parameters) throws IOException {
    send(Map.of("jsonrpc", "2.0", "id", ++serial, "method", method, "params", parameters));
  }

  JsonObject ask(String method, Object parameters) throws IOException {
    request(method, parameters);
    int id = serial;
    return await(message -> !message.has("method") && message.get("id").getAsInt() == id);
  }

  @com.google.errorprone.annotations.CanIgnoreReturnValue
  JsonElement result(String method, Object parameters) throws IOException {
    JsonObject response = ask(method, parameters);
    if (response.has("error")) {
      throw new AssertionError(response);
    }
    return response.get("result");
  }

  /** Takes the first such message, whenever it came. */
  JsonObject await(Predicate<JsonObject> wanted) throws IOException {
    for (int i = 0; ; i++) {
      if (i == received.size()) {
        StringBuilder header = new StringBuilder();
        while (header.indexOf("\r\n\r\n") < 0) {
          header.append((char) in.read());
        }
        received.add(
            JsonParser.parseString(
                    new String(
                        in.readNBytes(Integer.parseInt(header.toString().replaceAll("\\D", ""))),
                        UTF_8))
                .getAsJsonObject());
      }
      if (wanted.test(received.get(i))) {
        return received.remove(i);
      }
    }
  }

  JsonObject awaitCall(String method) throws IOException {
    return await(
            message -> message.has("method") && message.get("method").getAsString().equals(method))
        .getAsJsonObject("params");
  }

  /** Opens or changes a file. */
  void type(String uri, String text) throws IOException {
    received.removeIf(message -> message.toString().contains("publishDiagnostics"));
    if (texts.put(uri, text) == null) {
      tell(
          "textDocument/didOpen",
          Map.of(
              "textDocument",
              Map.of("uri", uri, "languageId", "aql", "version", ++serial, "text", text)));
    } else {
      tell(
          "textDocument/didChange",
          Map.of(
              "textDocument",
              Map.of("uri", uri, "version", ++serial),
              "contentChanges",
              List.of(Map.of("text", text))));
    }
    version = serial;
  }

  /** The next that are for the last text. */
  JsonArray diagnostics() throws IOException {
    JsonObject published = awaitCall("textDocument/publishDiagnostics");
    return published.get("version").getAsInt() == version
        ? published.getAsJsonArray("diagnostics")
        : diagnostics();
  }

  /** Skips those that come before the verdicts. */
  JsonArray diagnosticsWith(String text) throws IOException {
    JsonArray next = diagnostics();
    return next.toString().contains(text) ? next : diagnosticsWith(text);
  }

  /** The parameters for the place where some words last begin, with any others. */
  Map<String, Object> at(String uri, String words, Map<String, Object> others) {
    Source.Position place =
        new Source("", texts.get(uri)).position(texts.get(uri).lastIndexOf(words));
    Map<String, Object> parameters = new HashMap<>(others);
    parameters.put("textDocument", Map.of("uri", uri));
    parameters.put("position", Map.of("line", place.line() - 1, "character", place.column() - 1));
    return parameters;
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
