package dev.aqlc.cli;

import dev.aqlc.source.InputException;
import dev.aqlc.source.Texts;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The {@code NAME=VALUE} arguments of an option that can be repeated. */
final class NamedValues {
  private NamedValues() {}

  /** The values of each name, in the order given. */
  static Map<String, List<String>> all(String option, List<String> arguments) {
    Map<String, List<String>> values = new LinkedHashMap<>();
    for (String argument : arguments) {
      int sign = argument.indexOf('=');
      if (sign < 1) {
        throw new InputException(
            "`" + option + "` takes a name, `=` and a value, and not " + Texts.quote(argument));
      }
      values
          .computeIfAbsent(argument.substring(0, sign), name -> new ArrayList<>())
          .add(argument.substring(sign + 1));
    }
    return values;
  }

  /** Throws if a name has two values, since one would be lost. */
  static Map<String, String> single(String option, List<String> arguments) {
    Map<String, String> single = new LinkedHashMap<>();
    all(option, arguments)
        .forEach(
            (name, values) -> {
              if (values.stream().distinct().count() > 1) {
                throw new InputException("`" + option + "` gives `" + name + "` twice");
              }
              single.put(name, values.get(0));
            });
    return single;
  }
}
