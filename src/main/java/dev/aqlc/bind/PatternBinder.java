package dev.aqlc.bind;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.CompileError;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.function.SpanFunctions;
import dev.aqlc.plan.Column;
import dev.aqlc.plan.Extractor;
import dev.aqlc.plan.Filter;
import dev.aqlc.plan.Formula;
import dev.aqlc.plan.Lookup;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Scalar;
import dev.aqlc.plan.Type;
import dev.aqlc.regex.ParsedRegex;
import dev.aqlc.regex.Regex;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Texts;
import dev.aqlc.syntax.Extraction;
import dev.aqlc.syntax.Name;
import dev.aqlc.syntax.SequencePattern;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Binds a sequence pattern by writing it out as unions of FollowsTok joins, and a repetition as
 * blocks, or {@linkplain Repetitions as both}, as SystemT does.
 *
 * <p>Every intermediate row has the same columns: those of the from list, then the returned groups,
 * then the span matched so far. What a part of the pattern does not bind is null.
 */
final class PatternBinder {
  private static final int MAX_OPERATORS = 5000;

  /**
   * The non-empty matches of a part of the pattern, and whether it can be skipped too.
   *
   * @param binds the columns that are not null in every row
   */
  private record Part(Operator rows, BitSet binds, boolean optional) {}

  /** A run of tokens that has to come before the next part. */
  private record Gap(long min, long max) {
    Gap plus(SequencePattern.Gap more) {
      return new Gap(min + more.min(), max + more.max());
    }
  }

  private static final Gap ADJACENT = new Gap(0, 0);

  private final Resources resources;
  private final RowScope scope;
  private final List<Operator> inputs;
  private final Extraction.Sequences extraction;
  private final BitSet carried;
  private final Function<Extractor, Operator> inline;
  private final List<Type> types = new ArrayList<>();
  private final int firstGroup;
  private final int whole;
  private final Set<Integer> groups = new HashSet<>();
  private final IdentityHashMap<SequencePattern, Part> bound = new IdentityHashMap<>();
  private int operators;

  /** The columns of the from list that are not {@code carried} are left null. */
  PatternBinder(
      Resources resources,
      RowScope scope,
      List<Operator> inputs,
      Extraction.Sequences extraction,
      BitSet carried,
      Function<Extractor, Operator> inline) {
    this.inline = inline;
    this.resources = resources;
    this.scope = scope;
    this.inputs = inputs;
    this.extraction = extraction;
    this.carried = carried;
    inputs.forEach(input -> types.addAll(input.types()));
    firstGroup = types.size();
    whole = firstGroup + extraction.returned().size();
    types.addAll(Collections.nCopies(extraction.returned().size() + 1, Type.SPAN));
  }

  Bound bind() {
    SourceRange range = extraction.pattern().range();
    Part all = bind(new SequencePattern.Group(0, extraction.pattern(), range));
    for (Extraction.Returned returned : extraction.returned()) {
      if (!groups.contains(returned.group())) {
        throw Diagnostic.of(
                Code.UNKNOWN_NAME, returned.range(), "the pattern has no group " + returned.group())
            .label(range, "this has " + Texts.count(groups.size() - 1, "group"))
            .raise();
      }
    }
    for (int column : carried.stream().toArray()) {
      if (!all.binds().get(column) && !(inputs.get(itemOf(column)) instanceof Operator.Document)) {
        throw Diagnostic.of(
                Code.UNKNOWN_NAME,
                extraction.range(),
                "a column is selected from a view that this pattern does not use")
            .raise();
      }
    }
    List<Operator> sources = List.of(all.rows(), new Operator.Document(range));
    boolean needsText = carried.stream().anyMatch(column -> !all.binds().get(column));
    Operator rows = needsText ? new Operator.Join(sources, List.of(), range) : all.rows();
    Operator result =
        Operator.Project.of(
            rows,
            IntStream.range(0, whole)
                .map(c -> carried.get(c) && !all.binds().get(c) ? whole + 1 : c),
            range);
    return new Bound(
        result,
        extraction.returned().stream()
            .map(r -> new Column(r.name().text(), Type.SPAN, r.name().range()))
            .toList());
  }

