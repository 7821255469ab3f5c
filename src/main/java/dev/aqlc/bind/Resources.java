package dev.aqlc.bind;

import static java.util.Objects.requireNonNullElse;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.CompileError;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Severity;
import dev.aqlc.plan.Lookup;
import dev.aqlc.plan.Missing;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.ProgramFiles;
import dev.aqlc.plan.Supplies;
import dev.aqlc.plan.UserFunction;
import dev.aqlc.regex.ParsedRegex;
import dev.aqlc.regex.RegexParser;
import dev.aqlc.regex.RegexText;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Source;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Spelling;
import dev.aqlc.syntax.Name;
import dev.aqlc.syntax.Necessity;
import dev.aqlc.syntax.Query;
import dev.aqlc.syntax.Statement;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What views draw on besides other views: named patterns, dictionaries, functions and flags. */
final class Resources {
  private static final Map<String, Integer> FLAGS =
      Map.of(
          "CASE_INSENSITIVE",
          Pattern.CASE_INSENSITIVE,
          "DOTALL",
          Pattern.DOTALL,
          "LITERAL",
          Pattern.LITERAL,
          "MULTILINE",
          Pattern.MULTILINE,
          "UNICODE",
          Pattern.UNICODE_CASE,
          "UNICODE_CASE",
          Pattern.UNICODE_CASE,
          "UNIX_LINES",
          Pattern.UNIX_LINES);

  final Names names;
  private final Map<SourceRange, CompileError> oversized = new HashMap<>();
  private final Loader loader;
  private final ProgramFiles program;
  private final Map<String, Lookup.Dictionary> dictionaries = new HashMap<>();
  private final Map<Source, Lookup.Dictionary> dictionaryFiles = new HashMap<>();
  private final Set<Source> files = new LinkedHashSet<>();
  private final Map<String, FunctionBinder> functions = new HashMap<>();
  private final Map<Path, ClassLoader> jars = new ConcurrentHashMap<>();

  /** The errors that SystemT notices only in a view that an output needs. */
  final Set<Diagnostic> onlyWhereNeeded = new HashSet<>();

  final List<Diagnostic> warnings = new ArrayList<>();

  /** See {@link Plan#externals}. */
  final Map<String, Set<String>> externals = new TreeMap<>();

  Resources(Names names, Loader loader, ProgramFiles program) {
    this.names = names;
    this.loader = loader;
    this.program = program;
  }

  /** The files of dictionaries and tables that were read. */
  Collection<Source> files() {
    return files;
  }

  /**
   * An error of the step that has this code is only a warning, unless an output view needs the
   * step.
   */
  <T> T lazily(Code code, Supplier<T> step) {
    try {
      return step.get();
    } catch (CompileError e) {
      if (e.diagnostic().code() == code) {
        onlyWhereNeeded.add(e.diagnostic());
      }
      throw e;
    }
  }

  /** Notes that the program can be given something under a name. */
  void declare(String kind, String name) {
    externals.computeIfAbsent(kind, key -> new TreeSet<>()).add(name);
  }

  /** Whether they were read from files, and not given in Java. */
  boolean suppliesAreFiles() {
    return !program.supplies().files().isEmpty();
  }

  /** What has been supplied under a name with its module, or else without, or null. */
  <T> @Nullable T supplied(String kind, String name, Function<Supplies, Map<String, T>> part) {
    return allSupplied(kind, name, part).stream().findFirst().orElse(null);
  }

  private <T> List<T> allSupplied(
      String kind, String name, Function<Supplies, Map<String, T>> part) {
    declare(kind, name);
    Map<String, T> given = part.apply(program.supplies());
    return Supplies.spellings(name).flatMap(key -> Stream.ofNullable(given.get(key))).toList();
  }

