package dev.aqlc.syntax;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.regex.RegexText;
import dev.aqlc.source.SourceRange;
import dev.aqlc.syntax.generated.AqlLexer;
import dev.aqlc.syntax.generated.AqlParser;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
    return new Query.Block(
        items.stream().map(this::item).toList(),
        extraction,
        from.fromItem().stream().map(this::from).toList(),
        filters == null ? List.of() : expressions(filters.expression()),
        trailers(trailers),
        range);
  }

  private Query.Trailers trailers(List<AqlParser.TrailerContext> trees) {
    Map<String, Query.Keys> keys = new HashMap<>();
    Query.Consolidation consolidation = null;
    Query.Limit limit = null;
    Set<String> seen = new HashSet<>();
    for (AqlParser.TrailerContext tree : trees) {
      String keyword = tree.getStart().getText();
      if (!seen.add(keyword)) {
        throw Diagnostic.of(
                Code.SYNTAX_ERROR,
                ranges.of(tree),
                "a statement can have only one `"
                    + keyword
                    + (keyword.equals("limit")
                        ? "`"
                        : keyword.equals("consolidate") ? " on`" : " by`"))
            .raise();
      }
      if (tree instanceof AqlParser.ConsolidateContext c) {
        consolidation =
            new Query.Consolidation(
                expression(c.expression(0)),
                c.STRING() == null ? null : ranges.string(c.STRING()),
                c.expression(1) == null ? null : expression(c.expression(1)),
                c.DESCENDING() != null,
                ranges.of(c));
      } else if (tree instanceof AqlParser.GroupOrOrderContext c) {
        keys.put(keyword, new Query.Keys(expressions(c.expression()), ranges.of(c)));
      } else {
        limit =
            new Query.Limit(
                ranges.integer(((AqlParser.LimitContext) tree).INTEGER()), ranges.of(tree));
      }
    }
    return new Query.Trailers(keys.get("group"), consolidation, keys.get("order"), limit);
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
    if (tree.arguments() != null) {
      return new Query.From(
          null,
          TableFunctions.query(
              new Expression.Call(
                  view,
                  arguments(tree.arguments()),
                  view.range().cover(ranges.of(tree.arguments())))),
          alias != null ? alias : view);
    }
    return new Query.From(view, null, alias != null ? alias : view);
  }

  private List<Expression> arguments(AqlParser.ArgumentsContext tree) {
    return tree.STAR() != null
        ? List.of(new Expression.Star(ranges.of(tree.STAR())))
        : expressions(tree.expression());
  }

  /** With a subject, each test is a value that it is compared with. */
  private Expression choice(AqlParser.CaseExpressionContext tree) {
    SourceRange range = ranges.of(tree);
    List<Expression> tests =
        expressions(tree.tests).stream()
            .map(
                test ->
                    tree.subject == null
                        ? test
                        : new Expression.Call(
                            new Name("Equals", test.range()),
                            List.of(expression(tree.subject), test),
                            test.range()))
            .toList();
    List<Expression> results = new ArrayList<>(expressions(tree.results));
    results.add(
        tree.otherwise == null ? new Expression.Literal(null, range) : expression(tree.otherwise));
    return new Expression.Case(tests, results, range);
  }

  List<Expression> expressions(List<AqlParser.ExpressionContext> trees) {
    return trees.stream().map(this::expression).toList();
  }

  private Expression expression(AqlParser.ExpressionContext tree) {
    SourceRange range = ranges.of(tree);
    if (tree instanceof AqlParser.ColumnContext column) {
      return new Expression.Column(ranges.name(column.dottedName()), range);
    }
    if (tree instanceof AqlParser.CallContext call) {
      return new Expression.Call(ranges.name(call.name()), arguments(call.arguments()), range);
    }
    if (tree instanceof AqlParser.QualifiedCallContext call) {
      return new Expression.Call(
          ranges.name(call.name(), ranges.of(call.name(0)).cover(ranges.of(call.name(1)))),
          arguments(call.arguments()),
          range);
    }
    if (tree instanceof AqlParser.CaseExpressionContext choice) {
      return choice(choice);
    }
    if (tree instanceof AqlParser.CastExpressionContext cast) {
      return new Expression.Cast(expression(cast.expression()), ranges.name(cast.name()), range);
    }
    AqlParser.LiteralContext literal = (AqlParser.LiteralContext) tree;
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
