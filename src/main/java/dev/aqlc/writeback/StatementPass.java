package dev.aqlc.writeback;

import static java.util.Objects.requireNonNull;

import dev.aqlc.corpus.Corpus;
import dev.aqlc.corpus.Reading;
import dev.aqlc.engine.Engine;
import dev.aqlc.engine.Table;
import dev.aqlc.plan.CleaningStatement;
import dev.aqlc.plan.Metadata;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Span;
import dev.aqlc.plan.ValueSet;
import dev.aqlc.source.Digests;
import dev.aqlc.source.Texts;
import dev.aqlc.stability.replay.Synthesis;
import dev.aqlc.syntax.Verb;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs all the cleaning statements of a program on one document, and proves the result. Each sees
 * the original text. It is thread-safe.
 */
public final class StatementPass {
  /** No more are looked for in one document, since naming each place takes a pass over it. */
  static final int MAX_REFUSALS = 20;

  private final List<CleaningStatement> statements;
  private final List<Operator> operators;
  private final List<Output> views;
  private final Engine engine;

  /** For each statement, whether its values can hold original text. */
  private final List<Boolean> copying;

  private final Updates updates;
  private final Reading reading;
  private final boolean keepsUncovered;
  private final boolean hasRedaction;

  /** With {@code keepsUncovered}, a match that masking uncovers does not refuse its document. */
  public StatementPass(
      List<CleaningStatement> statements, int maxRows, Reading reading, boolean keepsUncovered) {
    this.statements = statements;
    hasRedaction = statements.stream().anyMatch(statement -> statement.verb() == Verb.REDACT);
    this.reading = reading;
    copying =
        statements.stream()
            .map(
                statement ->
                    statement.assignments().stream()
                        .anyMatch(set -> ValueSet.of(set.value()).copiesText()))
            .toList();
    this.keepsUncovered = keepsUncovered;
    views = CleaningStatement.verifiedViews(statements);
    operators =
        Stream.<Operator>concat(
                statements.stream().map(CleaningStatement::rows), views.stream().map(Output::view))
            .toList();
    engine = Engine.withUserCode(operators, maxRows);
    updates = new Updates(views, engine, !redacts());
  }

  private boolean redacts() {
    return hasRedaction;
  }

  /**
   * For a run over files. {@code identity} has to tell these statements, with all that they use,
   * from others.
   */
  public Editing editing(String identity, List<Output> others) {
    EditSource everything =
        new EditSource() {
          @Override
          public List<Refusal> refusals(Corpus corpus, List<Corpus.Entry> entries) {
            return List.of();
          }

          @Override
          public Reading reading(String name) {
            return reading;
          }

          @Override
          public boolean mayEdit(String name) {
            return true;
          }

          @Override
          public Optional<String> identity() {
            return Optional.of(Digests.of(identity + reading));
          }
        };
    return new Editing(
        everything,
        (name, document, metadata) -> rewrite(name, document.text(), metadata),
        statements.stream().map(CleaningStatement::target).toList(),
        redacts() ? List.of() : others,
        CellEdit::origin,
        statements.stream().map(Object::toString).toList(),
        redacts());
  }

  /** The name is only for messages. */
  public Rewriter.Result rewrite(String name, String text, Metadata metadata) {
    List<Table> tables = engine.extract(operators, text, metadata);
    Counts counts = new Counts();
    List<Refusal> refusals = new ArrayList<>();
    List<Redaction.Cell> cells = new ArrayList<>();
    for (int s = 0; s < statements.size(); s++) {
      collect(name, s, tables.get(s), cells, counts, refusals);
    }
    if (refusals.isEmpty()) {
      List<Redaction.Cell> edits = cells.stream().filter(cell -> !cell.redacts()).toList();
      refusals.addAll(
          updates.verify(
              name, tables.subList(statements.size(), tables.size()), edits, statements));
    }
    if (!refusals.isEmpty()) {
      return new Rewriter.Result(text, List.of(), List.of(), refusals);
    }
    List<Redaction.Group> groups = Redaction.merge(cells);
    Synthesis all =
        new Synthesis(tables.get(0), groups.stream().map(StatementPass::change).toList());
    Set<String> notes = new TreeSet<>();
    String result = all.document();
    if (redacts() && !groups.isEmpty()) {
      groups.forEach(group -> survivors(name, text, group, counts, notes, refusals));
      uncovered(name, text, result, groups, all, counts, notes, refusals);
    }
    if (!refusals.isEmpty()) {
      return new Rewriter.Result(text, List.of(), List.of(), refusals);
    }
    List<Redaction.Group> changing = new ArrayList<>();
    for (Redaction.Group group : groups) {
      String rule = group.winner().edit().origin();
      boolean same = group.winner().written().equals(group.span().textIn(text));
      counts.add(rule, same ? Counts.Fate.SAME : Counts.Fate.CHANGED, 1);
      group.swallowed().forEach(cell -> counts.add(cell.edit().origin(), Counts.Fate.MERGED, 1));
      if (same) {
        notes.add(rule + " gives some cells the value that they have, in {}");
      } else {
        changing.add(group);
      }
    }
    return new Rewriter.Result(
        result,
        changing.stream().map(StatementPass::change).toList(),
        changing.stream().map(group -> group.winner().edit()).toList(),
        List.of(),
        counts,
        List.copyOf(notes));
  }

