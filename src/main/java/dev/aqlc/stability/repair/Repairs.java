package dev.aqlc.stability.repair;

import static java.util.Objects.requireNonNull;

import dev.aqlc.automata.Budget;
import dev.aqlc.bind.Binder;
import dev.aqlc.diagnostic.Fix;
import dev.aqlc.diagnostic.Witness;
import dev.aqlc.plan.CannotEvaluate;
import dev.aqlc.plan.CleaningStatement;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.plan.Provenance;
import dev.aqlc.regex.Regex;
import dev.aqlc.source.Texts;
import dev.aqlc.stability.blame.Cause;
import dev.aqlc.stability.replay.Effect;
import dev.aqlc.stability.replay.Expectations;
import dev.aqlc.stability.replay.Replay;
import dev.aqlc.stability.replay.SpecimenBook;
import dev.aqlc.stability.replay.Specimens;
import dev.aqlc.stability.search.Inquiry;
import dev.aqlc.stability.search.NothingToEdit;
import dev.aqlc.stability.search.Ruling;
import dev.aqlc.stability.search.Strategy;
import dev.aqlc.syntax.Verb;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a small change to the source after which a view or a statement is stable, choosing by what
 * is lost. In order, it tries:
 *
 * <ol>
 *   <li>a fence or a narrower class that loses no value in ordinary text
 *   <li>a narrower domain, alone and then with such a fence
 *   <li>editing fewer columns
 *   <li>as a last resort, a fence or a class that does lose one, or a domain that allows few of the
 *       usual values
 * </ol>
 *
 * <p>Each candidate is compiled, has to keep the {@link Expectations} that hold, and is proved. The
 * counterexamples of those that fail are kept, and rule out most of the others without a search.
 */
public final class Repairs {
  /**
   * The search of one finding gets this part of the budget, and one proof that part of it again.
   */
  private static final int SHARE = 2;

  /** Compiling costs a state for so many characters. */
  private static final int CHARACTERS_PER_STATE = 2;

  private static final String BEWARE = "beware";
  private static final int MAX_GUESSES = 3;
  private static final int MAX_STRENGTH = 9;

  private final Plan plan;
  private final Output output;
  private final Dag dag;
  private final List<Boolean> expected;
  private final Cause cause;
  private final Effect effect;
  private final long states;
  private final Budget budget;

  /** For a statement: whether it is stable in a changed program. */
  private final @Nullable Predicate<Plan> curesStatement;

  private final List<Witness> counterexamples = new ArrayList<>();
  private final Map<Integer, Losses> losses = new HashMap<>();
  private final Map<Fix, Optional<Changed>> compiled = new HashMap<>();

  private final Map<Fix, Boolean> harmless = new HashMap<>();
  private @Nullable List<String> specimens;
  private int proofs;

  /** The last change that was proved, in case the budget ends while a weaker one is looked for. */
  private @Nullable Fix proved;

  /** A repair, and the view after it. */
  public record Repair(Fix fix, Output output) {}

  private record Changed(Fix fix, Plan plan, Output output) {}

  public Repairs(
      Plan plan,
      Output output,
      Cause cause,
      Effect effect,
      long states,
      @Nullable Predicate<Plan> curesStatement) {
    this.plan = plan;
    this.output = output;
    this.cause = cause;
    this.effect = effect;
    this.states = Math.max(1, states / SHARE);
    this.curesStatement = curesStatement;
    budget = new Budget(this.states);
    dag = Dag.of(output.view());
    expected = Expectations.holding(plan);
    counterexamples.add(effect.witness());
  }

