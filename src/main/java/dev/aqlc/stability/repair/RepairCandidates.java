package dev.aqlc.stability.repair;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Fix;
import dev.aqlc.diagnostic.Witness;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Provenance;
import dev.aqlc.regex.CharClasses;
import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.Functionality;
import dev.aqlc.regex.Regex;
import dev.aqlc.regex.Shapes;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Texts;
import dev.aqlc.stability.blame.Cause;
import dev.aqlc.stability.replay.Effect;
import dev.aqlc.syntax.DocTags;
import dev.aqlc.syntax.Literals;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Changes that might remove a fault, from the least to the most restrictive. {@link Repairs} checks
 * them.
 */
record RepairCandidates(Output output, Cause cause, Effect effect) {
  Stream<Fix> all() {
    boolean aboutText =
        switch (cause.code()) {
          case SHARED_CELL, EXPANDING_JOIN -> false;
          default -> true;
        };
    boolean ownRow =
        effect.collision() != null && effect.collision().row() == effect.change().row();
    Stream<Fix> fences =
        cause.code() == Code.MATCH_BOUNDARY_MOVES
                || (cause.code() == Code.OVERLAPPING_CELLS && !ownRow)
            ? fences()
            : Stream.of();
    return Stream.of(
            fences,
            aboutText && !ownRow ? narrowerClasses() : Stream.<Fix>of(),
            effect.collision() == null ? narrowerDomains() : Stream.<Fix>of(),
            fewerColumns())
        .flatMap(fixes -> fixes);
  }

  private String column() {
    return effect.witness().column();
  }

  /** The groups that give the column, in regexes written between slashes. */
  private Stream<Regex.Capture> groups() {
    return Provenance.of(output.view()).column(effect.change().column()).stream()
        .flatMap(
            origin ->
                origin.extractor() instanceof Formula formula
                        && formula.range().text().startsWith("/")
                    ? Functionality.captures(formula.regex(), origin.variable()).stream()
                    : Stream.of());
  }

  private Stream<Fix> fences() {
    SourceRange place = cause.labels().get(0).range();
    return groups()
        .filter(
            group ->
                group.range().equals(place)
                    && "*+?{".indexOf(place.source().text().charAt(place.end())) < 0)
        .limit(1)
        .flatMap(
            group -> {
              String all = spell(Shapes.characters(group));
              String behind = "(?<!" + spell(Shapes.edge(group, true)) + ")";
              String ahead = "(?!" + spell(Shapes.edge(group, false)) + ")";
              boolean bare =
                  group.body() instanceof Regex.Alternation && group.body().range().equals(place);
              return Stream.of(
                      List.of(behind, ""),
                      List.of("", ahead),
                      List.of(behind, ahead),
                      List.of("\\b", "\\b"),
                      List.of("(?<!" + all + ")", ahead),
                      List.of(behind, "(?!" + all + ")"),
                      List.of("(?<!" + all + ")", "(?!" + all + ")"))
                  .filter(fence -> fence.get(0).length() + fence.get(1).length() < 120)
                  .map(
                      fence ->
                          new Fix(
                              "fence the value in with "
                                  + Texts.names(
                                          fence.stream()
                                              .filter(part -> !part.isEmpty())
                                              .distinct()
                                              .toList())
                                      .replace("`, `", "` and `"),
                              Stream.of(
                                      new Fix.Replacement(
                                          place.atBegin(), fence.get(0) + (bare ? "(?:" : "")),
                                      new Fix.Replacement(
                                          place.atEnd(), (bare ? ")" : "") + fence.get(1)))
                                  .filter(r -> !r.text().isEmpty())
                                  .toList()));
            });
  }

  /** A fence never excludes white space, or the rule would stop matching in ordinary text. */
  private static String spell(CharSet characters) {
    CharSet set = characters.minus(CharClasses.SPACE);
    return set.equals(CharClasses.DIGIT)
        ? "\\d"
        : set.equals(CharClasses.WORD) ? "\\w" : set.toString();
  }

