package dev.aqlc.bind;

import dev.aqlc.plan.Column;
import dev.aqlc.plan.Operator;
import java.util.List;

/** An operator with names for its columns. */
record Bound(Operator operator, List<Column> columns) {}
