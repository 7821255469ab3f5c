package dev.aqlc.engine;

import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Operator;
import dev.aqlc.regex.Regex;
import java.util.List;
import java.util.function.Predicate;

/** Tests whether a regex matches a text from start to end. It is thread-safe. */
public final class WholeMatch implements Predicate<String> {
  private final Operator scan;
  private final Engine engine;

  public WholeMatch(Regex regex) {
    scan = new Operator.Scan(Formula.whole(regex));
    engine = new Engine(List.of(scan), 1);
  }

  @Override
  public boolean test(String text) {
    return engine.extract(scan, text).size() > 0;
  }
}
