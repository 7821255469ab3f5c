package dev.aqlc.plan;

import dev.aqlc.source.InputException;
import dev.aqlc.source.Spelling;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a program is given from outside, each under its name, with or without its module.
 *
 * @param tables the rows of each, as texts; a first row of the columns' names gives their order
 * @param loadsJars whether a function that is not among these is loaded from the jar that it names
 * @param files those that the dictionaries and tables were read from
 * @param language that of the documents, or null if every dictionary applies
 */
public record Supplies(
    Map<String, List<String>> dictionaries,
    Map<String, List<List<String>>> tables,
    Map<String, UserFunction.Body> functions,
    boolean loadsJars,
    List<Path> files,
    @Nullable String language) {
  public static final Supplies NONE =
      new Supplies(Map.of(), Map.of(), Map.of(), false, List.of(), null);

  /** A misspelt code would switch dictionaries off in silence. */
  public static boolean isLanguage(String code) {
    return code.equals("x_unspecified") || List.of(Locale.getISOLanguages()).contains(code);
  }

  /** A declared name, and then that name without its module. */
  public static Stream<String> spellings(String declared) {
    return Stream.of(declared, declared.substring(declared.lastIndexOf('.') + 1)).distinct();
  }

  /** Whether a dictionary for some languages applies. */
  public boolean speaksOneOf(List<String> languages) {
    return language == null
        || languages.isEmpty()
        || languages.stream().anyMatch(language::equalsIgnoreCase);
  }

  /**
   * Throws if something was supplied that the program does not declare, as a misspelt name would
   * be.
   */
  public void requireDeclaredIn(Plan plan) {
    Map.of(
            "dictionary",
            dictionaries.keySet(),
            "table",
            tables.keySet(),
            "function",
            functions.keySet())
        .forEach(
            (kind, names) -> {
              List<String> declared = plan.externals().getOrDefault(kind, List.of());
              for (String name : declared) {
                // The entries of a dictionary add up.
                if (!kind.equals("dictionary")
                    && spellings(name).filter(names::contains).count() > 1) {
                  throw new InputException(
                      "the "
                          + kind
                          + " `"
                          + name
                          + "` is given twice, with and without its module");
                }
              }
              for (String name : names) {
                if (declared.stream().flatMap(Supplies::spellings).noneMatch(name::equals)) {
                  throw new InputException(
                      "the program declares no "
                          + (kind.equals("function") ? kind : "external " + kind)
                          + " `"
                          + name
                          + "`; "
                          + Spelling.suggest(name, declared, "names"));
                }
              }
            });
  }
}
