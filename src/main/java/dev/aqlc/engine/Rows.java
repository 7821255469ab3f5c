package dev.aqlc.engine;

import dev.aqlc.source.SourceRange;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Rows of {@link Cells}, side by side in one array. */
final class Rows {
  private static final long[] NONE = {};

  final int width;
  private final int limit;
  private final SourceRange origin;
  private final CellPool pool;
  long[] cells;
  int size;

  /** The limit is on the number of rows; {@code origin} is blamed if they pass it. */
  Rows(int width, int limit, SourceRange origin, CellPool pool) {
    this.pool = pool;
    this.width = width;
    this.limit = (int) Math.min(limit, (Integer.MAX_VALUE - 8L) / Math.max(width, 1));
    this.origin = origin;
    cells = NONE;
  }

  long get(int row, int column) {
    return cells[row * width + column];
  }

  /** Adds the {@link #width} cells that start at an offset. */
  void add(long[] source, int offset) {
    if (size == limit) {
      throw new TooManyRows(origin, limit);
    }
    int at = size++ * width;
    if (at == cells.length) {
      cells = Arrays.copyOf(cells, (int) Math.min(2L * size + 2, limit) * width);
    }
    for (int c = 0; c < width; c++) {
      cells[at + c] = source[offset + c];
    }
  }

  /** Adds a row of other rows with the same width. */
  void add(Rows other, int row) {
    add(other.cells, row * width);
  }

  /** None yet, with the same width and limit. */
  Rows emptyCopy() {
    return new Rows(width, limit, origin, pool);
  }

  Rows copy() {
    Rows copy = emptyCopy();
    copy.cells = cells.clone();
    copy.size = size;
    return copy;
  }

  /** The same rows, listed in an order of their indexes. Those that tie stay as they are. */
  Rows listedBy(Comparator<Integer> order) {
    Rows listed = emptyCopy();
    IntStream.range(0, size).boxed().sorted(order).forEachOrdered(row -> listed.add(this, row));
    return listed;
  }

  /** Makes room in empty rows. */
  void reserve(int rows) {
    cells = new long[Math.min(Math.max(rows, 1), limit) * width];
  }

  void copyTo(int row, long[] target, int offset) {
    for (int c = 0; c < width; c++) {
      target[offset + c] = cells[row * width + c];
    }
  }

  int compare(int row, Rows other, int otherRow) {
    for (int c = 0; c < width; c++) {
      int order = pool.compare(cells[row * width + c], other.cells[otherRow * width + c]);
      if (order != 0) {
        return order;
      }
    }
    return 0;
  }

  /** Sorts the rows and drops duplicates. Rows that are in order already cost one pass. */
  Rows distinct() {
    int ordered = 1;
    while (ordered < size && compare(ordered - 1, this, ordered) < 0) {
      ordered++;
    }
    if (ordered >= size) {
      return this;
    }
    sorted();
    int kept = 1;
    for (int row = 1; row < size; row++) {
      if (compare(kept - 1, this, row) != 0) {
        copyTo(row, cells, kept++ * width);
      }
    }
    size = kept;
    return this;
  }

  /** Sorts the rows, and keeps duplicates. */
  Rows sorted() {
    if (width == 1 && pool.isPlain()) {
      Arrays.sort(cells, 0, size);
    } else {
      sort(new long[size * width], 0, size);
    }
    return this;
  }

  private void sort(long[] scratch, int from, int to) {
    if (to - from < 2) {
      return;
    }
    int middle = (from + to) >>> 1;
    sort(scratch, from, middle);
    sort(scratch, middle, to);
    if (compare(middle - 1, this, middle) <= 0) {
      return;
    }
    for (int left = from, right = middle, out = from; out < to; out++) {
      copyTo(
          right == to || (left < middle && compare(left, this, right) <= 0) ? left++ : right++,
          scratch,
          out * width);
    }
    System.arraycopy(scratch, from * width, cells, from * width, (to - from) * width);
  }
}
