/** Public API. Runs a view on Apache Spark. It is built only with {@code -Pspark}. */
@NullMarked
package dev.aqlc.spark;

import org.jspecify.annotations.NullMarked;
