package dev.aqlc.syntax;

import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.regex.RegexText;
import dev.aqlc.source.SourceRange;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A top-level statement. */
public sealed interface Statement {
  /** The kinds of thing that have names. Tables share the namespace of views. */
  enum Kind {
    VIEW,
    DICTIONARY,
    FUNCTION,
    REGEX;

    public String noun() {
      return this == REGEX ? "pattern" : name().toLowerCase(Locale.ROOT);
    }
  }

  /** A statement that gives a name to something. */
  sealed interface Definition extends Statement {
    Kind kind();

    Name name();
  }

  record ModuleName(Name name) implements Statement {}

  record ImportModule(Name module) implements Statement {}

  record Import(Kind kind, Name name, Name module, @Nullable Name alias) implements Statement {}

  record Export(Kind kind, Name name) implements Statement {}

  /**
   * The last part of the path may hold {@code *}. With {@code allow empty_fileset}, it need match
   * nothing.
   */
  record Include(Name file, boolean mayBeEmpty) implements Statement {}

  record RequireColumns(List<Name> columns) implements Statement {}

  record OutputView(Name view, @Nullable Name alias) implements Statement {}

  /** A view. Its range runs from {@code create} to the semicolon. */
  record CreateView(Name name, Query query, DocTags tags, SourceRange range) implements Definition {
    @Override
    public Kind kind() {
      return Kind.VIEW;
    }
  }

  record CreateRegex(Name name, RegexText regex) implements Definition {
    @Override
    public Kind kind() {
      return Kind.REGEX;
    }
  }

  /** A dictionary, with its entries inline or else in a file. */
  record CreateDictionary(Name name, List<String> entries, @Nullable Name file, boolean exactCase)
      implements Definition {
    @Override
    public Kind kind() {
      return Kind.DICTIONARY;
    }
  }

  /** A definition that has already been reported. Its uses fail without a further message. */
  record Unusable(Kind kind, Name name, Diagnostic cause) implements Definition {}
}
