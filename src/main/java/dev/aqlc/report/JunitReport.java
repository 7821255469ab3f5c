package dev.aqlc.report;

import static java.util.stream.Collectors.joining;

import dev.aqlc.diagnostic.Code;
import dev.aqlc.diagnostic.Diagnostic;
import dev.aqlc.diagnostic.Renderer;
import dev.aqlc.driver.GateResult;
import dev.aqlc.source.Texts;
import dev.aqlc.stability.Judgement;
import java.io.StringWriter;
import java.util.List;
import java.util.Optional;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** JUnit XML: a test case for each view, and one for each diagnostic that belongs to none. */
final class JunitReport {
  private JunitReport() {}

  static String render(GateResult result) {
    StringWriter text = new StringWriter();
    try {
      XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
      xml.writeStartDocument("UTF-8", "1.0");
      for (String element : List.of("testsuites", "testsuite")) {
        open(
            xml,
            element,
            "name",
            "aqlc",
            "tests",
            Integer.toString(result.judgements().size() + result.general().size()),
            "failures",
            Long.toString(
                result.judgements().stream().filter(judgement -> !judgement.passesGate()).count()),
            "errors",
            Long.toString(result.general().stream().filter(Diagnostic::isError).count()));
      }
      for (Diagnostic d : result.general()) {
        testCase(
            xml,
            d.file(),
            d.code().id() + " at " + d.range().start().line() + ":" + d.range().start().column(),
            "error",
            List.of(d),
            "");
      }
      for (Judgement judgement : result.judgements()) {
        testCase(
            xml,
            judgement.file(),
            judgement.subject(),
            "failure",
            judgement.diagnostics(),
            judgement.summary() + "\n");
      }
      xml.writeCharacters("\n");
      xml.writeEndDocument();
    } catch (XMLStreamException e) {
      throw new IllegalStateException(e);
    }
    return text + "\n";
  }

  private static void testCase(
      XMLStreamWriter xml,
      String file,
      String name,
      String kind,
      List<Diagnostic> diagnostics,
      String verdict)
      throws XMLStreamException {
    open(xml, "testcase", "classname", file, "name", name, "file", file);
    Optional<Diagnostic> error = diagnostics.stream().filter(Diagnostic::isError).findFirst();
    if (error.isPresent()) {
      open(xml, kind, "type", error.get().code().id(), "message", error.get().message());
    } else if (diagnostics.stream().anyMatch(d -> d.code() == Code.UNCHECKED_EXPECTATION)) {
      open(xml, "skipped");
    } else {
      open(xml, "system-out");
    }
    xml.writeCharacters(
        verdict.lines().map(line -> Texts.escape(line) + "\n").collect(joining())
            + diagnostics.stream().map(d -> Renderer.render(d, false)).collect(joining("\n")));
    xml.writeEndElement();
    xml.writeEndElement();
  }

  private static void open(XMLStreamWriter xml, String element, String... attributes)
      throws XMLStreamException {
    xml.writeCharacters("\n");
    xml.writeStartElement(element);
    for (int i = 0; i < attributes.length; i += 2) {
      xml.writeAttribute(attributes[i], Texts.escape(attributes[i + 1]));
    }
  }
}
