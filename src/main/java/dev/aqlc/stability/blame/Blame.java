package dev.aqlc.stability.blame;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Label;
import dev.aqlc.engine.Engine;
import dev.aqlc.engine.Table;
import dev.aqlc.engine.match.Trace;
import dev.aqlc.plan.CannotEvaluate;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Provenance;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.Span;
import dev.aqlc.plan.Type;
import dev.aqlc.regex.Regex;
import dev.aqlc.source.SourceRange;
import dev.aqlc.stability.replay.Effect;
import dev.aqlc.stability.replay.Synthesis;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Follows a row that a counterexample loses or gains down the plan, to the construct that treats
 * the two documents differently.
 */
public final class Blame {
  private final Output output;
  private final Dag dag;
  private final Effect effect;
  private final ReplayedDocument before;
  private final ReplayedDocument after;
  private final Provenance provenance;
  private final String column;
  private final SourceRange place;

  public Blame(Output output, Dag dag, Engine engine, Effect effect) {
    this.output = output;
    this.dag = dag;
    this.effect = effect;
    before = new ReplayedDocument(effect.witness().document(), effect.oldSpan(), engine);
    after = new ReplayedDocument(effect.witness().editedDocument(), effect.newSpan(), engine);
    provenance = Provenance.of(output.view());
    column = "`" + effect.witness().column() + "`";
    place = placeOf(effect.change().column(), effect.oldSpan());
  }

  public Cause cause() {
    if (effect.collision() != null) {
      return collision(effect.collision());
    }
    if (effect.difference().merged()) {
      return cause(
          Code.SHARED_CELL,
          "emptying " + column + " can make two rows of `" + output.name() + "` one",
          new Label(place, "can stand between two empty cells"),
          "give "
              + column
              + " a `@domain` without the empty value, or put something between the cells that"
              + " always matches");
    }
    Table table = effect.before();
    for (int row : effect.difference().lost()) {
      for (int c = 0; c < table.width(); c++) {
        Span source = table.source(row, c);
        if (source != null
            && table.span(row, c) == null
            && (source.collides(before.edited)
                || (output.columns().get(c).type() == Type.DOCUMENT))) {
          return cause(
              Code.OVERLAPPING_CELLS,
              "editing " + column + " also changes the text in `" + output.columnName(c) + "`",
              new Label(output.columns().get(c).range(), "this column copies it"),
              "leave the copy out of the view; every span comes with its text");
        }
      }
    }
    Synthesis.Difference difference = effect.difference();
    int lost =
        difference.lost().contains(effect.change().row())
            ? effect.change().row()
            : difference.lost().isEmpty() ? -1 : difference.lost().get(0);
    return lost >= 0
        ? descend(output.view(), ReplayedDocument.cells(table, lost), before, after)
        : descend(
            output.view(),
            ReplayedDocument.cells(effect.after(), difference.gained().get(0)),
            after,
            before);
  }

