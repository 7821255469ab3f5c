package dev.aqlc.bind;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.plan.Column;
import dev.aqlc.plan.Metadata;
import dev.aqlc.plan.Plan;
import dev.aqlc.plan.Type;
import dev.aqlc.source.Source;
import dev.aqlc.source.Spelling;
import dev.aqlc.syntax.Name;
import dev.aqlc.syntax.Statement;
import dev.aqlc.syntax.TypedName;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The definitions of a program, and which of them each module can see. */
final class Names {
  /** A definition under its module-qualified name. */
  record Symbol(String name, Statement.Definition definition, Loader.Part part) {
    Plan.Link linkFrom(Name use) {
      return new Plan.Link(
          use.range(),
          definition.name().range(),
          definition.name().text(),
          Plan.Named.of(definition.kind()));
    }
  }

  private record Key(Statement.Kind kind, String name) {}

  private final Map<Key, Symbol> symbols = new LinkedHashMap<>();
  private final Set<Key> exported = new HashSet<>();
  private final Map<String, Map<Key, Symbol>> visible = new HashMap<>();
  private final IdentityHashMap<Source, String> moduleOf = new IdentityHashMap<>();
  private final Set<String> modules = new HashSet<>();

  /** Where a module first gave a name to something of a kind. */
  private final Map<List<Object>, Name> givenAt = new HashMap<>();

  /** The alias of an import, by module, kind and name. One that repeats the name is left out. */
  private final Map<List<Object>, Name> aliases = new HashMap<>();

  private final Map<String, TypedName> documentColumns = new LinkedHashMap<>();
  private final Map<String, List<String>> defaultLanguages = new HashMap<>();
  private final List<Diagnostic> diagnostics;
  private final Predicate<Name> compiled;

  /** Set if a file of the program is missing, which would explain any unknown name. */
  private final @Nullable Diagnostic missingFile;

  final List<Plan.Link> links = new ArrayList<>();

  /** {@code compiled} says whether a module that has no source is there as a {@code .tam} file. */
  Names(List<Loader.Part> parts, List<Diagnostic> diagnostics, Predicate<Name> compiled) {
    this.compiled = compiled;
    this.diagnostics = diagnostics;
    missingFile =
        diagnostics.stream()
            .filter(d -> d.code() == Code.UNREADABLE_INPUT)
            .findFirst()
            .orElse(null);
    for (Loader.Part part : parts) {
      moduleOf.put(part.file().source(), part.module());
      modules.add(part.module());
      part.file()
          .all(Statement.DefaultLanguages.class)
          .forEach(set -> defaultLanguages.put(part.module(), set.languages()));
      part.file()
          .all(Statement.RequireColumns.class)
          .forEach(
              required ->
                  required
                      .columns()
                      .forEach(
                          column -> documentColumns.putIfAbsent(column.name().text(), column)));
      part.file().all(Statement.Definition.class).forEach(definition -> define(definition, part));
      part.file().all(Statement.ModuleName.class).stream()
          .skip(1)
          .forEach(
              second ->
                  diagnostics.add(
                      Diagnostic.of(
                          Code.INVALID_MODULE,
                          second.name().range(),
                          "a file belongs to one module only")));
    }
    for (Loader.Part part : parts) {
      for (Statement.Export export : part.file().all(Statement.Export.class)) {
        Symbol symbol = find(export.kind(), export.name());
        if (symbol == null) {
          diagnostics.add(unknown(export.kind(), export.name()));
        } else {
          exported.add(new Key(export.kind(), symbol.name()));
        }
      }
    }
    for (Loader.Part part : parts) {
      part.file()
          .all(Statement.ImportModule.class)
          .forEach(statement -> importModule(statement.module(), part));
      part.file().all(Statement.Import.class).forEach(statement -> importOne(statement, part));
    }
  }

  Collection<Symbol> all() {
    return symbols.values();
  }

  /** Those that a dictionary is for, or none if it is for all. */
  List<String> languages(Symbol dictionary) {
    List<String> own = ((Statement.CreateDictionary) dictionary.definition()).languages();
    return own.isEmpty() ? defaultLanguages.getOrDefault(dictionary.part().module(), own) : own;
  }

