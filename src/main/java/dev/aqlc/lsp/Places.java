package dev.aqlc.lsp;

import dev.aqlc.io.FileNames;
import dev.aqlc.io.SourceFiles;
import dev.aqlc.source.Digests;
import dev.aqlc.source.Source;
import dev.aqlc.source.SourceRange;
import java.net.URI;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.Range;

/** Converts between the protocol's places and aqlc's. Both count UTF-16 units. */
final class Places {
  private static final Pattern UNESCAPED =
      Pattern.compile("[ \\[\\]{}|^`\"<>\\\\#?]|%(?!\\p{XDigit}{2})");

  private final Map<String, String> uris = new HashMap<>();

  /** Open files keep the URIs that the editor spelled. */
  Places(Collection<String> open) {
    open.forEach(uri -> uris.put(SourceFiles.nameOf(path(uri)), uri));
    open.forEach(uri -> uris.putIfAbsent(identity(SourceFiles.nameOf(path(uri))), uri));
  }

  /** The same for every name of a file, since symbolic links can give it several. */
  static String identity(String name) {
    return SourceFiles.nameOf(FileNames.real(Path.of(name)));
  }

  /** A buffer that is not a file gets a path of its own in a folder that does not exist. */
  static Path path(String uri) {
    try {
      return Path.of(
              URI.create(
                  URI.create(escaped(uri.replaceFirst("^file://localhost/", "file:///")))
                      .toASCIIString()))
          .normalize();
    } catch (IllegalArgumentException | java.nio.file.FileSystemNotFoundException e) {
      return Path.of("/unsaved-" + Digests.of(uri), "buffer.aql").toAbsolutePath();
    }
  }

  /** Editors leave characters as they are that a URI cannot hold. */
  private static String escaped(String uri) {
    return UNESCAPED
        .matcher(uri)
        .replaceAll(match -> String.format("%%%02X", (int) match.group().charAt(0)));
  }

  String uri(Source source) {
    return uris.getOrDefault(
        source.name(),
        uris.getOrDefault(identity(source.name()), Path.of(source.name()).toUri().toString()));
  }

  Location location(SourceRange range) {
    return new Location(uri(range.source()), range(range));
  }

  static Range range(SourceRange range) {
    return new Range(position(range.start()), position(range.stop()));
  }

  private static Position position(Source.Position position) {
    return new Position(position.line() - 1, position.column() - 1);
  }

  static SourceRange range(Source source, Range range) {
    return source.range(offset(source, range.getStart()), offset(source, range.getEnd()));
  }

  static SourceRange at(Source source, Position position) {
    return range(source, new Range(position, position));
  }

  private static int offset(Source source, Position position) {
    return source.offset(
        Math.min(position.getLine(), Integer.MAX_VALUE - 1) + 1,
        Math.min(position.getCharacter(), Integer.MAX_VALUE - 1) + 1);
  }
}
