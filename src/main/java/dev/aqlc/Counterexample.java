package dev.aqlc;

/**
 * Proof that a view is unstable.
 *
 * @param document a text
 * @param edit an edit of one of its cells that changes more than that cell
 */
public record Counterexample(String document, Edit edit) {}
