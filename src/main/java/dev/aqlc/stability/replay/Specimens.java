package dev.aqlc.stability.replay;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.aqlc.automata.Budget;
import dev.aqlc.engine.Engine;
import dev.aqlc.nfa.Alphabet;
import dev.aqlc.plan.CannotEvaluate;
import dev.aqlc.plan.Dag;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.JoinStep;
import dev.aqlc.plan.Lookup;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Scalar;
import dev.aqlc.regex.CharSet;
import dev.aqlc.regex.Condition;
import dev.aqlc.regex.Regex;
import dev.aqlc.regex.Shapes;
import dev.aqlc.source.SourceRange;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes up texts in which operators have rows. It works upwards from the extractors: it assembles
 * texts from those of an operator's inputs, and keeps the ones that the engine confirms.
 */
public final class Specimens {
  private static final int WANTED = 8;
  private static final int TRIES = 40;

  /** How many characters in three are picked at random from their class. */
  private static final List<Integer> VARIETIES = List.of(0, 3, 0, 1, 0);

  private static final List<String> SEPARATORS =
      List.of(" ", " ", " ", "", "\n", ", ", " x ", "-", ". ");

  private static final Set<Operator.Kind> INHERITING =
      EnumSet.of(
          Operator.Kind.VIEW,
          Operator.Kind.PROJECT,
          Operator.Kind.CONSOLIDATE,
          Operator.Kind.UNION,
          Operator.Kind.ORDER);

  /** Most operators of a large program serve several views, so each is charged a part. */
  private static final int SHARING = 4;

  /** What one operator's texts may cost. */
  private static final long MAX_COST = 400_000;

  private final Engine engine;
  private final Random random;
  private final IdentityHashMap<Operator, List<String>> texts;
  private final List<String> fragments = new ArrayList<>();
  private final Map<CharSet, int[]> characters = new HashMap<>();
  private int samples;

  /** The count that the sample being written takes to its greatest. */
  private @Nullable SourceRange stretched;

  private long cost;

  /**
   * Those of every operator of a view. The cost is charged once all are there, since other views
   * will want them too.
   */
  public Specimens(Dag dag, SpecimenBook book, Budget budget, Random random) {
    this(book.engine(), random, new IdentityHashMap<>());
    for (Operator operator : dag.bottomUp()) {
      SpecimenBook.Page page = book.page(operator, () -> page(operator));
      texts.put(operator, page.texts());
      if (!INHERITING.contains(operator.kind())) {
        fragments.addAll(page.texts());
      }
      budget.spend(page.cost() / SHARING);
    }
  }

  private Specimens(Engine engine, Random random, IdentityHashMap<Operator, List<String>> texts) {
    this.engine = engine;
    this.random = random;
    this.texts = texts;
  }

  private SpecimenBook.Page page(Operator operator) {
    Specimens maker = new Specimens(engine, new Random(operator.range().text().hashCode()), texts);
    operator.inputs().forEach(input -> maker.fragments.addAll(of(input)));
    return new SpecimenBook.Page(
        maker.collect(operator, operator.inputs().isEmpty() ? 1 : 50), maker.cost);
  }

  /**
   * What the engine may spend on one character. A large count can keep thousands of threads alive.
   */
  static long weight(Dag dag) {
    return dag.extractors().stream().mapToLong(Specimens::weight).max().orElse(1);
  }

  private static long weight(Extractor extractor) {
    return extractor instanceof Formula formula
        ? 1
            + formula.regex().find(Regex.Repeat.class).stream()
                    .filter(
                        repeat ->
                            (repeat.max() == Regex.UNBOUNDED ? repeat.min() : repeat.max()) >= 50)
                    .mapToLong(Shapes::unrolledSize)
                    .sum()
                / 60
            + Shapes.unrolledSize(formula.regex()) / 5000
        : 1;
  }

  /** Texts in which the operator has rows. */
  public List<String> of(Operator operator) {
    return requireNonNull(texts.get(operator));
  }

  /** A text that some operator cares about. */
  String fragment() {
    return fragments.isEmpty() ? "a" : pick(fragments);
  }

  String separator() {
    return pick(SEPARATORS);
  }

