package dev.aqlc.lsp;

import dev.aqlc.bind.Binder;
import dev.aqlc.diagnostic.Code;
import dev.aqlc.function.Builtin;
import dev.aqlc.function.Builtins;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Plan;
import dev.aqlc.source.Source;
import dev.aqlc.syntax.Name;
import dev.aqlc.syntax.Statement;
import dev.aqlc.syntax.SyntaxFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.lsp4j.CompletionItem;
import org.eclipse.lsp4j.CompletionItemKind;
import org.eclipse.lsp4j.Position;

/**
 * Completion. The statement being typed rarely parses, so its text is read loosely, and the other
 * statements supply the names.
 */
final class Completions {
  private static final Map<String, String> TAGS =
      new TreeMap<>(
          Map.of(
              "updatable",
              "@updatable a, b",
              "domain",
              "@domain a /regex/",
              "assume",
              "@assume key -> a, b",
              "expect",
              "@expect text with [[marked]] cells",
              "accept",
              "@accept code reason"));
  private static final List<String> KEYWORDS =
      List.of(
          "create view",
          "create regex",
          "create dictionary",
          "output view",
          "select",
          "extract",
          "all",
          "regex",
          "dictionary",
          "pattern",
          "from",
          "where",
          "having",
          "return group",
          "union all",
          "minus",
          "consolidate on",
          "with flags",
          "group by",
          "order by",
          "limit",
          "update",
          "replace",
          "redact",
          "set");
  private static final Pattern AS_NAME = Pattern.compile("(?:\\bas\\s+|\\(\\?<)([A-Za-z_]\\w*)");

  private final Analysis analysis;
  private final String text;
  private final int cursor;

  /** The line up to the word that is being typed. */
  private final String lead;

  Completions(Analysis analysis, Position position) {
    this.analysis = analysis;
    Source source = analysis.syntax().source();
    text = source.text();
    cursor = Places.at(source, position).begin();
    lead =
        text.substring(Math.max(cursor - 500, text.lastIndexOf('\n', cursor - 1) + 1), cursor)
            .replaceFirst("\\w+$", "");
  }

  List<CompletionItem> items() {
    if (text.lastIndexOf("/**", cursor - 3) > text.lastIndexOf("*/", cursor - 2)) {
      return inComment();
    }
    if (lead.endsWith("(?&")) {
      return items(defined(Statement.Kind.REGEX), CompletionItemKind.Constant);
    }
    Matcher qualifier = Pattern.compile("(\\w+)\\.$").matcher(lead);
    if (qualifier.find()) {
      return items(members(qualifier.group(1)), CompletionItemKind.Field);
    }
    Matcher cleaning =
        Pattern.compile("(?:update|replace|redact)\\s+([\\w.]+)\\s+set\\s").matcher(lead);
    if (cleaning.find() && !lead.endsWith("'")) {
      return Stream.concat(
              items(columns(cleaning.group(1)).stream(), CompletionItemKind.Field).stream(),
              Builtins.all().stream().map(Completions::function))
          .toList();
    }
    if (lead.endsWith("'")) {
      return items(defined(Statement.Kind.DICTIONARY), CompletionItemKind.Enum);
    }
    List<CompletionItem> items =
        new ArrayList<>(
            items(
                Stream.concat(defined(Statement.Kind.VIEW), Stream.of("Document")),
                CompletionItemKind.Struct));
    if (!lead.matches(".*\\b(from|view|update|replace|redact)\\s+")) {
      Builtins.all().forEach(builtin -> items.add(function(builtin)));
      items.addAll(items(KEYWORDS.stream(), CompletionItemKind.Keyword));
    }
    return items;
  }

