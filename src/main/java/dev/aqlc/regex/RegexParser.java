package dev.aqlc.regex;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.CompileError;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.source.SourceRange;
import dev.aqlc.source.Texts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A recursive-descent parser for Java's regex syntax, plus {@code (?&Name)}. */
public final class RegexParser {
  public static final int MAX_DEPTH = 100;
  public static final int MAX_SIZE = 250_000;

  private static final String FLAG_LETTERS = "idmsuxU";
  private static final int[] FLAG_BITS = {
    Pattern.CASE_INSENSITIVE,
    Pattern.UNIX_LINES,
    Pattern.MULTILINE,
    Pattern.DOTALL,
    Pattern.UNICODE_CASE,
    Pattern.COMMENTS,
    Pattern.UNICODE_CHARACTER_CLASS | Pattern.UNICODE_CASE
  };

  /** Finds what {@code create regex} gave a name to, or throws {@link CompileError}. */
  public interface NamedPatterns {
    RegexText find(String name, SourceRange use);
  }

  /** Uses that are alike share one tree, so patterns that double each other are refused quickly. */
  private record Use(SourceRange pattern, int flags, int depth) {}

  private record Expansion(Regex body, int atoms, boolean beyondBmp) {}

  private final Cursor in;
  private final NamedPatterns patterns;
  private final List<SourceRange> expanding;
  private final Map<String, List<Integer>> groupNames = new LinkedHashMap<>();
  private Map<String, Condition> conditions = new HashMap<>();
  private Map<Use, Expansion> expansions = new HashMap<>();
  private int groupCount;
  private int depth;
  private int atoms;

  private RegexParser(RegexText text, int flags, NamedPatterns patterns, List<SourceRange> outer) {
    this.in = new Cursor(text, flags);
    this.patterns = patterns;
    this.expanding = Stream.concat(outer.stream(), Stream.of(text.range())).toList();
  }

  /** Parses under the given {@link Pattern} flags, or throws {@link CompileError}. */
  public static ParsedRegex parse(RegexText text, int flags, NamedPatterns patterns) {
    RegexParser parser = new RegexParser(text, flags, patterns, List.of());
    Regex tree = parser.whole();
    if (Shapes.unrolledSize(tree) > MAX_SIZE) {
      throw tooLarge(text.range());
    }
    return new ParsedRegex(tree, parser.groupCount, parser.groupNames, parser.in.beyondBmp);
  }

  private Regex whole() {
    Regex tree = alternation();
    int from = in.mark();
    if (in.take() != Cursor.END) {
      throw in.invalid(from, "this `)` closes no group")
          .help("write `\\)` for a parenthesis")
          .raise();
    }
    return tree;
  }

  private Regex alternation() {
    int from = in.mark();
    List<Regex> branches = new ArrayList<>();
    do {
      branches.add(sequence());
    } while (in.accept('|'));
    return branches.size() == 1
        ? branches.get(0)
        : new Regex.Alternation(List.copyOf(branches), in.since(from));
  }

  private Regex sequence() {
    int from = in.mark();
    List<Regex> parts = new ArrayList<>();
    while (in.peek() != Cursor.END && in.peek() != '|' && in.peek() != ')') {
      if (++atoms > MAX_SIZE) {
        throw tooLarge(expanding.get(0));
      }
      int start = in.mark();
      Regex atom = atom();
      if (atom != null) {
        parts.add(Quantifiers.parse(in, start, atom));
      }
    }
    return parts.size() == 1 ? parts.get(0) : new Regex.Concat(List.copyOf(parts), in.since(from));
  }

