package dev.aqlc.syntax;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.CompileError;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.regex.RegexText;
import dev.aqlc.source.SourceRange;
import dev.aqlc.syntax.generated.AqlParser;
import java.util.List;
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
      out.add(
          new Statement.RequireColumns(
              s.typedName().stream().map(c -> ranges.name(c.name(0))).toList()));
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
    } else {
      leftOut(tree);
    }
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
        () -> {
          if (body.dottedName() != null) {
            throw LeftOut.construct("a dictionary from a table", ranges.of(body.dottedName()))
                .raise();
          }
          List<String> entries =
              body.entries.stream().map(entry -> Literals.string(ranges.of(entry)).text()).toList();
          return new Statement.CreateDictionary(
              name,
              entries,
              body.file == null ? null : Literals.string(ranges.of(body.file)),
              exactCase(ranges, body.dictionaryOptions()));
        });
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
      exact |= option.EXACT() != null;
    }
    return exact;
  }

  private void define(Statement.Kind kind, Name name, Supplier<Statement> definition) {
    try {
      out.add(definition.get());
    } catch (CompileError e) {
      unusable(kind, List.of(name), e.diagnostic());
    }
  }

  /**
   * What remains is left out, apart from {@code set default dictionary language}, which changes no
   * rows.
   */
  private void leftOut(AqlParser.StatementContext tree) {
    if (tree instanceof AqlParser.CreateExternalContext s) {
      leftOut(kind(s.kind().getText()), s.name(), "an external " + s.kind().getText());
    } else if (tree instanceof AqlParser.CreateTableContext s) {
      leftOut(Statement.Kind.VIEW, s.name(), "a table");
    } else if (tree instanceof AqlParser.CreateFunctionContext s) {
      leftOut(Statement.Kind.FUNCTION, s.name(), "a user-defined function");
    } else if (tree instanceof AqlParser.DetagContext s) {
      List<Name> views =
          Stream.concat(Stream.of(s.name(0)), s.element().stream().map(element -> element.name(0)))
              .map(ranges::name)
              .toList();
      unusable(Statement.Kind.VIEW, views, LeftOut.construct("`detag`", ranges.of(s.getStart())));
    }
  }

  private void leftOut(Statement.Kind kind, AqlParser.NameContext name, String construct) {
    unusable(kind, List.of(ranges.name(name)), LeftOut.construct(construct, ranges.of(name)));
  }

  private void unusable(Statement.Kind kind, List<Name> names, Diagnostic cause) {
    diagnostics.add(cause);
    names.forEach(name -> out.add(new Statement.Unusable(kind, name, cause)));
  }
}
