package dev.aqlc.diagnostic;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The explanation of each code, read from the manual's own page so that the two cannot differ. */
public final class Catalogue {
  private static final Map<String, String> SECTIONS = load();

  private Catalogue() {}

  /** The code's section, in Markdown. */
  public static String explanation(Code code) {
    return requireNonNull(SECTIONS.get(code.id()), code.id());
  }

  /** The section's first paragraph. */
  public static String description(Code code) {
    return explanation(code).split("\n\n", 2)[0].replace('\n', ' ');
  }

  /** The section's first sentence. */
  public static String summary(Code code) {
    return description(code).split("(?<=\\.) ", 2)[0];
  }

  private static Map<String, String> load() {
    try (InputStream in = requireNonNull(Catalogue.class.getResourceAsStream("diagnostics.md"))) {
      String page = new String(in.readAllBytes(), UTF_8).replace("\r", "");
      Map<String, String> sections = new HashMap<>();
      Matcher section = Pattern.compile("(?ms)^### (\\S+)\n(.*?)(?=^##|\\z)").matcher(page);
      while (section.find()) {
        sections.put(section.group(1), section.group(2).strip());
      }
      return sections;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
