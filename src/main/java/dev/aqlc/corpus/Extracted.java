package dev.aqlc.corpus;

import dev.aqlc.engine.Table;
import java.util.List;

/** A document with the rows of some views. */
public record Extracted(String name, Document document, List<Table> tables) {}
