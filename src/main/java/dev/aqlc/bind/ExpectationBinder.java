package dev.aqlc.bind;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.plan.Column;
import dev.aqlc.plan.Expectation;
import dev.aqlc.plan.Operator;
import dev.aqlc.plan.Plan;
import dev.aqlc.plan.Span;
import dev.aqlc.plan.Type;
import dev.aqlc.source.SourceRange;
import dev.aqlc.syntax.DocTags;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the text of an {@code @expect} tag. It needs the view, since {@code [[time:12:30]]} names a
 * column and {@code [[http://a]]} does not.
 *
 * <p>Marks can nest. Of three brackets in a row, the outer one is text.
 */
final class ExpectationBinder {
  private static final Pattern ESCAPE =
      Pattern.compile("\\\\(?:u(\\p{XDigit}{4})|[nrt\\\\\\[\\]/@:])");

  private record Opening(int column, int begin, int written) {}

  private final Operator.View view;
  private final SourceRange marked;
  private final String written;
  private final Names names;
  private final StringBuilder text = new StringBuilder();
  private final Deque<Opening> open = new ArrayDeque<>();
  private final List<Expectation.Mark> marks = new ArrayList<>();
  private int at;

  private ExpectationBinder(SourceRange marked, Operator.View view, Names names) {
    this.view = view;
    this.marked = marked;
    this.names = names;
    written = marked.text();
  }

  static Expectation bind(DocTags.Expect tag, Operator.View view, Names names) {
    ExpectationBinder binder = new ExpectationBinder(tag.marked(), view, names);
    binder.read();
    return new Expectation(view, binder.text.toString(), List.copyOf(binder.marks), tag.range());
  }

  private void read() {
    Matcher escape = ESCAPE.matcher(written);
    while (at < written.length()) {
      if (escape.region(at, written.length()).lookingAt()) {
        char c = written.charAt(at + 1);
        text.append(
            c == 'u'
                ? (char) Integer.parseInt(escape.group(1), 16)
                : "nrt".indexOf(c) >= 0 ? "\n\r\t".charAt("nrt".indexOf(c)) : c);
        at = escape.end();
      } else if (written.startsWith("[[", at) && brackets() % 2 == 0) {
        openMark();
      } else if (written.startsWith("]]", at) && !open.isEmpty()) {
        Opening opening = open.pop();
        at += 2;
        marks.add(
            new Expectation.Mark(
                opening.column,
                new Span(opening.begin, text.length()),
                range(opening.written, at)));
      } else {
        text.append(written.charAt(at++));
      }
    }
    if (!open.isEmpty()) {
      throw Diagnostic.of(
              Code.INVALID_TAG,
              range(open.peek().written, written.length()),
              "this `[[` has no `]]` on its line")
          .help("write `\\n` for a line feed, and `\\[` for a bracket that is text")
          .raise();
    }
  }

  private int brackets() {
    int end = at;
    while (written.startsWith("[", end)) {
      end++;
    }
    return end - at;
  }

  private void openMark() {
    int first = at;
    at += 2;
    int colon = written.indexOf(':', at);
    int column =
        colon < 0
            ? Expectation.ANY_COLUMN
            : view.columnNames().indexOf(written.substring(at, colon));
    if (column != Expectation.ANY_COLUMN) {
      Column named = view.columns().get(column);
      if (named.type() != Type.SPAN) {
        throw Diagnostic.of(
                Code.INVALID_TAG,
                range(at, colon),
                "`" + named.name() + "` is not a span, so it has no place in the text")
            .help("if the colon is a part of the cell, write `\\:`")
            .raise();
      }
      names.links.add(Plan.Link.to(named, range(at, colon)));
      at = colon + 1;
    }
    open.push(new Opening(column, text.length(), first));
  }

  private SourceRange range(int begin, int end) {
    return marked.source().range(marked.begin() + begin, marked.begin() + end);
  }
}
