package dev.aqlc.writeback;

import dev.aqlc.corpus.Corpus;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The refusals of a run. A file of records can have more than memory holds, so only the first are
 * kept.
 */
public final class Refusals {
  private static final int MAX_KEPT = 10_000;

  private final List<Refusal> kept = new ArrayList<>();
  private final Set<String> files = new HashSet<>();
  private long count;
  private long records;

  /** Each holds back the whole of what it names. */
  void addAll(List<Refusal> refusals) {
    refusals.forEach(refusal -> files.add(refusal.document()));
    keep(refusals);
  }

  /** They hold back one record. */
  void addOfRecord(List<Refusal> refusals) {
    records += refusals.stream().map(Refusal::document).distinct().count();
    keep(refusals);
  }

  private void keep(List<Refusal> refusals) {
    count += refusals.size();
    refusals.stream().limit(MAX_KEPT - kept.size()).forEach(kept::add);
  }

  boolean holdBack(Corpus.Entry entry) {
    return files.contains(entry.name());
  }

  public List<Refusal> first() {
    return kept;
  }

  public long count() {
    return count;
  }

  public long documents() {
    return files.size() + records;
  }
}
