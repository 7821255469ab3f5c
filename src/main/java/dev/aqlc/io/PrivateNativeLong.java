package dev.aqlc.io;

/** C's {@code long}. In the jars, it stands in for JNA's class; see {@link PrivateNative}. */
record PrivateNativeLong(long value) {
  int intValue() {
    return (int) value;
  }
}
