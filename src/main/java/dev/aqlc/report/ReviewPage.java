package dev.aqlc.report;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.gson.JsonObject;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.zip.GZIPOutputStream;

/**
 * The bytes of a review: a fixed page, then blocks of data that its script reads.
 *
 * <p>A block is JSON, gzipped, in base64. Users' text is nowhere else, so none of it can be taken
 * for markup. The page's policy allows its own style and script, by their hashes, and nothing more.
 */
final class ReviewPage {
  private final OutputStream out;
  private long dataBytes;

  ReviewPage(OutputStream out) throws IOException {
    this.out = out;
    String style = resource("review.css");
    String script =
        resource("text.js")
            + resource("blocks.js")
            + resource("summary.js")
            + resource("changes.js")
            + resource("review.js");
    String policy =
        "default-src 'none'; base-uri 'none'; form-action 'none'; style-src %s; script-src %s;"
            .formatted(hash(style), hash(script));
    String page =
        resource("review.html")
            .replace("{policy}", policy + " require-trusted-types-for 'script'")
            .replace("<style></style>", "<style>" + style + "</style>")
            .replace("<script></script>", "<script>" + script + "</script>");
    out.write(page.getBytes(UTF_8));
  }

  /** Adds a JSON array of so many changes. */
  void chunk(String json, int changes) throws IOException {
    block("data-changes=\"" + changes + "\"", json);
  }

  void finish(JsonObject summary) throws IOException {
    block("id=\"summary\"", summary.toString());
    out.write("</body>\n</html>\n".getBytes(US_ASCII));
    out.flush();
  }

  long dataBytes() {
    return dataBytes;
  }

  private void block(String attribute, String json) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream gzip = new GZIPOutputStream(packed)) {
      gzip.write(Json.safe(json).getBytes(UTF_8));
    }
    String data = Base64.getEncoder().encodeToString(packed.toByteArray());
    out.write(
        ("<script type=\"text/plain\" " + attribute + ">" + data + "</script>\n")
            .getBytes(US_ASCII));
    dataBytes += data.length();
  }

  /** With line ends as a browser sees them when it takes a hash. */
  static String resource(String name) throws IOException {
    try (InputStream in = requireNonNull(ReviewPage.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), UTF_8).replace("\r", "");
    }
  }

  private static String hash(String text) {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
      return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
  }
}
