package dev.aqlc.collect;

/** A hash table from non-negative longs to ints, without boxing. */
public final class LongIntMap {
  public static final int ABSENT = -1;

  /** Each key plus one, so that 0 is a free slot. The length is a power of two. */
  private long[] keys = new long[16];

  private int[] values = new int[16];
  private int size;

  public int size() {
    return size;
  }

  public int get(long key) {
    int slot = slot(key + 1);
    return keys[slot] == 0 ? ABSENT : values[slot];
  }

  public void put(long key, int value) {
    int slot = slot(key + 1);
    values[slot] = value;
    if (keys[slot] == 0) {
      keys[slot] = key + 1;
      if (++size * 3L > keys.length * 2L) {
        grow();
      }
    }
  }

  /** Two ints in one long. Pairs of non-negative ints sort by {@code high}, then by {@code low}. */
  public static long pair(int high, int low) {
    return (long) high << 32 | (low & 0xFFFFFFFFL);
  }

  public static int high(long pair) {
    return (int) (pair >> 32);
  }

  public static int low(long pair) {
    return (int) pair;
  }

  /** The slot that holds a stored key, or the free one where it belongs. */
  private int slot(long stored) {
    int mask = keys.length - 1;
    // Multiplying by 2^64 over the golden ratio mixes best into the high bits, so those are used.
    int slot = (int) (((stored ^ (stored >>> 29)) * 0x9E3779B97F4A7C15L) >>> 33) & mask;
    while (keys[slot] != stored && keys[slot] != 0) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void grow() {
    long[] oldKeys = keys;
    int[] oldValues = values;
    keys = new long[2 * oldKeys.length];
    values = new int[keys.length];
    for (int i = 0; i < oldKeys.length; i++) {
      if (oldKeys[i] != 0) {
        int slot = slot(oldKeys[i]);
        keys[slot] = oldKeys[i];
        values[slot] = oldValues[i];
      }
    }
  }
}
