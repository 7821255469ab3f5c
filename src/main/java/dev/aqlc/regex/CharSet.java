package dev.aqlc.regex;

import dev.aqlc.collect.SetOperation;
import dev.aqlc.source.Texts;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable set of code points, held as ascending bounds: [b0, b1), [b2, b3), and so on. So
 * {@code [a-cx]} is (a, d, x, y). Ranges never touch, which gives equal sets equal bounds.
 */
public final class CharSet {
  public static final int LIMIT = Character.MAX_CODE_POINT + 1;
  public static final CharSet NONE = new CharSet(new int[0]);
  public static final CharSet ALL = range(0, Character.MAX_CODE_POINT);
  public static final CharSet BMP = range(0, 0xFFFF);
  public static final CharSet SURROGATES = range(Character.MIN_SURROGATE, Character.MAX_SURROGATE);

  private final int[] bounds;
  private final int hash;

  private CharSet(int[] bounds) {
    this.bounds = bounds;
    this.hash = Arrays.hashCode(bounds);
  }

  public static CharSet of(int codePoint) {
    return range(codePoint, codePoint);
  }

  public static CharSet of(String members) {
    return members.codePoints().mapToObj(CharSet::of).reduce(NONE, CharSet::union);
  }

  /** From {@code first} to {@code last}, both included. */
  public static CharSet range(int first, int last) {
    return new CharSet(new int[] {first, last + 1});
  }

  /** The set with these bounds, in which ranges may touch. */
  public static CharSet ofBounds(IntStream.Builder ascending) {
    return new CharSet(ascending.build().toArray()).joinTouching();
  }

  private CharSet joinTouching() {
    int[] out = new int[bounds.length];
    int size = 0;
    for (int bound : bounds) {
      if (size > 0 && out[size - 1] == bound) {
        size--;
      } else {
        out[size++] = bound;
      }
    }
    return new CharSet(Arrays.copyOf(out, size));
  }

  /** The code points below {@code limit} that pass a test. */
  public static CharSet matching(int limit, IntPredicate test) {
    IntStream.Builder bounds = IntStream.builder();
    boolean inside = false;
    for (int c = 0; c <= limit; c++) {
      if ((c < limit && test.test(c)) != inside) {
        bounds.add(c);
        inside = !inside;
      }
    }
    return ofBounds(bounds);
  }

  public boolean contains(int codePoint) {
    int found = Arrays.binarySearch(bounds, codePoint);
    return isInsideAfter(found >= 0 ? found + 1 : -found - 1);
  }

  /** Bounds enter and leave the set by turns, so a place is inside after an odd number of them. */
  private static boolean isInsideAfter(int boundsPassed) {
    return (boundsPassed & 1) == 1;
  }

  public boolean isEmpty() {
    return bounds.length == 0;
  }

  public int size() {
    int size = 0;
    for (int i = 0; i < bounds.length; i += 2) {
      size += bounds[i + 1] - bounds[i];
    }
    return size;
  }

  public int rangeCount() {
    return bounds.length / 2;
  }

  public int first(int range) {
    return bounds[2 * range];
  }

  public int last(int range) {
    return bounds[2 * range + 1] - 1;
  }

  public IntStream codePoints() {
    return IntStream.range(0, rangeCount()).flatMap(r -> IntStream.rangeClosed(first(r), last(r)));
  }

  public CharSet union(CharSet other) {
    return combine(other, SetOperation.UNION);
  }

  public CharSet intersect(CharSet other) {
    return combine(other, SetOperation.INTERSECTION);
  }

  public CharSet minus(CharSet other) {
    return combine(other, SetOperation.DIFFERENCE);
  }

  public CharSet complement() {
    return ALL.minus(this);
  }

  public boolean intersects(CharSet other) {
    return !intersect(other).isEmpty();
  }

  /** Merges the two lists of bounds, and keeps those where the result changes. */
  private CharSet combine(CharSet other, SetOperation operation) {
    int[] out = new int[bounds.length + other.bounds.length];
    int size = 0;
    for (int i = 0, j = 0; i < bounds.length || j < other.bounds.length; ) {
      int mine = i < bounds.length ? bounds[i] : Integer.MAX_VALUE;
      int theirs = j < other.bounds.length ? other.bounds[j] : Integer.MAX_VALUE;
      int at = Math.min(mine, theirs);
      i += mine == at ? 1 : 0;
      j += theirs == at ? 1 : 0;
      if (operation.keeps(isInsideAfter(i), isInsideAfter(j)) != isInsideAfter(size)) {
        out[size++] = at;
      }
    }
    return new CharSet(Arrays.copyOf(out, size));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CharSet set && hash == set.hash && Arrays.equals(bounds, set.bounds);
  }

  @Override
  public int hashCode() {
    return hash;
  }

  /** The set as a character class that can stand in an AQL regex literal. */
  @Override
  public String toString() {
    if (equals(ALL) || isEmpty()) {
      return isEmpty() ? "[^\\s\\S]" : "[\\s\\S]";
    }
    boolean negated = contains(Character.MAX_CODE_POINT);
    CharSet shown = negated ? complement() : this;
    StringBuilder out = new StringBuilder(negated ? "[^" : "[");
    for (int r = 0; r < shown.rangeCount(); r++) {
      int width = shown.last(r) - shown.first(r);
      out.append(escape(shown.first(r)))
          .append(width > 1 ? "-" : "")
          .append(width > 0 ? escape(shown.last(r)) : "");
    }
    return out.append(']').toString();
  }

  /** One code point as it is written inside a character class. */
  public static String escape(int c) {
    if ("\\[]^-&/".indexOf(c) >= 0) {
      return "\\" + (char) c;
    }
    return c < 0x7F
        ? Texts.escape(Character.toString(c))
        : "\\x{" + Integer.toHexString(c).toUpperCase(Locale.ROOT) + "}";
  }
}