  private Cause collision(Synthesis.Collision collision) {
    Span other = collision.span();
    String name = "`" + output.columnName(collision.column()) + "`";
    SourceRange otherPlace = placeOf(collision.column(), other);
    boolean sameColumn = collision.column() == effect.change().column();
    if (!other.equals(before.edited)) {
      return cause(
          Code.OVERLAPPING_CELLS,
          sameColumn ? "two values of " + column + " can overlap" : column + " can overlap " + name,
          new Label(
              otherPlace,
              otherPlace.equals(place)
                  ? "can overlap another match of itself"
                  : "can overlap this one"),
          sameColumn
              ? "fence the value in, so that it can begin and end in only one way"
              : "leave one of the two out of the view, or take " + column + " out of `@updatable`");
    }
    if (!sameColumn) {
      return cause(
          Code.SHARED_CELL,
          column + " and " + name + " can be the same cell",
          otherPlace.equals(place)
              ? new Label(output.columns().get(collision.column()).range(), "is also this column")
              : new Label(otherPlace, "can be the same span as this one"),
          "leave one of the two out of the view, or put something between them that always"
              + " matches");
    }
    for (Operator.Join join : dag.all(Operator.Join.class)) {
      if (join.inputs().size() > 1
          && rowsWithEdit(join) > 1
          && join.inputs().stream().allMatch(input -> rowsWithEdit(input) <= 1)) {
        return new Cause(
            Code.EXPANDING_JOIN,
            "a join can put one " + column + " into several rows of `" + output.name() + "`",
            List.of(
                new Label(
                    join.filters().isEmpty() ? join.range() : join.filters().get(0).range(),
                    "this can find several partners for one row"),
                new Label(place, "which then share this value")),
            "narrow the join, or use `union all`; if each key has one partner in your documents,"
                + " say so with `@assume key -> columns`",
            List.of());
      }
    }
    int differing =
        IntStream.range(0, output.columns().size())
            .filter(
                c ->
                    !Objects.equals(
                        effect.before().row(collision.row()).get(c),
                        effect.before().row(effect.change().row()).get(c)))
            .findFirst()
            .orElseThrow();
    return cause(
        Code.SHARED_CELL,
        "one " + column + " can stand in several rows of `" + output.name() + "`",
        new Label(
            placeOf(differing, effect.before().span(collision.row(), differing)),
            "can go with more than one of these"),
        "leave `"
            + output.columnName(differing)
            + "` out of the view, or let each "
            + column
            + " have only one");
  }

  private long rowsWithEdit(Operator operator) {
    return before.rows(operator).stream().filter(row -> row.contains(before.edited)).count();
  }

  /** The operator has the row on one side, and lacks its image on the other. */
  private Cause descend(
      Operator operator, List<@Nullable Object> row, ReplayedDocument has, ReplayedDocument lacks) {
    Supplier<Cause> own =
        switch (operator.kind()) {
          case SCAN ->
              () ->
                  leaf(
                      ((Operator.Scan) operator).extractor(),
                      row,
                      new Span(0, has.text.length()),
                      has,
                      lacks);
          case EXTRACT -> () -> extraction((Operator.Extract) operator, row, has, lacks);
          case PROJECT -> () -> projection((Operator.Project) operator, row, has, lacks);
          case MINUS ->
              () -> subtraction((Operator.Minus) operator, has.image(row, lacks), has, lacks);
          case CONSOLIDATE -> () -> consolidation(operator);
          case JOIN -> () -> selection((Operator.Join) operator, has.image(row, lacks), lacks);
          case DOCUMENT, UNION, VIEW, ORDER, TABLE, EXTERNAL ->
              () -> comparison(operator.range(), keepOut());
          case SPLIT, BLOCKS, GROUP, LIMIT, DETAG, TABLE_CALL ->
              () -> overAllRows(operator, has, lacks);
        };
    int offset = 0;
    for (Operator input : sources(operator)) {
      List<@Nullable Object> part = row.subList(offset, offset + input.width());
      if (!(input instanceof Operator.Document)
          && has.rows(input).contains(part)
          && !lacks.rows(input).contains(has.image(part, lacks))) {
        return descend(input, part, has, lacks);
      }
      offset += operator instanceof Operator.Join ? input.width() : 0;
    }
    return own.get();
  }

  /**
   * The inputs whose rows stand unchanged in the operator's. If one of them differs, the fault is
   * not the operator's own.
   */
  private static List<Operator> sources(Operator operator) {
    return switch (operator.kind()) {
      case DOCUMENT, SCAN, PROJECT, TABLE, EXTERNAL, TABLE_CALL, DETAG, SPLIT, BLOCKS, GROUP ->
          List.of();
      case MINUS -> operator.inputs().subList(0, 1);
      case EXTRACT, JOIN, UNION, CONSOLIDATE, VIEW, ORDER, LIMIT -> operator.inputs();
    };
  }

