/** The Maven goals. Their parameters are a public promise; the classes are internal. */
@NullMarked
package dev.aqlc.maven;

import org.jspecify.annotations.NullMarked;
