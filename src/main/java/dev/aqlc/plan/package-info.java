/**
 * Internal. Names and schemas resolved into a DAG of operators. {@link dev.aqlc.plan.Binder} is the
 * way in.
 */
@NullMarked
package dev.aqlc.plan;

import org.jspecify.annotations.NullMarked;