  private static Synthesis.Change change(Redaction.Group group) {
    return new Synthesis.Change(-1, -1, group.span(), group.winner().written());
  }

  /** The cells that one statement selects, with their values. */
  private void collect(
      String name,
      int order,
      Table rows,
      List<Redaction.Cell> cells,
      Counts counts,
      List<Refusal> refusals) {
    if (rows.size() == 0) {
      return;
    }
    CleaningStatement statement = statements.get(order);
    String rule = statement.toString();
    boolean redacts = statement.verb() == Verb.REDACT;
    int[] valueColumns =
        IntStream.range(0, statement.assignments().size()).map(statement::valueColumn).toArray();
    int first = cells.size();
    for (int row = 0; row < rows.size() && refusals.size() < MAX_REFUSALS; row++) {
      for (int a = 0; a < statement.assignments().size(); a++) {
        int column = statement.assignments().get(a).column();
        String old = rows.text(row, column);
        String value = rows.text(row, valueColumns[a]);
        Span span = rows.span(row, column);
        if (old == null || (redacts && old.isEmpty())) {
          continue;
        }
        if (value == null && redacts) {
          refusals.add(
              new Refusal(
                  name,
                  rule,
                  "it has no value for `"
                      + statement.target().columnName(column)
                      + "`"
                      + place(rows.document(), span)
                      + "; give it one to fall back on, with `Coalesce`"));
        } else if (value == null || (!redacts && value.equals(old))) {
          counts.add(rule, value == null ? Counts.Fate.NULL : Counts.Fate.SAME, 1);
        } else {
          CellEdit edit =
              new CellEdit(
                  rule,
                  column,
                  span == null
                      ? CellEdit.NOWHERE
                      : redacts ? Redaction.whole(span, rows.document()) : span,
                  old,
                  reading.asSeen(old, value));
          String fault = Placement.fault(edit, row, rows, !redacts());
          if (fault != null) {
            refusals.add(new Refusal(name, rule + place(rows.document(), span), fault));
          } else {
            cells.add(
                new Redaction.Cell(
                    edit, requireNonNull(Placement.spelling(edit, row, rows)), order, redacts));
          }
        }
      }
    }
    dropRepeats(cells.subList(first, cells.size()));
  }

  /** Rows can share a cell. Where the cells only go forwards, as is usual, none does. */
  private static void dropRepeats(List<Redaction.Cell> cells) {
    for (int i = 1; i < cells.size(); i++) {
      if (cells.get(i).span().begin() <= cells.get(i - 1).span().begin()) {
        Set<CellEdit> seen = new HashSet<>();
        List<Redaction.Cell> distinct =
            cells.stream().filter(cell -> seen.add(cell.edit())).toList();
        cells.clear();
        cells.addAll(distinct);
        return;
      }
    }
  }

  /** Such as " at 40..52 (line 3)". */
  static String place(String text, @Nullable Span span) {
    return span == null ? "" : " at " + span + " (line " + Texts.lineAt(text, span.begin()) + ")";
  }

