package dev.aqlc.plan;

import java.util.List;

/** An operator with names for its columns. */
record Bound(Operator operator, List<Column> columns) {}