  private List<CompletionItem> inComment() {
    if (lead.endsWith("@")) {
      return TAGS.entrySet().stream()
          .map(tag -> item(tag.getKey(), CompletionItemKind.Keyword, tag.getValue()))
          .toList();
    }
    if (lead.matches(".*@accept\\s+[\\w-]*")) {
      return items(
          Arrays.stream(Code.values()).filter(Code::isFinding).map(Code::id),
          CompletionItemKind.EnumMember);
    }
    if (!lead.matches(".*@(updatable|domain|assume)\\s[^@/]*")) {
      return List.of();
    }
    // A half-typed tag breaks its view, so the view is compiled without the comment.
    int open = text.lastIndexOf("/**", cursor);
    int close = text.indexOf("*/", cursor);
    Plan plan =
        Binder.compile(
            "completion.aql",
            text.substring(0, open) + text.substring(close < 0 ? cursor : close + 2));
    int nameAt = open + Math.max(0, text.substring(close < 0 ? cursor : close + 2).indexOf(';'));
    Stream<String> columns =
        plan.views().stream()
            .filter(view -> view.range().begin() >= open && view.range().begin() <= nameAt)
            .findFirst()
            .map(view -> view.columnNames().stream())
            .orElseGet(
                () ->
                    AS_NAME
                        .matcher(statement(cursor))
                        .results()
                        .map(match -> match.group(1))
                        .filter(name -> !name.equals("select") && !name.equals("extract")));
    return items(
        Stream.concat(columns, Stream.of("none").filter(none -> lead.matches(".*@updatable\\s+"))),
        CompletionItemKind.Field);
  }

  /** The columns of the view that an alias stands for, or the views of a module. */
  private Stream<String> members(String alias) {
    String statement =
        text.substring(Math.max(0, text.lastIndexOf("create ", cursor)), cursor)
            + statement(cursor);
    Stream<String> meant =
        Stream.concat(
            Pattern.compile("([\\w.]+)\\s+(?:as\\s+)?" + alias + "\\b(?!\\.)")
                .matcher(statement)
                .results()
                .map(match -> match.group(1)),
            Stream.of(alias));
    return meant
        .map(this::columns)
        .filter(columns -> !columns.isEmpty())
        .findFirst()
        .map(List::stream)
        .orElseGet(
            () ->
                analysis.plan().views().stream()
                    .map(Operator.View::name)
                    .filter(name -> name.startsWith(alias + "."))
                    .map(name -> name.substring(alias.length() + 1)));
  }

  private List<String> columns(String view) {
    String name =
        analysis.syntax().all(Statement.Import.class).stream()
            .filter(i -> i.alias() != null && i.alias().text().equals(view))
            .map(i -> i.module().text() + "." + i.name().text())
            .findFirst()
            .orElse(view);
    return name.equals("Document")
        ? List.of("text")
        : analysis.plan().views().stream()
            .filter(v -> v.name().equals(name) || v.name().endsWith("." + name))
            .findFirst()
            .map(Operator.View::columnNames)
            .orElse(List.of());
  }

  /** From an offset to the next statement. */
  private String statement(int from) {
    Matcher end = Pattern.compile(";\\s*(\\n|\\z|create|output)").matcher(text);
    return text.substring(from, end.find(from) ? end.start() : text.length());
  }

  private Stream<String> defined(Statement.Kind kind) {
    Optional<String> module = analysis.syntax().module().map(Name::text);
    List<SyntaxFile> own =
        analysis.allSyntax().stream()
            .filter(file -> file.module().map(Name::text).equals(module))
            .toList();
    return own.stream()
        .flatMap(
            file ->
                Stream.concat(
                    file.all(Statement.Definition.class).stream()
                        .filter(d -> d.kind() == kind)
                        .map(d -> d.name().range().text()),
                    file.all(Statement.Import.class).stream()
                        .filter(i -> i.kind() == kind)
                        .map(
                            i ->
                                i.alias() != null
                                    ? i.alias().text()
                                    : i.module().text() + "." + i.name().text())));
  }

  private static List<CompletionItem> items(Stream<String> labels, CompletionItemKind kind) {
    return labels.distinct().map(label -> item(label, kind, "")).toList();
  }

  private static CompletionItem item(String label, CompletionItemKind kind, String detail) {
    CompletionItem item = new CompletionItem(label);
    item.setKind(kind);
    item.setDetail(detail);
    return item;
  }

  private static CompletionItem function(Builtin builtin) {
    CompletionItem item = item(builtin.name(), CompletionItemKind.Function, builtin.usage());
    item.setDocumentation(builtin.summary());
    return item;
  }
}
