package dev.aqlc.engine;

import dev.aqlc.engine.match.Matches;
import dev.aqlc.plan.Extractor;
import java.util.IdentityHashMap;
import java.util.function.Function;

/** The matchers of one engine, with their caches. One thread uses them at a time. */
final class Matchers {
  private final IdentityHashMap<Extractor, Matches> known = new IdentityHashMap<>();

  private final Function<Extractor, Matches> make;

  Matchers(Function<Extractor, Matches> make) {
    this.make = make;
  }

  Matches apply(Extractor extractor) {
    Matches matches = known.get(extractor);
    return matches != null ? matches : known.computeIfAbsent(extractor, make);
  }
}
