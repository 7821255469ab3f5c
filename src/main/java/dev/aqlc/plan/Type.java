package dev.aqlc.plan;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The type of a column. Only spans can be edited. */
public enum Type {
  SPAN,
  /** A string: a constant, or a copy of the text of a span. */
  TEXT,
  /** The text of the whole document, which can also stand for the span that covers it. */
  DOCUMENT,
  INTEGER,
  FLOAT,
  BOOLEAN,
  /** The constant {@code null}, which fits every type. */
  NULL;

  public boolean isText() {
    return this == TEXT || this == DOCUMENT;
  }

  public boolean isLocated() {
    return this == SPAN || this == DOCUMENT || this == NULL;
  }

  /** The type that holds values of both, or null. */
  public @Nullable Type unite(Type other) {
    if (this == other || other == NULL) {
      return this;
    }
    return this == NULL ? other : isText() && other.isText() ? TEXT : null;
  }

  @Override
  public String toString() {
    return this == DOCUMENT ? "text" : name().toLowerCase(Locale.ROOT);
  }
}
