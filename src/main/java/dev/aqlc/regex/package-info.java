/** Internal. Regex text, in Java's syntax, to a tree that keeps a source range on every node. */
@NullMarked
package dev.aqlc.regex;

import org.jspecify.annotations.NullMarked;
