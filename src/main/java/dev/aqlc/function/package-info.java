/**
 * Internal. The built-in functions and predicates, each declared once. {@link
 * dev.aqlc.function.Builtins} lists them.
 */
@NullMarked
package dev.aqlc.function;

import org.jspecify.annotations.NullMarked;
