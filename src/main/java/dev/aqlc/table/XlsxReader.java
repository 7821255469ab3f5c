package dev.aqlc.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Reads the cells of a workbook as a person sees them.
 *
 * <p>It goes by local names, so Strict and Transitional Open XML read alike. The small streaming
 * libraries do not read Strict, and the large one would triple the size of aqlc.
 */
final class XlsxReader {
  private static final int MAX_COLUMNS = 16_384;

  /** The format spells what XML cannot hold as _xHHHH_. */
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  /** Hears each element as it opens, and may read on to its end. */
  private interface Handler {
    void element(XMLStreamReader xml) throws XMLStreamException;
  }

  private record Sheet(String name, boolean hidden, String relationship) {}

  private record Relationship(String type, String part) {}

  private final ZipFile zip;
  private final List<String> strings = new ArrayList<>();

  /** The number format of each style; null where it is built in, and neither General nor text. */
  private final List<@Nullable String> formats = new ArrayList<>();

  private XlsxReader(ZipFile zip) {
    this.zip = zip;
  }

  /**
   * Reads up to {@code limit} rows of each sheet. A row's place names its sheet if there are
   * several.
   */
  static void read(Path file, long limit, Sheets.Visitor visitor) throws IOException {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      new XlsxReader(zip).workbook(limit, visitor);
    } catch (XMLStreamException
        | java.util.zip.ZipException
        | IllegalArgumentException
        | IndexOutOfBoundsException
        | java.util.NoSuchElementException e) {
      throw new IOException(
          "it is not an XLSX workbook, or it is damaged; save it as XLSX or CSV", e);
    }
  }

  private void workbook(long limit, Sheets.Visitor visitor) throws IOException, XMLStreamException {
    String workbook = part(relationships(""), "officeDocument").orElseThrow();
    Map<String, Relationship> related = relationships(workbook);
    for (String part : part(related, "sharedStrings").stream().toList()) {
      parse(
          part,
          xml -> {
            if (xml.getLocalName().equals("si")) {
              strings.add(richText(xml));
            }
          });
    }
    for (String part : part(related, "styles").stream().toList()) {
      styles(part);
    }
    List<Sheet> sheets = new ArrayList<>();
    parse(
        workbook,
        xml -> {
          if (xml.getLocalName().equals("sheet")) {
            sheets.add(
                new Sheet(
                    attribute(xml, "name", ""),
                    !attribute(xml, "state", "visible").equals("visible"),
                    attribute(xml, "id", "")));
          }
        });
    for (Sheet sheet : sheets) {
      Relationship content = Optional.ofNullable(related.get(sheet.relationship())).orElseThrow();
      if (content.type().equals("worksheet") && visitor.startSheet(sheet.name(), sheet.hidden())) {
        rows(
            content.part(),
            sheets.size() > 1 ? "sheet " + sheet.name() + ", " : "",
            limit,
            visitor);
      }
    }
  }

  /** The parts that a part refers to, by id. */
  private Map<String, Relationship> relationships(String part)
      throws IOException, XMLStreamException {
    String folder = part.substring(0, part.lastIndexOf('/') + 1);
    Map<String, Relationship> related = new HashMap<>();
    parse(
        folder + "_rels/" + part.substring(folder.length()) + ".rels",
        xml -> {
          String type = attribute(xml, "Type", "");
          String target = attribute(xml, "Target", "");
          related.put(
              attribute(xml, "Id", ""),
              new Relationship(
                  type.substring(type.lastIndexOf('/') + 1),
                  target.startsWith("/")
                      ? target.substring(1)
                      : (folder + target).replaceAll("[^/]+/\\.\\./", "")));
        });
    return related;
  }

  private static Optional<String> part(Map<String, Relationship> related, String type) {
    return related.values().stream()
        .filter(each -> each.type().equals(type))
        .map(Relationship::part)
        .findFirst();
  }

  private void styles(String part) throws IOException, XMLStreamException {
    Map<String, String> codes = new HashMap<>(Map.of("0", "General", "49", "@"));
    parse(
        part,
        xml -> {
          if (xml.getLocalName().equals("numFmts")) {
            children(
                xml,
                format ->
                    codes.put(
                        attribute(format, "numFmtId", ""), attribute(format, "formatCode", "")));
          } else if (xml.getLocalName().equals("cellXfs")) {
            children(xml, style -> formats.add(codes.get(attribute(style, "numFmtId", "0"))));
          }
        });
  }

  private void rows(String part, String sheet, long limit, Sheets.Visitor visitor)
      throws IOException, XMLStreamException {
    long[] count = {0};
    int[] number = {0};
    List<int[]> merged = limit == Long.MAX_VALUE ? mergedRanges(part) : List.of();
    parse(
        part,
        () -> count[0] < limit,
        xml -> {
          if (xml.getLocalName().equals("row")) {
            number[0] = Integer.parseInt(attribute(xml, "r", Integer.toString(number[0] + 1)));
            List<String> cells = new ArrayList<>();
            Set<Integer> typed = new HashSet<>();
            children(
                xml,
                cell -> {
                  if (cell.getLocalName().equals("c")) {
                    cell(cell, cells, typed);
                  }
                });
            for (int[] range : merged) {
              if (number[0] >= range[0] && number[0] <= range[2]) {
                IntStream.rangeClosed(number[0] == range[0] ? range[1] + 1 : range[1], range[3])
                    .forEach(typed::add);
              }
            }
            visitor.row(new Line(sheet + "row " + number[0], cells, typed));
            count[0]++;
          }
        });
  }

  /**
   * The first row and column of each, and the last. All its cells but the first show a text that
   * they do not hold.
   */
  private List<int[]> mergedRanges(String part) throws IOException, XMLStreamException {
    List<int[]> ranges = new ArrayList<>();
    parse(
        part,
        xml -> {
          if (xml.getLocalName().equals("mergeCell")) {
            String[] corners = attribute(xml, "ref", "").split(":", -1);
            ranges.add(
                Stream.of(corners[0], corners[corners.length - 1])
                    .flatMapToInt(
                        corner ->
                            IntStream.of(
                                Integer.parseInt(corner.replaceAll("\\D", "")), column(corner, 0)))
                    .toArray());
          }
        });
    return ranges;
  }

  private void cell(XMLStreamReader xml, List<String> cells, Set<Integer> typed)
      throws XMLStreamException {
    int column = column(attribute(xml, "r", ""), cells.size());
    int style = Integer.parseInt(attribute(xml, "s", "0"));
    String type = attribute(xml, "t", "n");
    Map<String, String> parts = new HashMap<>();
    children(
        xml,
        child ->
            parts.put(
                child.getLocalName(),
                child.getLocalName().equals("is")
                    ? richText(child)
                    : child.getLocalName().equals("v") ? child.getElementText() : ""));
    String format = style < formats.size() ? formats.get(style) : style == 0 ? "General" : null;
    String stored = parts.getOrDefault("v", "");
    ShownCell shown =
        switch (type) {
          case "s" ->
              ShownCell.ofText(
                  stored.isEmpty() ? "" : strings.get(Integer.parseInt(stored.strip())), format);
          case "inlineStr" -> ShownCell.ofText(parts.getOrDefault("is", stored), format);
          case "str" ->
              parts.containsKey("v")
                  ? ShownCell.ofText(unescape(stored), format)
                  : new ShownCell("", !parts.containsKey("f"));
          // A formula without a value has never been worked out.
          case "n" ->
              stored.isEmpty()
                  ? new ShownCell("", !parts.containsKey("f"))
                  : ShownCell.ofNumber(stored, format);
          default -> new ShownCell(stored, false);
        };
    cells.addAll(Collections.nCopies(Math.max(0, column + 1 - cells.size()), ""));
    cells.set(column, shown.text());
    if (!shown.isSure()) {
      typed.add(column);
    }
  }

  /** "AB7" gives 27. */
  private static int column(String reference, int next) {
    int column = 0;
    for (int i = 0;
        i < reference.length() && Character.isLetter(reference.charAt(i)) && column <= MAX_COLUMNS;
        i++) {
      column = 26 * column + reference.charAt(i) - 'A' + 1;
    }
    return Objects.checkIndex(column == 0 ? next : column - 1, MAX_COLUMNS);
  }

  /** The runs of a text, without the phonetic guides above them. */
  private static String richText(XMLStreamReader xml) throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    children(
        xml,
        child -> {
          if (child.getLocalName().equals("t")) {
            text.append(unescape(child.getElementText()));
          } else if (child.getLocalName().equals("r")) {
            text.append(richText(child));
          }
        });
    return text.toString();
  }

  private static String unescape(String text) {
    return !text.contains("_x")
        ? text
        : ESCAPE
            .matcher(text)
            .replaceAll(
                escape ->
                    Matcher.quoteReplacement(
                        Character.toString(Integer.parseInt(escape.group(1), 16))));
  }

  private static String attribute(XMLStreamReader xml, String name, String absent) {
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      if (xml.getAttributeLocalName(i).equals(name)) {
        return xml.getAttributeValue(i);
      }
    }
    return absent;
  }

  /**
   * Hands on each child of the current element, skips what the handler leaves of it, and stops at
   * the element's end.
   */
  private static void children(XMLStreamReader xml, Handler handler) throws XMLStreamException {
    for (int depth = 0; depth >= 0; ) {
      int event = xml.next();
      if (event == XMLStreamConstants.START_ELEMENT && depth == 0) {
        handler.element(xml);
        depth = xml.isEndElement() ? 0 : 1;
      } else {
        depth +=
            event == XMLStreamConstants.START_ELEMENT
                ? 1
                : event == XMLStreamConstants.END_ELEMENT ? -1 : 0;
      }
    }
  }

  private void parse(String part, Handler handler) throws IOException, XMLStreamException {
    parse(part, () -> true, handler);
  }

  private void parse(String part, BooleanSupplier goesOn, Handler handler)
      throws IOException, XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    // Without a DTD no entity can grow, but the JDK would count each &amp; of a long sheet against
    // its limits.
    factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
    factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
    ZipEntry entry =
        zip.stream()
            .filter(each -> each.getName().equalsIgnoreCase(part))
            .findFirst()
            .orElseThrow();
    try (InputStream in = zip.getInputStream(entry)) {
      for (XMLStreamReader xml = factory.createXMLStreamReader(in);
          xml.hasNext() && goesOn.getAsBoolean(); ) {
        if (xml.next() == XMLStreamConstants.START_ELEMENT) {
          handler.element(xml);
        }
      }
    }
  }
}
