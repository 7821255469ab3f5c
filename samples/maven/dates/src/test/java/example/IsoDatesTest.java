package example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.util.List;
import org.junit.jupiter.api.Test;

class IsoDatesTest {
  @Test
  void findsAndCleansDates() {
    assertEquals(List.of("20050301", "2005-03-05"), IsoDates.find("from 20050301 to 2005-03-05"));
    assertEquals("from 2005-03-01 on", IsoDates.clean("from 20050301 on"));
  }

  @Test
  void theLibraryBringsNoneOfTheToolsDependencies() {
    for (String resource :
        List.of(
            "picocli/CommandLine.class",
            "org/eclipse/lsp4j/Range.class",
            "org/apache/maven/plugin/Mojo.class")) {
      assertNull(getClass().getClassLoader().getResource(resource), resource);
    }
  }
}
