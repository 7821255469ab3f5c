package dev.aqlc.stability.search;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Budget;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.automata.Language;
import dev.aqlc.diagnostic.Witness;
import dev.aqlc.lower.Alphabets;
import dev.aqlc.lower.Extractors;
import dev.aqlc.lower.Lowering;
import dev.aqlc.lower.ValueLanguages;
import dev.aqlc.nfa.Markers;
import dev.aqlc.plan.Assumption;
import dev.aqlc.plan.CleaningStatement;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.ValueSet;
import dev.aqlc.regex.Regex;
import dev.aqlc.stability.replay.StatementReplay;
import dev.aqlc.syntax.Verb;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Proves an {@code update} or a {@code replace} stable, on automata. It is the search for a view
 * with three changes: the values are those of the expression, the other statements' views have to
 * stay as they are, and a replaced row may go.
 *
 * <p>A statement makes many edits at once, and they can be made one after another, updates first.
 * Each leaves every other edit an edit, provided that:
 *
 * <ul>
 *   <li>its cell is still selected, so the filters read no text that another edit changes, or the
 *       proof does without them;
 *   <li>its row is still there, so no two columns of one view are replaced unless rows never go;
 *   <li>the document still meets the assumptions, if the proof needs them;
 *   <li>no two statements select one cell.
 * </ul>
 *
 * <p>Without these there is no proof.
 */
public final class StatementSearch {
  private final CleaningStatement statement;
  private final List<CleaningStatement> rivals;
  private final List<Output> others;
  private final Output output;
  private final Algebra algebra;
  private final Lowering lowering;
  private final ViewAutomata automata;
  private final AssumedDocuments assumed;
  private final Set<Assumption> used = new LinkedHashSet<>();
  private final BiPredicate<Witness, ValueSet> suspect;
  private @Nullable String doubt;
  private boolean exact = true;
  private boolean refuted;

  /**
   * {@code suspect} is handed each edit that may go wrong, and says whether it does.
   *
   * @throws Budget.Exceeded if the automata are too large
   * @throws Opaque if there are none
   */
  public StatementSearch(
      CleaningStatement statement,
      List<CleaningStatement> all,
      long budget,
      BiPredicate<Witness, ValueSet> suspect) {
    this.statement = statement;
    this.suspect = suspect;
    output = statement.target();
    rivals = StatementReplay.rivals(statement, all);
    others =
        CleaningStatement.verifiedViews(all).stream()
            .filter(view -> !view.name().equals(output.name()))
            .toList();
    Dag dag =
        new Dag(
            Stream.of(
                    Stream.of(statement.selected()),
                    rivals.stream().map(CleaningStatement::selected),
                    others.stream().map(Output::view))
                .<Operator>flatMap(operators -> operators)
                .toList());
    algebra =
        new Algebra(
            Alphabets.withUnits(
                dag,
                Stream.concat(
                        output.domains().values().stream(),
                        statement.assignments().stream()
                            .flatMap(
                                set ->
                                    ValueLanguages.regexes(
                                        ValueSet.of(set.value()), statement.range())))
                    .toList()),
            new Budget(budget));
    lowering = new Lowering(algebra);
    automata = automata(output);
    assumed = new AssumedDocuments(dag, lowering);
  }

  private ViewAutomata automata(Output view) {
    return new ViewAutomata(List.of(lowering.lower(view.view())), algebra, view.view().types());
  }

  /** Why there is no proof, where that is not a single edit. It can follow a colon. */
  public @Nullable String doubt() {
    return doubt;
  }

  public Optional<Ruling.Proved> prove() {
    boolean proved = statement.assignments().stream().allMatch(this::prove);
    return proved
        ? Optional.of(new Ruling.Proved(exact ? Proof.EXACT : Proof.PARTS, List.copyOf(used)))
        : Optional.empty();
  }

  private boolean prove(CleaningStatement.Assignment assignment) {
    int column = assignment.column();
    ValueSet values = ValueSet.of(assignment.value());
    algebra.budget().renew();
    Language language =
        new Language(
            algebra.wellFormed(
                new ValueLanguages(
                        algebra, c -> automata.values(c, algebra).automaton(), statement.range())
                    .of(values),
                0),
            algebra.alphabet());
    ColumnEdits every = ColumnEdits.writing(language, output, column, automata, algebra);
    if (every.rows().isEmpty()) {
      return true;
    }
    ColumnEdits selected =
        statement.filters().isEmpty() ? every : every.restrictedTo(cells(statement, column));
    Consumer<Witness> found = edit -> refuted = refuted || suspect.test(edit, values);
    if (!staysInDomain(selected, found) || !isAlone(selected, found)) {
      return false;
    }
    boolean clean = isClean(every, found);
    if (!clean && !refuted && !statement.filters().isEmpty() && isClean(selected, found)) {
      clean = staysSelected(column);
      doubt =
          clean
              ? doubt
              : "each edit is clean alone, but one can change which cells its `where` selects";
    }
    return clean;
  }

