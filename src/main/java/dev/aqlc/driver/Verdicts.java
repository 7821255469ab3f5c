package dev.aqlc.driver;

import dev.aqlc.plan.CleaningStatement;
import dev.aqlc.plan.Output;
import dev.aqlc.plan.Plan;
import dev.aqlc.stability.CheckOptions;
import dev.aqlc.stability.Checker;
import dev.aqlc.stability.Judgement;
import dev.aqlc.stability.StatementChecker;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The verdicts on a program's views, each worked out once. It is thread-safe. */
public final class Verdicts {
  private final Plan plan;
  private final Checker checker;
  private final CheckOptions options;
  private final Map<String, Judgement> known = new ConcurrentHashMap<>();

  public Verdicts(Plan plan, CheckOptions options) {
    this.plan = plan;
    checker = new Checker(plan, options);
    this.options = options;
  }

  public Plan plan() {
    return plan;
  }

  /** The true verdict, whatever tags or baselines accept. */
  public Judgement of(Output output) {
    Judgement judgement = known.get(output.name());
    if (judgement == null) {
      // Outside the map's lock, so that one long check holds up no other view.
      judgement = checker.check(output);
      known.put(output.name(), judgement);
    }
    return judgement;
  }

  public Judgement of(CleaningStatement statement) {
    Judgement judgement = known.get(statement.range().toString());
    if (judgement == null) {
      judgement = StatementChecker.check(plan, options, statement);
      known.put(statement.range().toString(), judgement);
    }
    return judgement;
  }
}
