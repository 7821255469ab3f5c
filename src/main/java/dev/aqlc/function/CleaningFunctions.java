package dev.aqlc.function;

import static dev.aqlc.function.Builtin.declare;
import static java.util.stream.Collectors.joining;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.CompileError;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.function.Parameter.Kind;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.FunctionGraph;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.ScalarFunction;
import dev.aqlc.plan.Type;
import dev.aqlc.plan.ValueSet;
import dev.aqlc.regex.Regexes;
import dev.aqlc.source.SourceRange;
import dev.aqlc.syntax.Expression;
import dev.aqlc.syntax.Name;
import java.math.BigInteger;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The functions that make new values. Each says which texts it can give, for the verdicts on
 * statements.
 */
final class CleaningFunctions {
  private static final Parameter VALUE = Parameter.of(Kind.VALUE, "value");
  private static final Parameter FORMAT = Parameter.of(Kind.STRING, "format");

  static final List<Builtin> ALL =
      List.of(
          declare("Concat", "The texts of the values, one after another.", VALUE.several())
              .value(
                  "no",
                  call ->
                      text(
                          "Concat",
                          call,
                          call.several(0),
                          in ->
                              IntStream.range(0, in.count()).mapToObj(in::text).collect(joining()),
                          new ValueSet.Sequence(sets(call.several(0))))),
          declare(
                  "Coalesce",
                  "The first value that is not null. Beside a text, a span gives its text.",
                  VALUE.several())
              .value("yes", CleaningFunctions::coalesce),
          declare(
                  "Mask",
                  "The text with each letter and digit replaced, but for the last `keep`.",
                  VALUE,
                  Parameter.of(Kind.STRING, "*"),
                  Parameter.of(Kind.SIZE, "keep").optional())
              .value("no", CleaningFunctions::mask),
          declare(
                  "Lookup",
                  "The value that a CSV or XLSX map has for the text, or null.",
                  VALUE,
                  Parameter.of(Kind.STRING, "file"))
              .value("no", CleaningFunctions::lookup),
          declare(
                  "Rewrite",
                  "The text with each match replaced, as by `--rewrite`, in linear time.",
                  VALUE,
                  Parameter.of(Kind.REGEX, "regex"),
                  Parameter.of(Kind.STRING, "replacement"))
              .value(
                  "no",
                  call -> {
                    Rewriting rewriting = new Rewriting(call.parsed(1), call.strings(2).get(0));
                    return text(
                        "Rewrite",
                        call,
                        List.of(call.scalar(0)),
                        rewriting::apply,
                        rewriting.of(ValueSet.of(call.scalar(0))));
                  }),
          declare(
                  "FormatDate",
                  "The date in the last format, or null if none of the others reads it as a real"
                      + " date.",
                  VALUE,
                  Parameter.of(Kind.STRING, "from").several(),
                  Parameter.of(Kind.STRING, "to"))
              .value("no", CleaningFunctions::formatDate),
          declare(
                  "ShiftDate",
                  "The date moved by some days, in the first format that reads it, or null.",
                  VALUE,
                  Parameter.of(Kind.INTEGER, "days"),
                  FORMAT.several())
              .value("no", CleaningFunctions::shiftDate),
          declare(
                  "Pseudonym",
                  "A text of a finite regex, or an entry of a dictionary that is named in its"
                      + " place, chosen by the key and the value.",
                  VALUE,
                  Parameter.of(Kind.REGEX, "language"))
              .value("no", CleaningFunctions::pseudonym),
          declare(
                  "KeyedInt",
                  "A whole number from `least` to `most`, chosen by the key and the value.",
                  VALUE,
                  Parameter.of(Kind.NUMBER, "least"),
                  Parameter.of(Kind.NUMBER, "most"))
              .value("no", CleaningFunctions::keyedInt));

  /** More numbers than this are described by their digits. */
  private static final int MAX_LISTED = 2000;

  private CleaningFunctions() {}

  private static Scalar text(
      String name,
      Invocation call,
      List<Scalar> arguments,
      ScalarFunction.Evaluation evaluation,
      ValueSet values) {
    return call(name, Type.TEXT, false, call, arguments, evaluation, values);
  }

  private static Scalar call(
      String name,
      Type type,
      boolean keyed,
      Invocation call,
      List<Scalar> arguments,
      ScalarFunction.Evaluation evaluation,
      ValueSet values) {
    return new Scalar.Call(
        new ScalarFunction(
            name,
            evaluation,
            ignored -> FunctionGraph.OPAQUE,
            ScalarFunction.Reads.VALUES,
            true,
            null,
            ignored -> values,
            keyed),
        arguments,
        type,
        call.range());
  }

  private static List<ValueSet> sets(List<Scalar> scalars) {
    return scalars.stream().map(ValueSet::of).toList();
  }

  static CompileError invalid(SourceRange range, String message) {
    return Diagnostic.of(Code.INVALID_ARGUMENT, range, message).raise();
  }

  private static Scalar coalesce(Invocation call) {
    List<Scalar> given = call.several(0);
    boolean hasText = given.stream().anyMatch(value -> value.type().isText());
    List<Scalar> values =
        given.stream()
            .map(
                value ->
                    hasText && value.type() == Type.SPAN
                        ? new Scalar.Text(value, value.range())
                        : value)
            .toList();
    Type type = Type.NULL;
    for (Scalar value : values) {
      type =
          Optional.ofNullable(type.unite(value.type()))
              .orElseThrow(
                  () ->
                      invalid(
                          value.range(),
                          "this is " + value.type() + ", unlike the values before it"));
    }
    return new Scalar.Case(
        given.stream()
            .limit(given.size() - 1L)
            .<Filter>map(
                value -> new Filter.Not(new Filter.IsNull(value, value.range()), value.range()))
            .toList(),
        values,
        type,
        call.range());
  }

