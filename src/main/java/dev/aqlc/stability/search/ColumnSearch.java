package dev.aqlc.stability.search;

import dev.aqlc.diagnostic.Witness;
import dev.aqlc.stability.replay.Effect;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Decides whether some edits of one column are all clean. This is where {@code stable} is earned.
 *
 * <p>The automata hold at least the view's rows, so if no cell collides in them, none does in the
 * view. Beyond that, extra rows prove nothing: they could hide a row that is lost. So only exact
 * automata may answer for lost, gained and merged rows, and other views need a {@link
 * ProofInParts}.
 */
final class ColumnSearch {
  private final Inquiry inquiry;
  private final LoweredView view;
  private final Consumer<Effect> confirmed;
  private boolean refuted;

  /** The first counterexample that the engine confirms is handed on. The others become suspects. */
  ColumnSearch(Inquiry inquiry, LoweredView view, Consumer<Effect> confirmed) {
    this.inquiry = inquiry;
    this.view = view;
    this.confirmed = confirmed;
  }

  boolean hasRefuted() {
    return refuted;
  }

  /** True is a proof. False is not a refutation unless {@link #hasRefuted}. */
  boolean isClean(ColumnEdits edits) {
    ViewAutomata automata = view.automata;
    Optional<Witness> collision = edits.collision(automata);
    if (collision.isPresent()) {
      replay(collision.get());
      return false;
    }
    if (!automata.isExact()
        && new ProofInParts(edits, view.lowering, this::replay)
            .keepsRows(inquiry.output().view())) {
      return true;
    }
    Optional<Witness> change = edits.changedRow(automata).or(() -> edits.mergedRows(automata));
    change.ifPresent(this::replay);
    return automata.isExact() && change.isEmpty();
  }

  /** An over-approximation may offer a value that the column never holds, which is no edit. */
  private void replay(Witness witness) {
    Effect effect =
        refuted || view.automata.approximated() != null ? null : inquiry.replay().unclean(witness);
    if (effect == null) {
      inquiry.suspects().add(witness);
    } else {
      refuted = true;
      confirmed.accept(effect);
    }
  }
}
