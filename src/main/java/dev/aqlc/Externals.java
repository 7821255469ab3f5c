package dev.aqlc;

import static java.util.Objects.requireNonNull;

import dev.aqlc.plan.Key;
import dev.aqlc.plan.Supplies;
import dev.aqlc.plan.UserFunction;
import java.io.Serializable;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a program declares and leaves to its user: external dictionaries and tables, and the code of
 * functions. A name can be given with or without its module. Each {@code with} method gives a
 * changed copy.
 *
 * <pre>{@code
 * program.with(Externals.none().withDictionary("Names", names).withFunction("initial", in -> ((String) in.get(0)).substring(0, 1)));
 * }</pre>
 */
public final class Externals implements Serializable {
  private static final long serialVersionUID = 1;

  private final HashMap<String, List<String>> dictionaries = new HashMap<>();
  private final HashMap<String, List<List<String>>> tables = new HashMap<>();
  private final HashMap<String, AqlFunction> functions = new HashMap<>();
  private final boolean loadsJars;
  private byte[] secret = new byte[0];
  private @Nullable String language;

  private Externals(boolean loadsJars) {
    this.loadsJars = loadsJars;
  }

  /** Nothing. */
  public static Externals none() {
    return new Externals(false);
  }

  /** With the entries of an external dictionary. */
  public Externals withDictionary(String name, Collection<String> entries) {
    Externals copy = copy(loadsJars);
    copy.dictionaries.put(name, List.copyOf(entries));
    return copy;
  }

  /** With the rows of an external table. Each has a value for every column, in order. */
  public Externals withTable(String name, List<? extends List<?>> rows) {
    Externals copy = copy(loadsJars);
    copy.tables.put(
        name,
        rows.stream()
            .map(
                row ->
                    row.stream()
                        .map(value -> requireNonNull(value, "a table cannot hold null").toString())
                        .toList())
            .toList());
    return copy;
  }

  /** With the code of a function. Checking never calls it. */
  public Externals withFunction(String name, AqlFunction function) {
    Externals copy = copy(loadsJars);
    copy.functions.put(name, requireNonNull(function));
    return copy;
  }

  /**
   * Other functions are loaded from the jars that they name, as with {@code --load-jars}. That
   * needs a program that was compiled from files on this machine.
   */
  public Externals withJars() {
    return copy(true);
  }

  /**
   * With the secret of {@code Pseudonym} and {@code KeyedInt}. It is serialised with the program.
   *
   * @throws IllegalArgumentException if it is empty
   */
  public Externals withKey(byte[] key) {
    if (key.length == 0) {
      throw new IllegalArgumentException("the key is empty");
    }
    Externals copy = copy(loadsJars);
    copy.secret = key.clone();
    return copy;
  }

  /**
   * With the documents' language, such as {@code en}. Dictionaries for other languages are not
   * used.
   *
   * @throws IllegalArgumentException if it is not a code of ISO 639-1
   */
  public Externals withLanguage(String code) {
    if (!Supplies.isLanguage(code)) {
      throw new IllegalArgumentException("`" + code + "` is not a code of ISO 639-1, such as `en`");
    }
    Externals copy = copy(loadsJars);
    copy.language = code;
    return copy;
  }

  @Nullable Key key() {
    return secret.length == 0 ? null : new Key(secret);
  }

  private Externals copy(boolean withJars) {
    Externals copy = new Externals(withJars);
    copy.secret = secret;
    copy.language = language;
    copy.dictionaries.putAll(dictionaries);
    copy.tables.putAll(tables);
    copy.functions.putAll(functions);
    return copy;
  }

  Supplies supplies() {
    Map<String, UserFunction.Body> bodies = new HashMap<>();
    functions.forEach(
        (name, function) ->
            bodies.put(
                name, arguments -> ApiValues.fromApi(function.apply(ApiValues.toApi(arguments)))));
    return new Supplies(dictionaries, tables, bodies, loadsJars, List.of(), language);
  }
}