  /** Gives null for a group that only sets flags. */
  private @Nullable Regex atom() {
    int from = in.mark();
    int c = in.peek();
    if (in.accept('(')) {
      return group(from);
    }
    if (c == '{' && in.raw(1) >= '0' && in.raw(1) <= '9') {
      return Regex.empty(in.since(from)); // Java repeats the empty string here.
    }
    if (c == '*' || c == '+' || c == '?' || c == '{') {
      in.take();
      throw in.invalid(from, "this `" + (char) c + "` has nothing to repeat")
          .help("write `\\" + (char) c + "` for the character itself")
          .raise();
    }
    if (in.accept('.')) {
      CharSet excluded =
          in.has(Pattern.DOTALL)
              ? CharSet.NONE
              : in.has(Pattern.UNIX_LINES) ? CharSet.of('\n') : CharClasses.LINE_TERMINATOR;
      return new Regex.Chars(excluded.complement(), in.since(from));
    }
    if (c == '^' || c == '$') {
      return anchor(from, in.take());
    }
    if (c == '\\' && in.raw(1) > 0 && "AzZbBRGXk123456789".indexOf(in.raw(1)) >= 0) {
      in.takeRaw();
      return anchor(from, in.takeRaw());
    }
    CharSet set = new ClassParser(in).parse();
    return new Regex.Chars(set, in.since(from));
  }

  private Regex anchor(int from, int kind) {
    Anchors anchors = new Anchors(in.since(from));
    boolean multiline = in.has(Pattern.MULTILINE);
    boolean unixLines = in.has(Pattern.UNIX_LINES);
    if (kind == 'R') {
      return anchors.lineBreak(
          in.peek() == '*' || in.peek() == '+' || in.peek() == '?' || in.peek() == '{');
    }
    if (kind == 'X' || (kind == 'b' && in.raw(0) == '{' && in.raw(1) == 'g')) {
      throw in.unsupported(
          from,
          "a grapheme cluster or boundary",
          "`\\P{M}\\p{M}*` matches a character with its combining marks");
    }
    Condition condition =
        switch (kind) {
          case '^' -> multiline ? anchors.lineStart(unixLines) : Condition.Edge.START;
          case '$' -> anchors.lineEnd(multiline, unixLines);
          case 'A' -> Condition.Edge.START;
          case 'z' -> Condition.Edge.END;
          case 'Z' -> anchors.lineEnd(false, unixLines);
          case 'b' -> anchors.wordBoundary(wordCharacters());
          case 'B' -> anchors.wordBoundary(wordCharacters()).not();
          case 'G' ->
              throw in.unsupported(
                  from,
                  "`\\G`, the end of the previous match,",
                  "match the whole run, then extract from that span");
          default ->
              throw in.unsupported(
                  from,
                  "a backreference",
                  "it is not regular; return both groups and compare them with `Equals(GetText(a),"
                      + " GetText(b))`");
        };
    return assertion(condition, from);
  }

  /** Assertions that are written alike share their condition, and so the engine's tables for it. */
  private Regex assertion(Condition condition, int from) {
    SourceRange range = in.since(from);
    return new Regex.Assertion(
        conditions.computeIfAbsent(in.flags + range.text(), key -> condition), range);
  }

  private CharSet wordCharacters() {
    return in.has(Pattern.UNICODE_CHARACTER_CLASS)
        ? CharClasses.ofEscape("\\w", in.flags)
        : CharClasses.insideWords();
  }

  private @Nullable Regex group(int from) {
    int outerFlags = in.flags;
    if (!in.accept('?')) {
      return capture(from);
    }
    if (in.accept('&')) {
      return reference(from);
    }
    if (in.accept('>')) {
      Regex body = body(from, outerFlags);
      return Atomic.group(body, in.since(from));
    }
    boolean behind = in.accept('<');
    if (in.peek() == '=' || in.peek() == '!') {
      return look(from, !behind, in.take() == '!');
    }
    if (behind) {
      String name = in.takeUntil('>', from, "this group name");
      if (!name.matches("[A-Za-z]\\w*")) {
        throw in.invalid(from, "a group name is a letter followed by letters and digits").raise();
      }
      groupNames.computeIfAbsent(name, key -> new ArrayList<>()).add(groupCount + 1);
      return capture(from);
    }
    readFlags(true);
    if (in.accept('-')) {
      readFlags(false);
    }
    int c = in.take();
    if (c == ')') {
      return null;
    }
    if (c == 'c') {
      throw in.unsupported(from, "canonical equivalence", "normalise the documents first");
    }
    if (c != ':') {
      throw in.invalid(from, "this is not a kind of group that Java knows")
          .help("a named group is `(?<name>...)`, and a named pattern is `(?&Name)`")
          .raise();
    }
    Regex body = body(from, outerFlags);
    return body instanceof Regex.Alternation choice
        ? new Regex.Alternation(choice.branches(), in.since(from))
        : new Regex.Concat(List.of(body), in.since(from));
  }

