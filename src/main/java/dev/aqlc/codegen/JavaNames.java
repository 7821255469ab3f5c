package dev.aqlc.codegen;

import dev.aqlc.regex.CharClasses;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import javax.lang.model.SourceVersion;

/** Turns any AQL names into distinct Java identifiers, in ASCII. */
final class JavaNames {
  private static final Set<String> RESERVED =
      Set.of(
          "clone",
          "finalize",
          "getClass",
          "hashCode",
          "notify",
          "notifyAll",
          "toString",
          "wait",
          "equals",
          "yield",
          "var",
          "record",
          "java",
          "dev");

  /** In lower case, since class files that differ only in case collide on some file systems. */
  private final Set<String> taken = new HashSet<>();

  JavaNames(String... unavailable) {
    Arrays.stream(unavailable).forEach(name -> taken.add(name.toLowerCase(Locale.ROOT)));
  }

  /** "admission-dates" gives AdmissionDates. */
  String type(String name) {
    return claim(camel(name, true));
  }

  /** "AdmissionDates" gives admissionDates. */
  String method(String name) {
    String camel = camel(name, true);
    return claim(
        camel.isEmpty() ? camel : Character.toLowerCase(camel.charAt(0)) + camel.substring(1));
  }

  /** A column keeps its name if Java allows it. */
  String component(String name) {
    return claim(camel(name, false));
  }

  private static String camel(String name, boolean capital) {
    StringBuilder out = new StringBuilder();
    boolean boundary = capital;
    for (int c :
        java.text.Normalizer.normalize(name, java.text.Normalizer.Form.NFD)
            .replaceAll("\\p{M}", "")
            .codePoints()
            .toArray()) {
      if (CharClasses.WORD.contains(c)) {
        out.appendCodePoint(boundary ? Character.toUpperCase(c) : c);
      } else if (Character.isLetterOrDigit(c)) {
        out.append('U').append(Integer.toHexString(c));
      }
      boundary = c != '_' && !Character.isLetterOrDigit(c);
    }
    return out.substring(0, Math.min(out.length(), 100));
  }

  private String claim(String wanted) {
    String name =
        wanted.isEmpty() ? "Unnamed" : Character.isDigit(wanted.charAt(0)) ? "_" + wanted : wanted;
    name = SourceVersion.isKeyword(name) || RESERVED.contains(name) ? name + "_" : name;
    String distinct = name;
    for (int n = 2; !taken.add(distinct.toLowerCase(Locale.ROOT)); n++) {
      distinct = name + n;
    }
    return distinct;
  }
}