  private static Scalar mask(Invocation call) {
    Name mask = call.strings(1).get(0);
    if (mask.text().codePointCount(0, mask.text().length()) != 1) {
      throw invalid(mask.range(), "a mask is one character");
    }
    int keep = call.written(2).isEmpty() ? 0 : call.number(2);
    return text(
        "Mask",
        call,
        List.of(call.scalar(0)),
        in -> mask(in.text(0), mask.text().codePointAt(0), keep),
        new ValueSet.Masked(ValueSet.of(call.scalar(0)), mask.text().codePointAt(0), keep > 0));
  }

  private static String mask(String text, int mask, int keep) {
    int[] characters = text.codePoints().toArray();
    int seen = 0;
    for (int i = characters.length - 1; i >= 0; i--) {
      if (Character.isLetterOrDigit(characters[i]) && seen++ >= keep) {
        characters[i] = mask;
      }
    }
    return new String(characters, 0, characters.length);
  }

  /** Accents match whether they are composed or not, as in {@code --map}. */
  private static Scalar lookup(Invocation call) {
    Map<String, String> map = call.map(call.strings(1).get(0));
    Map<String, String> composed = new HashMap<>();
    map.forEach(
        (key, value) ->
            composed.putIfAbsent(Normalizer.normalize(key, Normalizer.Form.NFC), value));
    return text(
        "Lookup",
        call,
        List.of(call.scalar(0)),
        in ->
            Optional.ofNullable(map.get(in.text(0)))
                .orElseGet(
                    () -> composed.get(Normalizer.normalize(in.text(0), Normalizer.Form.NFC))),
        new ValueSet.Mapped(ValueSet.of(call.scalar(0)), map));
  }

  private static Scalar formatDate(Invocation call) {
    List<DatePattern> from = call.strings(1).stream().map(DatePattern::new).toList();
    DatePattern to = new DatePattern(call.strings(2).get(0));
    if (from.stream().noneMatch(to::canWriteFrom)) {
      throw invalid(
          call.strings(2).get(0).range(),
          "this format needs a part of a date that the others do not read");
    }
    for (int i = 0; i < from.size(); i++) {
      if (to.assumesCenturyOf(from.get(i))) {
        call.warn(
            Diagnostic.of(
                    Code.ASSUMED_CENTURY,
                    call.strings(1).get(i).range(),
                    "a year of two digits is read as one of 2000 to 2099")
                .help(
                    "for earlier years, put the century in with `Rewrite`, and read four digits"));
      }
    }
    return text(
        "FormatDate",
        call,
        List.of(call.scalar(0)),
        in ->
            from.stream()
                .flatMap(format -> format.read(in.text(0)).flatMap(to::write).stream())
                .findFirst()
                .orElse(null),
        to.values());
  }

  private static Scalar shiftDate(Invocation call) {
    List<DatePattern> formats = call.strings(2).stream().map(DatePattern::new).toList();
    formats.forEach(DatePattern::requireWholeDate);
    return text(
        "ShiftDate",
        call,
        List.of(call.scalar(0), call.scalar(1)),
        in ->
            formats.stream()
                .flatMap(format -> format.shift(in.text(0), in.integer(1)).stream())
                .findFirst()
                .orElse(null),
        DatePattern.values(formats));
  }

  private static Scalar pseudonym(Invocation call) {
    FiniteLanguage language =
        call.written(1).get(0) instanceof Expression.RegexLiteral
            ? FiniteLanguage.of(call.parsed(1).tree().withoutCaptures())
            : FiniteLanguage.of(call.dictionary(call.strings(1).get(0), null));
    return call(
        "Pseudonym",
        Type.TEXT,
        true,
        call,
        List.of(call.scalar(0)),
        in -> {
          String pseudonym =
              language.member().apply(in.key().choose("Pseudonym", in.text(0), language.size()));
          in.key().remember(in.text(0), pseudonym);
          return pseudonym;
        },
        language.values());
  }

  private static Scalar keyedInt(Invocation call) {
    int least = call.number(1);
    int most = call.number(2);
    if (most < least) {
      throw invalid(call.range(), "`most` is below `least`");
    }
    long count = (long) most - least + 1;
    ValueSet values =
        count <= MAX_LISTED
            ? new ValueSet.Listed(
                IntStream.rangeClosed(least, most).mapToObj(Integer::toString).toList())
            : new ValueSet.Matching(
                Regexes.parse(
                    (least < 0 ? "-?" : "")
                        + "[0-9]{"
                        + (least > 0 ? Integer.toString(least).length() : 1)
                        + ","
                        + Math.max(
                            Integer.toString(least).length(), Integer.toString(most).length())
                        + "}",
                    call.range()),
                text ->
                    text.matches("-?[1-9]\\d{0,9}")
                        && Long.parseLong(text) >= least
                        && Long.parseLong(text) <= most,
                List.of(Integer.toString(least), Integer.toString(most)));
    return call(
        "KeyedInt",
        Type.INTEGER,
        true,
        call,
        List.of(call.scalar(0)),
        in ->
            (int)
                (least
                    + in.key()
                        .choose("KeyedInt", in.text(0), BigInteger.valueOf(count))
                        .longValueExact()),
        values);
  }
}
