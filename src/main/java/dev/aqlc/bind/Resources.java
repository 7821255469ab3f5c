package dev.aqlc.bind;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.CompileError;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.plan.Lookup;
import dev.aqlc.plan.ProgramFiles;
import dev.aqlc.regex.ParsedRegex;
import dev.aqlc.regex.RegexParser;
import dev.aqlc.regex.RegexText;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Source;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Spelling;
import dev.aqlc.syntax.Name;
import dev.aqlc.syntax.Statement;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What views draw on besides other views: named patterns, dictionaries and flags. */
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
  private final Map<Source, Lookup.Dictionary> dictionaryFiles = new LinkedHashMap<>();

  Resources(Names names, Loader loader, ProgramFiles program) {
    this.names = names;
    this.loader = loader;
    this.program = program;
  }

  /** The dictionary files that were read. */
  Collection<Source> files() {
    return dictionaryFiles.keySet();
  }

  /** Throws if a pattern or dictionary is broken, whether or not a view uses it. */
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
    Name file = definition.file();
    return dictionaries.computeIfAbsent(
        symbol.name(),
        key ->
            file != null
                ? new Lookup.Dictionary(read(file).entries(), definition.exactCase())
                : Lookup.Dictionary.of(
                    definition.entries(), definition.exactCase(), definition.name().range()));
  }

  /** One entry a line. A {@code #} starts a comment, unless it is written {@code \#}. */
  private Lookup.Dictionary read(Name file) {
    try {
      Source source =
          loader.readDictionary(
              loader.find(file, program).orElseThrow(() -> Loader.notFound(file).raise()));
      return dictionaryFiles.computeIfAbsent(
          source,
          key ->
              Lookup.Dictionary.of(
                  source.text().lines().map(Resources::entry).toList(), false, file.range()));
    } catch (InputException e) {
      throw Diagnostic.of(Code.UNREADABLE_INPUT, file.range(), e.reason()).raise();
    }
  }

  private static String entry(String line) {
    if (line.indexOf('#') < 0 && line.indexOf('\\') < 0) {
      return line;
    }
    StringBuilder entry = new StringBuilder();
    for (int i = 0; i < line.length() && line.charAt(i) != '#'; i++) {
      i += line.startsWith("\\#", i) || line.startsWith("\\\\", i) ? 1 : 0;
      entry.append(line.charAt(i));
    }
    return entry.toString();
  }
}
