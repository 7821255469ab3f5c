package dev.aqlc.testing;

import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;

/**
 * AQL that gives rows, with its meaning on {@link Naive}.
 *
 * @param rows the rows of a text
 * @param guess makes up a text that is likely to have rows
 */
record Rule(String aql, Function<String, Set<List<Object>>> rows, Function<Random, String> guess) {
  Rule withAql(String other) {
    return new Rule(other, rows, guess);
  }
}
