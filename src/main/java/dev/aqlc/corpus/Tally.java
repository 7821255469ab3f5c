package dev.aqlc.corpus;

import dev.aqlc.source.Texts;
import java.util.Map;
import java.util.TreeMap;

/** Things that a run has met in many documents, each told once at its end. It is thread-safe. */
public final class Tally {
  private record Seen(int count, String first, String example) {}

  private final Map<String, Seen> seen = new TreeMap<>();

  /** In the message, {@code {}} stands for such as "3 documents, such as a.txt". */
  public void add(String message, String document) {
    add(message, document, "");
  }

  /** The example of the first document by name follows the message. */
  public synchronized void add(String message, String document, String example) {
    seen.merge(
        message,
        new Seen(1, document, example),
        (old, added) ->
            added.first.compareTo(old.first) < 0
                ? new Seen(old.count + 1, added.first, added.example)
                : new Seen(old.count + 1, old.first, old.example));
  }

  public synchronized void report(Listener listener) {
    seen.forEach(
        (message, each) -> {
          int place = message.lastIndexOf("{}");
          listener.note(
              message.substring(0, place)
                  + (each.count == 1
                      ? each.first
                      : Texts.count(each.count, "document") + ", such as " + each.first)
                  + message.substring(place + 2)
                  + each.example);
        });
    seen.clear();
  }
}
