package dev.aqlc.testing;

import static com.google.common.truth.Truth.assertWithMessage;

import dev.aqlc.diagnostic.Witness;
import dev.aqlc.plan.Span;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.LongStream;

/**
 * A random program with one output view, and the documents and edits to try it on. These depend on
 * the program alone, so a failure recurs whenever the program does.
 */
public final class RandomProgram {
  public final String text;

  /** Those of {@link RandomViews#constructs} that it uses. */
  public final Set<String> constructs;

  /** What its edits are and which of them are clean, by the definition. */
  public final NaiveEdits definition;

  private final RandomView view;

  public RandomProgram(long seed, RandomViews.Dialect dialect) {
    this(Choices.seeded(seed), dialect);
  }

  public RandomProgram(Choices choices, RandomViews.Dialect dialect) {
    Draft draft = new Draft(choices, dialect);
    definition =
        draft.preferring(
            () -> {
              RandomView output = RandomViews.output(draft);
              return new NaiveEdits(output, RandomTags.draw(draft, output));
            },
            drawn -> !drawn.sample(drawn.view.examples(), new Random(0)).isEmpty());
    view = definition.view;
    constructs = draft.constructs();
    List<String> statements = new ArrayList<>(draft.statements());
    statements.add(statements.size() - 1, definition.tags.aql());
    text = String.join("\n", statements) + "\noutput view " + view.name + ";\n";
  }

  /**
   * Seeds for {@link RandomViews.Dialect#SYSTEMT}: the first {@code usual} from a start, and then
   * as many more as it takes for each construct to be in ten programs that have rows.
   */
  public static List<Long> seedsForEveryConstruct(long start, int usual) {
    Map<String, Integer> wanted = new TreeMap<>();
    RandomViews.constructs().forEach(construct -> wanted.put(construct, 10));
    List<Long> seeds = new ArrayList<>(LongStream.range(start, start + usual).boxed().toList());
    for (long seed = start; !wanted.isEmpty(); seed++) {
      assertWithMessage("hardly ever drawn with rows: %s", wanted)
          .that(seed - start)
          .isLessThan(50_000);
      RandomProgram program = new RandomProgram(seed, RandomViews.Dialect.SYSTEMT);
      if (program.view.examples().isEmpty()
          || Collections.disjoint(program.constructs, wanted.keySet())) {
        continue;
      }
      for (String construct : program.constructs) {
        wanted.computeIfPresent(construct, (name, left) -> left == 1 ? null : left - 1);
      }
      if (seed >= start + usual) {
        seeds.add(seed);
      }
    }
    return seeds;
  }

  public Set<List<Object>> rows(String document) {
    return view.rows(document);
  }

  /**
   * Every document of up to {@code exhaustive} characters, the view's examples, and up to {@code
   * sampled} more: examples mixed with each other, examples with a stray character, and noise.
   */
  public List<String> documents(int exhaustive, int sampled) {
    Random random = new Random(text.hashCode());
    Set<String> documents = new LinkedHashSet<>(Documents.upTo(exhaustive, Documents.USUAL));
    documents.addAll(view.examples());
    for (int i = 0; i < sampled; i++) {
      String document =
          switch (view.examples().isEmpty() ? 0 : i % 4) {
            case 0 -> Documents.noise(random);
            case 1 -> Documents.disturbed(random, view.example(random));
            default -> Documents.mixed(random, view.example(random), view.example(random));
          };
      if (document.length() <= Documents.LONGEST) {
        documents.add(document);
      }
    }
    return List.copyOf(documents);
  }

  /** Edits of every updatable cell of the documents, with a few values each. */
  public List<Witness> edits(List<String> documents) {
    return definition.sample(documents, new Random(text.hashCode()));
  }

  /** For each document that has edits of several cells, one edit of each of those cells. */
  public List<List<Witness>> batches(List<Witness> edits) {
    List<Witness> shuffled = new ArrayList<>(edits);
    Collections.shuffle(shuffled, new Random(text.hashCode()));
    Map<String, Map<Span, Witness>> chosen = new TreeMap<>();
    for (Witness edit : shuffled) {
      chosen
          .computeIfAbsent(edit.document(), document -> new TreeMap<>(Span.ORDER))
          .putIfAbsent(new Span(edit.begin(), edit.end()), edit);
    }
    return chosen.values().stream()
        .filter(cells -> cells.size() > 1)
        .map(cells -> List.copyOf(cells.values()))
        .toList();
  }

  public static int column(Witness edit) {
    return Integer.parseInt(edit.column().substring(1));
  }

  @Override
  public String toString() {
    return text;
  }
}
