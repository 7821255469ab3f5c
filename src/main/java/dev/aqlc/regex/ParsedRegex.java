package dev.aqlc.regex;

import java.util.List;
import java.util.Map;

/**
 * A regex with what its text says about its groups.
 *
 * @param groupNames the numbers of the groups that bear each name, in order of first appearance
 * @param skipsPairs whether Java's search for this regex steps over surrogate pairs; it does so
 *     only if the regex names a character or class that reaches beyond the BMP
 */
public record ParsedRegex(
    Regex tree, int groupCount, Map<String, List<Integer>> groupNames, boolean skipsPairs) {}