  public Optional<Repair> suggest() {
    RepairCandidates candidates = new RepairCandidates(output, cause, effect);
    // A domain would bind the view's `update` statements too.
    List<Fix> allDomains =
        plan.statements().stream()
                .anyMatch(
                    each ->
                        each.verb() != Verb.REDACT && each.target().name().equals(output.name()))
            ? List.of()
            : candidates.narrowerDomains().toList();
    Supplier<Stream<Fix>> domains =
        () ->
            allDomains.stream()
                .filter(domain -> compile(domain).filter(this::allowsEnough).isPresent());
    List<Fences> fences = candidates.fences();
    Stream<Supplier<Optional<Fix>>> steps =
        Stream.of(
            () ->
                first(
                    fences.stream()
                        .flatMap(
                            family ->
                                fromWeakest(family)
                                    .or(() -> weakest(harmless(family), null))
                                    .stream())),
            () -> first(candidates.narrowerClasses().filter(fix -> isHarmless(fix) && works(fix))),
            () -> first(domains.get().filter(this::works)),
            () ->
                first(
                    fences.stream()
                        .flatMap(
                            family ->
                                domains
                                    .get()
                                    .map(domain -> weakest(harmless(family), domain))
                                    .flatMap(Optional::stream))),
            () ->
                first(
                    candidates.fewerColumns().filter(fix -> curesStatement == null && works(fix))),
            () -> first(fences.stream().flatMap(family -> weakest(usable(family), null).stream())),
            () -> first(candidates.narrowerClasses().filter(fix -> isUsable(fix) && works(fix))),
            () -> first(allDomains.stream().filter(this::works)),
            () ->
                first(
                    fences.stream()
                        .flatMap(
                            family ->
                                allDomains.stream()
                                    .map(domain -> weakest(harmless(family), domain))
                                    .flatMap(Optional::stream))));
    try {
      return first(steps.map(Supplier::get).flatMap(Optional::stream))
          .flatMap(this::compile)
          .map(this::described);
    } catch (Budget.Exceeded | CannotEvaluate e) {
      return Optional.ofNullable(proved).flatMap(this::compile).map(this::described);
    }
  }

  private static Optional<Fix> first(Stream<Fix> fixes) {
    return fixes.findFirst();
  }

  private Fences harmless(Fences family) {
    return keeping(family, this::isHarmless);
  }

  private Fences usable(Fences family) {
    return keeping(family, this::isUsable);
  }

  private static Fences keeping(Fences family, Predicate<Fix> test) {
    return new Fences(
        family.place(),
        family.isBare(),
        family.subject(),
        family.left().stream()
            .filter(fence -> fence.isEmpty() || test.test(family.fix(fence, "")))
            .toList(),
        family.right().stream()
            .filter(fence -> fence.isEmpty() || test.test(family.fix("", fence)))
            .toList());
  }

  /**
   * The weakest harmless fences, for as long as few of them need a proof. Most faults take one or
   * two.
   */
  private Optional<Fix> fromWeakest(Fences family) {
    int most = proofs + MAX_GUESSES;
    List<String> left = family.left();
    List<String> right = family.right();
    for (int strength = 1; strength < MAX_STRENGTH && proofs < most; strength++) {
      for (int l = Math.max(0, strength - right.size() + 1);
          l <= strength && l < left.size() && proofs < most;
          l++) {
        Fix fix = family.fix(left.get(l), right.get(strength - l));
        if (survives(fix) && isHarmless(fix) && works(fix)) {
          return Optional.of(fix);
        }
      }
    }
    return Optional.empty();
  }

  /**
   * Starts from one of the strongest pairs of fences that works, and weakens one side and then the
   * other.
   */
  private Optional<Fix> weakest(Fences fences, @Nullable Fix domain) {
    if (domain != null && !domain.source().equals(fences.place().source())) {
      return Optional.empty();
    }
    BiFunction<String, String, Fix> fix =
        (left, right) ->
            domain == null ? fences.fix(left, right) : fences.fix(left, right).and(domain);
    BiPredicate<String, String> work =
        (left, right) -> !(left + right).isEmpty() && works(fix.apply(left, right));
    // A stronger fence is nearly always safer, but one that looks far can be what an edit changes.
    for (String strongLeft : strongest(fences.left())) {
      for (String strongRight : strongest(fences.right())) {
        if (work.test(strongLeft, strongRight)) {
          String right =
              fences.right().stream()
                  .filter(each -> each.equals(strongRight) || work.test(strongLeft, each))
                  .findFirst()
                  .orElseThrow();
          String left =
              fences.left().stream()
                  .filter(each -> each.equals(strongLeft) || work.test(each, right))
                  .findFirst()
                  .orElseThrow();
          return Optional.of(fix.apply(left, right));
        }
      }
    }
    return Optional.empty();
  }

  /** The last, and the last that looks at one character alone. */
  private static List<String> strongest(List<String> side) {
    return Stream.concat(
            Stream.of(side.get(side.size() - 1)),
            side.stream()
                .filter(
                    fence ->
                        fence.matches("(?:\\(\\?<?!(?:\\\\w|\\\\d|\\[(?:\\\\.|[^]])*])\\))?")
                            && !fence.contains("Mn"))
                .reduce((weaker, stronger) -> stronger)
                .stream())
        .distinct()
        .toList();
  }

