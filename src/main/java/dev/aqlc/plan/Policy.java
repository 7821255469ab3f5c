package dev.aqlc.plan;

/** The policies of {@code consolidate on}. */
public enum Policy {
  CONTAINED_WITHIN("ContainedWithin"),
  NOT_CONTAINED_WITHIN("NotContainedWithin"),
  CONTAINS_BUT_NOT_EQUAL("ContainsButNotEqual"),
  EXACT_MATCH("ExactMatch"),
  LEFT_TO_RIGHT("LeftToRight"),
  OVERLAP_ORDERED("OverlapOrdered"),
  RETAIN_FIRST("RetainFirst"),
  RETAIN_LAST("RetainLast");

  private final String spelling;

  Policy(String spelling) {
    this.spelling = spelling;
  }

  @Override
  public String toString() {
    return spelling;
  }
}