  private void readFlags(boolean on) {
    while (in.peek() > 0 && FLAG_LETTERS.indexOf(in.peek()) >= 0) {
      int bits = FLAG_BITS[FLAG_LETTERS.indexOf(in.take())];
      in.flags = on ? in.flags | bits : in.flags & ~bits;
    }
  }

  private Regex capture(int from) {
    int number = ++groupCount;
    Regex body = body(from, in.flags);
    return new Regex.Capture(number, body, in.since(from));
  }

  private Regex look(int from, boolean ahead, boolean negated) {
    Regex body = body(from, in.flags);
    if (!ahead) {
      List<Regex.Repeat> open =
          body.find(Regex.Repeat.class).stream().filter(r -> r.max() == Regex.UNBOUNDED).toList();
      if (open.size() > 1 || (open.size() == 1 && !(open.get(0).body() instanceof Regex.Chars))) {
        throw in.unsupported(
            from,
            "a lookbehind with no obvious maximum length",
            "bound its repetitions, as in `{0,20}`; Java rejects or misreads it too");
      }
    }
    Condition look = new Condition.Look(ahead, body.withoutCaptures());
    return assertion(negated ? look.not() : look, from);
  }

  private Regex body(int from, int outerFlags) {
    SourceRange opening = in.since(from);
    if (++depth > MAX_DEPTH) {
      throw tooDeep(opening);
    }
    Regex body = alternation();
    if (!in.accept(')')) {
      throw Diagnostic.of(Code.INVALID_REGEX, opening, "this group has no closing `)`")
          .help("write `\\(` for a parenthesis, and `\\/` for a slash")
          .raise();
    }
    depth--;
    in.flags = outerFlags;
    return body;
  }

  private Regex reference(int from) {
    String name = in.takeUntil(')', from, "this reference");
    SourceRange use = in.since(from);
    RegexText text = patterns.find(name, use);
    if (expanding.contains(text.range())) {
      throw Diagnostic.of(
              Code.CYCLIC_DEFINITION,
              use,
              "the pattern `" + name + "` is defined in terms of itself")
          .help("a regex cannot be recursive; use a repetition")
          .raise();
    }
    if (depth >= MAX_DEPTH) {
      throw tooDeep(use);
    }
    Use key = new Use(text.range(), in.flags, depth);
    Expansion expansion = expansions.get(key);
    if (expansion == null) {
      expansion = expand(text, use);
      expansions.put(key, expansion);
    }
    atoms += expansion.atoms();
    if (atoms > MAX_SIZE) {
      throw tooLarge(expanding.get(0));
    }
    in.beyondBmp |= expansion.beyondBmp();
    return new Regex.Concat(List.of(expansion.body()), use);
  }

  private Expansion expand(RegexText text, SourceRange use) {
    RegexParser inner = new RegexParser(text, in.flags, patterns, expanding);
    inner.depth = depth + 1;
    inner.expansions = expansions;
    inner.conditions = text.range().source().equals(use.source()) ? conditions : inner.conditions;
    Regex whole = inner.whole();
    return new Expansion(
        inner.groupCount == 0 ? whole : whole.withoutCaptures(), inner.atoms, inner.in.beyondBmp);
  }

  static CompileError tooDeep(SourceRange range) {
    return Diagnostic.of(
            Code.LIMIT_EXCEEDED, range, "this regex nests more than " + MAX_DEPTH + " levels deep")
        .help("remove groups that are not needed")
        .raise();
  }

  static CompileError tooLarge(SourceRange range) {
    return Diagnostic.of(
            Code.LIMIT_EXCEEDED,
            range,
            "with its repetitions, atomic groups and named patterns written out, this regex has"
                + " more than "
                + Texts.number(MAX_SIZE)
                + " parts")
        .help("use `+` or `*` for a large count, and a dictionary for a long list of words")
        .raise();
  }
}