  <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }

  private List<String> collect(Operator operator, int overhead) {
    return switch (operator.kind()) {
      case DOCUMENT, EXTERNAL, TABLE_CALL, DETAG -> List.of("");
      case TABLE ->
          Stream.concat(
                  ((Operator.Table) operator)
                      .rows().stream()
                          .flatMap(List::stream)
                          .filter(String.class::isInstance)
                          .map(Object::toString)
                          .limit(WANTED),
                  Stream.of(""))
              .toList();
      case VIEW, PROJECT, CONSOLIDATE, UNION, ORDER -> inherited(operator);
      case SPLIT, GROUP, LIMIT ->
          confirmed(
              operator,
              overhead,
              () -> mix(specimen(operator.inputs().get(0)), specimen(operator.inputs().get(0))));
      case BLOCKS ->
          confirmed(
              operator,
              overhead,
              () ->
                  Stream.generate(() -> specimen(operator.inputs().get(0)))
                      .limit(
                          Math.min(
                              ((Operator.Blocks) operator).min() + (long) random.nextInt(2), 100))
                      .collect(joining(pick(List.of(" ", " ", "")))));
      case SCAN ->
          confirmed(operator, overhead, () -> sample(((Operator.Scan) operator).extractor()));
      case EXTRACT ->
          confirmed(
              operator,
              overhead,
              () ->
                  mix(
                      specimen(operator.inputs().get(0)),
                      sample(((Operator.Extract) operator).extractor())));
      case JOIN -> confirmed(operator, overhead, () -> assemble((Operator.Join) operator));
      case MINUS ->
          confirmed(
              operator,
              overhead,
              () ->
                  mix(specimen(operator.inputs().get(0)), random.nextBoolean() ? "" : fragment()));
    };
  }

  /** For an operator that has rows wherever one of its inputs does. */
  private List<String> inherited(Operator operator) {
    List<String> all =
        new ArrayList<>(
            operator.inputs().stream().flatMap(input -> of(input).stream()).distinct().toList());
    Collections.shuffle(all, random);
    return all.subList(0, Math.min(all.size(), 4 * WANTED));
  }

  private List<String> confirmed(Operator operator, int overhead, Supplier<String> candidates) {
    long weight = operator instanceof Operator.Scan scan ? weight(scan.extractor()) : 1;
    Set<String> kept = new LinkedHashSet<>();
    boolean hopeless =
        !(operator instanceof Operator.Minus)
            && operator.inputs().stream().anyMatch(input -> of(input).isEmpty());
    for (int i = 0;
        !hopeless
            && i < (kept.isEmpty() ? 4 * TRIES : TRIES)
            && kept.size() < (operator.inputs().isEmpty() ? 2 * WANTED : WANTED);
        i++) {
      String text = candidates.get();
      text = i % 3 == 2 ? separator() + text + separator() : text;
      long price = overhead + weight * text.length();
      if (price > (MAX_COST - cost) / 4) {
        cost += text.length();
        hopeless = cost > MAX_COST;
        continue;
      }
      cost += price;
      if (hasRows(operator, text)) {
        kept.add(text);
      }
    }

    return List.copyOf(kept);
  }

  /** A text that reaches a user-defined function is of no use. */
  private boolean hasRows(Operator operator, String text) {
    try {
      return engine.extract(operator, text).size() > 0;
    } catch (CannotEvaluate e) {
      return false;
    }
  }

  private String assemble(Operator.Join join) {
    List<JoinStep> steps = JoinStep.order(join);
    String text = "";
    for (JoinStep step : steps) {
      String part = specimen(step.input());
      Filter.Follows follows =
          step.linking().stream()
              .filter(Filter.Follows.class::isInstance)
              .map(Filter.Follows.class::cast)
              .findFirst()
              .orElse(null);
      if (follows == null) {
        text = text.isEmpty() ? part : mix(text, part);
      } else {
        text =
            JoinStep.reads(List.of(follows.second()), step.columns())
                ? text + gap(follows, join) + part
                : part + gap(follows, join) + text;
      }
    }
    return random.nextInt(3) > 0 ? text : mix(text, hint(join));
  }

  private String specimen(Operator operator) {
    return of(operator).isEmpty() ? fragment() : pick(of(operator));
  }

  private String gap(Filter.Follows follows, Operator.Join join) {
    int size = Math.max(0, Math.min(random.nextBoolean() ? follows.min() : follows.max(), 500));
    return random.nextInt(3) == 0
        ? pick(List.of("", " ")) + hint(join) + pick(List.of("", " "))
        : follows.inTokens() ? " " + "x ".repeat(size) : " ".repeat(size);
  }

  /** Something that a filter of the join looks for. */
  private String hint(Operator.Join join) {
    List<String> hints = join.filters().stream().flatMap(this::hints).toList();
    return hints.isEmpty() ? separator() : pick(hints);
  }

  private Stream<String> hints(Filter filter) {
    return switch (filter.kind()) {
      case FINDS -> Stream.of(sample(pick(((Filter.Finds) filter).extractors())));
      case JUNCTION -> ((Filter.Junction) filter).operands().stream().flatMap(this::hints);
      case SAME_VALUE ->
          filter.arguments().stream()
              .map(
                  scalar ->
                      scalar instanceof Scalar.Constant constant
                          ? String.valueOf(constant.value())
                          : fragment());
      case SPANS, FOLLOWS, GREATER, IS_NULL, IS_TRUE, NOT -> Stream.of();
    };
  }

  /** One text, the other, both in either order, or one inside the other. */
  String mix(String first, String second) {
    int length = first.codePointCount(0, first.length());
    // A short start is often just a label, which then begins a rival match.
    int cut =
        first.offsetByCodePoints(
            0, random.nextInt((random.nextBoolean() ? length : Math.min(length, 16)) + 1));
    return switch (random.nextInt(8)) {
      case 0 -> first;
      case 1 -> second;
      case 2, 3 -> first + separator() + second;
      case 4 -> second + separator() + first;
      case 5, 6 -> first.substring(0, cut) + second;
      default ->
          first.substring(0, cut) + separator() + second + separator() + first.substring(cut);
    };
  }

  /** The text with one character doubled, which can take a count beyond its bound. */
  String stutter(String text) {
    if (text.isEmpty()) {
      return text;
    }
    int at = text.offsetByCodePoints(0, random.nextInt(text.codePointCount(0, text.length())));
    return text.substring(0, at) + Character.toString(text.codePointAt(at)) + text.substring(at);
  }

  private String sample(Extractor extractor) {
    if (extractor instanceof Lookup lookup) {
      return lookup.entries().isEmpty() ? "" : pick(lookup.entries());
    }
    return sample(((Formula) extractor).regex());
  }

  /**
   * A text that the regex is likely to match. Most use only the plainest character of each class.
   */
  String sample(Regex regex) {
    StringBuilder text = new StringBuilder();
    List<Regex.Repeat> counts =
        regex.find(Regex.Repeat.class).stream()
            .filter(repeat -> repeat.max() <= 2000 && repeat.max() > repeat.min() + 2)
            .toList();
    stretched =
        counts.isEmpty() || samples % 3 != 1
            ? null
            : counts.get(samples / 3 % counts.size()).range();
    write(regex, VARIETIES.get(samples++ % VARIETIES.size()), text);
    return text.toString();
  }

  /** The plainest character of a set, and then all its printable ones. */
  private static int[] choices(CharSet all) {
    CharSet set = all.minus(CharSet.SURROGATES);
    return set.isEmpty()
        ? new int[0]
        : IntStream.concat(
                IntStream.of(Alphabet.mostReadable(set)),
                set.intersect(CharSet.range(' ', '~')).codePoints())
            .toArray();
  }

  private void write(Regex regex, int variety, StringBuilder text) {
    if (regex instanceof Regex.Chars chars) {
      int[] choices = characters.computeIfAbsent(chars.set(), Specimens::choices);
      if (choices.length > 0) {
        text.appendCodePoint(
            choices[
                choices.length > 1 && random.nextInt(3) < variety
                    ? 1 + random.nextInt(choices.length - 1)
                    : 0]);
      }
    } else if (regex instanceof Regex.Alternation alternation) {
      write(pick(alternation.branches()), variety, text);
    } else if (regex instanceof Regex.Repeat repeat) {
      int turns =
          repeat.max() <= 2000
                  && (repeat.range().equals(stretched)
                      || (repeat.max() <= 30 && random.nextInt(6) == 0))
              ? repeat.max()
              : Math.min(repeat.max(), repeat.min() + (samples % 7 == 1 ? 0 : random.nextInt(3)));
      for (int i = 0; i < turns && (i < repeat.min() || text.length() < 2500); i++) {
        write(repeat.body(), variety, text);
      }
    } else if (regex instanceof Regex.Assertion assertion) {
      if (assertion.condition() instanceof Condition.Look look && random.nextBoolean()) {
        write(look.body(), variety, text);
      }
    } else {
      regex.children().forEach(child -> write(child, variety, text));
    }
  }
}
