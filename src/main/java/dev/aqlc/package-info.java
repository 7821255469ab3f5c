/**
 * The public API: compile a {@link dev.aqlc.Program}, then check, extract and clean through its
 * {@link dev.aqlc.View}s. Every type here is immutable and thread-safe. The subpackages, apart from
 * {@code dev.aqlc.spark}, are internal and may change in any release.
 */
@NullMarked
package dev.aqlc;

import org.jspecify.annotations.NullMarked;
