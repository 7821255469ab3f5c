package dev.aqlc.plan;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.regex.CharClasses;
import dev.aqlc.regex.CharSet;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Texts;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Every occurrence, on token boundaries, of an entry of a dictionary. */
public record Lookup(Lookup.Dictionary dictionary, boolean exactCase, SourceRange range)
    implements Extractor {
  /** The most UTF-16 units in one entry. */
  public static final int MAX_ENTRY = 1000;

  /** A dictionary. Its entries are stripped and not empty. */
  public record Dictionary(List<String> entries, boolean exactCase, @Nullable Missing missing) {
    public static Dictionary of(List<String> entries, boolean exactCase, SourceRange range) {
      List<String> kept =
          entries.stream().map(String::strip).filter(entry -> !entry.isEmpty()).toList();
      if (kept.stream().anyMatch(entry -> entry.length() > MAX_ENTRY)) {
        throw Diagnostic.of(
                Code.LIMIT_EXCEEDED,
                range,
                "this dictionary has an entry of more than "
                    + Texts.number(MAX_ENTRY)
                    + " characters")
            .raise();
      }
      return new Dictionary(kept, exactCase, null);
    }
  }

  public List<String> entries() {
    return dictionary.entries();
  }

  @Override
  public List<String> variables() {
    return List.of("match");
  }

  @Override
  public List<SourceRange> places(int variable) {
    return List.of(range);
  }

  @Override
  public boolean neverRepeats() {
    return true;
  }

  /** The characters that a character of an entry matches. */
  public CharSet matched(int c) {
    return exactCase || c > 0xFFFF ? CharSet.of(c) : CharClasses.sameLowerCase(c);
  }

  /**
   * The form in which entries are compared when case is ignored: each UTF-16 unit in lower case.
   */
  public static String fold(String text) {
    char[] units = text.toCharArray();
    for (int i = 0; i < units.length; i++) {
      units[i] = Character.toLowerCase(units[i]);
    }
    return new String(units);
  }

  /** Whether a string can be the flags of a use of a dictionary. */
  public static boolean isCaseFlag(String text) {
    return text.equalsIgnoreCase("Exact") || text.equalsIgnoreCase("IgnoreCase") || text.isEmpty();
  }
}
