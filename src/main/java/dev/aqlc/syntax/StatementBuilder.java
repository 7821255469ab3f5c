package dev.aqlc.syntax;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.CompileError;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.regex.RegexText;
import dev.aqlc.source.SourceRange;
import dev.aqlc.syntax.generated.AqlParser;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the parse tree of a statement into {@link Statement}s. */
final class StatementBuilder {
  private final Ranges ranges;
  private final List<Statement> out;
  private final List<Diagnostic> diagnostics;

  StatementBuilder(Ranges ranges, List<Statement> out, List<Diagnostic> diagnostics) {
    this.ranges = ranges;
    this.out = out;
    this.diagnostics = diagnostics;
  }

  static Statement.Kind kind(String keyword) {
    return switch (keyword) {
      case "dictionary" -> Statement.Kind.DICTIONARY;
      case "function" -> Statement.Kind.FUNCTION;
      case "regex" -> Statement.Kind.REGEX;
      default -> Statement.Kind.VIEW;
    };
  }

  void add(AqlParser.StatementContext tree, List<SourceRange> comments) {
    if (tree instanceof AqlParser.ModuleContext s) {
      out.add(new Statement.ModuleName(ranges.name(s.name())));
    } else if (tree instanceof AqlParser.ImportModuleContext s) {
      out.add(new Statement.ImportModule(ranges.name(s.name())));
    } else if (tree instanceof AqlParser.ImportObjectContext s) {
      out.add(
          new Statement.Import(
              kind(s.kind().getText()),
              ranges.name(s.name(0)),
              ranges.name(s.name(1)),
              s.name(2) == null ? null : ranges.name(s.name(2))));
    } else if (tree instanceof AqlParser.ExportContext s) {
      out.add(new Statement.Export(kind(s.kind().getText()), ranges.name(s.dottedName())));
    } else if (tree instanceof AqlParser.IncludeContext s) {
      out.add(new Statement.Include(ranges.string(s.STRING()), s.getChildCount() > 3));
    } else if (tree instanceof AqlParser.RequireContext s) {
      out.add(new Statement.RequireColumns(typedNames(s.typedName())));
    } else if (tree instanceof AqlParser.OutputViewContext s) {
      out.add(
          new Statement.OutputView(
              ranges.name(s.dottedName()), s.STRING() == null ? null : ranges.string(s.STRING())));
    } else if (tree instanceof AqlParser.CreateRegexContext s) {
      out.add(
          new Statement.CreateRegex(
              ranges.name(s.name()), RegexText.ofLiteral(ranges.of(s.REGEX()))));
    } else if (tree instanceof AqlParser.CreateViewContext s) {
      view(
          ranges.name(s.name()),
          () -> new QueryBuilder(ranges).query(s.query()),
          ranges.of(s),
          comments);
    } else if (tree instanceof AqlParser.SelectIntoContext s) {
      selectInto(s, comments);
    } else if (tree instanceof AqlParser.CreateDictionaryContext s) {
      dictionary(ranges.name(s.name()), s.dictionaryBody());
    } else if (tree instanceof AqlParser.ExternalDictionaryContext s) {
      Name name = ranges.name(s.name());
      define(
          Statement.Kind.DICTIONARY,
          name,
          () ->
              new Statement.CreateDictionary(
                  name,
                  new Statement.Supplied(necessity(s.necessity())),
                  exactCase(ranges, s.dictionaryOptions()),
                  languages(s.dictionaryOptions())));
    } else if (tree instanceof AqlParser.CreateTableContext s) {
      List<Query.Tuple> rows =
          s.tuple().stream()
              .map(
                  tuple ->
                      new Query.Tuple(
                          new QueryBuilder(ranges).expressions(tuple.expression()),
                          ranges.of(tuple)))
              .toList();
      untagged(
          s.name(),
          new Query.Table(
              typedNames(s.schema().typedName()),
              rows,
              s.STRING() == null ? null : ranges.string(s.STRING()),
              null,
              ranges.of(s)));
    } else if (tree instanceof AqlParser.ExternalTableContext s) {
      untagged(
          s.name(),
          new Query.Table(
              typedNames(s.schema().typedName()),
              List.of(),
              null,
              necessity(s.necessity()),
              ranges.of(s)));
    } else if (tree instanceof AqlParser.ExternalViewContext s) {
      untagged(
          s.name(),
          new Query.ExternalView(
              typedNames(s.schema().typedName()), ranges.string(s.STRING()), ranges.of(s)));
    } else if (tree instanceof AqlParser.CleanContext s) {
      QueryBuilder builder = new QueryBuilder(ranges);
      out.add(
          new Statement.Clean(
              Verb.valueOf(s.verb.getText().toUpperCase(Locale.ROOT)),
              ranges.name(s.dottedName()),
              s.assignment().stream().map(each -> ranges.name(each.name())).toList(),
              builder.expressions(
                  s.assignment().stream().map(AqlParser.AssignmentContext::expression).toList()),
              s.conjunction() == null
                  ? List.of()
                  : builder.expressions(s.conjunction().expression()),
              ranges.of(s)));
    } else if (tree instanceof AqlParser.DetagContext s) {
      detag(s);
    } else if (tree instanceof AqlParser.CreateFunctionContext s) {
      function(s);
    } else if (tree instanceof AqlParser.SetLanguageContext s) {
      out.add(new Statement.DefaultLanguages(codes(ranges.string(s.STRING()))));
    }
  }

  private List<TypedName> typedNames(List<AqlParser.TypedNameContext> trees) {
    return trees.stream()
        .map(tree -> new TypedName(ranges.name(tree.name(0)), ranges.name(tree.name(1))))
        .toList();
  }

