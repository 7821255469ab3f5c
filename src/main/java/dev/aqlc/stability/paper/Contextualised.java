package dev.aqlc.stability.paper;

import dev.aqlc.automata.Algebra;
import dev.aqlc.automata.Budget;
import dev.aqlc.automata.EvsetAutomaton;
import dev.aqlc.lower.Extractors;
import dev.aqlc.plan.Formula;
import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.Condition;
import dev.aqlc.regex.Regex;
import dev.aqlc.regex.Shapes;
import dev.aqlc.source.SourceRange;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The paper's Cv(E): a formula in disjunctive form, with its contexts marked.
 *
 * <p>Alternatives that hold variables are pulled up over concatenation. In each disjunct, every
 * maximal run that is neither a variable nor a star over single characters is a context. So {@code
 * w=(?:x{\d+}\s+kg|#x{\d})} has two disjuncts:
 *
 * <pre>
 * CONTEXT w=    VARIABLE x{\d+}   CONTEXT \s   UNIGRAM \s*   CONTEXT kg
 * CONTEXT w=#   VARIABLE x{\d}
 * </pre>
 *
 * <p>The disjuncts together have the formula's matches, if priorities are ignored. Their number is
 * the product of the sizes of the alternations that were pulled up.
 */
public record Contextualised(Formula formula, List<List<Contextualised.Piece>> disjuncts) {
  /** A longer look is taken to have no bound, which needs fewer states and sees no less. */
  private static final int LONGEST_COUNTED_LOOK = 1000;

  /** What a piece of a disjunct is. */
  public enum Role {
    VARIABLE,
    CONTEXT,
    UNIGRAM
  }

  /** An exposed variable, a context, or a star that contextualisation leaves uncovered. */
  public record Piece(Role role, List<Regex> parts) {
    Regex regex() {
      return new Regex.Concat(parts, range());
    }

    /** The run's place, or its first part's if named patterns scatter it. */
    public SourceRange range() {
      SourceRange range = parts.get(0).range();
      for (Regex part : parts) {
        range =
            part.range().start().line() == range.start().line() ? range.cover(part.range()) : range;
      }
      return range;
    }
  }

  /** The disjunctive form can be exponential in the number of alternations, hence the budget. */
  static Contextualised of(Formula formula, Budget budget) {
    return new Contextualised(
        formula,
        disjunctiveForm(formula.regex(), budget).stream().map(Contextualised::pieces).toList());
  }

  private static List<List<Regex>> disjunctiveForm(Regex regex, Budget budget) {
    if (regex.find(Regex.Capture.class).isEmpty()) {
      return List.of(Shapes.sequence(regex));
    }
    return switch (regex.kind()) {
      case CHARS, ASSERTION, CAPTURE -> List.of(List.of(regex));
      case ALTERNATION ->
          regex.children().stream()
              .flatMap(branch -> disjunctiveForm(branch, budget).stream())
              .toList();
      // In a functional formula, a repeat around a variable has exactly one turn.
      case CONCAT, REPEAT -> product(regex.children(), budget);
    };
  }

  /**
   * Each way to take one disjunct of every part. A part with only one extends the heads in place.
   */
  private static List<List<Regex>> product(List<Regex> parts, Budget budget) {
    List<List<Regex>> disjuncts = List.of(new ArrayList<>());
    for (Regex part : parts) {
      List<List<Regex>> endings = disjunctiveForm(part, budget);
      List<List<Regex>> longer = new ArrayList<>();
      for (List<Regex> head : disjuncts) {
        for (List<Regex> ending : endings) {
          budget.spend(endings.size() == 1 ? ending.size() : head.size() + ending.size());
          longer.add(endings.size() == 1 ? head : new ArrayList<>(head));
          longer.get(longer.size() - 1).addAll(ending);
        }
      }
      disjuncts = longer;
    }
    return disjuncts;
  }

  private static List<Piece> pieces(List<Regex> sequence) {
    List<Piece> pieces = new ArrayList<>();
    List<Regex> run = new ArrayList<>();
    for (Regex part : sequence) {
      Piece uncovered =
          part instanceof Regex.Capture ? new Piece(Role.VARIABLE, List.of(part)) : null;
      if (part instanceof Regex.Repeat star
          && star.max() == Regex.UNBOUNDED
          && Shapes.unigram(star.body()) != null) {
        if (star.min() > 0) {
          run.add(new Regex.Repeat(star.body(), star.min(), star.min(), true, star.body().range()));
        }
        uncovered =
            new Piece(
                Role.UNIGRAM,
                List.of(new Regex.Repeat(star.body(), 0, Regex.UNBOUNDED, true, star.range())));
      }
      if (uncovered == null) {
        run.add(part);
      } else {
        endRun(run, pieces);
        pieces.add(uncovered);
      }
    }
    endRun(run, pieces);
    return pieces;
  }

  private static void endRun(List<Regex> run, List<Piece> pieces) {
    if (!run.isEmpty()) {
      pieces.add(new Piece(Role.CONTEXT, List.copyOf(run)));
    }
    run.clear();
  }

  public List<Piece> all(Role role) {
    return disjuncts.stream().flatMap(List::stream).filter(piece -> piece.role() == role).toList();
  }

  /** The characters that some uncovered star cannot match. */
  public CharSet restrictedCharacters() {
    return all(Role.UNIGRAM).stream()
        .map(star -> Shapes.characters(star.regex()).complement())
        .reduce(CharSet.NONE, CharSet::union);
  }

  /** The spans, as variable 0, of the contexts that pass a test. */
  EvsetAutomaton contexts(Predicate<Piece> wanted, Algebra algebra) {
    List<Regex> branches =
        disjuncts.stream()
            .<Regex>map(
                pieces ->
                    new Regex.Concat(
                        pieces.stream()
                            .map(
                                piece ->
                                    piece.role() == Role.CONTEXT && wanted.test(piece)
                                        ? new Regex.Capture(0, piece.regex(), piece.range())
                                        : piece.regex().withoutCaptures())
                            .toList(),
                        formula.range()))
            .toList();
    return allMatches(new Regex.Alternation(branches, formula.range()), 1, algebra);
  }

  /** The spans, as variable 0, that an assertion stands at or looks at in some match. */
  EvsetAutomaton sight(Regex.Assertion assertion, Algebra algebra) {
    EvsetAutomaton positions =
        allMatches(mark(formula.regex().withoutCaptures(), assertion), 1, algebra);
    SourceRange range = assertion.range();
    Regex here = new Regex.Capture(0, Regex.empty(range), range);
    List<Regex> windows = new ArrayList<>(List.of(here));
    for (Condition.Look look : assertion.condition().looks()) {
      List<Regex.Assertion> inner = look.body().find(Regex.Assertion.class);
      // A nested assertion could look anywhere, unless it is the edge that the look is heading
      // for.
      if (inner.stream()
          .anyMatch(
              nested ->
                  nested.condition()
                      != (look.ahead() ? Condition.Edge.END : Condition.Edge.START))) {
        windows.add(
            new Regex.Concat(
                List.of(
                    run(CharSet.ALL, Regex.UNBOUNDED, range),
                    here,
                    run(CharSet.ALL, Regex.UNBOUNDED, range)),
                range));
        continue;
      }
      // A look reads on for as long as the characters could be part of its body, and then one more.
      List<Regex> parts = Shapes.sequence(look.body());
      int furthest = look.ahead() ? parts.size() - 1 : 0;
      boolean endsInOne = !parts.isEmpty() && parts.get(furthest) instanceof Regex.Chars;
      CharSet passed =
          IntStream.range(0, parts.size())
              .filter(i -> !endsInOne || i != furthest)
              .mapToObj(i -> Shapes.characters(parts.get(i)))
              .reduce(CharSet.NONE, CharSet::union);
      int length = Shapes.maxLength(look.body());
      Regex body =
          run(
              passed,
              length > LONGEST_COUNTED_LOOK
                  ? Regex.UNBOUNDED
                  : Math.max(0, length - (inner.isEmpty() ? 1 : 0)),
              range);
      windows.add(
          new Regex.Concat(
              look.ahead()
                  ? List.of(here, body, run(CharSet.ALL, 1, range))
                  : List.of(run(CharSet.ALL, 1, range), body, here),
              range));
    }
    return algebra.on(
        algebra.join(
            positions,
            allMatches(
                new Regex.Capture(1, new Regex.Alternation(windows, range), range), 2, algebra)),
        Algebra.DROPPED,
        0);
  }

  private static Regex run(CharSet set, int max, SourceRange range) {
    return new Regex.Repeat(new Regex.Chars(set, range), 0, max, true, range);
  }

  private static Regex mark(Regex regex, Regex.Assertion assertion) {
    return regex instanceof Regex.Assertion && regex.equals(assertion)
        ? new Regex.Capture(0, regex, regex.range())
        : regex.mapChildren(child -> mark(child, assertion));
  }

  private static EvsetAutomaton allMatches(Regex regex, int variables, Algebra algebra) {
    return Extractors.lower(
        new Formula(
            regex,
            Collections.nCopies(variables, ""),
            Formula.Mode.ALL_MATCHES,
            true,
            regex.range()),
        algebra);
  }
}