  private Optional<Changed> compile(Fix fix) {
    return compiled.computeIfAbsent(fix, this::compileAfresh);
  }

  private Optional<Changed> compileAfresh(Fix fix) {
    Map<String, String> texts = new HashMap<>(plan.texts());
    texts.put(fix.source().name(), fix.apply());
    budget.spend(
        500 + texts.values().stream().mapToLong(String::length).sum() / CHARACTERS_PER_STATE);
    Plan changed = Binder.compile(plan.files(), texts);
    budget.spend(plan.expectations().stream().mapToLong(each -> 20 + each.text().length()).sum());
    if (!Expectations.areKept(expected, changed)) {
      return Optional.empty();
    }
    return Stream.concat(
            changed.output(output.name()).stream(),
            changed.statements().stream().map(CleaningStatement::target))
        .filter(
            view ->
                view.name().equals(output.name())
                    && changed.errors().size() <= plan.errors().size())
        .findFirst()
        .map(view -> new Changed(fix, changed, view));
  }

  /** Applies a judgement to each regex that a change touches, and to what has become of it. */
  private <T> Stream<T> eachRegex(Changed changed, BiFunction<Losses, Formula, T> judgement) {
    List<Extractor> before = dag.extractors();
    List<Extractor> after = Dag.of(changed.output.view()).extractors();
    return IntStream.range(0, before.size())
        .filter(i -> touches(changed.fix, before.get(i)))
        .mapToObj(
            i -> {
              Losses known =
                  losses.computeIfAbsent(i, key -> new Losses((Formula) before.get(key)));
              budget.spend(known.cost());
              return judgement.apply(known, (Formula) after.get(i));
            });
  }

  private boolean isHarmless(Fix fix) {
    return harmless.computeIfAbsent(
        fix,
        key ->
            compile(fix)
                .filter(
                    changed ->
                        eachRegex(
                                changed,
                                (known, now) ->
                                    !known.isRuined(now) && known.ordinary(now).isEmpty())
                            .allMatch(is -> is))
                .isPresent());
  }

  private boolean isUsable(Fix fix) {
    return compile(fix)
        .filter(changed -> eachRegex(changed, Losses::isRuined).noneMatch(is -> is))
        .isPresent();
  }

  private Repair described(Changed changed) {
    budget.renew(Long.MAX_VALUE);
    Fix fix = changed.fix.curing(curesStatement == null ? "view" : "statement");
    Optional<Losses.Lost> ordinary =
        eachRegex(changed, Losses::ordinary).flatMap(Optional::stream).findFirst();
    Optional<Losses.Lost> lost =
        ordinary.or(
            () ->
                eachRegex(changed, (known, now) -> known.any(now, effect.witness().document()))
                    .flatMap(Optional::stream)
                    .findFirst());
    fix = lost.isPresent() ? fix.losing("stops matching", lost.get().toString()) : fix;
    Optional<String> value =
        forbidden(changed).stream().min(Comparator.comparingInt(String::length));
    fix =
        value.isPresent()
            ? fix.losing("stops allowing", "the new value " + Texts.quote(value.get()))
            : fix;
    return new Repair(
        sparing(
            ordinary.isPresent() || !allowsEnough(changed) ? fix.asLastResort() : fix,
            plan.statements()),
        changed.output);
  }

  /**
   * A repair that changes what a {@code redact} removes is a last resort. The statements may be
   * another program's.
   */
  public static Fix sparing(Fix fix, List<CleaningStatement> statements) {
    return statements.stream()
        .filter(
            each ->
                each.verb() == Verb.REDACT
                    && fix.losses().stream().noneMatch(loss -> loss.heading().equals(BEWARE))
                    && touches(fix, each.target()))
        .findFirst()
        .map(
            redaction ->
                fix.losing(
                        BEWARE,
                        "`"
                            + redaction
                            + "` in "
                            + redaction.range().source().name()
                            + " would leave that text in place")
                    .asLastResort())
        .orElse(fix);
  }