  /** Null if the contents were supplied. Throws if they are empty, and must not be. */
  static @Nullable Missing requireSupplied(
      String kind,
      String name,
      Necessity necessity,
      @Nullable List<?> contents,
      SourceRange range) {
    Missing missing = new Missing(kind, name, necessity != Necessity.OPTIONAL, range);
    if (contents != null && contents.isEmpty() && necessity == Necessity.NOT_EMPTY) {
      throw Diagnostic.of(
              Code.INVALID_ARGUMENT,
              range,
              missing + " is empty, although it says `allow_empty false`")
          .raise();
    }
    return contents == null ? missing : null;
  }

  FunctionBinder function(Names.Symbol symbol) {
    return functions.computeIfAbsent(
        symbol.name(),
        name -> new FunctionBinder((Statement.CreateFunction) symbol.definition(), name, this));
  }

  Supplier<UserFunction.Body> jarFunction(Statement.CreateFunction declaration, String name) {
    return new JarFunction(
        declaration,
        name,
        program.supplies().loadsJars()
            ? jar ->
                loader.find(jar, program).map(path -> jars.computeIfAbsent(path, Resources::open))
            : null);
  }

  /** The jar sees the JDK, and nothing of aqlc. */
  private static ClassLoader open(Path jar) {
    try {
      return new URLClassLoader(
          new URL[] {jar.toUri().toURL()}, ClassLoader.getPlatformClassLoader());
    } catch (MalformedURLException e) {
      throw InputException.of("read", jar, e);
    }
  }

  /** Throws if a pattern, dictionary or function is broken, whether or not a view uses it. */
  void validate(Names.Symbol symbol) {
    if (symbol.definition() instanceof Statement.CreateRegex pattern) {
      try {
        regex(pattern.regex(), null);
      } catch (CompileError e) {
        if (e.diagnostic().code() == Code.LIMIT_EXCEEDED) {
          oversized.put(pattern.regex().range(), e);
        }
        throw e;
      }
    } else if (symbol.definition() instanceof Statement.CreateDictionary) {
      dictionary(symbol);
    } else if (symbol.definition() instanceof Statement.CreateFunction) {
      function(symbol);
    }
  }

  ParsedRegex regex(RegexText text, @Nullable Name flags) {
    return RegexParser.parse(
        text, flags == null ? Pattern.DOTALL : flagBits(flags), this::namedPattern);
  }

  /** A pattern that is too large gets one error, and those that use it get none of their own. */
  private RegexText namedPattern(String name, SourceRange use) {
    RegexText text =
        ((Statement.CreateRegex)
                names.resolve(Statement.Kind.REGEX, new Name(name, use)).definition())
            .regex();
    CompileError error = oversized.get(text.range());
    if (error != null) {
      throw error;
    }
    return text;
  }

  private static int flagBits(Name flags) {
    int bits = 0;
    for (String flag : flags.text().split("\\|", -1)) {
      String name = flag.strip();
      if (name.equals("CANON_EQ")) {
        throw Diagnostic.of(
                Code.UNSUPPORTED_REGEX, flags.range(), "the flag `CANON_EQ` is not supported")
            .help("normalise the documents first")
            .raise();
      }
      if (!name.isEmpty() && !FLAGS.containsKey(name)) {
        throw Diagnostic.of(
                Code.INVALID_ARGUMENT, flags.range(), "there is no regex flag `" + name + "`")
            .help(Spelling.suggest(name, new TreeSet<>(FLAGS.keySet()), "flags"))
            .raise();
      }
      bits |= FLAGS.getOrDefault(name, 0);
    }
    return bits;
  }

  /** A use of a dictionary. As in SystemT, a name that is not defined may be that of a file. */
  Lookup lookup(Name name, @Nullable Name flags) {
    if (flags != null && !Lookup.isCaseFlag(flags.text())) {
      throw Diagnostic.of(
              Code.INVALID_ARGUMENT,
              flags.range(),
              "there is no dictionary flag `" + flags.text() + "`")
          .help("the flags are `Exact` and `IgnoreCase`")
          .raise();
    }
    boolean isFile =
        names.find(Statement.Kind.DICTIONARY, name) == null
            && (loader.find(name, program).isPresent()
                || name.text().matches(".*(/.*|\\.dict|\\.txt)"));
    Lookup.Dictionary dictionary =
        isFile ? read(name) : dictionary(names.resolve(Statement.Kind.DICTIONARY, name));
    return new Lookup(
        dictionary,
        (flags == null || flags.text().isEmpty())
            ? dictionary.exactCase()
            : flags.text().equalsIgnoreCase("Exact"),
        name.range());
  }

