/** Internal. Programs to Java classes. */
@NullMarked
package dev.aqlc.codegen;

import org.jspecify.annotations.NullMarked;