  /**
   * Takes a character of the counterexample that is not a letter, a digit or a space out of a
   * class.
   */
  private Stream<Fix> narrowerClasses() {
    Witness witness = effect.witness();
    List<Integer> suspects =
        (witness.replacement() + witness.oldValue() + witness.document())
            .codePoints()
            .filter(c -> !Character.isLetterOrDigit(c) && c != ' ')
            .distinct()
            .boxed()
            .toList();
    return cause.classes().stream()
        .filter(
            chars ->
                chars.set().size() > 1 && chars.range().text().matches("\\[.*|\\.|\\\\[a-zA-Z]"))
        .flatMap(
            chars -> suspects.stream().filter(chars.set()::contains).map(c -> narrowed(chars, c)))
        .filter(fix -> fix.replacements().get(0).text().length() < 80)
        .limit(6);
  }

  /** The column's other groups get the same change, or their domains would differ. */
  private Fix narrowed(Regex.Chars chars, int c) {
    String old = chars.range().text();
    String narrower =
        old.matches("\\[\\^[^\\[&]*[^-]]")
            ? old.substring(0, old.length() - 1) + CharSet.escape(c) + "]"
            : chars.set().minus(CharSet.of(c)).toString();
    Stream<Regex.Chars> twins =
        groups()
            .flatMap(group -> group.find(Regex.Chars.class).stream())
            .filter(
                other ->
                    other.set().equals(chars.set())
                        && other.range().source().equals(chars.range().source())
                        && !cause.classes().contains(other));
    return new Fix(
        "take " + Texts.quote(Character.toString(c)) + " out of `" + old + "`",
        Stream.concat(Stream.of(chars), twins)
            .map(Regex::range)
            .distinct()
            .sorted(Comparator.comparingInt(SourceRange::begin))
            .map(range -> new Fix.Replacement(range, narrower))
            .toList());
  }

  /** The values of one branch, or of one alternative of a group. */
  private Stream<Fix> narrowerDomains() {
    Stream<Regex> whole =
        output.domains().containsKey(effect.change().column()) || groups().count() > 1
            ? groups().map(Regex.Capture::body)
            : Stream.of();
    Stream<Regex> alternatives =
        groups()
            .flatMap(
                group ->
                    Shapes.sequence(group.body()).size() == 1
                            && Shapes.sequence(group.body()).get(0)
                                instanceof Regex.Alternation choice
                        ? choice.branches().stream()
                        : Stream.of());
    return Stream.concat(whole, alternatives)
        .filter(
            regex ->
                Shapes.characters(regex).size() > 1
                    && !regex.range().text().isEmpty()
                    && regex.range().text().length() < 120)
        .map(regex -> regex.range().text().replaceAll("(?s)^.*\\*$", "(?:$0)"))
        .distinct()
        .limit(5)
        .map(
            regex -> {
              String tag = "@domain " + Literals.spell(column()) + " /" + regex + "/";
              return retag(
                  "write only values that match `/" + regex + "/`",
                  output.syntax().tags().domains().stream()
                      .filter(domain -> domain.column().text().equals(column()))
                      .map(DocTags.Domain::range)
                      .findFirst()
                      .orElse(null),
                  tag);
            });
  }

  private Stream<Fix> fewerColumns() {
    List<String> others =
        output.updatable().stream()
            .map(output::columnName)
            .filter(name -> !name.equals(column()))
            .map(Literals::spell)
            .toList();
    DocTags.Updatable tag = output.syntax().tags().updatable();
    return others.isEmpty()
        ? Stream.of()
        : Stream.of(
            retag(
                "stop editing `" + column() + "`",
                tag == null ? null : tag.range(),
                "@updatable " + String.join(", ", others)));
  }

  /** Replaces a tag, or adds it to the view's doc comment. */
  private Fix retag(String title, @Nullable SourceRange old, String tag) {
    if (old != null) {
      return Fix.of(title, old, tag);
    }
    SourceRange comment = output.syntax().tags().comment();
    SourceRange view = output.syntax().range();
    String lineEnd = view.source().text().contains("\r\n") ? "\r\n" : "\n";
    if (comment == null) {
      return Fix.of(title, view.atBegin(), "/** " + tag + " */" + lineEnd);
    }
    int close = comment.end() - 2;
    boolean ownLine =
        view.source().line(view.source().position(close).line()).strip().startsWith("*/");
    return Fix.of(
        title,
        view.source().range(close, close),
        ownLine
            ? "* " + tag + lineEnd + " "
            : (Character.isWhitespace(view.source().text().charAt(close - 1)) ? "" : " ")
                + tag
                + " ");
  }
}
