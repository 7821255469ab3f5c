package dev.aqlc.plan;

import dev.aqlc.source.SourceRange;

/**
 * An external dictionary or table that was not supplied. It is empty if the program can do without
 * it. Either way its contents are unknown to the checker.
 *
 * @param kind "dictionary" or "table"
 */
public record Missing(String kind, String name, boolean required, SourceRange range) {
  @Override
  public String toString() {
    return "the external " + kind + " `" + name + "`";
  }

  public String advice() {
    return "supply it with `--" + kind + " " + name + "=FILE`";
  }
}
