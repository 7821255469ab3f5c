package dev.aqlc.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import org.jspecify.annotations.Nullable;

/** What the system says about a file, which changes when the file is written, replaced or moved. */
public record FileStamp(@Nullable Object key, long size, FileTime modified) {
  /**
   * A file that is gone, or is no longer a regular one, has a stamp that equals none of a regular
   * file.
   */
  public static FileStamp of(Path file) {
    try {
      BasicFileAttributes attributes =
          Files.readAttributes(file, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
      return new FileStamp(
          attributes.fileKey(),
          attributes.isRegularFile() ? attributes.size() : -1,
          attributes.lastModifiedTime());
    } catch (IOException e) {
      return new FileStamp(null, -1, FileTime.fromMillis(0));
    }
  }
}