  /** The turns of a repetition share one part. */
  private Part bind(SequencePattern pattern) {
    Part part = bound.get(pattern);
    if (part == null) {
      part = compute(pattern);
      bound.put(pattern, part);
    }
    return part;
  }

  private Part compute(SequencePattern pattern) {
    SourceRange range = pattern.range();
    if (pattern instanceof SequencePattern.Column column) {
      return column(column.name(), range);
    }
    if (pattern instanceof SequencePattern.Phrase phrase) {
      return matches(
          new Lookup(
              Lookup.Dictionary.of(List.of(phrase.text()), phrase.exactCase(), range),
              phrase.exactCase(),
              range),
          range);
    }
    if (pattern instanceof SequencePattern.OneToken token) {
      ParsedRegex parsed = resources.regex(token.regex(), null);
      return matches(
          new Formula(
              new Regex.Capture(0, parsed.tree().withoutCaptures(), range),
              List.of("match"),
              new Formula.OnTokens(1, 1),
              parsed.skipsPairs(),
              range),
          range);
    }
    if (pattern instanceof SequencePattern.Choice choice) {
      List<Part> branches = choice.branches().stream().map(this::bind).toList();
      return union(branches, branches.stream().anyMatch(Part::optional), range);
    }
    if (pattern instanceof SequencePattern.Group group) {
      return group(group);
    }
    if (pattern instanceof SequencePattern.Repeat repeat) {
      return isBlockAndJoins(repeat)
          ? sequence(new SequencePattern.Sequence(List.of(repeat), range))
          : repeat(bind(repeat.body()), repeat.min(), repeat.max(), range);
    }
    if (pattern instanceof SequencePattern.Sequence sequence) {
      return sequence(sequence);
    }
    throw misplacedGap(range);
  }

  private Part column(Name name, SourceRange range) {
    RowScope.Entry entry = scope.resolve(name);
    int item = itemOf(entry.index());
    int offset = inputs.stream().limit(item).mapToInt(Operator::width).sum();
    Operator input = inputs.get(item);
    Type type = entry.column().type();
    Map<Integer, Scalar> row =
        new HashMap<>(
            Map.of(
                whole,
                ExpressionBinder.requireSpan(
                    new Scalar.Field(
                        entry.index() - offset, type.isLocated() ? Type.SPAN : type, range))));
    for (int c = 0; c < input.width(); c++) {
      if (carried.get(offset + c)) {
        row.put(offset + c, new Scalar.Field(c, types.get(offset + c), range));
      }
    }
    return part(input, row, false, range);
  }

  /** The item of the from list that a column belongs to. */
  private int itemOf(int column) {
    int item = 0;
    for (int end = inputs.get(0).width(); column >= end; end += inputs.get(item).width()) {
      item++;
    }
    return item;
  }

  private Part matches(Extractor extractor, SourceRange range) {
    Operator rows = inline.apply(extractor);
    return part(
        rows, Map.of(whole, new Scalar.Field(rows.width() - 1, Type.SPAN, range)), false, range);
  }

  /** A gap whose other neighbour is skipped becomes part of the match, as in SystemT. */
  private List<Part> padded(Part part, Gap gap, boolean left, SourceRange range) {
    List<Part> parts = new ArrayList<>(gap.min() == 0 ? List.of(part) : List.of());
    Scalar span = new Scalar.Field(whole, Type.SPAN, range);
    for (int n = (int) Math.min(Math.max(1, gap.min()), Integer.MAX_VALUE); n <= gap.max(); n++) {
      Scalar tokens = SpanFunctions.context(span, left, true, n, range);
      Scalar edge = SpanFunctions.context(tokens, left, false, 0, range);
      Filter enough = new Filter.Follows(left ? edge : span, left ? span : edge, true, n, n, range);
      Map<Integer, Scalar> row = fields(part, 0, range);
      row.put(whole, SpanFunctions.combine(span, tokens, extraction.pattern().range()));
      parts.add(
          part(new Operator.Join(List.of(part.rows()), List.of(enough), range), row, false, range));
    }
    return parts;
  }

