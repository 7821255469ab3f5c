package dev.aqlc.stability.replay;

import static java.util.Objects.requireNonNull;

import dev.aqlc.diagnostic.Witness;
import dev.aqlc.engine.Engine;
import dev.aqlc.engine.Table;
import dev.aqlc.engine.WholeMatch;
import dev.aqlc.plan.Assumption;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Metadata;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Span;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Judges single documents and edits of a view on the engine, which shares no search with the
 * checker. It is thread-safe.
 */
public final class Replay {
  /** An assumption that two rows of a document break. */
  public record Breach(Assumption assumption, Operator.View view, Span key) {}

  /** The rows that the checker lets one operator give. */
  static final int MAX_ROWS = 200_000;

  private final Output output;
  private final Engine engine;
  private final List<Operator.View> assuming;
  private final Map<Integer, WholeMatch> domains = new HashMap<>();

  /** For the checker: it runs no user code. */
  public Replay(Output output, Dag dag) {
    this(output, dag, Engine.forShortTexts(List.of(output.view()), MAX_ROWS));
  }

  public Replay(Output output, Dag dag, Engine engine) {
    this.output = output;
    this.engine = engine;
    this.assuming = dag.assuming();
    output.domains().forEach((column, regex) -> domains.put(column, new WholeMatch(regex)));
  }

  public Engine engine() {
    return engine;
  }

  public Table extract(String document) {
    return engine.extract(output.view(), document);
  }

  public Table extract(String document, Metadata metadata) {
    return engine.extract(List.of(output.view()), document, metadata).get(0);
  }

  /** Whether a value is in the column's {@code @domain}, if it has one. */
  public boolean isDeclared(int column, String value) {
    WholeMatch domain = domains.get(column);
    return domain == null || domain.test(value);
  }

  public Optional<Breach> breach(String document) {
    return breach(document, Metadata.NONE);
  }

  public Optional<Breach> breach(String document, Metadata metadata) {
    List<Table> tables =
        assuming.isEmpty() ? List.of() : engine.extract(assuming, document, metadata);
    for (int v = 0; v < tables.size(); v++) {
      Table table = tables.get(v);
      for (Assumption assumption : assuming.get(v).assumptions()) {
        Map<List<@Nullable Span>, List<@Nullable Span>> seen = new HashMap<>();
        for (int row = 0; row < table.size(); row++) {
          List<@Nullable Span> key = spans(table, row, assumption.key());
          List<@Nullable Span> dependents = spans(table, row, assumption.dependents());
          if (!key.contains(null)
              && !seen.computeIfAbsent(key, added -> dependents).equals(dependents)) {
            return Optional.of(new Breach(assumption, assuming.get(v), requireNonNull(key.get(0))));
          }
        }
      }
    }
    return Optional.empty();
  }

  private static List<@Nullable Span> spans(Table table, int row, List<Integer> columns) {
    List<@Nullable Span> spans = new ArrayList<>();
    columns.forEach(column -> spans.add(table.span(row, column)));
    return spans;
  }

  /**
   * What an edit does, if it is an edit and is not clean; otherwise null. The caller answers for
   * the default domain.
   */
  public @Nullable Effect unclean(Witness witness) {
    Table before = extract(witness.document());
    Synthesis.Change change = change(witness, before);
    if (change == null) {
      return null;
    }
    Synthesis synthesis = new Synthesis(before, List.of(change));
    Table after = extract(synthesis.document());
    Synthesis.Collision collision = synthesis.collision().orElse(null);
    Synthesis.Difference difference =
        collision == null ? synthesis.compare(after) : Synthesis.Difference.NONE;
    return collision == null && difference.isEmpty()
        ? null
        : new Effect(witness, change, before, after, collision, difference);
  }

  /** The assumption that an edit breaks, in a document that met them all. */
  public Optional<Breach> breachBy(Witness witness) {
    return change(witness, extract(witness.document())) == null
        ? Optional.empty()
        : breach(witness.editedDocument());
  }

  /** The change to the document's table, or null if this is no edit. */
  private Synthesis.@Nullable Change change(Witness witness, Table table) {
    String document = witness.document();
    int column = output.view().columnNames().indexOf(witness.column());
    Span span = new Span(witness.begin(), witness.end());
    if (witness.oldValue().equals(witness.replacement())
        || span.splitsPairIn(document)
        || !isDeclared(column, witness.replacement())
        || breach(document).isPresent()) {
      return null;
    }
    int row =
        IntStream.range(0, table.size())
            .filter(r -> span.equals(table.span(r, column)) && span.equals(table.source(r, column)))
            .findFirst()
            .orElse(-1);
    return row < 0 ? null : new Synthesis.Change(row, column, span, witness.replacement());
  }
}