  /** The cells that a statement selects, or more. */
  private EvsetAutomaton cells(CleaningStatement selecting, int column) {
    BitSet needed = new BitSet();
    needed.set(column);
    return lowering.lower(selecting.selected(), needed).branches().stream()
        .filter(branch -> branch.variable(column) >= 0)
        .map(branch -> algebra.on(branch.automaton(), automata.variable(column)))
        .reduce(algebra.empty(Markers.both(automata.variable(column))), algebra::union);
  }

  private boolean staysInDomain(ColumnEdits edits, Consumer<Witness> found) {
    Regex declared = statement.verb() == Verb.UPDATE ? output.domains().get(edits.column()) : null;
    if (declared == null) {
      return true;
    }
    ColumnEdits outside =
        edits.writing(
            new Language(
                algebra.minus(edits.domain().automaton(), Extractors.language(declared, algebra)),
                algebra.alphabet()));
    // Every cell collides with itself, so this finds any edit.
    return passes(
        outside.rows().stream()
            .flatMap(rows -> outside.collision(rows, CollisionSearch.Rule.ANY_CELL).stream())
            .findFirst(),
        found);
  }

  private boolean isAlone(ColumnEdits edits, Consumer<Witness> found) {
    return rivals.stream()
        .filter(
            rival -> rival.assignments().stream().anyMatch(set -> set.column() == edits.column()))
        .allMatch(
            rival -> {
              boolean apart =
                  passes(
                      edits.collision(cells(rival, edits.column()), CollisionSearch.Rule.ANY_CELL),
                      found);
              doubt = apart ? doubt : "`" + rival + "` may select the same cell";
              return apart;
            });
  }

  private static boolean passes(Optional<Witness> fault, Consumer<Witness> found) {
    fault.ifPresent(found);
    return fault.isEmpty();
  }

  /**
   * In every document, or else in those that meet the assumptions, which the edits then have to
   * keep.
   */
  private boolean isClean(ColumnEdits edits, Consumer<Witness> found) {
    if (isCleanInViews(edits, found)) {
      return true;
    }
    if (refuted || assumed.expressible().isEmpty()) {
      return false;
    }
    ColumnEdits assuming = edits.restrictedTo(assumed.documents());
    if (!isCleanInViews(assuming, found)) {
      return false;
    }
    used.addAll(assumed.expressible());
    boolean keeps = assuming.lostRow(assumed.documents()).isEmpty();
    doubt =
        keeps
            ? doubt
            : "each edit is clean alone, but one can break an `@assume` that the next needs";
    return keeps;
  }

  private boolean isCleanInViews(ColumnEdits edits, Consumer<Witness> found) {
    algebra.budget().renew();
    return isCleanInOwnView(edits, found)
        && others.stream().allMatch(view -> leavesAlone(edits, view, found));
  }

  private boolean isCleanInOwnView(ColumnEdits edits, Consumer<Witness> found) {
    if (!passes(edits.collision(automata), found)) {
      return false;
    }
    if (!automata.isExact()) {
      exact = false;
      return new ProofInParts(edits, lowering, found).keepsRows(output.view());
    }
    EvsetAutomaton rows = automata.pieces().get(0);
    if (statement.verb() == Verb.UPDATE) {
      return passes(edits.changedRow(automata).or(() -> edits.mergedRows(automata)), found);
    }
    if (!passes(edits.changedOtherRow(rows).or(() -> edits.mergedRows(automata)), found)) {
      return false;
    }
    boolean sharesRow =
        Stream.concat(Stream.of(statement), rivals.stream())
            .anyMatch(
                other ->
                    other.verb() == Verb.REPLACE
                        && other.assignments().stream()
                            .anyMatch(set -> set.column() != edits.column()));
    if (sharesRow && edits.lostRow(rows).isPresent()) {
      doubt =
          "each edit is clean alone, but two columns of one row are replaced, and the first can"
              + " remove the row";
      return false;
    }
    return true;
  }

  /** A proof in parts also rules out the empty cells that an empty value could merge. */
  private boolean leavesAlone(ColumnEdits edits, Output view, Consumer<Witness> found) {
    algebra.budget().renew();
    if (lowering.lower(view.view()).isExact() && !edits.domain().contains("")) {
      EvsetAutomaton rows = automata(view).pieces().get(0);
      return passes(
          edits
              .collision(rows, CollisionSearch.Rule.ANY_CELL)
              .or(() -> edits.changedRow(rows, false)),
          found);
    }
    exact = false;
    return new ProofInParts(edits, lowering, found).isUntouched(view.view());
  }

  /**
   * Whether the filters read only the texts of cells that no statement writes, and of the cell
   * itself.
   */
  private boolean staysSelected(int column) {
    Use use = Use.none();
    Blindness blindness = new Blindness(false);
    return statement.filters().stream().allMatch(filter -> blindness.of(filter, use))
        && Stream.concat(Stream.of(statement), rivals.stream())
            .flatMap(other -> other.assignments().stream())
            .noneMatch(set -> set.column() != column && use.frozen().get(set.column()));
  }
}
