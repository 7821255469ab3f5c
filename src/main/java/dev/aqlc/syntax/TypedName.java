package dev.aqlc.syntax;

/** A column or parameter with the name of its type. */
public record TypedName(Name name, Name type) {}
