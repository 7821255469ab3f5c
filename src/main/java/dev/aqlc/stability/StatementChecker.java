package dev.aqlc.stability;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.aqlc.automata.Budget;
import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Label;
import dev.aqlc.diagnostic.Witness;
import dev.aqlc.lower.Opaque;
import dev.aqlc.plan.CannotEvaluate;
import dev.aqlc.plan.CleaningStatement;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.plan.ValueSet;
import dev.aqlc.source.DeepStack;
import dev.aqlc.source.Texts;
import dev.aqlc.stability.blame.Blame;
import dev.aqlc.stability.blame.Cause;
import dev.aqlc.stability.blame.Narration;
import dev.aqlc.stability.repair.Repairs;
import dev.aqlc.stability.replay.Effect;
import dev.aqlc.stability.replay.FieldTrials;
import dev.aqlc.stability.replay.Replay;
import dev.aqlc.stability.replay.StatementReplay;
import dev.aqlc.stability.replay.Synthesis;
import dev.aqlc.stability.search.Domain;
import dev.aqlc.stability.search.Ruling;
import dev.aqlc.stability.search.StatementSearch;
import dev.aqlc.syntax.Verb;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Judges cleaning statements. As with views, one is unstable only once the engine has replayed an
 * edit, and then with a value that the statement really gives.
 */
public final class StatementChecker {
  private final Plan plan;
  private final CheckOptions options;
  private final CleaningStatement statement;
  private final StatementReplay replay;
  private final List<Witness> suspects = new ArrayList<>();
  private StatementReplay.@Nullable Breakage failure;
  private String obstacle =
      "an edit goes wrong only with values or cells that the checker cannot rule out, and no edit"
          + " that was tried went wrong";

  private StatementChecker(Plan plan, CheckOptions options, CleaningStatement statement) {
    this.plan = plan;
    this.options = options;
    this.statement = statement;
    replay = new StatementReplay(statement, plan.statements());
  }

  public static Judgement check(Plan plan, CheckOptions options, CleaningStatement statement) {
    return examine(plan, options, statement).finish(options);
  }

  public static Examination examine(Plan plan, CheckOptions options, CleaningStatement statement) {
    return (statement.verb() == Verb.REDACT
            ? Examination.of(Judgement.of(statement.target(), Outcome.READ_ONLY, List.of()))
            : DeepStack.call(() -> new StatementChecker(plan, options, statement).judge()))
        .map(judgement -> judgement.of(statement));
  }

  private Examination judge() {
    Output output = statement.target();
    Optional<Ruling.Proved> proved = prove();
    if (proved.isPresent()) {
      return Examination.of(
          new Judgement(
              output,
              Outcome.STABLE,
              proved.get().proof(),
              proved.get().assumed(),
              null,
              List.of(),
              null));
    }
    return Optional.ofNullable(failure)
        .or(() -> replay.byTrials(suspects, options.budget()))
        .or(this::inDocuments)
        .map(this::unstable)
        .orElseGet(
            () ->
                Examination.of(
                    Judgement.of(
                        output,
                        Outcome.UNPROVEN,
                        List.of(
                            Diagnostic.of(
                                    Code.UNPROVEN,
                                    statement.range(),
                                    "cannot tell whether this `"
                                        + statement.verb()
                                        + "` is stable: "
                                        + obstacle)
                                .help("pass `--allow-unstable`; each document is still verified")
                                .about(output.name(), null)))));
  }

  private FieldTrials field() {
    Dag dag = Dag.of(statement.target().view());
    return new FieldTrials(
        statement.target(),
        dag,
        new Replay(statement.target(), dag, replay.engine()),
        options.documents(),
        options.budget());
  }

  /** Tries the values that the statement gives in the user's documents. */
  private FieldTrials.Count count(int column, List<String> given) {
    List<String> values =
        Stream.concat(
                replay
                    .values(
                        column,
                        options.documents().stream().map(FieldTrials.Document::text).toList())
                    .stream(),
                given.stream())
            .toList();
    return field().count(column, values, false, edit -> replay.judge(edit) != null);
  }

  private Optional<StatementReplay.Breakage> inDocuments() {
    return statement.assignments().stream()
        .flatMap(set -> count(set.column(), List.of()).first().stream())
        .findFirst()
        .map(hit -> requireNonNull(replay.judge(hit.edit())));
  }

