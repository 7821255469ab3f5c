package dev.aqlc.stability.search;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Budget;
import dev.aqlc.automata.Language;
import dev.aqlc.lower.Alphabets;
import dev.aqlc.lower.Extractors;
import dev.aqlc.lower.Lowering;
import dev.aqlc.lower.Opaque;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Provenance;
import dev.aqlc.regex.Regex;
import dev.aqlc.source.DeepStack;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Texts;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** The values that may be written to a column, where automata can tell within a small budget. */
public final class Domain {
  private static final int BUDGET = 100_000;

  private final Language values;

  private Domain(Language values) {
    this.values = values;
  }

  /**
   * The declared domain, or else every value that the column can hold; for a view that is not
   * regular, perhaps more.
   */
  public static Optional<Domain> of(Output output, int column) {
    return DeepStack.call(
        () -> {
          Algebra algebra =
              new Algebra(
                  Alphabets.of(Dag.of(output.view()), output.domains().values()),
                  new Budget(BUDGET));
          Regex declared = output.domains().get(column);
          BitSet needed = new BitSet();
          needed.set(column);
          try {
            return Optional.of(
                new Domain(
                    declared != null
                        ? new Language(Extractors.language(declared, algebra), algebra.alphabet())
                        : new ViewAutomata(
                                List.of(new Lowering(algebra).lower(output.view(), needed)),
                                algebra,
                                output.view().types())
                            .values(column, algebra)));
          } catch (Budget.Exceeded | Opaque e) {
            return Optional.empty();
          }
        });
  }

  /** Says in a line where a column's values come from, with an example. */
  public static String describe(Output output, int column) {
    return origin(output, column)
        + of(output, column)
            .flatMap(domain -> domain.values.exampleOtherThan(""))
            .map(example -> ", such as " + Texts.quote(example))
            .orElse("");
  }

  /** The same without an example, which would take a search. */
  public static String origin(Output output, int column) {
    Regex declared = output.domains().get(column);
    return declared != null
        ? "/" + declared.range().text() + "/ (declared)"
        : "what "
            + Texts.names(
                Provenance.of(output.view()).places(column).stream()
                    .map(SourceRange::text)
                    .map(text -> text.length() > 120 ? text.substring(0, 110) + "..." : text)
                    .distinct()
                    .limit(5)
                    .toList())
            + " can give";
  }

  public boolean contains(String value) {
    return values.contains(value);
  }
}