  private Part group(SequencePattern.Group group) {
    groups.add(group.number());
    Part body = bind(group.body());
    Map<Integer, Scalar> row = fields(body, 0, group.range());
    for (int r = 0; r < extraction.returned().size(); r++) {
      if (extraction.returned().get(r).group() == group.number()) {
        row.put(firstGroup + r, new Scalar.Field(whole, Type.SPAN, group.range()));
      }
    }
    return row.size() == body.binds().cardinality()
        ? body
        : part(body.rows(), row, body.optional(), group.range());
  }

  /**
   * Blocks have no other columns. SystemT refuses a repetition that has to give some; here it is a
   * chain of joins.
   */
  private Part repeat(Part body, int min, int max, SourceRange range) {
    if (max > 1 && body.binds().cardinality() == 1) {
      Operator blocks =
          new Operator.Blocks(
              Operator.Project.of(body.rows(), IntStream.of(whole), range),
              body.optional() ? 1 : Math.max(1, min),
              max,
              0,
              true,
              range);
      return part(
          blocks,
          Map.of(whole, new Scalar.Field(0, Type.SPAN, range)),
          min == 0 || body.optional(),
          range);
    }
    List<Part> counts = new ArrayList<>();
    Part chain = body;
    for (long turns = 1; turns <= max; turns++) {
      chain = turns == 1 ? body : follow(chain, ADJACENT, body, range);
      if (turns >= min || body.optional()) {
        counts.add(chain);
      }
    }
    return union(counts, min == 0 || body.optional(), range);
  }

  /**
   * Keeps the matches so far by the gap that they are waiting for. Gaps around a skipped part add
   * up.
   */
  private Part sequence(SequencePattern.Sequence sequence) {
    List<SequencePattern> elements = writtenOut(sequence.parts());
    for (SequencePattern end : List.of(elements.get(0), elements.get(elements.size() - 1))) {
      if (end instanceof SequencePattern.Gap) {
        throw misplacedGap(end.range());
      }
    }
    Map<Gap, List<Part>> prefixes = new LinkedHashMap<>();
    // For as long as every part can be skipped: the gaps that can come before the first one.
    Set<Gap> leading = new LinkedHashSet<>(List.of(ADJACENT));
    SourceRange gapRange = null;
    for (SequencePattern element : elements) {
      Map<Gap, List<Part>> next = new LinkedHashMap<>();
      SequencePattern inner =
          element instanceof SequencePattern.Repeat repeat ? repeat.body() : element;
      if (inner instanceof SequencePattern.Gap gap) {
        prefixes.forEach((before, parts) -> next.put(before.plus(gap), new ArrayList<>(parts)));
        List<Gap> longer = leading.stream().map(before -> before.plus(gap)).toList();
        if (element instanceof SequencePattern.Repeat) {
          keep(prefixes, next);
        } else {
          leading.clear();
        }
        leading.addAll(longer);
        gapRange = element.range();
      } else {
        Part part = bind(element);
        SourceRange range = gapRange != null ? gapRange : element.range();
        List<Part> extended = new ArrayList<>();
        leading.forEach(gap -> extended.addAll(padded(part, gap, true, range)));
        prefixes.forEach(
            (gap, parts) -> extended.add(follow(union(parts, false, range), gap, part, range)));
        next.put(ADJACENT, extended);
        if (part.optional()) {
          keep(prefixes, next);
        } else {
          leading.clear();
        }
        gapRange = null;
      }
      prefixes = next;
    }
    List<Part> complete = new ArrayList<>();
    SourceRange range = sequence.range();
    prefixes.forEach(
        (gap, parts) -> complete.addAll(padded(union(parts, false, range), gap, false, range)));
    return union(complete, leading.stream().anyMatch(gap -> gap.min() == 0), range);
  }

