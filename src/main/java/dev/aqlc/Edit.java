package dev.aqlc;

import java.io.Serializable;

/**
 * A new value for a cell; see {@link Row#edit}.
 *
 * @param column the cell's column
 * @param begin where the cell begins in the document
 * @param end where it ends
 * @param oldValue what it holds now, which guards against a stale edit
 * @param newValue what it is to hold
 */
public record Edit(String column, int begin, int end, String oldValue, String newValue)
    implements Serializable {}
