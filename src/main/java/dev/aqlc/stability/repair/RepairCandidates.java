package dev.aqlc.stability.repair;

import static java.util.Objects.requireNonNull;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Fix;
import dev.aqlc.diagnostic.Witness;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Provenance;
import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.Functionality;
import dev.aqlc.regex.Regex;
import dev.aqlc.regex.RegexSpelling;
import dev.aqlc.regex.Shapes;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Texts;
import dev.aqlc.stability.blame.Cause;
import dev.aqlc.stability.replay.Effect;
import dev.aqlc.syntax.DocTags;
import dev.aqlc.syntax.Literals;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Changes that might remove a fault. {@link Repairs} checks them. */
record RepairCandidates(Output output, Cause cause, Effect effect) {
  private boolean hitsOwnRow() {
    return effect.collision() != null && effect.collision().row() == effect.change().row();
  }

  private boolean isAboutText() {
    return cause.code() != Code.SHARED_CELL && cause.code() != Code.EXPANDING_JOIN && !hitsOwnRow();
  }

  private String column() {
    return effect.witness().column();
  }

  /** The groups that give the column, in regexes written between slashes. */
  private Stream<Regex.Capture> groups() {
    return origins().flatMap(this::groups);
  }

  private Stream<Regex.Capture> groups(Provenance.Origin origin) {
    return Functionality.captures(
        ((Formula) requireNonNull(origin.extractor())).regex(), origin.variable())
        .stream();
  }

  private Stream<Provenance.Origin> origins() {
    return Provenance.of(output.view()).column(effect.change().column()).stream()
        .filter(
            origin ->
                origin.extractor() instanceof Formula formula
                    && formula.range().text().matches("(?s)[/'].*"));
  }

  /** Around the group of the edited cell, and around its whole regex if that is more. */
  List<Fences> fences() {
    SourceRange place = cause.labels().get(0).range();
    List<Fences> fences = new ArrayList<>();
    for (Provenance.Origin origin :
        isAboutText() ? origins().toList() : List.<Provenance.Origin>of()) {
      Formula formula = (Formula) requireNonNull(origin.extractor());
      SourceRange literal = formula.range();
      Regex.Capture group =
          groups(origin).filter(each -> each.range().equals(place)).findFirst().orElse(null);
      if (group != null && fences.isEmpty()) {
        // Flags at the start have to go on applying to all that follows.
        Matcher flags = Pattern.compile("[/'](?:\\(\\?[a-zA-Z-]+\\))*").matcher(literal.text());
        SourceRange inside =
            literal
                .source()
                .range(literal.begin() + (flags.lookingAt() ? flags.end() : 1), literal.end() - 1);
        boolean isWhole = group.range().contains(inside) || group.equals(formula.regex());
        if (!isWhole
            && literal.contains(place)
            && "*+?{".indexOf(place.source().text().charAt(place.end())) < 0) {
          fences.add(Fences.around(group, place, "value"));
        }
        fences.add(Fences.around(formula.regex(), inside, isWhole ? "value" : "match"));
      }
    }
    return fences;
  }

  /**
   * Takes a character of the counterexample that is not a letter, a digit or a space out of a
   * class.
   */
  Stream<Fix> narrowerClasses() {
    if (!isAboutText()) {
      return Stream.of();
    }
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
            : RegexSpelling.of(chars.set().minus(CharSet.of(c)));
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

  /** The values of one of several groups, or narrower {@link Forms}. */
  Stream<Fix> narrowerDomains() {
    Stream<String> whole =
        output.domains().containsKey(effect.change().column()) || groups().count() > 1
            ? groups()
                .map(Regex.Capture::body)
                .filter(body -> Shapes.characters(body).size() > 1)
                .map(RegexSpelling::of)
                .filter(regex -> regex.length() < 120)
            : Stream.of();
    return Stream.concat(whole, groups().limit(3).flatMap(Forms::of))
        .filter(regex -> effect.collision() == null && !regex.isEmpty())
        .map(regex -> regex.replaceAll("(?s)^.*\\*$", "(?:$0)").replace("*\\/", "{0,}\\/"))
        .distinct()
        .limit(10)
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

  Stream<Fix> fewerColumns() {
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
