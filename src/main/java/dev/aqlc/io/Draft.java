package dev.aqlc.io;

import dev.aqlc.source.InputException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** The content of a file, held in a private temporary one until it is known to be wanted. */
public final class Draft implements AutoCloseable {
  private final Path target;
  private final FileChannel channel;
  private final OutputStream out;

  public Draft(Path target) {
    this.target = target;
    try {
      channel =
          FileChannel.open(
              Files.createTempFile("aqlc-", ""),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw failure(e);
    }
    out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
  }

  public OutputStream out() {
    return out;
  }

  public InputException failure(IOException cause) {
    return InputException.of("use the temporary folder for", target, cause);
  }

  /** Writes the real file, for its owner alone. */
  public void publish() {
    AtomicFiles.write(
        target,
        Access.PRIVATE,
        file -> {
          out.flush();
          Channels.newInputStream(channel.position(0)).transferTo(file);
        });
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw failure(e);
    }
  }
}
