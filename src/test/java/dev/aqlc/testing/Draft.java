package dev.aqlc.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** A random program while it is being written. */
final class Draft {
  private static final int ATTEMPTS = 8;

  final Choices choices;
  final RandomViews.Dialect dialect;

  /** How the regexes of this program are written. */
  final RandomRegexParts.Style style;

  /** False for a few programs, so that views with no row or no edit are checked too. */
  private final boolean steered;

  private final List<String> statements = new ArrayList<>();
  private final List<String> constructs = new ArrayList<>();

  Draft(Choices choices, RandomViews.Dialect dialect) {
    this.choices = choices;
    this.dialect = dialect;
    style =
        dialect == RandomViews.Dialect.MERGING
            ? RandomRegexParts.Style.FENCED
            : choices.pick(List.of(RandomRegexParts.Style.values()));
    steered = !choices.oneIn(25);
  }

  /** The statements so far. The last view defined is the last of them. */
  List<String> statements() {
    return List.copyOf(statements);
  }

  /** The names of the {@link Menu} items that the statements use. */
  Set<String> constructs() {
    return Set.copyOf(constructs);
  }

  void uses(String construct) {
    constructs.add(construct);
  }

  /** Adds {@code create <kind> <name> <rest>;} and returns the name. */
  String create(String kind, String rest) {
    String name = kind.substring(0, 1).toUpperCase(Locale.ROOT) + statements.size();
    statements.add("create " + kind + " " + name + " " + rest + ";");
    return name;
  }

  /** Adds a view of {@code width} columns, of which the first {@code spans} are spans. */
  RandomView view(int spans, int width, Rule rule) {
    return new RandomView(create("view", "as " + rule.aql()), spans, width, rule);
  }

  /** Draws a few times if need be, and takes back the statements of what is not wanted. */
  <T> T preferring(Supplier<T> draw, Predicate<T> wanted) {
    int statementCount = statements.size();
    int constructCount = constructs.size();
    return choices.preferring(
        steered ? ATTEMPTS : 1,
        () -> {
          statements.subList(statementCount, statements.size()).clear();
          constructs.subList(constructCount, constructs.size()).clear();
          return draw.get();
        },
        wanted);
  }
}
