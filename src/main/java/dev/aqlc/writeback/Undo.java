package dev.aqlc.writeback;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import dev.aqlc.corpus.Corpus;
import dev.aqlc.corpus.Listener;
import dev.aqlc.corpus.Tally;
import dev.aqlc.io.Access;
import dev.aqlc.io.AtomicFiles;
import dev.aqlc.io.FileStamp;
import dev.aqlc.io.Gzip;
import dev.aqlc.io.TextFile;
import dev.aqlc.source.Digests;
import dev.aqlc.source.InputException;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.commons.io.IOUtils;

/**
 * Restores the files of an {@link UndoLog}. It reads the log twice: to check it and every file, and
 * then to write.
 */
public final class Undo {
  /**
   * What it came to.
   *
   * @param untouched the files that had their old bytes already
   */
  public record Summary(int restored, int untouched, List<Refusal> refusals) {}

  /** The digests of a file's content, and the line of the log that names it. */
  private record Logged(String name, int line, String before, String after) {}

  private final Path log;
  private final Corpus corpus;
  private final Listener listener;
  private final Tally tally = new Tally();
  private int line;

  public Undo(Path log, Corpus corpus, Listener listener) {
    this.log = log;
    this.corpus = corpus;
    this.listener = listener;
  }

  /** A file that has changed since is refused, and the others are restored. */
  public Summary run() {
    if (Files.exists(log) && !Files.isRegularFile(log)) {
      throw new InputException("cannot read " + log + ": it is not a regular file");
    }
    try (InPlace place = new InPlace(corpus, Optional.empty(), tally)) {
      List<Logged> files = index();
      place.lock();
      Corpus.Listing listing = corpus.list();
      Map<String, Corpus.Entry> entries =
          listing.entries().stream().collect(Collectors.toMap(Corpus.Entry::name, entry -> entry));
      List<Refusal> refusals = new ArrayList<>();
      Map<Logged, Revision.Unchanged> due = new LinkedHashMap<>();
      int untouched = 0;
      for (Logged file : files) {
        Corpus.Entry entry =
            !corpus.isFolder() && files.size() == 1
                ? listing.entries().get(0)
                : entries.get(file.name());
        if (entry == null) {
          refusals.add(new Refusal(file.name(), "", corpus.whyMissing(file.name())));
          continue;
        }
        FileStamp stamp = FileStamp.of(entry.path());
        String now = digest(entry.path());
        if (now.equals(file.after())) {
          due.put(file, new Revision.Unchanged(entry, stamp));
        } else if (now.equals(file.before())) {
          untouched++;
        } else {
          refusals.add(
              new Refusal(
                  file.name(), "", "it has changed since it was cleaned, so it stays as it is"));
        }
      }
      List<Refusal> obstacles =
          place.obstacles(
              new Destination.Work(
                  listing,
                  due.values().stream().collect(Collectors.toMap(Revision::entry, file -> "")),
                  List.of(),
                  List.of()));
      refusals.addAll(obstacles);
      Set<String> blocked = obstacles.stream().map(Refusal::document).collect(Collectors.toSet());
      due.values().removeIf(file -> blocked.contains(file.entry().name()));
      int restored = restore(due, refusals);
      // What an interrupted run had written is undone, so there is nothing left to finish.
      if (refusals.isEmpty()) {
        Files.deleteIfExists(Journal.of(corpus));
      }
      tally.report(listener);
      return new Summary(restored, untouched, refusals);
    } catch (IOException e) {
      throw InputException.of("read", log, e);
    } catch (JsonParseException
        | IllegalStateException
        | IllegalArgumentException
        | UnsupportedOperationException e) {
      throw damaged();
    }
  }

  private InputException damaged() {
    return new InputException("cannot use " + log + ": it is damaged at line " + line);
  }

  private BufferedReader open() throws IOException {
    line = 0;
    return new BufferedReader(new InputStreamReader(Files.newInputStream(log), UTF_8));
  }

  private JsonObject next(BufferedReader in) throws IOException {
    String text = in.readLine();
    line++;
    if (text == null) {
      throw damaged();
    }
    return JsonParser.parseString(text).getAsJsonObject();
  }

