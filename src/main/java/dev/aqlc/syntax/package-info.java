/** Internal. Source text to an immutable syntax tree. No ANTLR type leaves this package. */
@NullMarked
package dev.aqlc.syntax;

import org.jspecify.annotations.NullMarked;
