package dev.aqlc.plan;

import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The type of a column. Only spans can be edited. */
public enum Type {
  SPAN,
  /** A string: a constant, a computed one, or a copy of the text of a span. */
  TEXT,
  /**
   * A whole text, the document's or a detagged one, which can also stand for the span that covers
   * it.
   */
  DOCUMENT,
  INTEGER,
  FLOAT,
  BOOLEAN,
  /** The constant {@code null}, which fits every type. */
  NULL,
  SPAN_LIST,
  INTEGER_LIST,
  FLOAT_LIST,
  BOOLEAN_LIST,
  /** A list of texts, or of values whose type was not declared. */
  LIST;

  private static final Map<Type, Type> LISTS =
      Map.of(
          SPAN,
          SPAN_LIST,
          INTEGER,
          INTEGER_LIST,
          FLOAT,
          FLOAT_LIST,
          BOOLEAN,
          BOOLEAN_LIST,
          TEXT,
          LIST);

  /** The types that a declaration can name. */
  public static final Map<String, Type> NAMED =
      Map.of(
          "Span",
          SPAN,
          "Text",
          TEXT,
          "String",
          TEXT,
          "Integer",
          INTEGER,
          "Float",
          FLOAT,
          "Boolean",
          BOOLEAN,
          "ScalarList",
          LIST);

  /** The type of a constant. */
  public static Type of(@Nullable Object value) {
    return value == null
        ? NULL
        : value instanceof String
            ? TEXT
            : value instanceof Integer ? INTEGER : value instanceof Float ? FLOAT : BOOLEAN;
  }

  public boolean isText() {
    return this == TEXT || this == DOCUMENT;
  }

  public boolean isLocated() {
    return this == SPAN || this == DOCUMENT || this == NULL;
  }

  public boolean isNumber() {
    return this == INTEGER || this == FLOAT;
  }

  public boolean isList() {
    return LISTS.containsValue(this);
  }

  /** The type of a list of such values. */
  public Type list() {
    return LISTS.getOrDefault(this, LIST);
  }

  /** The type of this list's values. */
  public Type element() {
    return LISTS.keySet().stream()
        .filter(element -> element.list() == this)
        .findFirst()
        .orElse(NULL);
  }

  /**
   * The type that holds values of both, or null. Beside a span, a text is the span that covers it.
   */
  public @Nullable Type unite(Type other) {
    if (this == other || other == NULL) {
      return this;
    }
    if (this == NULL) {
      return other;
    }
    if (isList() && other.isList()) {
      return this == LIST ? other : other == LIST ? this : null;
    }
    return isText() && other.isText()
        ? TEXT
        : (isText() && other == SPAN) || (this == SPAN && other.isText()) ? SPAN : null;
  }

  @Override
  public String toString() {
    return this == DOCUMENT ? "text" : name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