  private List<SequencePattern> writtenOut(List<SequencePattern> elements) {
    List<SequencePattern> all = new ArrayList<>();
    for (int i = 0; i < elements.size(); i++) {
      if (elements.get(i) instanceof SequencePattern.Repeat repeat && isBlockAndJoins(repeat)) {
        requireRoom(repeat.min());
        all.addAll(Repetitions.writtenOut(repeat, i, elements.size()));
      } else {
        all.add(elements.get(i));
      }
    }
    return all;
  }

  private boolean isBlockAndJoins(SequencePattern.Repeat repeat) {
    return Repetitions.needsWritingOut(repeat)
        && !(repeat.body() instanceof SequencePattern.Gap)
        && bind(repeat.body()).binds().cardinality() == 1;
  }

  private static void keep(Map<Gap, List<Part>> prefixes, Map<Gap, List<Part>> next) {
    prefixes.forEach(
        (gap, parts) -> next.computeIfAbsent(gap, key -> new ArrayList<>()).addAll(parts));
  }

  /** Where both sides bind a column, the right one wins. */
  private Part follow(Part left, Gap gap, Part right, SourceRange range) {
    Scalar first = new Scalar.Field(whole, Type.SPAN, range);
    Scalar second = new Scalar.Field(2 * whole + 1, Type.SPAN, range);
    Filter follows =
        new Filter.Follows(
            first,
            second,
            true,
            (int) Math.min(gap.min(), Integer.MAX_VALUE),
            (int) Math.min(gap.max(), Integer.MAX_VALUE),
            range);
    Map<Integer, Scalar> row = fields(left, 0, range);
    row.putAll(fields(right, whole + 1, range));
    row.put(whole, SpanFunctions.combine(first, second, extraction.pattern().range()));
    return part(
        new Operator.Join(List.of(left.rows(), right.rows()), List.of(follows), range),
        row,
        false,
        range);
  }

  private Part union(List<Part> parts, boolean optional, SourceRange range) {
    BitSet binds = new BitSet();
    parts.forEach(part -> binds.or(part.binds()));
    return new Part(
        parts.size() == 1
            ? parts.get(0).rows()
            : new Operator.Union(
                parts.stream().map(Part::rows).toList(), List.copyOf(types), range),
        binds,
        optional);
  }

  private Map<Integer, Scalar> fields(Part part, int offset, SourceRange range) {
    Map<Integer, Scalar> row = new HashMap<>();
    part.binds().stream()
        .forEach(c -> row.put(c, new Scalar.Field(offset + c, types.get(c), range)));
    return row;
  }

  private Part part(Operator input, Map<Integer, Scalar> row, boolean optional, SourceRange range) {
    requireRoom(1);
    operators++;
    BitSet binds = new BitSet();
    row.keySet().forEach(binds::set);
    List<Scalar> columns =
        IntStream.rangeClosed(0, whole)
            .mapToObj(c -> row.getOrDefault(c, new Scalar.Constant(null, types.get(c), range)))
            .toList();
    return new Part(new Operator.Project(input, columns, range), binds, optional);
  }

  private void requireRoom(int more) {
    if (more > MAX_OPERATORS - operators) {
      throw Diagnostic.of(
              Code.LIMIT_EXCEEDED,
              extraction.pattern().range(),
              "written out, this pattern needs more than " + Texts.number(MAX_OPERATORS) + " joins")
          .help("lower its counts")
          .raise();
    }
  }

  private static CompileError misplacedGap(SourceRange range) {
    return Diagnostic.of(
            Code.INVALID_ARGUMENT,
            range,
            "`<Token>` has to stand between two other parts of a sequence")
        .help("to match any one token, write `/.+/`")
        .raise();
  }
}