  /** Any row of the input can have a part in this one. */
  private Cause overAllRows(Operator operator, ReplayedDocument has, ReplayedDocument lacks) {
    for (Operator input :
        operator instanceof Operator.Detag ? List.<Operator>of() : operator.inputs()) {
      for (List<ReplayedDocument> sides : List.of(List.of(has, lacks), List.of(lacks, has))) {
        for (List<@Nullable Object> row : sides.get(0).rows(input)) {
          if (!sides.get(1).rows(input).contains(sides.get(0).image(row, sides.get(1)))) {
            return descend(input, row, sides.get(0), sides.get(1));
          }
        }
      }
    }
    return cause(
        Code.EDIT_CHANGES_COMPARISON,
        consequence(),
        new Label(operator.range(), "can change the result of this"),
        keepOut());
  }

  private Cause extraction(
      Operator.Extract extract,
      List<@Nullable Object> row,
      ReplayedDocument has,
      ReplayedDocument lacks) {
    return row.get(extract.column()) instanceof Span window
        ? leaf(
            extract.extractor(),
            row.subList(extract.input().width(), row.size()),
            window,
            has,
            lacks)
        : comparison(extract.range(), keepOut());
  }

  private Cause subtraction(
      Operator.Minus minus,
      List<@Nullable Object> image,
      ReplayedDocument has,
      ReplayedDocument lacks) {
    return lacks.rows(minus.right()).contains(image)
        ? descend(minus.right(), image, /* has= */ lacks, /* lacks= */ has)
        : comparison(minus.range(), keepOut());
  }

  private Cause consolidation(Operator operator) {
    return cause(
        Code.EDIT_CHANGES_CONSOLIDATION,
        consequence(),
        new Label(operator.range(), "can change which span wins here"),
        "make the competing spans unable to reach into a value of "
            + column
            + ", or narrow its values with `@domain`");
  }

  private Cause selection(
      Operator.Join join, List<@Nullable Object> image, ReplayedDocument lacks) {
    for (Filter filter : join.filters()) {
      if (fails(filter, join, image, lacks)) {
        return comparison(
            filter.range(),
            filter instanceof Filter.Follows
                ? "a value of another length moves its neighbours; give "
                    + column
                    + " a `@domain` of one length, or keep it out of the gap"
                : keepOut());
      }
    }
    return comparison(join.range(), keepOut());
  }

  private Cause comparison(SourceRange range, String help) {
    return cause(
        Code.EDIT_CHANGES_COMPARISON,
        consequence(),
        new Label(range, "can change the result of this test"),
        help);
  }

  private String keepOut() {
    return "keep "
        + column
        + " out of the comparison, or narrow its values with `@domain` to those that pass it alike";
  }

  /**
   * With the join's other filters gone, the product can be too large to try. The filter is then as
   * likely as any.
   */
  private static boolean fails(
      Filter filter, Operator join, List<@Nullable Object> row, ReplayedDocument side) {
    try {
      return !side.rows(new Operator.Join(join.inputs(), List.of(filter), join.range()))
          .contains(row);
    } catch (CannotEvaluate e) {
      return true;
    }
  }

