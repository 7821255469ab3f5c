package dev.aqlc.syntax;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.regex.RegexText;
import dev.aqlc.source.SourceRange;
import dev.aqlc.syntax.generated.AqlParser;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns the parse tree of an extraction specification into an {@link Extraction}. */
final class ExtractionBuilder {
  private final Ranges ranges;
  private int groups;

  ExtractionBuilder(Ranges ranges) {
    this.ranges = ranges;
  }

  Extraction extraction(AqlParser.ExtractionContext tree) {
    SourceRange range = ranges.of(tree);
    if (tree instanceof AqlParser.RegexExtractionContext e) {
      List<RegexText> regexes =
          e.regex().stream()
              .map(
                  r ->
                      r.REGEX() != null
                          ? RegexText.ofLiteral(ranges.of(r))
                          : Literals.regexInString(ranges.of(r)))
              .toList();
      return new Extraction.Regexes(
          e.ALL() != null,
          regexes,
          flags(e.flags()),
          window(e.tokenWindow()),
          ranges.name(e.dottedName()),
          returned(e.returnClause()),
          range);
    }
    if (tree instanceof AqlParser.DictionaryExtractionContext e) {
      List<Name> names =
          e.dictionaryName().stream()
              .map(
                  d -> d.STRING() != null ? ranges.string(d.STRING()) : ranges.name(d.dottedName()))
              .toList();
      return new Extraction.Dictionaries(
          names, flags(e.flags()), ranges.name(e.dottedName()), ranges.name(e.name()), range);
    }
    if (tree instanceof AqlParser.PatternExtractionContext e) {
      Name inline =
          e.patternOption().stream()
              .map(AqlParser.PatternOptionContext::dottedName)
              .filter(Objects::nonNull)
              .map(ranges::name)
              .findFirst()
              .orElse(null);
      return new Extraction.Sequences(
          pattern(e.pattern()), returned(e.returnClause()), inline, range);
    }
    if (tree instanceof AqlParser.SplitExtractionContext e) {
      String side = e.side == null ? "" : e.side.getText();
      return new Extraction.Split(
          ranges.name(e.dottedName(0)),
          side.equals("left") || side.equals("both"),
          side.equals("right") || side.equals("both"),
          ranges.name(e.dottedName(1)),
          ranges.name(e.name()),
          range);
    }
    if (tree instanceof AqlParser.BlocksExtractionContext e) {
      return blocks(e);
    }
    throw LeftOut.construct(
            "`extract " + tree.getStart().getText() + "`", ranges.of(tree.getStart()))
        .raise();
  }

  private Extraction blocks(AqlParser.BlocksExtractionContext tree) {
    List<Integer> counts = tree.bounds(0).INTEGER().stream().map(ranges::integer).toList();
    List<Integer> gaps = tree.bounds(1).INTEGER().stream().map(ranges::integer).toList();
    if (gaps.get(0) != 0) {
      throw Diagnostic.of(
              Code.INVALID_ARGUMENT,
              ranges.of(tree.bounds(1)),
              "the least separation of a block has to be 0")
          .help("write `separation between 0 and " + gaps.get(gaps.size() - 1) + "`")
          .raise();
    }
    return blocks(
        counts.get(0),
        counts.get(counts.size() - 1),
        gaps.get(gaps.size() - 1),
        tree.unit.getText().startsWith("token"),
        ranges.name(tree.dottedName()),
        ranges.name(tree.name()),
        ranges.of(tree));
  }

  static Extraction blocks(
      int min,
      int max,
      int separation,
      boolean inTokens,
      Name target,
      Name column,
      SourceRange range) {
    if (min < 1 || max < min || separation < 0) {
      throw Diagnostic.of(Code.INVALID_ARGUMENT, range, "these counts allow no block")
          .help(
              "the least count is at least 1, the greatest is not below it, and the separation is"
                  + " not negative")
          .raise();
    }
    return new Extraction.Blocks(min, max, separation, inTokens, target, column, range);
  }

  private @Nullable Name flags(AqlParser.@Nullable FlagsContext tree) {
    return tree == null ? null : ranges.string(tree.STRING());
  }

  private Extraction.@Nullable Window window(AqlParser.@Nullable TokenWindowContext tree) {
    if (tree == null) {
      return null;
    }
    int max = ranges.integer(tree.INTEGER(tree.INTEGER().size() - 1));
    int min = ranges.integer(tree.INTEGER(0));
    requireCounts(min, max, ranges.of(tree));
    return new Extraction.Window(Math.max(min, 1), max, ranges.of(tree));
  }

  private List<Extraction.Returned> returned(AqlParser.@Nullable ReturnClauseContext tree) {
    if (tree == null) {
      return List.of();
    }
    if (tree.name() != null) {
      return List.of(new Extraction.Returned(0, ranges.name(tree.name()), ranges.of(tree)));
    }
    return tree.returnedGroup().stream()
        .map(
            g ->
                new Extraction.Returned(
                    ranges.integer(g.INTEGER()), ranges.name(g.name()), ranges.of(g)))
        .toList();
  }

  private SequencePattern pattern(AqlParser.PatternContext tree) {
    List<SequencePattern> branches = new ArrayList<>();
    for (AqlParser.SequenceContext sequence : tree.sequence()) {
      List<SequencePattern> parts = new ArrayList<>();
      sequence.repetition().forEach(part -> parts.add(repetition(part)));
      branches.add(new SequencePattern.Sequence(parts, ranges.of(sequence)));
    }
    return branches.size() == 1
        ? branches.get(0)
        : new SequencePattern.Choice(branches, ranges.of(tree));
  }

  private SequencePattern repetition(AqlParser.RepetitionContext tree) {
    SourceRange range = ranges.of(tree);
    int min = tree.INTEGER().isEmpty() ? 1 : ranges.integer(tree.INTEGER(0));
    int max = tree.INTEGER(1) == null ? min : ranges.integer(tree.INTEGER(1));
    boolean gap = tree.atom().getText().equalsIgnoreCase("<Token>");
    if (!gap || min != 0 || max != 0) {
      requireCounts(min, max, range);
    }
    if (gap && (min <= 1 || tree.QUESTION() == null)) {
      return new SequencePattern.Gap(tree.QUESTION() == null ? min : 0, max, range);
    }
    SequencePattern body = gap ? new SequencePattern.Gap(min, max, range) : atom(tree.atom());
    if (!gap && (min != 1 || max != 1)) {
      body = new SequencePattern.Repeat(body, min, max, range);
    }
    return tree.QUESTION() == null ? body : new SequencePattern.Repeat(body, 0, 1, range);
  }

  private SequencePattern atom(AqlParser.AtomContext tree) {
    SourceRange range = ranges.of(tree);
    if (tree.dottedName() != null) {
      return new SequencePattern.Column(ranges.name(tree.dottedName()), range);
    }
    if (tree.STRING() != null) {
      return new SequencePattern.Phrase(
          ranges.string(tree.STRING()).text(),
          StatementBuilder.exactCase(ranges, tree.dictionaryOptions()),
          range);
    }
    if (tree.REGEX() != null) {
      return new SequencePattern.OneToken(RegexText.ofLiteral(range), range);
    }
    int number = ++groups;
    return new SequencePattern.Group(number, pattern(tree.pattern()), range);
  }

  static void requireCounts(int min, int max, SourceRange range) {
    if (min < 0 || max < Math.max(min, 1)) {
      throw Diagnostic.of(Code.INVALID_ARGUMENT, range, "these counts allow no match")
          .help("give a least count, then a greatest one that is at least 1 and not below it")
          .raise();
    }
  }
}
