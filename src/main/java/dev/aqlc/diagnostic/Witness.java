package dev.aqlc.diagnostic;

/**
 * A counterexample: writing {@code replacement} over [begin, end) of {@code document}, where a cell
 * of {@code column} lies, is not a clean edit.
 */
public record Witness(String column, String document, int begin, int end, String replacement) {
  public String oldValue() {
    return document.substring(begin, end);
  }

  public String editedDocument() {
    return document.substring(0, begin) + replacement + document.substring(end);
  }

  /** Whether it has only printable ASCII, tabs and line ends. */
  public boolean isPlain() {
    return (document + replacement)
        .chars()
        .allMatch(c -> (c >= ' ' && c < 0x7F) || c == '\n' || c == '\r' || c == '\t');
  }
}
