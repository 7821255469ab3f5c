package dev.aqlc.automata;

import dev.aqlc.nfa.Markers;
import dev.aqlc.source.Texts;
import java.util.concurrent.CancellationException;

/** A bound on work, counted in states so that it runs out at the same point on every machine. */
public final class Budget {
  public static final int DEFAULT = 1_000_000;

  public static final String TOO_MUCH = "it needs more than the budget";

  /** Smaller things than states, such as table cells, are counted in these parts of one. */
  private static final int PARTS = 8;

  /** The work did not fit. */
  public static final class Exceeded extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** The message says what was too much, and can follow "because". */
    public Exceeded(String reason) {
      super(reason, null, false, false);
    }
  }

  private long limit;
  private long spent;
  private long total;

  public Budget(long states) {
    limit = states;
  }

  public void spend(long states) {
    spendParts(states * PARTS);
  }

  /** Also the point at which a check notices that it has been cancelled. */
  public void spendParts(long parts) {
    spent += parts;
    total += parts;
    if (spent / PARTS > limit) {
      throw new Exceeded(TOO_MUCH + " of " + Texts.count(limit, "state"));
    }
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("interrupted");
    }
  }

  /** Starts the count again, for a phase whose memory does not add to the last one's. */
  public void renew() {
    spent = 0;
  }

  /** The same, with another limit. */
  public void renew(long states) {
    limit = states;
    spent = 0;
  }

  /** All the states that have been spent, renewals or not. */
  public long total() {
    return total / PARTS;
  }

  public long limit() {
    return limit;
  }

  /** The variable, if one automaton can have so many. */
  public static int requireVariable(int variable) {
    if (variable >= Markers.MAX_VARIABLES) {
      throw new Exceeded("it relates more than " + Markers.MAX_VARIABLES + " spans at once");
    }
    return variable;
  }
}
