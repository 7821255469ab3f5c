package dev.aqlc.collect;

import java.util.Arrays;

/**
 * Numbers tuples of ints in order of first appearance, which makes it a search's queue and its
 * visited set at once.
 *
 * <p>After (7, 8), (9) and (7, 8) again, the numbers were 0, 1 and 0; {@code data} is 7 8 9, and
 * {@code starts} is 0 2 3. A tuple costs its own ints and four more, before room to grow, and no
 * object.
 */
public final class TupleNumbering {
  private int[] data = new int[64];
  private int[] starts = new int[17];
  private int[] hashes = new int[16];

  /**
   * An open hash table of numbers plus one, so that 0 is free. Its length is a power of two, and it
   * is at most half full.
   */
  private int[] slots = new int[32];

  private int size;

  public int size() {
    return size;
  }

  /** How many ints the tuples hold. */
  public int volume() {
    return starts[size];
  }

  public int get(int id, int field) {
    return data[starts[id] + field];
  }

  public int[] get(int id) {
    return Arrays.copyOfRange(data, starts[id], starts[id + 1]);
  }

  /** The tuple's number. It equals the former {@link #size} if the tuple is new. */
  public int intern(int... tuple) {
    return intern(tuple, tuple.length);
  }

  public int intern(int[] tuple, int length) {
    // Multiplying mixes upwards only. The rotation and the shift bring high bits down to the slot.
    int hash = length;
    for (int i = 0; i < length; i++) {
      hash = Integer.rotateLeft(hash * 0x9E3779B1, 13) + tuple[i];
    }
    hash *= 0x9E3779B1;
    hash ^= hash >>> 15;
    int slot = hash & (slots.length - 1);
    for (; slots[slot] != 0; slot = (slot + 1) & (slots.length - 1)) {
      int id = slots[slot] - 1;
      if (hashes[id] == hash && holds(id, tuple, length)) {
        return id;
      }
    }
    int start = starts[size];
    if (start + length > data.length) {
      data = Arrays.copyOf(data, (start + length) / 2 * 3 + 3);
    }
    System.arraycopy(tuple, 0, data, start, length);
    hashes[size] = hash;
    starts[++size] = start + length;
    slots[slot] = size;
    if (size == hashes.length) {
      grow();
    }
    return size - 1;
  }

  private boolean holds(int id, int[] tuple, int length) {
    int start = starts[id];
    boolean same = starts[id + 1] - start == length;
    for (int i = 0; same && i < length; i++) {
      same = data[start + i] == tuple[i];
    }
    return same;
  }

  private void grow() {
    hashes = Arrays.copyOf(hashes, 2 * size);
    starts = Arrays.copyOf(starts, 2 * size + 1);
    slots = new int[4 * size];
    for (int id = 0; id < size; id++) {
      int slot = hashes[id] & (slots.length - 1);
      while (slots[slot] != 0) {
        slot = (slot + 1) & (slots.length - 1);
      }
      slots[slot] = id + 1;
    }
  }
}
