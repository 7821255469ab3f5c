package dev.aqlc.corpus;

import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Output;
import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.Regex;
import dev.aqlc.regex.Shapes;
import dev.aqlc.source.Texts;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;

/** Notices when rules that are written for LF meet documents with CRLF. It is thread-safe. */
public final class LineEnds {
  private final boolean assumesLf;
  private final AtomicInteger count = new AtomicInteger();
  private final AtomicReference<String> first = new AtomicReference<>("");

  public LineEnds(List<Output> outputs) {
    assumesLf =
        new Dag(outputs.stream().map(Output::view).toList())
            .extractors().stream()
                .anyMatch(extractor -> extractor instanceof Formula formula && assumesLf(formula));
  }

  /** A formula does if it names LF, alone or as an exception, and never CR. */
  private static boolean assumesLf(Formula formula) {
    Set<CharSet> sets = new HashSet<>();
    formula.regex().find(Regex.Chars.class).forEach(chars -> sets.add(chars.set()));
    formula.regex().find(Regex.Assertion.class).stream()
        .filter(assertion -> assertion.range().text().startsWith("("))
        .forEach(look -> Shapes.collectSets(look, sets));
    return sets.stream().anyMatch(set -> set.contains('\n') != set.contains('\r'))
        && !sets.contains(CharSet.of('\r'));
  }

  public void observe(String name, Document document) {
    if (assumesLf && document.text().contains("\r\n")) {
      count.incrementAndGet();
      first.accumulateAndGet(
          name, (old, added) -> old.isEmpty() || added.compareTo(old) < 0 ? added : old);
    }
  }

  public void report(Listener listener) {
    if (count.get() > 0) {
      listener.note(
          "the rules match `\\n`, but lines end in CRLF in "
              + Texts.count(count.get(), "document")
              + ", such as "
              + first.get()
              + "; rows may be missed. Pass `--crlf` to read CRLF as `\\n`");
    }
  }
}
