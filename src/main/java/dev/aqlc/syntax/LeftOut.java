package dev.aqlc.syntax;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.source.SourceRange;

/** The one diagnostic for valid AQL that aqlc does not run. */
public final class LeftOut {
  private LeftOut() {}

  public static Diagnostic construct(String construct, SourceRange range) {
    return Diagnostic.of(Code.UNSUPPORTED_CONSTRUCT, range, "aqlc does not support " + construct)
        .help(
            "views that do not depend on it are still checked, and can be extracted with `--view`");
  }
}
