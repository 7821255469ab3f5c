package dev.aqlc.bind;

import java.util.List;

/** One entry a line. A {@code #} starts a comment, unless it is written {@code \#}. */
public final class DictionaryFile {
  private DictionaryFile() {}

  public static List<String> entries(String text) {
    return text.lines().map(DictionaryFile::entry).toList();
  }

  private static String entry(String line) {
    if (line.indexOf('#') < 0 && line.indexOf('\\') < 0) {
      return line;
    }
    StringBuilder entry = new StringBuilder();
    for (int i = 0; i < line.length() && line.charAt(i) != '#'; i++) {
      i += line.startsWith("\\#", i) || line.startsWith("\\\\", i) ? 1 : 0;
      entry.append(line.charAt(i));
    }
    return entry.toString();
  }
}
