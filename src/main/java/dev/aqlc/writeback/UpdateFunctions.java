package dev.aqlc.writeback;

import dev.aqlc.corpus.Corpus;
import dev.aqlc.corpus.Document;
import dev.aqlc.corpus.Reading;
import dev.aqlc.engine.Table;
import dev.aqlc.plan.Output;
import dev.aqlc.source.Digests;
import dev.aqlc.source.InputException;
import dev.aqlc.source.Spelling;
import dev.aqlc.source.Texts;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** The paper's indexed set of update functions: at most one for each column. */
public final class UpdateFunctions implements EditSource {
  private final Output output;
  private final Reading reading;
  private final Map<Integer, UnaryOperator<String>> functions = new TreeMap<>();
  private final List<Path> files = new ArrayList<>();
  private final StringBuilder description = new StringBuilder();

  public UpdateFunctions(Output output, Reading reading) {
    this.output = output;
    this.reading = reading;
  }

  public Output output() {
    return output;
  }

  /** The files that the functions were read from. */
  public List<Path> files() {
    return files;
  }

  /**
   * Adds a function, after any that the column has. {@code identity} has to tell it from others.
   */
  public void add(String name, String identity, UnaryOperator<String> function) {
    int column = output.view().columnNames().indexOf(name);
    if (column < 0) {
      throw new InputException(
          "`"
              + output.name()
              + "` has no column `"
              + name
              + "`; "
              + Spelling.suggest(name, output.view().columnNames(), "columns"));
    }
    functions.merge(column, function, (first, second) -> value -> second.apply(first.apply(value)));
    description.append(List.of(name, identity));
  }

  /** Adds a map from old values to new ones. Values that it lacks stay. */
  public void addMap(String name, Path file, SortedMap<String, String> pairs) {
    files.add(file);
    add(name, Digests.of(pairs.toString()), value -> pairs.getOrDefault(value, value));
  }

  /** Adds Java's {@code replaceAll}. The replacement may also hold {@code \n} and {@code \t}. */
  public void addRewrite(String name, String regex, String replacement) {
    String unescaped =
        Pattern.compile("(?s)\\\\(.)")
            .matcher(replacement)
            .replaceAll(
                escape ->
                    Matcher.quoteReplacement(
                        escape.group(1).equals("n")
                            ? "\n"
                            : escape.group(1).equals("t") ? "\t" : escape.group()));
    Pattern pattern;
    try {
      pattern = Pattern.compile(regex, Pattern.DOTALL);
    } catch (PatternSyntaxException e) {
      throw new InputException(
          "cannot use the regex "
              + Texts.quote(regex)
              + " for `"
              + name
              + "`: "
              + e.getDescription()
              + " near position "
              + (e.getIndex() + 1));
    }
    add(
        name,
        List.of(regex, replacement).toString(),
        value -> {
          try {
            return pattern.matcher(value).replaceAll(unescaped);
          } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            throw new InputException(
                "cannot use the replacement "
                    + Texts.quote(replacement)
                    + " for `"
                    + name
                    + "`: "
                    + e.getMessage()
                    + "; write `\\$` for a dollar sign");
          }
        });
  }

  public Rewriter.Result rewrite(String name, String text, Rewriter rewriter) {
    Table table = rewriter.extract(text);
    return rewriter.rewrite(name, table, rewriter.edits(table, functions));
  }

  @Override
  public Rewriter.Result rewrite(String name, Document document, Rewriter rewriter) {
    return rewrite(name, document.text(), rewriter);
  }

  @Override
  public List<Refusal> refusals(Corpus corpus, Set<String> names) {
    return functions.keySet().stream()
        .filter(column -> !output.updatable().contains(column))
        .map(column -> new Refusal("", "", Rewriter.notUpdatable(output, column)))
        .toList();
  }

  @Override
  public Reading reading(String name) {
    return reading;
  }

  @Override
  public Optional<String> identity() {
    return Optional.of(Digests.of(output.name() + reading + description));
  }
}
