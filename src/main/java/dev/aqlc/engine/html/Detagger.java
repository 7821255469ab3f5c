package dev.aqlc.engine.html;

import dev.aqlc.plan.CannotEvaluate;
import dev.aqlc.plan.Excerpt;
import dev.aqlc.plan.HostText;
import dev.aqlc.plan.Markup;
import dev.aqlc.syntax.Query;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.htmlparser.Node;
import org.htmlparser.Tag;
import org.htmlparser.lexer.Lexer;
import org.htmlparser.lexer.Page;
import org.htmlparser.util.ParserException;
import org.htmlparser.util.Translate;

/**
 * Takes the markup out of a text, as SystemT's {@code detag} does.
 *
 * <p>Tags, comments, scripts and style sheets go. Entities are decoded, and a no-break space
 * becomes a space. Where a tag stood between two characters that are not white space, a space is
 * put: {@code a<b>c</b> d} gives "a c d".
 */
public final class Detagger {
  private static final int SNIFFED = 100;
  private static final Pattern MARKUP = Pattern.compile("<html|xml|<!doctype|<!\\[cdata\\[");
  private static final Pattern ENTITY =
      Pattern.compile("&(?:#(\\d{1,7})|#[xX](\\p{XDigit}{1,6})|\\p{Alnum}{1,14});");
  private static final String CDATA = "<![CDATA[";

  private final String html;
  private final OpenElements elements;
  private final StringBuilder text = new StringBuilder();
  private final IntStream.Builder begins = IntStream.builder();
  private final IntStream.Builder ends = IntStream.builder();
  private final BitSet fromCdata = new BitSet();

  /** Where a tag has stood since the last text, or -1. */
  private int tagAt = -1;

  /** The last character of the source that was taken as text. */
  private char last = ' ';

  private boolean inScript;
  private boolean inCdata;

  private Detagger(String html, List<Query.Element> wanted) {
    this.html = html;
    this.elements = new OpenElements(wanted);
  }

  public static Detagged detag(Excerpt source, Query.Detag statement) {
    Detagger page = new Detagger(source.text(), statement.elements());
    String name = "detagged " + statement.target().text();
    if (statement.detectsMarkup() && !looksLikeMarkup(page.html)) {
      return new Detagged(new HostText(page.html, name, null), page.elements.closeAll(0));
    }
    try {
      page.read();
    } catch (ParserException e) {
      throw CannotEvaluate.quoting("its markup cannot be read", ": " + e.getMessage(), e);
    }
    return new Detagged(
        new HostText(
            page.text.toString(),
            name,
            new Markup(
                source,
                page.begins.build().toArray(),
                page.ends.build().toArray(),
                page.fromCdata)),
        page.elements.closeAll(page.text.length()));
  }

  /** SystemT's test, on the start of the text. */
  public static boolean looksLikeMarkup(String text) {
    String start = text.substring(0, Math.min(SNIFFED, text.length())).toLowerCase(Locale.ROOT);
    return MARKUP.matcher(start).find()
        || (start.indexOf('<') != start.lastIndexOf('<')
            && start.indexOf('>') != start.lastIndexOf('>'));
  }

  private void read() throws ParserException {
    Lexer lexer = new Lexer(new Page(html));
    for (Node node = lexer.nextNode(false); node != null; node = lexer.nextNode(false)) {
      if (node instanceof Tag tag) {
        tag(tag);
      } else if (node instanceof org.htmlparser.Text) {
        content(node.getStartPosition(), node.getEndPosition());
      }
    }
  }

  private void tag(Tag tag) {
    if (!inScript && html.regionMatches(true, tag.getStartPosition(), CDATA, 0, CDATA.length())) {
      // The lexer takes a section for a tag, which ends at the first angle bracket.
      int end = tag.getEndPosition();
      inCdata = true;
      content(
          tag.getStartPosition() + CDATA.length(),
          html.charAt(end - 1) == '>' && !html.startsWith("]]>", end - 3) ? end - 1 : end);
      return;
    }
    String name = String.valueOf(tag.getTagName());
    boolean isScript = name.equals("SCRIPT") || name.equals("STYLE");
    boolean isEmpty = tag.isEmptyXmlTag() || name.equals("BR");
    if (isEmpty || !tag.isEndTag()) {
      if (!inScript) {
        elements.open(tag, text.length());
      }
      inScript |= isScript;
      tagAt = tag.getStartPosition();
    }
    if (isEmpty || tag.isEndTag()) {
      inScript &= !isScript;
      if (!inScript) {
        elements.close(name, text.length());
      }
      tagAt = tag.getEndPosition() - 1;
    }
  }

  private void content(int from, int to) {
    if (inScript || from >= to || html.startsWith("<?xml", from)) {
      return;
    }
    int close = inCdata ? html.substring(from, to).indexOf("]]>") : -1;
    if (close >= 0) {
      characters(from, from + close);
      inCdata = false;
    }
    characters(close >= 0 ? from + close + "]]>".length() : from, to);
  }

  private void characters(int from, int to) {
    if (from >= to) {
      return;
    }
    if (tagAt >= 0 && !Character.isWhitespace(last) && !Character.isWhitespace(html.charAt(from))) {
      elements.passOverSpace(text.length());
      append(' ', tagAt, tagAt);
    }
    tagAt = -1;
    last = html.charAt(to - 1);
    Matcher entity = ENTITY.matcher(html);
    for (int at = from; at < to; ) {
      int decoded =
          html.charAt(at) == '&' && entity.region(at, to).lookingAt() ? decode(entity) : -1;
      int end = decoded < 0 ? at + 1 : entity.end();
      if (decoded > Character.MAX_VALUE) {
        append(Character.highSurrogate(decoded), at, end - 1);
        append(Character.lowSurrogate(decoded), end - 1, end);
      } else {
        append(decoded < 0 ? html.charAt(at) : (char) decoded, at, end);
      }
      at = end;
    }
  }

  /** The code point, or -1 if the entity is unknown. */
  private static int decode(Matcher entity) {
    if (entity.group(1) != null || entity.group(2) != null) {
      int number =
          entity.group(1) != null
              ? Integer.parseInt(entity.group(1))
              : Integer.parseInt(entity.group(2), 16);
      return number > 0 && Character.isValidCodePoint(number) ? number : -1;
    }
    String decoded = entity.group().equals("&apos;") ? "'" : Translate.decode(entity.group());
    return decoded.length() == 1 ? decoded.charAt(0) : -1;
  }

  private void append(char c, int begin, int end) {
    fromCdata.set(text.length(), inCdata);
    text.append(c == '\u00A0' ? ' ' : c);
    begins.add(begin);
    ends.add(end);
  }
}