  private Examination unstable(StatementReplay.Breakage found) {
    Cause cause = cause(found);
    Diagnostic finding = finding(found);
    if (!options.documents().isEmpty()) {
      Witness edit = found.effect().witness();
      FieldTrials.Count count =
          count(
              statement.target().view().columnNames().indexOf(edit.column()),
              List.of(edit.replacement()));
      finding =
          Evidence.counted(
              count.first().stream()
                  .map(
                      hit ->
                          finding(requireNonNull(replay.judge(hit.edit())))
                              .note("taken from", hit.place()))
                  .filter(real -> real.code() == cause.code())
                  .findFirst()
                  .orElse(finding),
              count,
              "which the statement gives",
              field().skipped());
    }
    Diagnostic told = finding;
    Judgement judgement = Judgement.of(statement.target(), Outcome.UNSTABLE, List.of(told));
    return !isOwn(found) || cause.classes().isEmpty()
        ? Examination.of(judgement)
        : new Examination(
            judgement,
            () ->
                new Repairs(
                        plan,
                        statement.target(),
                        cause,
                        found.effect(),
                        options.budget(),
                        this::isCuredIn)
                    .suggest()
                    .map(
                        repair ->
                            options.documents().isEmpty()
                                ? repair.fix()
                                : Evidence.weighed(repair.fix(), field().loss(repair.output())))
                    .map(fix -> judgement.withDiagnostics(List.of(told.fix(fix))))
                    .orElse(judgement));
  }

  private Optional<Ruling.Proved> prove() {
    try {
      StatementSearch search =
          new StatementSearch(statement, plan.statements(), options.budget(), this::confirms);
      Optional<Ruling.Proved> proved = search.prove();
      obstacle = requireNonNullElse(search.doubt(), obstacle);
      return proved;
    } catch (Budget.Exceeded | CannotEvaluate e) {
      obstacle = String.valueOf(e.getMessage());
    } catch (Opaque e) {
      obstacle = "the checker has no automaton for " + e.origin().construct();
    }
    return Optional.empty();
  }

  private boolean confirms(Witness edit, ValueSet values) {
    suspects.add(edit);
    failure = values.surelyGives(edit.replacement()) ? replay.judge(edit) : null;
    return failure != null;
  }

  private Diagnostic finding(StatementReplay.Breakage found) {
    Effect effect = found.effect();
    Cause cause = cause(found);
    List<Label> labels =
        Stream.concat(
                Stream.of(
                    new Label(
                        statement.range(),
                        "this can write " + Texts.quote(effect.witness().replacement()))),
                cause.labels().stream())
            .toList();
    return Narration.tell(
            new Cause(cause.code(), cause.message(), labels, cause.help(), cause.classes()), effect)
        .about(statement.target().name(), effect.witness());
  }

  private boolean isOwn(StatementReplay.Breakage found) {
    return found.view().name().equals(statement.target().name());
  }

  private boolean isCuredIn(Plan changed) {
    int index =
        plan.statements().stream()
            .map(CleaningStatement::range)
            .toList()
            .indexOf(statement.range());
    return changed.statements().size() == plan.statements().size()
        && new StatementChecker(
                changed,
                CheckOptions.verdictOnly(Math.max(1, options.budget() / 20)),
                changed.statements().get(index))
            .prove()
            .isPresent();
  }

  private Cause cause(StatementReplay.Breakage found) {
    Effect effect = found.effect();
    Output view = found.view();
    String column = "`" + effect.witness().column() + "`";
    CleaningStatement rival = found.rival();
    if (rival != null) {
      return new Cause(
          Code.SHARED_CELL,
          "two statements can write one cell of " + column,
          List.of(new Label(rival.range(), "this selects it too")),
          "give them filters that exclude each other, or join them with `case`",
          List.of());
    }
    if (!isOwn(found)) {
      Synthesis.Collision collision = effect.collision();
      Code code =
          collision == null
              ? Code.EDIT_CHANGES_CONTEXT
              : collision.span().equals(effect.oldSpan())
                  ? Code.SHARED_CELL
                  : Code.OVERLAPPING_CELLS;
      return new Cause(
          code,
          "editing "
              + column
              + " can "
              + (collision == null ? "change the rows" : "hit a cell")
              + " of `"
              + view.name()
              + "`, which another statement edits",
          List.of(new Label(view.view().range(), "this view has to stay as it is")),
          "keep the two views apart, or run their statements as two programs, one after the other",
          List.of());
    }
    int index = effect.change().column();
    if (found.isOutsideDomain()
        || (statement.verb() == Verb.UPDATE
            && effect.collision() == null
            && Domain.of(view, index)
                .filter(domain -> !domain.contains(effect.witness().replacement()))
                .isPresent())) {
      return new Cause(
          Code.DOMAIN_MISMATCH,
          "this `update` can write a value outside the domain of " + column,
          List.of(new Label(view.columns().get(index).range(), "this cannot hold it")),
          "widen the rule so that it matches the new values; or use `replace` if it need not, or"
              + " `redact` to remove text",
          List.of());
    }
    return new Blame(view, Dag.of(view.view()), replay.engine(), effect).cause();
  }
}
