package dev.aqlc.syntax;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.regex.RegexText;
import dev.aqlc.source.SourceRange;
import dev.aqlc.syntax.generated.AqlLexer;
import dev.aqlc.syntax.generated.AqlParser;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns the parse tree of a view's body into a {@link Query}. */
final class QueryBuilder {
  private final Ranges ranges;

  QueryBuilder(Ranges ranges) {
    this.ranges = ranges;
  }

  Query query(AqlParser.QueryContext tree) {
    if (tree.select() != null) {
      if (tree.select().name() != null) {
        throw Diagnostic.of(
                Code.SYNTAX_ERROR,
                ranges.of(tree.select().name()),
                "`into` cannot stand inside a view")
            .help("use `output view`")
            .raise();
      }
      return select(tree.select());
    }
    if (tree.extract() != null) {
      AqlParser.ExtractContext extract = tree.extract();
      Extraction extraction = new ExtractionBuilder(ranges).extraction(extract.extraction());
      return block(
          extract.selectItem(),
          extraction,
          extract.from(),
          extract.conjunction(),
          extract.trailer(),
          ranges.of(extract));
    }
    List<Query> operands = tree.operand().stream().map(operand -> query(operand.query())).toList();
    if (tree.MINUS().isEmpty() && operands.size() > 1) {
      return new Query.Union(operands, ranges.of(tree));
    }
    Query result = operands.get(0);
    for (int i = 1; i < operands.size(); i++) {
      result = new Query.Minus(result, operands.get(i), ranges.of(tree.MINUS(i - 1)));
    }
    return result;
  }

  Query select(AqlParser.SelectContext tree) {
    return block(
        tree.selectList().selectItem(),
        null,
        tree.from(),
        tree.conjunction(),
        tree.trailer(),
        ranges.of(tree));
  }

  private Query block(
      List<AqlParser.SelectItemContext> items,
      @Nullable Extraction extraction,
      AqlParser.FromContext from,
      AqlParser.@Nullable ConjunctionContext filters,
      List<AqlParser.TrailerContext> trailers,
      SourceRange range) {
    Query.Consolidation consolidation = null;
    for (AqlParser.TrailerContext trailer : trailers) {
      if (!(trailer instanceof AqlParser.ConsolidateContext c)) {
        String keyword = trailer.getStart().getText();
        throw LeftOut.construct(
                "`" + keyword + (keyword.equals("limit") ? "`" : " by`"), ranges.of(trailer))
            .raise();
      }
      if (consolidation != null) {
        throw Diagnostic.of(
                Code.SYNTAX_ERROR, ranges.of(c), "a statement can have only one `consolidate on`")
            .raise();
      }
      consolidation =
          new Query.Consolidation(
              expression(c.expression(0)),
              c.STRING() == null ? null : ranges.string(c.STRING()),
              c.expression(1) == null ? null : expression(c.expression(1)),
              c.DESCENDING() != null,
              ranges.of(c));
    }
    return new Query.Block(
        items.stream().map(this::item).toList(),
        extraction,
        from.fromItem().stream().map(this::from).toList(),
        filters == null ? List.of() : expressions(filters.expression()),
        consolidation,
        range);
  }

  private Query.Item item(AqlParser.SelectItemContext tree) {
    if (tree.STAR() != null) {
      return new Query.Wildcard(ranges.name(tree.name(), ranges.of(tree)));
    }
    return new Query.Selected(
        expression(tree.expression()), tree.name(0) == null ? null : ranges.name(tree.name(0)));
  }

  private Query.From from(AqlParser.FromItemContext tree) {
    Name alias = tree.alias == null ? null : ranges.name(tree.alias);
    if (tree.operand() != null) {
      return new Query.From(
          null,
          query(tree.operand().query()),
          alias != null ? alias : new Name("", ranges.of(tree)));
    }
    Name view = ranges.name(tree.dottedName());
    if (tree.balanced() != null) {
      throw LeftOut.construct("the table function `" + view.text() + "`", view.range()).raise();
    }
    return new Query.From(view, null, alias != null ? alias : view);
  }

  private List<Expression> expressions(List<AqlParser.ExpressionContext> trees) {
    return trees.stream().map(this::expression).toList();
  }

  private Expression expression(AqlParser.ExpressionContext tree) {
    SourceRange range = ranges.of(tree);
    if (tree instanceof AqlParser.ColumnContext column) {
      return new Expression.Column(ranges.name(column.dottedName()), range);
    }
    if (tree instanceof AqlParser.CallContext call) {
      return new Expression.Call(
          ranges.name(call.name()), expressions(call.arguments().expression()), range);
    }
    if (tree instanceof AqlParser.QualifiedCallContext call) {
      return new Expression.Call(
          ranges.name(call.name(), ranges.of(call.name(0)).cover(ranges.of(call.name(1)))),
          expressions(call.arguments().expression()),
          range);
    }
    if (!(tree instanceof AqlParser.LiteralContext literal)) {
      throw LeftOut.construct("`" + tree.getStart().getText() + "`", ranges.of(tree.getStart()))
          .raise();
    }
    return switch (literal.value.getType()) {
      case AqlLexer.REGEX -> new Expression.RegexLiteral(RegexText.ofLiteral(range), range);
      case AqlLexer.STRING -> new Expression.Literal(Literals.string(range).text(), range);
      case AqlLexer.INTEGER -> new Expression.Literal(Literals.integer(range), range);
      case AqlLexer.FLOAT -> new Expression.Literal(Float.valueOf(range.text()), range);
      case AqlLexer.NULL -> new Expression.Literal(null, range);
      default -> new Expression.Literal(Boolean.valueOf(range.text()), range);
    };
  }
}
