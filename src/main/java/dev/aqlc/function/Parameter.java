package dev.aqlc.function;

/** A parameter of a built-in function, under the name that its usage shows. */
public record Parameter(String name, Parameter.Kind kind, Parameter.Count count) {
  /** What an argument has to be. */
  public enum Kind {
    /** A span. A text is the span that covers it. */
    SPAN,
    /** A span or a text. */
    TEXT,
    INTEGER,
    LIST,
    /** A value of any type. */
    VALUE,
    /** A whole number, written out. */
    NUMBER,
    /** The same, but not negative. */
    SIZE,
    /** The parameter's name, as a string. Its value is whether it was given. */
    FLAG,
    /** A string that names something, such as a dictionary or flags. */
    STRING,
    REGEX,
    PREDICATE
  }

  /** How many arguments it takes. */
  public enum Count {
    ONE,
    OPTIONAL,
    SEVERAL
  }

  static Parameter of(Kind kind, String name) {
    return new Parameter(name, kind, Count.ONE);
  }

  static Parameter span(String name) {
    return of(Kind.SPAN, name);
  }

  Parameter optional() {
    return new Parameter(name, kind, Count.OPTIONAL);
  }

  Parameter several() {
    return new Parameter(name, kind, Count.SEVERAL);
  }

  /** As it stands in a usage, with the comma after it unless it is the last. */
  String usage(boolean last) {
    String spelled =
        kind == Kind.FLAG || kind == Kind.STRING
            ? "'" + name + "'"
            : kind == Kind.REGEX ? "/" + name + "/" : name;
    String comma = last ? "" : ",";
    return switch (count) {
      case ONE -> spelled + comma;
      case OPTIONAL -> "[" + spelled + comma + "]";
      case SEVERAL -> spelled + ", ..." + comma;
    };
  }
}
