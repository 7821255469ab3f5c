package dev.aqlc.diagnostic;

import dev.aqlc.source.SourceRange;

/** A place that a diagnostic underlines, and what it says there. */
public record Label(SourceRange range, String text) {}