  private JsonElement field(JsonObject entry, String name) {
    return Optional.ofNullable(entry.get(name)).orElseThrow(this::damaged);
  }

  /** A file without digests was refused halfway, and has not been written. */
  private List<Logged> index() throws IOException {
    if (!new String(TextFile.readStart(log), UTF_8).startsWith(UndoLog.START)) {
      throw new InputException(log + " is not an undo log");
    }
    try (BufferedReader in = open()) {
      if (field(next(in), "aqlcUndo").getAsInt() != UndoLog.VERSION) {
        throw new InputException("cannot use " + log + ": a later aqlc wrote it");
      }
      List<Logged> files = new ArrayList<>();
      Logged open = null;
      JsonObject entry = next(in);
      for (; !entry.has("files"); entry = next(in)) {
        if (entry.has("file")) {
          open = new Logged(field(entry, "file").getAsString(), line, "", "");
        } else if (open != null && entry.has("after")) {
          files.add(
              new Logged(
                  open.name(),
                  open.line(),
                  field(entry, "before").getAsString(),
                  field(entry, "after").getAsString()));
        }
      }
      if (field(entry, "files").getAsInt() != files.size()) {
        throw damaged();
      }
      return files;
    }
  }

  /** Of the unpacked content. A file that cannot be unpacked is not what was written. */
  private static String digest(Path file) {
    try (InputStream in = Gzip.open(file)) {
      return Digests.of(in);
    } catch (ZipException | EOFException e) {
      return "";
    } catch (IOException e) {
      throw InputException.of("read", file, e);
    }
  }

  private int restore(Map<Logged, Revision.Unchanged> due, List<Refusal> refusals)
      throws IOException {
    int restored = 0;
    try (BufferedReader in = open()) {
      for (Map.Entry<Logged, Revision.Unchanged> file : due.entrySet()) {
        for (; line < file.getKey().line(); line++) {
          in.readLine();
        }
        Corpus.Entry entry = file.getValue().entry();
        try (AtomicFiles.Pending pending =
            AtomicFiles.prepare(
                entry.path(),
                Access.like(entry.path()),
                out -> rebuild(in, entry.path(), out),
                loss -> tally.add("could not keep " + loss + ": {}", entry.name()))) {
          if (!holds(pending, entry, file.getKey().before())) {
            refusals.add(
                new Refusal(
                    entry.name(), "", "the log is damaged, and does not give its old bytes"));
          } else if (!FileStamp.of(entry.path()).equals(file.getValue().stamp())) {
            refusals.add(
                new Refusal(
                    entry.name(), "", "it changed while aqlc was running, so it was not written"));
          } else {
            pending.commit();
            restored++;
          }
        } catch (IOException e) {
          throw InputException.of("restore", entry.path(), e);
        }
      }
    }
    return restored;
  }

  private static boolean holds(AtomicFiles.Pending pending, Corpus.Entry entry, String digest)
      throws IOException {
    try {
      return Digests.of(
              Gzip.isGzip(entry.path())
                  ? new GZIPInputStream(pending.content())
                  : pending.content())
          .equals(digest);
    } catch (ZipException | EOFException e) {
      return false;
    }
  }

  private void rebuild(BufferedReader log, Path file, OutputStream out) throws IOException {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file), 1 << 16)) {
      long read = 0;
      boolean whole = false;
      for (JsonObject entry = next(log); !entry.has("after"); entry = next(log)) {
        whole = entry.has("whole");
        if (!whole) {
          long at = field(entry, "at").getAsLong();
          long length = field(entry, "length").getAsLong();
          if (at < read
              || length < 0
              || IOUtils.copyLarge(in, out, 0, at - read) + IOUtils.skip(in, length)
                  != at - read + length) {
            throw damaged();
          }
          read = at + length;
        }
        out.write(Base64.getDecoder().decode(field(entry, whole ? "whole" : "old").getAsString()));
      }
      if (!whole) {
        in.transferTo(out);
      }
    }
  }
}
