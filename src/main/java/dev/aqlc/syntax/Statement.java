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

  /** The languages of a module's dictionaries that name none. */
  record DefaultLanguages(List<String> languages) implements Statement {}

  record RequireColumns(List<TypedName> columns) implements Statement {}

  record OutputView(Name view, @Nullable Name alias) implements Statement {}

  /** A view or a table. Its range runs from {@code create} to the semicolon. */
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

  /**
   * An {@code update}, {@code replace} or {@code redact}. Each value is for the column with the
   * same index.
   */
  record Clean(
      Verb verb,
      Name view,
      List<Name> columns,
      List<Expression> values,
      List<Expression> filters,
      SourceRange range)
      implements Statement {}

  /** Where the entries of a dictionary are. */
  sealed interface Entries {}

  record Inline(List<String> entries) implements Entries {}

  record InFile(Name file) implements Entries {}

  /** In a column, which is the first if none is named. */
  record InTable(Name table, @Nullable Name column) implements Entries {}

  record Supplied(Necessity necessity) implements Entries {}

  /** A parameter that takes a value of a type or, as a locator, a view with some columns. */
  record Parameter(Name name, @Nullable Name type, List<TypedName> columns) {}

  /**
   * A user-defined function, which gives a value of the type {@code result} or else a table with
   * some columns.
   *
   * @param like the parameter whose text the resulting span lies in, or whose type the resulting
   *     list has
   */
  record CreateFunction(
      Name name,
      List<Parameter> parameters,
      @Nullable Name result,
      @Nullable Name like,
      List<TypedName> columns,
      Name externalName,
      boolean isJava,
      boolean deterministic,
      boolean nullOnNull)
      implements Definition {
    @Override
    public Kind kind() {
      return Kind.FUNCTION;
    }
  }

  record CreateDictionary(Name name, Entries entries, boolean exactCase, List<String> languages)
      implements Definition {
    @Override
    public Kind kind() {
      return Kind.DICTIONARY;
    }
  }

  /** A definition that has already been reported. Its uses fail without a further message. */
  record Unusable(Kind kind, Name name, Diagnostic cause) implements Definition {}
}
