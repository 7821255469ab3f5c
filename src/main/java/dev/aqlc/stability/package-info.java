/**
 * Internal. Verdicts. {@link dev.aqlc.stability.Checker} is the way in; docs/stability.md has the
 * argument.
 */
@NullMarked
package dev.aqlc.stability;

import org.jspecify.annotations.NullMarked;