  /**
   * A value that copies from its cell can keep the text of a redacted cell that it has swallowed.
   */
  private void survivors(
      String name,
      String text,
      Redaction.Group group,
      Counts counts,
      Set<String> notes,
      List<Refusal> refusals) {
    for (Redaction.Cell cell :
        copying.get(group.winner().order()) ? group.swallowed() : List.<Redaction.Cell>of()) {
      String old = cell.span().textIn(text);
      String rule = cell.edit().origin();
      if (!cell.redacts()
          || !group.winner().written().contains(old)
          || cell.written().contains(old)) {
        continue;
      }
      if (keepsUncovered) {
        counts.add(rule, Counts.Fate.UNCOVERED, 1);
        notes.add("a longer redaction keeps the text of a cell of " + rule + " in {}; it stays");
      } else if (refusals.size() < MAX_REFUSALS) {
        refusals.add(
            new Refusal(
                name,
                rule,
                "its cell"
                    + place(text, cell.span())
                    + " lies within one of "
                    + group.winner().edit().origin()
                    + ", whose value keeps that text; run the two in separate programs, or pass"
                    + " `--uncovered keep`"));
      }
    }
  }

  /**
   * Runs the redactions again, and looks for a selected cell with original text: a character that
   * no edit has written, or one that an {@code update} or {@code replace} may have copied.
   */
  private void uncovered(
      String name,
      String text,
      String result,
      List<Redaction.Group> groups,
      Synthesis all,
      Counts counts,
      Set<String> notes,
      List<Refusal> refusals) {
    BitSet written = new BitSet(result.length());
    BitSet updated = new BitSet();
    NavigableMap<Integer, Span> copies = new TreeMap<>();
    for (int i = 0; i < groups.size(); i++) {
      Span span = all.newSpan(i);
      Redaction.Cell winner = groups.get(i).winner();
      if (winner.redacts() || !copying.get(winner.order())) {
        written.set(span.begin(), span.end());
      } else {
        copies.put(span.begin(), groups.get(i).span());
      }
      if (!winner.redacts()) {
        updated.set(span.begin(), span.end());
      }
    }
    List<CleaningStatement> redactions =
        statements.stream().filter(statement -> statement.verb() == Verb.REDACT).toList();
    List<Table> tables =
        engine.extract(
            redactions.stream().map(CleaningStatement::selected).toList(), result, all.metadata());
    for (int s = 0; s < tables.size(); s++) {
      String rule = tables.get(s).size() == 0 ? "" : redactions.get(s).toString();
      for (Span span : selected(redactions.get(s), tables.get(s))) {
        int left = written.nextClearBit(span.begin());
        if (left >= span.end()) {
          if (!updated.get(span.begin(), span.end()).isEmpty()) {
            notes.add(rule + " would select what another statement has written in {}; that stays");
          }
        } else if (keepsUncovered) {
          counts.add(rule, Counts.Fate.UNCOVERED, 1);
          notes.add("masking uncovers a match of " + rule + " in {}; it stays");
        } else if (refusals.size() < MAX_REFUSALS && updated.get(left)) {
          refusals.add(
              new Refusal(
                  name,
                  rule,
                  "it would select what another statement makes of the original text"
                      + place(text, requireNonNull(copies.floorEntry(left)).getValue())
                      + "; redact in a second run, or pass `--uncovered keep`"));
        } else if (refusals.size() < MAX_REFUSALS) {
          int begin = left;
          for (int i = 0; i < groups.size() && all.newSpan(i).end() <= left; i++) {
            begin = groups.get(i).span().end() + left - all.newSpan(i).end();
          }
          int next =
              IntStream.of(written.nextSetBit(left), updated.nextSetBit(left))
                  .filter(at -> at >= 0)
                  .min()
                  .orElse(-1);
          refusals.add(
              new Refusal(
                  name,
                  rule,
                  "masking uncovers a new match, which holds the original text"
                      + place(
                          text,
                          new Span(
                              begin,
                              begin + (next < 0 ? span.end() : Math.min(next, span.end())) - left))
                      + "; widen a rule, or pass `--uncovered keep`"));
        }
      }
    }
  }

  /** Distinct, and in document order. */
  private static Collection<Span> selected(CleaningStatement statement, Table table) {
    List<Span> spans = new ArrayList<>();
    boolean ascends = true;
    for (int row = 0; row < table.size(); row++) {
      for (CleaningStatement.Assignment assignment : statement.assignments()) {
        Span span = table.span(row, assignment.column());
        if (span != null) {
          ascends &= spans.isEmpty() || spans.get(spans.size() - 1).begin() < span.begin();
          spans.add(span);
        }
      }
    }
    return ascends ? spans : spans.stream().distinct().sorted(Span.ORDER).toList();
  }
}
