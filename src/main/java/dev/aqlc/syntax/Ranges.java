package dev.aqlc.syntax;

import static java.util.stream.Collectors.joining;

import dev.aqlc.source.Source;
import dev.aqlc.source.SourceRange;
import dev.aqlc.syntax.generated.AqlParser;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.tree.TerminalNode;

/** Turns ANTLR's positions, which count code points, into ranges and names. */
final class Ranges {
  final Source source;

  /** The code point index of each supplementary character. */
  private final int[] wide;

  Ranges(Source source) {
    this.source = source;
    String text = source.text();
    int[] codePoints =
        text.codePointCount(0, text.length()) == text.length()
            ? new int[0]
            : text.codePoints().toArray();
    wide = IntStream.range(0, codePoints.length).filter(i -> codePoints[i] > 0xFFFF).toArray();
  }

  SourceRange of(Token token) {
    return source.range(offset(token.getStartIndex()), offset(token.getStopIndex() + 1));
  }

  SourceRange of(TerminalNode node) {
    return of(node.getSymbol());
  }

  SourceRange of(ParserRuleContext tree) {
    return of(tree.getStart()).cover(of(tree.getStop()));
  }

  Name name(AqlParser.NameContext name) {
    return Literals.name(of(name));
  }

  Name name(AqlParser.DottedNameContext name) {
    return name(name.name(), of(name));
  }

  Name name(List<AqlParser.NameContext> parts, SourceRange range) {
    String text = parts.stream().map(part -> name(part).text()).collect(joining("."));
    return parts.size() <= 1
        ? new Name(text, range)
        : new Name(text, range, name(parts.get(parts.size() - 1)).text());
  }

  Name string(TerminalNode string) {
    return Literals.string(of(string));
  }

  int integer(TerminalNode integer) {
    return Literals.integer(of(integer));
  }

  private int offset(int codePoint) {
    int found = Arrays.binarySearch(wide, codePoint);
    return codePoint + (found >= 0 ? found : -found - 1);
  }
}
