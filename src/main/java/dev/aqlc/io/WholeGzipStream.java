package dev.aqlc.io;

import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.commons.io.input.BoundedInputStream;

/**
 * Unpacks gzip, and fails if other bytes follow it. The JDK's stream ends there in silence, which
 * would drop them from a cleaned file, or copy them unread.
 */
final class WholeGzipStream extends GZIPInputStream {
  private static final int TRAILER = 8;

  /** What follows the last member is not gzip. */
  static final class Trailing extends ZipException {
    private static final long serialVersionUID = 1;
  }

  private final BoundedInputStream source;

  /** How much of the source the inflater has been handed. */
  private long handed;

  WholeGzipStream(InputStream packed, int buffer) throws IOException {
    this(BoundedInputStream.builder().setInputStream(packed).get(), buffer);
  }

  private WholeGzipStream(BoundedInputStream source, int buffer) throws IOException {
    super(source, buffer);
    this.source = source;
  }

  @Override
  protected void fill() throws IOException {
    super.fill();
    handed = source.getCount();
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    int count = super.read(bytes, offset, length);
    if (count < 0
        && (source.getCount() > handed - inf.getRemaining() + TRAILER || source.read() >= 0)) {
      throw new Trailing();
    }
    return count;
  }
}