  boolean isExported(Symbol symbol) {
    return exported.contains(new Key(symbol.definition().kind(), symbol.name()));
  }

  /** The column of Document that a name means, if it is one besides {@code text}. */
  Optional<Column> documentColumn(Name name) {
    TypedName declared = documentColumns.get(name.simple());
    return name.simple().equals("text")
        ? Optional.empty()
        : declared != null
            ? Optional.of(Declarations.columns(List.of(declared)).get(0))
            : name.simple().equals(Metadata.LABEL)
                ? Optional.of(new Column(Metadata.LABEL, Type.TEXT, name.range()))
                : Optional.empty();
  }

  /** The columns that the program requires Document to have. */
  Set<String> documentColumns() {
    return documentColumns.keySet();
  }

  /** What a name means in the file where it stands, or null. */
  @Nullable Symbol find(Statement.Kind kind, Name name) {
    String module = moduleOf.get(name.range().source());
    Symbol symbol = scope(module).get(new Key(kind, name.text()));
    if (symbol != null) {
      links.add(symbol.linkFrom(name));
      Name alias = aliases.get(List.of(String.valueOf(module), kind, name.text()));
      if (alias != null) {
        links.add(new Plan.Link(name.range(), alias.range(), alias.text(), Plan.Named.of(kind)));
      }
    }
    return symbol;
  }

  /** Like {@link #find}, but throws for a name that is unknown or whose definition is broken. */
  Symbol resolve(Statement.Kind kind, Name name) {
    Symbol symbol = find(kind, name);
    if (symbol == null) {
      throw unknown(kind, name).raise();
    }
    if (symbol.definition() instanceof Statement.Unusable unusable) {
      throw unusable.cause().raise();
    }
    return symbol;
  }

  Diagnostic unknown(Statement.Kind kind, Name name) {
    if (missingFile != null) {
      return missingFile;
    }
    String module = moduleOf.get(name.range().source());
    Map<Key, Symbol> scope = scope(module);
    Symbol failedImport = scope.get(new Key(Statement.Kind.VIEW, name.qualifier() + ".*"));
    if (failedImport != null && failedImport.definition() instanceof Statement.Unusable unusable) {
      return unusable.cause();
    }
    Diagnostic diagnostic =
        Diagnostic.of(
            Code.UNKNOWN_NAME,
            name.range(),
            "there is no "
                + kind.noun()
                + " `"
                + name.text()
                + "`"
                + (module == null || module.isEmpty() ? "" : " in module `" + module + "`"));
    Symbol elsewhere = symbols.get(new Key(kind, name.text()));
    if (elsewhere != null) {
      return diagnostic.help(
          "`" + elsewhere.part().module() + "` has to export it, and this module has to import it");
    }
    Set<String> known =
        scope.keySet().stream()
            .filter(key -> key.kind() == kind)
            .map(Key::name)
            .collect(Collectors.toCollection(TreeSet::new));
    if (kind == Statement.Kind.VIEW) {
      known.add("Document");
    }
    return diagnostic.help(
        known.stream()
            .filter(other -> other.endsWith("." + name.text()))
            .findFirst()
            .map(other -> "did you mean `" + other + "`?")
            .orElseGet(
                () ->
                    Spelling.suggest(
                        name.text(),
                        known,
                        kind == Statement.Kind.DICTIONARY ? "dictionaries" : kind.noun() + "s")));
  }

  private Map<Key, Symbol> scope(@Nullable String module) {
    return visible.computeIfAbsent(String.valueOf(module), key -> new HashMap<>());
  }

  private void define(Statement.Definition definition, Loader.Part part) {
    Name name = definition.name();
    Symbol symbol =
        new Symbol(
            part.module().isEmpty() ? name.text() : part.module() + "." + name.text(),
            definition,
            part);
    if (definition.kind() == Statement.Kind.VIEW && name.text().equals("Document")) {
      diagnostics.add(
          Diagnostic.of(
                  Code.DUPLICATE_NAME, name.range(), "`Document` is the built-in view of the input")
              .help("choose another name"));
    } else if (show(name, symbol, part)) {
      symbols.put(new Key(definition.kind(), symbol.name()), symbol);
      show(new Name(symbol.name(), name.range()), symbol, part);
    }
  }

