/**
 * Internal. Files, names and schemas resolved into a plan. {@link dev.aqlc.bind.Binder} is the way
 * in.
 */
@NullMarked
package dev.aqlc.bind;

import org.jspecify.annotations.NullMarked;