  private Cause projection(
      Operator.Project project,
      List<@Nullable Object> row,
      ReplayedDocument has,
      ReplayedDocument lacks) {
    List<Scalar> both = new ArrayList<>(project.columns());
    both.addAll(
        Operator.Project.of(
                project.input(), IntStream.range(0, project.input().width()), project.range())
            .columns());
    for (List<@Nullable Object> wide :
        has.rows(new Operator.Project(project.input(), both, project.range()))) {
      List<@Nullable Object> source = wide.subList(row.size(), wide.size());
      if (wide.subList(0, row.size()).equals(row)
          && !lacks.rows(project.input()).contains(has.image(source, lacks))) {
        return descend(project.input(), source, has, lacks);
      }
    }
    Scalar computed =
        IntStream.range(0, row.size())
            .filter(c -> !project.columns().get(c).arguments().isEmpty())
            .boxed()
            .min(
                Comparator.comparing(
                    c ->
                        lacks.rows(project).stream()
                            .anyMatch(
                                other ->
                                    Objects.equals(other.get(c), has.image(row, lacks).get(c)))))
            .map(project.columns()::get)
            .orElse(null);
    boolean isSpan =
        computed == null || computed.type().isLocated() || computed instanceof Scalar.Text;
    return cause(
        Code.EDIT_CHANGES_CONTEXT,
        consequence(),
        new Label(
            computed == null ? project.range() : computed.range(),
            isSpan ? "can change the extent of this span" : "can change this value"),
        "keep this "
            + (isSpan ? "span" : "value")
            + " away from "
            + column
            + ", or leave it out of the view");
  }

  private Cause leaf(
      Extractor extractor,
      List<@Nullable Object> row,
      Span window,
      ReplayedDocument has,
      ReplayedDocument lacks) {
    return new MatchBlame(
            extractor,
            ReplayedDocument.spans(row),
            window,
            has,
            lacks,
            new Label(place, "this value"),
            column)
        .cause(consequence(), output.domains().containsKey(effect.change().column()));
  }

  private String consequence() {
    Synthesis.Difference difference = effect.difference();
    boolean own = difference.lost().contains(effect.change().row());
    String verb =
        difference.lost().isEmpty()
            ? "add a row to"
            : (difference.gained().isEmpty() ? "remove " : "change ")
                + (own ? "its own row of" : "another row of");
    return "editing " + column + " can " + verb + " `" + output.name() + "`";
  }

  private Cause cause(Code code, String message, Label counterpart, String help) {
    List<Regex.Chars> classes =
        dag.extractors().stream()
            .flatMap(
                extractor ->
                    extractor instanceof Formula formula
                        ? formula.regex().find(Regex.Capture.class).stream()
                        : Stream.of())
            .filter(capture -> capture.range().equals(place))
            .flatMap(capture -> capture.find(Regex.Chars.class).stream())
            .toList();
    return new Cause(
        code,
        message,
        counterpart.range().equals(place)
            ? List.of(new Label(place, "this value " + counterpart.text()))
            : List.of(new Label(place, "this value"), counterpart),
        help,
        classes);
  }

  /** The group, of all in a column's Prov, that gave a span in the old document. */
  private SourceRange placeOf(int outputColumn, @Nullable Span span) {
    for (Provenance.Origin origin : provenance.column(outputColumn)) {
      for (Operator leaf : dag.bottomUp()) {
        Extractor extractor =
            leaf instanceof Operator.Scan scan
                ? scan.extractor()
                : leaf instanceof Operator.Extract extract ? extract.extractor() : null;
        if (span == null
            || extractor == null
            || !extractor
                .range()
                .equals(origin.extractor() == null ? null : origin.extractor().range())) {
          continue;
        }
        int first = leaf.width() - extractor.variables().size();
        for (List<@Nullable Object> row : before.rows(leaf)) {
          if (span.equals(row.get(first + origin.variable()))) {
            List<Trace.Step> path =
                origin.places().size() > 1 && extractor instanceof Formula formula
                    ? Trace.of(
                        formula,
                        before.text,
                        new Span(0, before.text.length()),
                        ReplayedDocument.spans(row.subList(first, row.size())))
                    : null;
            return Stream.ofNullable(path)
                .flatMap(List::stream)
                .filter(step -> step.at() == span.begin())
                .map(step -> step.node().range())
                .filter(origin.places()::contains)
                .findFirst()
                .orElse(origin.places().get(0));
          }
        }
      }
    }
    return provenance.column(outputColumn).stream()
        .sorted(Comparator.comparing(origin -> origin.extractor() != null))
        .map(origin -> origin.places().get(0))
        .findFirst()
        .orElseThrow();
  }
}
