package dev.aqlc.engine.html;

import dev.aqlc.plan.Span;
import dev.aqlc.syntax.Query;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.htmlparser.Attribute;
import org.htmlparser.Tag;
import org.jspecify.annotations.Nullable;

/**
 * Pairs the tags of the elements that are annotated. An end tag closes the last open element of its
 * name, and all that were opened inside that; one that matches none is ignored.
 */
final class OpenElements {
  /** An element that has been opened. Its end is -1 until it is closed. */
  private static final class Found {
    final List<Integer> kinds;
    final Tag tag;
    int begin;
    int end = -1;

    Found(List<Integer> kinds, Tag tag, int begin) {
      this.kinds = kinds;
      this.tag = tag;
      this.begin = begin;
    }
  }

  private final List<Query.Element> wanted;
  private final Deque<Found> open = new ArrayDeque<>();
  private final Map<String, Integer> openCounts = new HashMap<>();
  private final List<Found> opened = new ArrayList<>();
  private final List<Found> closed = new ArrayList<>();

  OpenElements(List<Query.Element> wanted) {
    this.wanted = wanted;
  }

  void open(Tag tag, int at) {
    List<Integer> kinds =
        IntStream.range(0, wanted.size())
            .filter(kind -> wanted.get(kind).tag().equalsIgnoreCase(tag.getTagName()))
            .boxed()
            .toList();
    if (!kinds.isEmpty()) {
      Found found = new Found(kinds, tag, at);
      open.push(found);
      opened.add(found);
      openCounts.merge(tag.getTagName(), 1, Integer::sum);
    }
  }

  void close(String name, int at) {
    int before = openCounts.getOrDefault(name, 0);
    while (before > 0 && openCounts.getOrDefault(name, 0) == before) {
      closeLast(at);
    }
  }

  private void closeLast(int at) {
    Found found = open.pop();
    found.end = at;
    closed.add(found);
    openCounts.merge(found.tag.getTagName(), -1, Integer::sum);
  }

  /** A space that stands for tags comes before the elements that those tags open. */
  void passOverSpace(int at) {
    for (int i = opened.size() - 1; i >= 0 && opened.get(i).begin == at; i--) {
      Found found = opened.get(i);
      found.begin++;
      found.end += found.end == at ? 1 : 0;
    }
  }

  /** The elements of each kind. */
  List<List<Detagged.Element>> closeAll(int at) {
    while (!open.isEmpty()) {
      closeLast(at);
    }
    return IntStream.range(0, wanted.size())
        .mapToObj(
            kind ->
                closed.stream()
                    .filter(found -> found.kinds.contains(kind))
                    .map(
                        found ->
                            new Detagged.Element(
                                attributes(found.tag, wanted.get(kind).attributes()),
                                new Span(found.begin, found.end)))
                    .toList())
        .toList();
  }

  /** To the lexer, a tag's name is its first attribute. */
  private static List<@Nullable String> attributes(Tag tag, List<String> names) {
    List<?> all = tag.getAttributesEx();
    List<@Nullable String> values = new ArrayList<>();
    names.forEach(
        name ->
            values.add(
                all.stream()
                    .skip(1)
                    .map(Attribute.class::cast)
                    .filter(attribute -> name.equalsIgnoreCase(attribute.getName()))
                    .findFirst()
                    .map(Attribute::getValue)
                    .orElse(null)));
    return values;
  }
}
