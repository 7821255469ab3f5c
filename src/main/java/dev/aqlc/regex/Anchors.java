package dev.aqlc.regex;

import dev.aqlc.source.SourceRange;
import java.util.List;

/** The meaning that JDK 17 gives to {@code ^ $ \b \R}, spelled out in looks. */
final class Anchors {
  private final SourceRange range;

  Anchors(SourceRange range) {
    this.range = range;
  }

  /** {@code ^} under MULTILINE, which never holds at the end of the text. */
  Condition lineStart(boolean unixLines) {
    Condition afterTerminator =
        unixLines
            ? behind(CharSet.of('\n'))
            : behind(CharClasses.LINE_TERMINATOR).and(insideCrLf().not());
    return Condition.Edge.END.not().and(Condition.Edge.START.or(afterTerminator));
  }

  /** {@code $}; without MULTILINE, also {@code \Z}. */
  Condition lineEnd(boolean multiline, boolean unixLines) {
    Regex terminator = chars(unixLines ? CharSet.of('\n') : CharClasses.LINE_TERMINATOR);
    if (!multiline) {
      Regex last =
          unixLines ? terminator : new Regex.Alternation(List.of(crLf(), terminator), range);
      terminator = concat(last, new Regex.Assertion(Condition.Edge.END, range));
    }
    Condition before = new Condition.Look(true, terminator);
    return Condition.Edge.END.or(unixLines ? before : before.and(insideCrLf().not()));
  }

  /** {@code \b}. A combining mark belongs to the word if it follows a letter or digit. */
  Condition wordBoundary(CharSet word) {
    CharSet marks = CharClasses.nonSpacingMarks();
    Regex base = chars(CharClasses.lettersAndDigits().intersect(CharSet.BMP));
    Regex trailing =
        new Regex.Repeat(chars(marks.intersect(CharSet.BMP)), 0, Regex.UNBOUNDED, true, range);
    Condition afterBase = new Condition.Look(false, concat(base, trailing));
    Condition left = behind(word).or(behind(marks).and(afterBase));
    Condition right = ahead(word).or(ahead(marks).and(afterBase));
    return left.and(right.not()).or(left.not().and(right));
  }

  /** {@code \R}. Directly under a repetition Java never gives back the LF of a CRLF. */
  Regex lineBreak(boolean atomic) {
    Regex single = chars(CharClasses.VERTICAL_SPACE);
    Regex other = atomic ? concat(single, new Regex.Assertion(insideCrLf().not(), range)) : single;
    return new Regex.Alternation(List.of(crLf(), other), range);
  }

  private Condition insideCrLf() {
    return behind(CharSet.of('\r')).and(ahead(CharSet.of('\n')));
  }

  private Regex crLf() {
    return concat(chars(CharSet.of('\r')), chars(CharSet.of('\n')));
  }

  private Condition ahead(CharSet set) {
    return new Condition.Look(true, chars(set));
  }

  private Condition behind(CharSet set) {
    return new Condition.Look(false, chars(set));
  }

  private Regex chars(CharSet set) {
    return new Regex.Chars(set, range);
  }

  private Regex concat(Regex first, Regex second) {
    return new Regex.Concat(List.of(first, second), range);
  }
}
