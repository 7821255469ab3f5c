package dev.aqlc.stability.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.aqlc.automata.Budget;
import dev.aqlc.diagnostic.Witness;
import dev.aqlc.engine.Engine;
import dev.aqlc.engine.Table;
import dev.aqlc.plan.CannotEvaluate;
import dev.aqlc.plan.CleaningStatement;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Key;
import dev.aqlc.plan.Metadata;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Span;
import dev.aqlc.plan.ValueSet;
import dev.aqlc.syntax.Verb;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Judges single edits of a cleaning statement on the engine, and looks for a bad one by trials. It
 * runs no user code.
 */
public final class StatementReplay {
  private static final int MAX_VALUES = 12;

  /** Any key gives values of the same language, so the checker has one of its own. */
  private final Metadata metadata = Metadata.NONE.with(new Key("check".getBytes(UTF_8)));

  /**
   * How an edit goes wrong.
   *
   * @param view the view that it upsets
   * @param rival another statement that selects the same cell, if that is the fault
   * @param isOutsideDomain whether the fault is that the value breaks the column's {@code @domain}
   */
  public record Breakage(
      Output view, Effect effect, @Nullable CleaningStatement rival, boolean isOutsideDomain) {}

  private final CleaningStatement statement;
  private final List<CleaningStatement> rivals;
  private final List<Output> views;
  private final int own;
  private final List<Replay> replays;
  private final SpecimenBook book;
  private final Engine engine;

  public StatementReplay(CleaningStatement statement, List<CleaningStatement> all) {
    this.statement = statement;
    rivals = rivals(statement, all);
    views = CleaningStatement.verifiedViews(all);
    own = views.stream().map(Output::name).toList().indexOf(statement.target().name());
    book = new SpecimenBook(all.stream().map(CleaningStatement::rows).toList());
    engine = book.engine();
    replays = views.stream().map(view -> new Replay(view, Dag.of(view.view()), engine)).toList();
  }

  /** The other statements that edit the same view, apart from redactions. */
  public static List<CleaningStatement> rivals(
      CleaningStatement statement, List<CleaningStatement> all) {
    return all.stream()
        .filter(
            other ->
                !other.range().equals(statement.range())
                    && other.verb() != Verb.REDACT
                    && other.target().name().equals(statement.target().name()))
        .toList();
  }

  public Engine engine() {
    return engine;
  }

  private Table extract(Operator operator, String document) {
    return engine.extract(List.of(operator), document, metadata).get(0);
  }

  private List<Table> extractViews(String document, Metadata given) {
    return engine.extract(views.stream().map(Output::view).toList(), document, given);
  }

  private static int rowOf(Table table, int column, Span span) {
    return IntStream.range(0, table.size())
        .filter(
            row -> span.equals(table.span(row, column)) && span.equals(table.source(row, column)))
        .findFirst()
        .orElse(-1);
  }

  /**
   * Null if the edit is clean, or is not one of a selected cell in a document that meets the
   * assumptions. The caller answers for the value.
   */
  public @Nullable Breakage judge(Witness edit) {
    String document = edit.document();
    int column = statement.target().view().columnNames().indexOf(edit.column());
    Span span = new Span(edit.begin(), edit.end());
    if (edit.oldValue().equals(edit.replacement())
        || span.splitsPairIn(document)
        || rowOf(extract(statement.selected(), document), column, span) < 0
        || replays.stream().anyMatch(replay -> replay.breach(document).isPresent())) {
      return null;
    }
    List<Table> before = extractViews(document, metadata);
    Synthesis.Change change =
        new Synthesis.Change(
            rowOf(before.get(own), column, span), column, span, edit.replacement());
    CleaningStatement rival =
        rivals.stream()
            .filter(
                other ->
                    other.assignments().stream().anyMatch(set -> set.column() == column)
                        && rowOf(extract(other.selected(), document), column, span) >= 0)
            .findFirst()
            .orElse(null);
    boolean outside =
        statement.verb() == Verb.UPDATE && !replays.get(own).isDeclared(column, edit.replacement());
    if (rival != null || outside) {
      return new Breakage(
          views.get(own),
          new Effect(
              edit,
              change,
              before.get(own),
              extract(statement.target().view(), edit.editedDocument()),
              null,
              Synthesis.Difference.NONE),
          rival,
          outside);
    }
    return new JointEdit(
            before, List.of(new JointEdit.Edit(own, change, statement.verb() == Verb.REPLACE)))
        .fault(this::extractViews)
        .map(
            fault ->
                new Breakage(
                    views.get(fault.view()),
                    new Effect(
                        edit,
                        fault.view() == own
                            ? change
                            : new Synthesis.Change(-1, -1, span, edit.replacement()),
                        before.get(fault.view()),
                        fault.after(),
                        fault.collision(),
                        fault.difference()),
                    null,
                    false))
        .orElse(null);
  }

