package dev.aqlc.plan;

import dev.aqlc.source.InputException;
import dev.aqlc.source.Spelling;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * What a program is given from outside, each under its name, with or without its module.
 *
 * @param tables the rows of each, as texts; a first row of the columns' names gives their order
 * @param loadsJars whether a function that is not among these is loaded from the jar that it names
 * @param files those that the dictionaries and tables were read from
 */
public record Supplies(
    Map<String, List<String>> dictionaries,
    Map<String, List<List<String>>> tables,
    Map<String, UserFunction.Body> functions,
    boolean loadsJars,
    List<Path> files) {
  public static final Supplies NONE = new Supplies(Map.of(), Map.of(), Map.of(), false, List.of());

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
              for (String name : names) {
                if (declared.stream()
                    .noneMatch(other -> other.equals(name) || other.endsWith("." + name))) {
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
