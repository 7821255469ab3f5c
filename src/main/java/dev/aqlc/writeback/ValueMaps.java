package dev.aqlc.writeback;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.aqlc.corpus.Listener;
import dev.aqlc.source.Texts;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The maps of one column, applied in turn, with a count of what they were asked and had. It is
 * thread-safe.
 */
public final class ValueMaps implements UnaryOperator<String> {
  private static final int MAX_REMEMBERED = 100_000;
  private static final int EXAMPLES = 3;

  /**
   * The pairs of one file.
   *
   * @param padded pairs as they are written, for a value that has the very padding of its key
   */
  public record Pairs(Path file, SortedMap<String, String> pairs, Map<String, String> padded) {}

  /**
   * {@code composed} gives the key for each key's NFC form, since an accent can be written in two
   * ways that look alike.
   */
  private record InUse(Pairs map, Map<String, String> composed, Set<String> used) {
    @Nullable String lookUp(String value) {
      String exact = map.padded().get(value);
      String key =
          exact != null
              ? value.strip()
              : map.pairs().containsKey(value) ? value : composed.get(compose(value));
      if (key != null) {
        used.add(key);
      }
      return key == null || exact != null ? exact : map.pairs().get(key);
    }
  }

  private final String column;
  private final List<InUse> maps = new ArrayList<>();
  private final Set<String> missing = ConcurrentHashMap.newKeySet();

  ValueMaps(String column) {
    this.column = column;
  }

  void add(Pairs map) {
    Map<String, String> composed = new HashMap<>();
    map.pairs().keySet().forEach(key -> composed.putIfAbsent(compose(key), key));
    maps.add(new InUse(map, composed, ConcurrentHashMap.newKeySet()));
  }

  private static String compose(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFC);
  }

  /** A value that no map has stays. */
  @Override
  public String apply(String value) {
    String result = mapped(value);
    if (result == null && missing.size() < MAX_REMEMBERED) {
      missing.add(value);
    }
    return requireNonNullElse(result, value);
  }

  /** Null if no map has an entry. */
  @Nullable String mapped(String value) {
    String result = null;
    for (InUse map : maps) {
      String next = map.lookUp(requireNonNullElse(result, value));
      result = next != null ? next : result;
    }
    return result;
  }

  void report(Listener listener, boolean refuses) {
    if (!missing.isEmpty() && !refuses) {
      listener.note(
          (missing.size() >= MAX_REMEMBERED
                  ? "at least " + Texts.count(MAX_REMEMBERED, "value")
                  : Texts.count(missing.size(), "value"))
              + " of `"
              + column
              + "` had no entry in the map, and stayed: "
              + examples(missing)
              + "; `--unmapped refuse` makes that an error");
    }
    for (InUse map : maps) {
      List<String> unused =
          map.map().pairs().keySet().stream().filter(key -> !map.used().contains(key)).toList();
      if (!unused.isEmpty()) {
        listener.note(
            Texts.number(unused.size())
                + " of "
                + Texts.number(map.map().pairs().size())
                + " entries of "
                + map.map().file()
                + (unused.size() == 1 ? " was" : " were")
                + " unused: "
                + examples(unused));
      }
    }
  }

  private static String examples(Collection<String> values) {
    return values.stream().sorted().limit(EXAMPLES).map(Texts::quote).collect(joining(", "))
        + (values.size() > EXAMPLES ? ", ..." : "");
  }
}