  /** Made-up values of the column's regexes. */
  private List<String> usualValues() {
    List<Extractor> all = dag.extractors();
    return Provenance.of(output.view()).column(effect.change().column()).stream()
        .map(origin -> origin.extractor() == null ? -1 : all.indexOf(origin.extractor()))
        .filter(
            i -> i >= 0 && all.get(i) instanceof Formula formula && formula.variables().size() == 1)
        .limit(3)
        .flatMap(
            i ->
                losses
                    .computeIfAbsent(i, key -> new Losses((Formula) all.get(key)))
                    .cells()
                    .stream())
        .toList();
  }

  /** Those that could be written before a change, and not after it. */
  private List<String> forbidden(Changed changed) {
    int column = effect.change().column();
    Replay before = new Replay(output, dag);
    Replay after = new Replay(changed.output, Dag.of(changed.output.view()));
    return usualValues().stream()
        .filter(value -> before.isDeclared(column, value) && !after.isDeclared(column, value))
        .toList();
  }

  /** Whether half of them are left. */
  private boolean allowsEnough(Changed changed) {
    return 2 * forbidden(changed).size() <= usualValues().size();
  }

  /** Whether none of the counterexamples so far still stands. */
  private boolean survives(Fix fix) {
    return compile(fix)
        .filter(
            changed -> {
              Replay replay = new Replay(changed.output, Dag.of(changed.output.view()));
              return counterexamples.stream()
                  .noneMatch(edit -> stillFails(edit, changed.output, replay));
            })
        .isPresent();
  }

  private boolean works(Fix fix) {
    if (!survives(fix)) {
      return false;
    }
    Changed changed = compile(fix).orElseThrow();
    Inquiry inquiry = new Inquiry(changed.output, states / SHARE);
    proofs++;
    boolean works =
        (curesStatement != null
                ? isCuredStatement(changed)
                : isProved(inquiry) && NothingToEdit.warning(inquiry).isEmpty())
            && extractsSomething(inquiry.replay())
            && sparesOthers(changed);
    proved = works ? fix : proved;
    budget.spend(inquiry.spent());
    return works;
  }

  private boolean isCuredStatement(Changed changed) {
    budget.spend(states / 40);
    return requireNonNull(curesStatement).test(changed.plan);
  }

  /** Only a guide: it takes the replacement to be still in the default domain. */
  private boolean stillFails(Witness edit, Output view, Replay replay) {
    budget.spend(edit.document().length());
    return curesStatement == null
        && view.updatable().contains(view.view().columnNames().indexOf(edit.column()))
        && replay.unclean(edit) != null;
  }

  private boolean isProved(Inquiry inquiry) {
    Ruling ruling = Strategy.first(Strategy.PROOFS, inquiry).orElse(null);
    if (ruling instanceof Ruling.Refuted refuted && inquiry.output().name().equals(output.name())) {
      refuted.effects().forEach(found -> counterexamples.add(found.witness()));
    }
    return ruling instanceof Ruling.Proved;
  }

  /** There is a document in which both the old and the new view have a row. */
  private boolean extractsSomething(Replay replay) {
    specimens =
        specimens != null
            ? specimens
            : new Specimens(dag, new SpecimenBook(List.of(output.view())), budget, new Random(1))
                .of(output.view());
    return specimens.stream().anyMatch(document -> replay.extract(document).size() > 0);
  }

  /** No other view that shares the changed regex stops being stable. */
  private boolean sparesOthers(Changed changed) {
    return plan.outputs().stream()
        .filter(
            other ->
                !other.name().equals(output.name())
                    && !other.updatable().isEmpty()
                    && touches(changed.fix, other))
        .allMatch(
            other ->
                changed.plan.output(other.name()).filter(this::isStable).isPresent()
                    || !isStable(other));
  }

  private boolean isStable(Output view) {
    Inquiry inquiry = new Inquiry(view, states / SHARE);
    boolean proved = isProved(inquiry);
    budget.spend(inquiry.spent());
    return proved;
  }

  private static boolean touches(Fix fix, Output view) {
    return Dag.of(view.view()).extractors().stream().anyMatch(extractor -> touches(fix, extractor));
  }

  private static boolean touches(Fix fix, Extractor extractor) {
    return extractor instanceof Formula formula
        && fix.replacements().stream()
            .map(Fix.Replacement::range)
            .anyMatch(
                range ->
                    formula.range().contains(range)
                        || formula.regex().find(Regex.Chars.class).stream()
                            .anyMatch(chars -> chars.range().contains(range)));
  }
}
