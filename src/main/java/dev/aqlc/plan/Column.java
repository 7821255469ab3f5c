package dev.aqlc.plan;

import dev.aqlc.source.SourceRange;

/** A column of a view, with the place that names it. */
public record Column(String name, Type type, SourceRange range) {}
