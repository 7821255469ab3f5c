package dev.aqlc.corpus;

/** Hears what a run has to say besides its results. */
public interface Listener {
  void note(String text);

  default void progress(String activity, int done, int total, String noun) {}
}