  private static Necessity necessity(AqlParser.NecessityContext tree) {
    boolean yes = tree.TRUE() != null;
    return tree.ALLOW_EMPTY() != null
        ? (yes ? Necessity.OPTIONAL : Necessity.NOT_EMPTY)
        : (yes ? Necessity.REQUIRED : Necessity.OPTIONAL);
  }

  private void untagged(AqlParser.NameContext name, Query query) {
    out.add(new Statement.CreateView(ranges.name(name), query, DocTags.NONE, query.range()));
  }

  private void detag(AqlParser.DetagContext tree) {
    List<Query.Element> elements =
        tree.element().stream()
            .map(
                element ->
                    new Query.Element(
                        ranges.string(element.STRING(0)).text(),
                        element.STRING().stream()
                            .skip(1)
                            .map(attribute -> ranges.string(attribute).text())
                            .toList(),
                        element.name().stream().skip(1).map(ranges::name).toList()))
            .toList();
    for (int shown = -1; shown < elements.size(); shown++) {
      untagged(
          shown < 0 ? tree.name() : tree.element(shown).name(0),
          new Query.Detag(
              ranges.name(tree.dottedName()),
              tree.NEVER() == null,
              elements,
              shown,
              ranges.of(tree)));
    }
    if (tree.getChild(2).getText().equals("into")) {
      out.add(new Statement.OutputView(ranges.name(tree.name()), null));
    }
  }

  private void function(AqlParser.CreateFunctionContext tree) {
    List<Statement.Parameter> parameters =
        tree.parameter().stream()
            .map(
                p ->
                    p.typedName() != null
                        ? new Statement.Parameter(
                            ranges.name(p.typedName().name(0)),
                            ranges.name(p.typedName().name(1)),
                            List.of())
                        : new Statement.Parameter(
                            ranges.name(p.name()), null, typedNames(p.schema().typedName())))
            .toList();
    out.add(
        new Statement.CreateFunction(
            ranges.name(tree.name(0)),
            parameters,
            tree.result == null ? null : ranges.name(tree.result),
            tree.like == null ? null : ranges.name(tree.like),
            tree.schema() == null ? List.of() : typedNames(tree.schema().typedName()),
            ranges.string(tree.STRING()),
            tree.PMML() == null,
            tree.NOT() == null,
            tree.nullOnNull != null));
  }

  private void selectInto(AqlParser.SelectIntoContext tree, List<SourceRange> comments) {
    if (tree.select().name() == null) {
      throw Diagnostic.of(
              Code.SYNTAX_ERROR, ranges.of(tree.getStart()), "this `select` belongs to no view")
          .help("put `create view Name as` before it")
          .raise();
    }
    Name name = ranges.name(tree.select().name());
    view(name, () -> new QueryBuilder(ranges).select(tree.select()), ranges.of(tree), comments);
    out.add(new Statement.OutputView(name, null));
  }

  private void view(
      Name name, Supplier<Query> query, SourceRange range, List<SourceRange> comments) {
    define(
        Statement.Kind.VIEW,
        name,
        () ->
            new Statement.CreateView(
                name, query.get(), DocTagParser.parse(ranges.source, comments), range));
  }

  private void dictionary(Name name, AqlParser.DictionaryBodyContext body) {
    define(
        Statement.Kind.DICTIONARY,
        name,
        () ->
            new Statement.CreateDictionary(
                name,
                entries(body),
                exactCase(ranges, body.dictionaryOptions()),
                languages(body.dictionaryOptions())));
  }

  private List<String> languages(AqlParser.@Nullable DictionaryOptionsContext options) {
    return Stream.ofNullable(options)
        .flatMap(all -> all.dictionaryOption().stream())
        .filter(option -> option.getStart().getText().equals("language") && option.STRING() != null)
        .flatMap(option -> codes(ranges.string(option.STRING())).stream())
        .toList();
  }

  private static List<String> codes(Name list) {
    return Stream.of(list.text().split(",", -1))
        .map(String::strip)
        .filter(code -> !code.isEmpty())
        .toList();
  }

  private Statement.Entries entries(AqlParser.DictionaryBodyContext body) {
    if (body.file != null) {
      return new Statement.InFile(Literals.string(ranges.of(body.file)));
    }
    if (body.dottedName() == null) {
      return new Statement.Inline(
          body.entries.stream().map(entry -> Literals.string(ranges.of(entry)).text()).toList());
    }
    return new Statement.InTable(
        ranges.name(body.dottedName()),
        Stream.ofNullable(body.dictionaryOptions())
            .flatMap(options -> options.dictionaryOption().stream())
            .filter(option -> option.entries != null)
            .map(option -> ranges.name(option.entries))
            .findFirst()
            .orElse(null));
  }

  static boolean exactCase(Ranges ranges, AqlParser.@Nullable DictionaryOptionsContext options) {
    boolean exact = false;
    for (AqlParser.DictionaryOptionContext option :
        options == null
            ? List.<AqlParser.DictionaryOptionContext>of()
            : options.dictionaryOption()) {
      if (option.LEMMA_MATCH() != null) {
        throw LeftOut.construct("`lemma_match`", ranges.of(option)).raise();
      }
      if (option.caseColumn != null) {
        throw Diagnostic.of(
                Code.INVALID_ARGUMENT,
                ranges.of(option),
                "a dictionary has one setting for case, not one for each entry")
            .help("write `case exact` or `case insensitive`")
            .raise();
      }
      exact |= option.EXACT() != null;
    }
    return exact;
  }

  private void define(Statement.Kind kind, Name name, Supplier<Statement> definition) {
    try {
      out.add(definition.get());
    } catch (CompileError e) {
      diagnostics.add(e.diagnostic());
      out.add(new Statement.Unusable(kind, name, e.diagnostic()));
    }
  }
}
