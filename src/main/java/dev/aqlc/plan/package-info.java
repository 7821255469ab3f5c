/**
 * Internal. The DAG of operators that a program compiles to, with its scalars, filters and Prov.
 */
@NullMarked
package dev.aqlc.plan;

import org.jspecify.annotations.NullMarked;
