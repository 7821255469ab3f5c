package dev.aqlc.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The program that a Java programmer would write to count matches in a folder. */
public final class PlainFind {
  private PlainFind() {}

  public static void main(String[] args) throws IOException {
    Pattern pattern = Pattern.compile(args[0]);
    long count = 0;
    try (Stream<Path> files = Files.list(Path.of(args[1]))) {
      for (Path file : files.sorted().toList()) {
        for (Matcher matcher = pattern.matcher(Files.readString(file)); matcher.find(); ) {
          count++;
        }
      }
    }
    System.out.println(count);
  }
}
