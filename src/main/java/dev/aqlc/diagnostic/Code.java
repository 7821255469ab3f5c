package dev.aqlc.diagnostic;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** Every kind of diagnostic. The ids are a public promise; docs/diagnostics.md explains each. */
public enum Code {
  UNREADABLE_INPUT,
  NOTHING_TO_CHECK,
  SYNTAX_ERROR,
  LIMIT_EXCEEDED,
  INVALID_REGEX,
  UNSUPPORTED_REGEX,
  UNSUPPORTED_CONSTRUCT,
  UNKNOWN_NAME,
  DUPLICATE_NAME,
  CYCLIC_DEFINITION,
  INVALID_MODULE,
  SCHEMA_MISMATCH,
  INVALID_ARGUMENT,
  NON_FUNCTIONAL_GROUP,
  INVALID_TAG,

  OVERLAPPING_CELLS,
  SHARED_CELL,
  EXPANDING_JOIN,
  DOMAIN_MISMATCH,
  EDIT_CHANGES_CONTEXT,
  RESTRICTED_CHARACTER,
  MATCH_BOUNDARY_MOVES,
  EDIT_CHANGES_COMPARISON,
  EDIT_CHANGES_CONSOLIDATION,
  CONDITION_FAILS,
  UNPROVEN,

  LONGEST_MATCH_DIFFERS,
  EMPTY_VIEW,
  NOTHING_TO_EDIT,
  EDIT_BREAKS_ASSUMPTION,
  UNUSED_ACCEPTANCE,
  ASSUMED_CENTURY,
  EXPECTATION_FAILS,
  UNCHECKED_EXPECTATION,
  INTERNAL_ERROR;

  /** The code as users see it, such as {@code unknown-name}. */
  public String id() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public static Optional<Code> withId(String id) {
    return Arrays.stream(values()).filter(code -> code.id().equals(id)).findFirst();
  }

  /** Whether this is a reason why a view is not stable, which a baseline or a tag may accept. */
  public boolean isFinding() {
    return compareTo(OVERLAPPING_CELLS) >= 0 && compareTo(UNPROVEN) <= 0;
  }

  /** Whether it says that a rule which compiles is at fault, rather than the input or aqlc. */
  public boolean faultsTheRule() {
    return isFinding() || this == EXPECTATION_FAILS;
  }

  public Severity severity() {
    return switch (this) {
      case LONGEST_MATCH_DIFFERS,
          EMPTY_VIEW,
          NOTHING_TO_EDIT,
          EDIT_BREAKS_ASSUMPTION,
          UNUSED_ACCEPTANCE,
          ASSUMED_CENTURY,
          UNCHECKED_EXPECTATION ->
          Severity.WARNING;
      default -> Severity.ERROR;
    };
  }
}
