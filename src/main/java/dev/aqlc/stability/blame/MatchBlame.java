package dev.aqlc.stability.blame;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Label;
import dev.aqlc.engine.WholeMatch;
import dev.aqlc.engine.match.Trace;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Span;
import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.Regex;
import dev.aqlc.regex.Shapes;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Texts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Explains why an extractor has a match in one document of a counterexample and not in the other.
 */
record MatchBlame(
    Extractor extractor,
    List<@Nullable Span> row,
    Span window,
    ReplayedDocument has,
    ReplayedDocument lacks,
    Label value,
    String column) {
  private static final int MAX_LABELS = 3;

  Cause cause(String consequence, boolean declared) {
    String narrow = "narrow its values with `@domain`";
    if (!(extractor instanceof Formula formula)) {
      return row.contains(has.edited)
          ? mismatch(extractor.range(), declared, List.of())
          : cause(
              Code.EDIT_CHANGES_CONTEXT,
              consequence,
              List.of(new Label(extractor.range(), "can make or break a match of this dictionary")),
              "remove the entries that share words with a value of " + column + ", or " + narrow,
              List.of());
    }
    List<Trace.Step> path =
        Objects.requireNonNullElse(Trace.of(formula, has.text, window, row), List.of());
    List<Regex.Chars> reading =
        path.stream()
            .filter(step -> step.at() >= has.edited.begin() && step.at() < has.edited.end())
            .map(Trace.Step::node)
            .filter(Regex.Chars.class::isInstance)
            .map(Regex.Chars.class::cast)
            .distinct()
            .toList();
    for (Trace.Step step : path) {
      if (step.node() instanceof Regex.Capture capture
          && has.edited.equals(row.get(capture.variable()))
          && capture.find(Regex.Assertion.class).isEmpty()
          && !new WholeMatch(capture).test(lacks.value())) {
        return mismatch(capture.range(), declared, reading);
      }
    }
    List<@Nullable Span> image = ReplayedDocument.spans(has.image(new ArrayList<>(row), lacks));
    Span otherWindow =
        new Span(
            Math.min(window.begin(), lacks.edited.begin()),
            Math.max(0, window.end() + lacks.text.length() - has.text.length()));
    if (formula.matching() != Formula.Mode.ALL_MATCHES
        && Trace.of(formula, lacks.text, otherWindow, image) != null) {
      return cause(
          Code.MATCH_BOUNDARY_MOVES,
          consequence,
          List.of(new Label(formula.range(), "can make a match of this begin or end elsewhere")),
          "fence the value in with a lookbehind and a lookahead, so that the text beside it cannot"
              + " join it, or "
              + narrow,
          reading);
    }
    List<Regex> parts = Shapes.sequence(formula.regex().withoutCaptures());
    List<Regex> used =
        row.contains(has.edited)
            ? List.of()
            : parts.stream()
                .filter(part -> part.find(Regex.Chars.class).stream().anyMatch(reading::contains))
                .toList();
    for (Regex part : used) {
      CharSet allowed =
          part instanceof Regex.Repeat star && star.max() == Regex.UNBOUNDED
              ? Shapes.unigram(star.body())
              : null;
      OptionalInt stopper =
          lacks
              .value()
              .codePoints()
              .filter(c -> allowed != null && !allowed.contains(c))
              .findFirst();
      if (stopper.isPresent() && used.size() == 1) {
        String shown = Texts.quote(Character.toString(stopper.getAsInt()));
        return cause(
            Code.RESTRICTED_CHARACTER,
            consequence,
            List.of(
                new Label(
                    part.range(),
                    "can lie in the text that this skips, which cannot hold " + shown)),
            "let this part skip " + shown + " too, or keep it out of the values of " + column,
            reading);
      }
    }
    List<Label> labels =
        new ArrayList<>(
            joined(used).stream()
                .map(range -> new Label(range, "can be the text that another match needs here"))
                .toList());
    if (labels.isEmpty()) {
      path.stream()
          .filter(step -> step.node() instanceof Regex.Assertion)
          .sorted(Comparator.comparingInt(this::distance))
          .limit(1)
          .forEach(step -> labels.add(new Label(step.node().range(), "can change what this sees")));
    }
    if (labels.isEmpty()) {
      labels.add(new Label(formula.range(), "can make or break a match of this"));
    }
    return cause(
        Code.EDIT_CHANGES_CONTEXT,
        consequence,
        labels,
        "make the context unable to match a value of " + column + ", or " + narrow,
        reading);
  }

  /** Of two assertions, blames the one that looks towards the edit from nearer by. */
  private int distance(Trace.Step step) {
    boolean facing =
        ((Regex.Assertion) step.node())
            .condition().looks().stream()
                .anyMatch(
                    look ->
                        look.ahead()
                            ? step.at() < has.edited.end() || has.edited.isEmpty()
                            : step.at() > has.edited.begin() || has.edited.isEmpty());
    return (facing ? 0 : has.text.length() + 1)
        + Math.max(0, Math.max(has.edited.begin() - step.at(), step.at() - has.edited.end()));
  }

  /** The ranges of parts, with those that touch in the source made one. */
  private static List<SourceRange> joined(List<Regex> parts) {
    List<SourceRange> ranges = new ArrayList<>();
    for (Regex part : parts) {
      int last = ranges.size() - 1;
      if (last >= 0 && ranges.get(last).atEnd().equals(part.range().atBegin())) {
        ranges.set(last, ranges.get(last).cover(part.range()));
      } else if (ranges.size() < MAX_LABELS) {
        ranges.add(part.range());
      }
    }
    return ranges;
  }

  private Cause mismatch(SourceRange branch, boolean declared, List<Regex.Chars> reading) {
    return cause(
        Code.DOMAIN_MISMATCH,
        (declared ? "the `@domain` of " + column + " has values" : column + " can hold values")
            + " that one of its sources does not match",
        List.of(new Label(branch, "cannot be " + Texts.quote(lacks.value()) + " here")),
        declared
            ? "narrow the `@domain`, or widen this part to match it"
            : "let every branch match the same values, or give "
                + column
                + " a `@domain` that all of them match",
        reading);
  }

  private Cause cause(
      Code code, String message, List<Label> counterparts, String help, List<Regex.Chars> reading) {
    List<Label> labels = new ArrayList<>(List.of(value));
    for (Label label : counterparts) {
      if (label.range().equals(value.range())) {
        labels.set(0, new Label(value.range(), value.text() + " " + label.text()));
      } else {
        labels.add(label);
      }
    }
    Stream<Regex.Chars> own =
        extractor instanceof Formula formula
            ? formula.regex().find(Regex.Chars.class).stream()
                .filter(chars -> value.range().contains(chars.range()))
            : Stream.of();
    return new Cause(
        code, message, labels, help, Stream.concat(own, reading.stream()).distinct().toList());
  }
}
