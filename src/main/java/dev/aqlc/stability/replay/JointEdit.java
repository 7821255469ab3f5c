package dev.aqlc.stability.replay;

import dev.aqlc.engine.Table;
import dev.aqlc.plan.Metadata;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Edits of one document through several views at once, and what is wrong with them. Verdicts are
 * replayed on it, and documents verified.
 */
public final class JointEdit {
  /**
   * A new value for a cell of the view with an index.
   *
   * @param mayLoseRow whether its row may be gone afterwards
   */
  public record Edit(int view, Synthesis.Change change, boolean mayLoseRow) {}

  /** What goes wrong in one view. If there is a collision, the difference is empty. */
  public record Fault(
      int view,
      Table after,
      Synthesis.@Nullable Collision collision,
      Synthesis.Difference difference) {}

  private final List<Edit> edits;
  private final List<Synthesis> views;

  /** The tables are those of the views in the old document, and there is at least one. */
  public JointEdit(List<Table> before, List<Edit> edits) {
    this.edits = edits;
    views =
        IntStream.range(0, before.size())
            .mapToObj(
                v ->
                    new Synthesis(
                        before.get(v),
                        edits.stream()
                            .map(
                                edit ->
                                    edit.view() == v
                                        ? edit.change()
                                        : new Synthesis.Change(
                                            -1, -1, edit.change().span(), edit.change().value()))
                            .toList()))
            .toList();
  }

  /** The edits as changes to the text, whatever their views. */
  public Synthesis synthesis() {
    return views.get(0);
  }

  /**
   * {@code extract} gives the views' tables in the new document. It is not asked if two edits
   * collide.
   */
  public Optional<Fault> fault(BiFunction<String, Metadata, List<Table>> extract) {
    for (int v = 0; v < views.size(); v++) {
      Synthesis.Collision collision = views.get(v).collision().orElse(null);
      if (collision != null) {
        return Optional.of(
            new Fault(
                v,
                edits.size() == 1 ? after(extract).get(v) : views.get(v).table(),
                collision,
                Synthesis.Difference.NONE));
      }
    }
    List<Table> after = after(extract);
    for (int v = 0; v < views.size(); v++) {
      Synthesis.Difference difference = views.get(v).compare(after.get(v));
      int view = v;
      Set<Integer> spared =
          difference.isEmpty()
              ? Set.of()
              : edits.stream()
                  .filter(edit -> edit.view() == view && edit.mayLoseRow())
                  .map(edit -> edit.change().row())
                  .collect(Collectors.toSet());
      Synthesis.Difference left =
          new Synthesis.Difference(
              difference.lost().stream().filter(row -> !spared.contains(row)).toList(),
              difference.gained(),
              difference.merged());
      if (!left.isEmpty()) {
        return Optional.of(new Fault(v, after.get(v), null, left));
      }
    }
    return Optional.empty();
  }

  private List<Table> after(BiFunction<String, Metadata, List<Table>> extract) {
    return extract.apply(synthesis().document(), synthesis().metadata());
  }
}