  private Lookup.Dictionary dictionary(Names.Symbol symbol) {
    Statement.CreateDictionary definition = (Statement.CreateDictionary) symbol.definition();
    return dictionaries.computeIfAbsent(
        symbol.name(),
        name -> {
          Lookup.Dictionary found = entries(definition.entries(), name, definition.name().range());
          return program.supplies().speaksOneOf(names.languages(symbol))
              ? new Lookup.Dictionary(found.entries(), definition.exactCase(), found.missing())
              : new Lookup.Dictionary(List.of(), definition.exactCase(), null);
        });
  }

  private Lookup.Dictionary entries(Statement.Entries entries, String name, SourceRange range) {
    if (entries instanceof Statement.InFile inFile) {
      return read(inFile.file());
    }
    if (entries instanceof Statement.InTable inTable) {
      return column(inTable, range);
    }
    if (entries instanceof Statement.Supplied external) {
      List<List<String>> parts = allSupplied("dictionary", name, Supplies::dictionaries);
      List<String> supplied =
          parts.isEmpty() ? null : parts.stream().flatMap(List::stream).toList();
      List<String> kept =
          Lookup.Dictionary.of(requireNonNullElse(supplied, List.of()), false, range).entries();
      return new Lookup.Dictionary(
          kept,
          false,
          requireSupplied(
              "dictionary", name, external.necessity(), supplied == null ? null : kept, range));
    }
    return Lookup.Dictionary.of(((Statement.Inline) entries).entries(), false, range);
  }

  private Lookup.Dictionary column(Statement.InTable entries, SourceRange range) {
    Names.Symbol symbol = names.resolve(Statement.Kind.VIEW, entries.table());
    if (!(((Statement.CreateView) symbol.definition()).query() instanceof Query.Table syntax)) {
      throw Diagnostic.of(
              Code.INVALID_ARGUMENT,
              entries.table().range(),
              "`" + entries.table().text() + "` is a view, and a dictionary needs a table")
          .raise();
    }
    Bound bound = TableBinder.bind(syntax, symbol.name(), this);
    RowScope scope = new RowScope(names);
    scope.add(entries.table(), bound);
    int column = entries.column() == null ? 0 : scope.resolve(entries.column()).index();
    Operator.Table table = (Operator.Table) bound.operator();
    return new Lookup.Dictionary(
        Lookup.Dictionary.of(
                table.rows().stream().map(row -> row.get(column).toString()).toList(), false, range)
            .entries(),
        false,
        table.missing());
  }

  private Lookup.Dictionary read(Name file) {
    return dictionaryFiles.computeIfAbsent(
        file(file),
        source -> Lookup.Dictionary.of(DictionaryFile.entries(source.text()), false, file.range()));
  }

  Map<String, String> map(Name file) {
    Source source = file(file, loader::readMap);
    try {
      return MapText.pairs(source);
    } catch (InputException e) {
      throw Diagnostic.of(Code.UNREADABLE_INPUT, file.range(), e.reason()).raise();
    }
  }

  /** A dictionary's or a table's file. */
  Source file(Name file) {
    return file(file, loader::readDictionary);
  }

  private Source file(Name file, Function<Path, Source> read) {
    try {
      Source source =
          read.apply(loader.find(file, program).orElseThrow(() -> Loader.notFound(file).raise()));
      if (files.add(source)) {
        loader
            .notesAbout(source)
            .forEach(
                guess ->
                    warnings.add(
                        Diagnostic.of(Code.UNREADABLE_INPUT, file.range(), guess)
                            .as(Severity.WARNING)));
      }
      return source;
    } catch (InputException e) {
      throw Diagnostic.of(Code.UNREADABLE_INPUT, file.range(), e.reason()).raise();
    }
  }
}
