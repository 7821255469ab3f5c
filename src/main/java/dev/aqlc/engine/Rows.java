package dev.aqlc.engine;

import dev.aqlc.source.SourceRange;
import java.util.Arrays;

/** Rows of {@link Cells}, side by side in one array. */
final class Rows {
  final int width;
  private final int limit;
  private final SourceRange origin;
  long[] cells;
  int size;

  /** The limit is on the number of rows; {@code origin} is blamed if they pass it. */
  Rows(int width, int limit, SourceRange origin) {
    this.width = width;
    this.limit = (int) Math.min(limit, (Integer.MAX_VALUE - 8L) / Math.max(width, 1));
    this.origin = origin;
    cells = new long[Math.min(4, this.limit) * width];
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
      cells = Arrays.copyOf(cells, (int) Math.min(2L * size, limit) * width);
    }
    for (int c = 0; c < width; c++) {
      cells[at + c] = source[offset + c];
    }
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
      int order = Long.compare(cells[row * width + c], other.cells[otherRow * width + c]);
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
    if (width == 1) {
      Arrays.sort(cells, 0, size);
    } else {
      sort(new long[size * width], 0, size);
    }
    int kept = 1;
    for (int row = 1; row < size; row++) {
      if (compare(kept - 1, this, row) != 0) {
        copyTo(row, cells, kept++ * width);
      }
    }
    size = kept;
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
