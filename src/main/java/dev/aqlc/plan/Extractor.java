package dev.aqlc.plan;

import dev.aqlc.source.SourceRange;
import java.util.List;

/** Finds tuples of spans in a text. Extractors are compared by identity. */
public sealed interface Extractor permits Formula, Lookup {
  /** The most variables that one extractor can have. */
  int MAX_VARIABLES = 32;

  /** The names of its variables. */
  List<String> variables();

  SourceRange range();

  /** The places in the source that bind a variable. */
  List<SourceRange> places(int variable);

  /** True only if no two of its matches in one text can give the same row. */
  boolean neverRepeats();
}