  /** Makes a symbol visible under a name, unless the name is taken. */
  private boolean show(Name name, Symbol symbol, Loader.Part part) {
    Statement.Kind kind = symbol.definition().kind();
    Symbol first = scope(part.module()).putIfAbsent(new Key(kind, name.text()), symbol);
    Name given = givenAt.computeIfAbsent(List.of(part.module(), kind, name.text()), key -> name);
    if (first == null
        || first.definition().name().equals(symbol.definition().name())
        || !name.qualifier().isEmpty()) {
      return true;
    }
    diagnostics.add(
        Diagnostic.of(
                Code.DUPLICATE_NAME,
                name.range(),
                "the " + kind.noun() + " `" + name.text() + "` is defined twice")
            .label(given.range(), "first defined here")
            .help("rename one of them"));
    return false;
  }

  private void importModule(Name module, Loader.Part part) {
    if (!modules.contains(module.text())) {
      showBroken(
          Statement.Kind.VIEW,
          List.of(new Name(module.text() + ".*", module.range())),
          noModule(module),
          part);
    }
    for (Symbol symbol : symbols.values()) {
      if (symbol.part().module().equals(module.text()) && isExported(symbol)) {
        show(new Name(symbol.name(), module.range()), symbol, part);
      }
    }
  }

  private void importOne(Statement.Import statement, Loader.Part part) {
    Name qualified =
        new Name(
            statement.module().text() + "." + statement.name().text(), statement.name().range());
    Name alias = statement.alias();
    // An alias is a name of the importing module, so that module's name may stand before it.
    List<Name> names =
        alias == null
            ? List.of(qualified)
            : List.of(
                qualified, alias, new Name(part.module() + "." + alias.text(), alias.range()));
    Symbol symbol = symbols.get(new Key(statement.kind(), qualified.text()));
    if (symbol != null && isExported(symbol)) {
      links.add(symbol.linkFrom(qualified));
      if (alias != null && alias.text().equals(statement.name().text())) {
        links.add(symbol.linkFrom(alias));
      } else if (alias != null) {
        names.stream()
            .skip(1)
            .forEach(
                name ->
                    aliases.putIfAbsent(
                        List.of(part.module(), statement.kind(), name.text()), alias));
      }
      names.forEach(name -> show(name, symbol, part));
      return;
    }
    List<String> offered =
        symbols.values().stream()
            .filter(
                other ->
                    isExported(other)
                        && other.definition().kind() == statement.kind()
                        && other.part().module().equals(statement.module().text()))
            .map(other -> other.definition().name().text())
            .toList();
    Diagnostic cause =
        !modules.contains(statement.module().text())
            ? noModule(statement.module())
            : Diagnostic.of(
                    Code.INVALID_MODULE,
                    qualified.range(),
                    "module `"
                        + statement.module().text()
                        + "` exports no "
                        + statement.kind().noun()
                        + " `"
                        + statement.name().text()
                        + "`")
                .help(
                    symbol != null
                        ? "add an `export` statement to that module"
                        : Spelling.suggest(statement.name().text(), offered, "exports"));
    showBroken(statement.kind(), names, cause, part);
  }

  private void showBroken(
      Statement.Kind kind, List<Name> names, Diagnostic cause, Loader.Part part) {
    diagnostics.add(cause);
    names.forEach(
        name ->
            scope(part.module())
                .putIfAbsent(
                    new Key(kind, name.text()),
                    new Symbol(name.text(), new Statement.Unusable(kind, name, cause), part)));
  }

  private Diagnostic noModule(Name module) {
    if (compiled.test(module)) {
      return Diagnostic.of(
              Code.INVALID_MODULE,
              module.range(),
              "aqlc does not read compiled modules such as `" + module.text() + ".tam`")
          .help("put the module's source folder beside this one, or on the `--search-path`");
    }
    return Diagnostic.of(
            Code.INVALID_MODULE, module.range(), "cannot find the module `" + module.text() + "`")
        .help(
            "a module is a folder of that name, beside this module's folder or on the"
                + " `--search-path`");
  }
}