  /**
   * Tries the documents of the suspects, and then made-up ones. It writes only what the expressions
   * have given on some document, or surely give.
   */
  public Optional<Breakage> byTrials(List<Witness> suspects, long states) {
    Budget budget = new Budget(3 * states);
    Random random = new Random(2502_18221L);
    Dag dag =
        new Dag(
            Stream.concat(Stream.of(statement.selected()), views.stream().map(Output::view))
                .toList());
    List<Set<String>> values =
        statement.assignments().stream()
            .<Set<String>>map(
                set ->
                    new LinkedHashSet<>(
                        ValueSet.of(set.value()).examples().stream()
                            .limit(MAX_VALUES / 2)
                            .toList()))
            .toList();
    try {
      Specimens specimens = new Specimens(dag, book, budget, random);
      List<String> pool =
          Stream.concat(
                  suspects.stream()
                      .flatMap(edit -> Stream.of(edit.document(), edit.editedDocument())),
                  specimens.of(statement.selected()).stream())
              .toList();
      pool.forEach(document -> observe(document, values));
      for (int i = 0; i < pool.size() + 300 && !pool.isEmpty(); i++) {
        String document =
            i < pool.size()
                ? pool.get(i)
                : specimens.mix(
                    specimens.pick(pool),
                    random.nextBoolean() ? specimens.pick(pool) : specimens.fragment());
        for (Witness edit : edits(document, observe(document, values), values)) {
          budget.spend(dag.graph().vertexSet().size() + 2L * document.length());
          Breakage failure = judge(edit);
          if (failure != null) {
            return Optional.of(failure);
          }
        }
      }
    } catch (Budget.Exceeded | CannotEvaluate e) {
      return Optional.empty();
    }
    return Optional.empty();
  }

  /** The first few values that the statement gives a column in some documents. */
  public List<String> values(int column, List<String> documents) {
    int index =
        statement.assignments().stream()
            .map(CleaningStatement.Assignment::column)
            .toList()
            .indexOf(column);
    List<Set<String>> values =
        statement.assignments().stream().<Set<String>>map(set -> new LinkedHashSet<>()).toList();
    try {
      documents.stream()
          .takeWhile(document -> values.get(index).size() < MAX_VALUES)
          .forEach(document -> observe(document, values));
    } catch (CannotEvaluate e) {
      // The values so far have to do.
    }
    return List.copyOf(values.get(index));
  }

  private Table observe(String document, List<Set<String>> values) {
    Table rows = extract(statement.rows(), document);
    for (int a = 0; a < values.size(); a++) {
      for (int row = 0; row < rows.size() && values.get(a).size() < MAX_VALUES; row++) {
        Optional.ofNullable(rows.text(row, statement.valueColumn(a))).ifPresent(values.get(a)::add);
      }
    }
    return rows;
  }

  /** For each cell, its own value first. */
  private List<Witness> edits(String document, Table rows, List<Set<String>> values) {
    List<Witness> edits = new ArrayList<>();
    for (int a = 0; a < values.size(); a++) {
      int column = statement.assignments().get(a).column();
      for (int row = 0; row < Math.min(rows.size(), 4); row++) {
        Span span = rows.source(row, column);
        Stream.concat(
                Stream.ofNullable(rows.text(row, statement.valueColumn(a))), values.get(a).stream())
            .distinct()
            .forEach(
                value -> {
                  if (span != null) {
                    edits.add(
                        new Witness(
                            statement.target().columnName(column),
                            document,
                            span.begin(),
                            span.end(),
                            value));
                  }
                });
      }
    }
    return edits;
  }
}
